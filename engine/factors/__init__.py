"""What drives the life: groups compared, regression on factors, accelerated tests, warranty returns, test plans."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.factors.choices import LAW_NAMES, Demonstration, FactorChoice, FactorChoices
    from engine.factors.design.cases import with_lacking_rows
    from engine.factors.design.columns import Offer
    from engine.factors.design.laws import temperature_law
else:
    __all__, __getattr__ = offered(__name__)
