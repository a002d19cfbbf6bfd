"""Numbers as an engineer writes them."""

import math
from collections.abc import Mapping

UNKNOWN = "–"


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, in plain notation wherever that is readable."""
    if value is None or math.isnan(value):
        return UNKNOWN
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or 1e-3 <= abs(rounded) < 1e9:
        return f"{rounded:,.{digits + 3}f}".rstrip("0").rstrip(".")
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def age(value: float | None, unit: str, digits: int = 3) -> str:
    shown = number(value, digits)
    return f"{shown} {_singular(unit) if shown == '1' else unit}".rstrip()


def percent(share: float, digits: int = 3) -> str:
    """Never rounds a share below 1 up to a certainty."""
    while digits < 9 and share < 1 and number(100 * share, digits) == "100":
        digits += 1
    return f"{number(100 * share, digits)} %"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def parameters(values: Mapping[str, float | None]) -> str:
    return "; ".join(f"{name} {number(value, 5)}" for name, value in values.items())


def per(unit: str) -> str:
    return f"per {_singular(unit) or 'unit of time'}"


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if unit.isalpha() and len(unit) > 2 else unit


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def ordinal(count: int) -> str:
    suffix = "th" if count % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(count % 10, "th")
    return f"{count:,}{suffix}"
