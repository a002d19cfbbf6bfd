"""JSON and JSON Lines to cells: a row for each record, numbered from 1."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.reading.files import limits
from engine.reading.files.raw_cells import Grid, Sheet, grid_of_rows

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)  # numbers stay as they are written
_BETWEEN = r"(?:[\s,]|//.*|```\w*)*+"  # two values: commas, comments, and the fence around text copied from a chat
_GAP = re.compile(_BETWEEN)
_DEEPEST = 5
_MICROSOFT_DATE = re.compile(r"/Date\((-?\d{1,14})(?:[-+]\d{4})?\)/")  # as SAP's and Microsoft's services write them

Path = tuple[str, ...]


def is_json(text: str) -> bool:
    return re.match(_BETWEEN + r'(\{\s*"|\[\s*([\[{"]|[-\d.e]+\s*,))', text) is not None


def json_sheets(name: str, text: str) -> list[Sheet]:
    """Each list of records in the file is a sheet."""
    values = list(_values(name, text))
    if isinstance(values[0], dict) and values[0].get("format") == "bathtub-recipe":
        raise InputError(f"{name} is a recipe: it says how to read a log, and holds no data.")
    lists = dict(_lists(values if len(values) > 1 else values[0], ())) or {(): values}
    return [Sheet(".".join(path) if len(lists) > 1 else "", partial(_grid, name, own)) for path, own in lists.items()]


def _values(name: str, text: str) -> Iterator[Any]:
    at = 0
    while (gap := _GAP.match(text, at)) and (at := gap.end()) < len(text):
        checkpoint(at / len(text))
        try:
            value, at = _DECODER.raw_decode(text, at)
        except json.JSONDecodeError as error:
            raise InputError(f"{name} is not sound JSON: see line {error.lineno}, column {error.colno}.") from error
        except RecursionError as error:
            raise InputError(f"{name} is nested too deeply to be a table.") from error
        yield value


def _lists(value: Any, path: Path) -> Iterator[tuple[Path, list[Any]]]:
    if isinstance(value, list) and value and (not path or isinstance(value[0], dict | list)):
        yield path, value
    elif isinstance(value, dict) and len(path) < _DEEPEST:
        if rows := _from_columns(value):
            yield path, rows
        else:
            for key, inner in value.items():
                yield from _lists(inner, (*path, key))


def _from_columns(table: dict[str, Any]) -> list[Any]:
    """The shapes in which pandas and R write a table: headers beside rows, or the cells of each column."""
    headers, rows = table.get("columns"), table.get("data")
    if isinstance(headers, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return [dict(zip(map(_text, headers), row)) for row in rows]
    inner = list(table.values())
    if not inner or not all(isinstance(own, dict | list) and len(own) == len(inner[0]) for own in inner):
        return []
    columns = [list(own.values()) if isinstance(own, dict) else own for own in inner]
    if any(isinstance(cell, dict | list) for column in columns for cell in column):
        return []
    if isinstance(inner[0], dict) and not all(key.isdigit() for key in inner[0]):  # records under their ids
        return [{"id": key} | record for key, record in table.items() if isinstance(record, dict)]
    return [dict(zip(table, row)) for row in zip(*columns)]


def _grid(name: str, records: list[Any]) -> Grid:
    if not any(isinstance(record, dict) for record in records):
        return grid_of_rows(name, [row if isinstance(row, list) else [row] for row in records], _text)
    flat = [dict(_fields(record, ())) for record in records]
    paths = list(dict.fromkeys(path for record in flat for path in record))
    limits.check_grid(name, len(flat), len(paths))
    lasts = Counter(path[-1] for path in paths if path)
    headers = [
        " ".join(path[-2:] if path and (lasts[path[-1]] > 1 or _is_vague(path[-1])) else path[-1:]) for path in paths
    ]
    grid = grid_of_rows(name, [headers, *([record.get(path) for path in paths] for record in flat)], _text)
    return replace(grid, numbers=np.arange(len(grid)), has_headers=True)


def _is_vague(key: str) -> bool:
    """`id` says little without the `asset` that it stands in."""
    return key.lower() in ("id", "name", "code", "value", "number")


def _fields(value: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    if isinstance(value, dict) and len(path) < _DEEPEST:
        for key, inner in value.items():
            yield from _fields(inner, (*path, key))
    elif isinstance(value, str) and (date := _MICROSOFT_DATE.fullmatch(value)):
        yield path, np.datetime64(int(date[1]) // 1000, "s")
    else:
        yield path, value


def _text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    return "" if value is None else str(value)
