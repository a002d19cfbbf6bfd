"""What can be asked of a simulation. It loads no numerics, so that the choices can be offered at once."""

from engine.base.errors import InputError

STUDY_BOUNDS = {"wald": "Wald", "likelihood": "Likelihood ratio", "bootstrap": "Bootstrap", "none": "None"}
FEWEST_TEST_RUNS, MOST_TEST_RUNS = 19, 100_000  # of the bootstrap
FEWEST_RUNS, MOST_RUNS = 2, 1_000_000  # of a study
FEWEST_UNITS, MOST_UNITS = 2, 1_000_000


def require_count(what: str, value: int, fewest: int, most: int) -> None:
    if not fewest <= value <= most or value != int(value):
        raise InputError(f"{what} is {value}; it must be a whole number from {fewest:,} to {most:,}.")


def require_seed(seed: int) -> None:
    require_count("The seed", seed, 0, 2**63 - 1)
