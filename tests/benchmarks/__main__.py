"""Every benchmark, as a Markdown table: python -m tests.benchmarks [PART...]"""

import os
import subprocess
import sys
from importlib import import_module

from tests.benchmarks.peers import ONE_CORE

PARTS = (
    "fitting",
    "site",
    "plants",
    "plans",
    "simulation",
    "factors",
    "reading",
    "labels",
    "table",
    "window",
    "plant_window",
)


def main(parts):
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from {', '.join(PARTS)}.")
    print("| Job | Measured | Target |\n| --- | --- | --- |", flush=True)
    for part in parts:  # each in a new process, since numpy reads its thread limits only once
        code = f"from tests.benchmarks.__main__ import print_part; print_part({part!r})"
        subprocess.run([sys.executable, "-c", code], env=os.environ | ONE_CORE, check=True)


def print_part(part):
    for row in import_module(f"tests.benchmarks.{part}").measure():
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or PARTS)
