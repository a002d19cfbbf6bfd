"""How quickly, and in how much memory, a large event log becomes lives: python -m tests.benchmarks.reading"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import xlsxwriter

from engine.base.errors import InputError
from engine.reading.files import limits
from engine.reading.files.source import Source
from engine.reading.read import read

ROWS = 1_000_000
_ROUNDS, _SHEET_ROWS = 3, 5_000
_DESCRIPTIONS = ["Seal, drive end", "Bearing noisy", "Routine round", "Impeller worn, casing scored", "Tripped"]


def write_log(path: Path, rows: int, full: bool = True) -> Path:
    """Unsorted, with times to the second. A `full` one has work order numbers and quoted descriptions too."""
    random = np.random.default_rng(1)
    log = {
        "Asset": np.char.add("P-", random.integers(rows // 50, size=rows).astype(str)),
        "Date": np.datetime64("2010-01-01") + random.integers(15 * 365 * 86_400, size=rows).astype("timedelta64[s]"),
        "Event": random.choice(["failure", "overhaul", "inspection"], rows, p=[0.6, 0.1, 0.3]),
    }
    if full:
        log |= {"Work order": 10**7 + np.arange(rows), "Description": random.choice(_DESCRIPTIONS, rows)}
    pd.DataFrame(log).to_csv(path, index=False)
    return path


def write_workbook(path: Path, rows: int, stray: str = "") -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Hours", *np.random.default_rng(1).integers(1, 9_000, rows).tolist()])
        if stray:
            sheet.write(stray, "x")
    return path


def measure() -> list[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large, small = write_log(folder / "large.csv", ROWS), write_log(folder / "small.csv", ROWS // 10)
        bare = write_log(folder / "bare.csv", ROWS, full=False)
        ours, theirs, tenth, bare_ours, bare_theirs = _least_seconds(
            lambda: read([Source.from_path(large)]),
            lambda: pd.read_csv(large, parse_dates=["Date"]),
            lambda: read([Source.from_path(small)]),
            lambda: read([Source.from_path(bare)]),
            lambda: pd.read_csv(bare, parse_dates=["Date"]),
        )
        refusal = _least_seconds(lambda: _refuse(b"1\n" * (limits.MAX_ROWS + 1_000)))[0]
        plain, stray = (write_workbook(folder / f"book{cell}.xlsx", _SHEET_ROWS, cell) for cell in ("", "Z1048576"))
        with_stray, without = _least_seconds(*(partial(read, [Source.from_path(book)]) for book in (stray, plain)))
        return [
            (f"{ROWS:,} rows of 5 columns to lives, against pandas", _against(ours, theirs), "at most 5 times"),
            (
                f"{ROWS:,} rows of 3 columns to lives, against pandas",
                _against(bare_ours, bare_theirs),
                "at most 5 times",
            ),
            ("Ten times the rows", _against(ours, tenth), "at most about 12 times"),
            (f"Memory for {ROWS:,} rows", f"{_peak_bytes(large) / 1e9:.2f} GB", "under 1 GB"),
            (
                f"A sheet of {_SHEET_ROWS:,} rows with a stray cell in the last",
                _against(with_stray, without),
                "at most 3 times",
            ),
            ("Memory for that sheet", f"{_peak_bytes(stray) / _peak_bytes(plain):.2f} times", "at most 1.2 times"),
            ("Refusing a file with too many rows", f"{refusal:.2f} s", "at once"),
        ]


def _least_seconds(*jobs: Callable[[], object]) -> list[float]:
    """Of processor time. The jobs take turns, so that a busy spell slows all alike."""

    def seconds(job):
        start = time.process_time()
        job()
        return time.process_time() - start

    return np.min([[seconds(job) for job in jobs] for _ in range(_ROUNDS)], axis=0).tolist()


def _against(seconds: float, other: float) -> str:
    return f"{seconds / other:.1f} times ({seconds:.2f} s against {other:.2f} s)"


def _refuse(content: bytes) -> None:
    with suppress(InputError):
        read([Source("long.csv", content)])
        raise AssertionError("The file was not refused.")


def _peak_bytes(path: Path) -> int:
    """Of a fresh process that reads the file."""
    code = "import sys, engine; engine.load(sys.argv[1])"
    child, peak = subprocess.Popen([sys.executable, "-W", "ignore", "-c", code, path], cwd=Path(__file__).parents[2]), 0
    while child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, psutil.Process(child.pid).memory_info().rss)
        time.sleep(0.002)
    assert child.returncode == 0
    return peak


if __name__ == "__main__":
    for line in measure():
        print(*line, sep=" | ")
