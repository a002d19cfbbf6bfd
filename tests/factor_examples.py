"""Simulates the accelerated test and the warranty chart. To write them again: python -m tests.factor_examples"""

import math
import random
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "resources" / "examples"

ACTIVATION_ENERGY, OVEN_SHAPE, SCALE_AT_125 = 0.7, 2.0, 900.0  # eV; the Weibull's, in hours
SUPPLIERS = {"A": 1.0, "B": 0.6}  # each one's factor on the life
OVENS = {85: 16, 105: 8, 125: 6}  # °C: the units from each supplier
TEST_HOURS = 5000

FIELD_SHAPE, FIELD_SCALE = 1.8, 60.0  # months
SHIPPED = (800, 850, 900, 1000, 1050, 1100, 1200, 1150, 1250, 1300, 1350)  # from January 2025


def oven_scale(celsius, supplier):
    per_energy = (1 / (celsius + 273.15) - 1 / (125 + 273.15)) / 8.617333262e-5
    return SCALE_AT_125 * SUPPLIERS[supplier] * math.exp(ACTIVATION_ENERGY * per_energy)


def oven_test():
    chance, lines = random.Random(1), ["hours,status,temperature (°C),supplier"]
    for celsius, units in OVENS.items():
        for supplier in SUPPLIERS:
            for life in sorted(chance.weibullvariate(oven_scale(celsius, supplier), OVEN_SHAPE) for _ in range(units)):
                status = "failed" if life < TEST_HOURS else "suspended"
                lines.append(f"{min(math.ceil(life), TEST_HOURS)},{status},{celsius},{supplier}")
    return "\n".join(lines) + "\n"


def warranty_chart():
    chance, months = random.Random(1), [f"2025-{month:02}" for month in range(1, len(SHIPPED) + 2)]
    lines = [",".join(["Ship month", "Shipped", *months[1:]])]
    for place, units in enumerate(SHIPPED):
        ages = [math.ceil(chance.weibullvariate(FIELD_SCALE, FIELD_SHAPE)) for _ in range(units)]
        returns = (str(ages.count(month - place)) if month > place else "" for month in range(1, len(months)))
        lines.append(",".join([months[place], str(units), *returns]))
    return "\n".join(lines) + "\n"


EXAMPLES = {"oven_test.csv": oven_test, "warranty.csv": warranty_chart}

if __name__ == "__main__":
    for name, simulated in EXAMPLES.items():
        (FOLDER / name).write_text(simulated(), encoding="utf-8", newline="\n")
