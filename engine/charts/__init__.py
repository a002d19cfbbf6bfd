"""What each plot shows, as plain data, and how it is drawn for print."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.charts.advice import answer_chart, charted_advice
    from engine.charts.chart import Axis, Band, Bars, Chart, Colour, Line, Mark, Points, Rule, Span
    from engine.charts.contour import TITLE, contour_chart, contour_parameters
    from engine.charts.drawing.formula import PNG_DPI, render
    from engine.charts.drawing.geometry import Frame, Range, legend_marks, place_captions, place_tags
    from engine.charts.drawing.pictures import picture, save_picture
    from engine.charts.drawing.scales import Tick, date_label, forward, inverse, ticks
    from engine.charts.drawing.thinning import thin
    from engine.charts.explore import FUNCTIONS, explore_with_charts, role_colour, shapes_chart
    from engine.charts.fits import PLOTS, PROCESS_PLOTS, USUAL_PLOTS, fit_chart, fit_charts
    from engine.charts.groups import MOST_OVERLAID, overview_charts
    from engine.charts.model_colours import colour_of
    from engine.charts.site import bad_actors_chart, pareto_chart, periods_chart, severity_chart
    from engine.charts.studies import ShownSample, show_sample, study_charts
    from engine.charts.timeline import LANES, timeline_page
else:
    __all__, __getattr__ = offered(__name__)
