"""What can be asked of a fit. It loads no numerics, so that the window can offer the choices at once."""

from collections.abc import Collection

from engine.base.errors import InputError

DEFAULT_MODELS = (
    "exponential",
    "weibull",
    "lognormal",
    "additive_weibull",
    "hwep",
    "weibull_ww",
    "omega",
    "clfr",
    "weibull_lindley",
    "lomax_lindley",
)
METHODS = {
    "mle": "Maximum likelihood",
    "lsq": "Least squares",
    "rrx": "Rank regression on X",
    "rry": "Rank regression on Y",
}


def require_choice(what: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{what} is '{value}'; it must be one of {', '.join(choices)}.")


def require_confidence(confidence: float) -> None:
    if not 0.5 <= confidence <= 0.9999:
        raise InputError(f"The confidence is {confidence:g}; it must be from 0.5 to 0.9999, such as 0.95.")
