"""How much Bathtub reads. Past these limits it refuses at once, before memory fills."""

import numpy as np

from engine.base.errors import InputError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_BYTES = 500_000_000
MAX_CELLS = 200_000_000  # a few far-flung cells can stand for a grid that no memory holds
MAX_SHEET_CELLS = 100_000_000  # as many as calamine reads


def check_bytes(name: str, size: int, state: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} is {size / 1e6:,.0f} MB{state}, past the limit of {MAX_BYTES / 1e6:,.0f} MB.")


def check_lines(name: str, content: bytes) -> None:
    text = np.frombuffer(content, dtype=np.uint8)
    parts = np.array_split(text, len(text) // 1_000_000 + 1)
    check_grid(name, sum(int(np.count_nonzero(part == ord("\n"))) for part in parts), 1)


def check_grid(name: str, rows: int, columns: int, most_cells: int = 0) -> None:
    for size, limit, noun in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, most_cells or MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(f"{name} has {size:,} {noun}, past the limit of {limit:,}. Export a part of it.")
