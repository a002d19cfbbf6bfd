"""What to do about a fitted life: phases, replacement, burn-in, the forecast, and the check for a trend."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.decisions.advice import Advice
    from engine.decisions.answer import Topic
    from engine.decisions.questions import Questions
else:
    __all__, __getattr__ = offered(__name__)
