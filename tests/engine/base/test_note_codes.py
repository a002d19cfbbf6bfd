import ast
from pathlib import Path

from engine.base.note_codes import CODES

ROOT = Path(__file__).parents[3]


def codes_given():
    """The texts that the source hands to `Note(...)` or to a `.note(...)` as their code."""
    for file in (*ROOT.glob("engine/**/*.py"), *ROOT.glob("gui/**/*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            called = isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", ""))
            if called in ("Note", "note") and node.args and isinstance(node.args[0], ast.Constant):
                yield node.args[0].value


def test_every_note_is_listed():
    assert set(codes_given()) - CODES == set()


def test_every_listed_code_is_in_use():
    files = [*ROOT.glob("engine/**/*.py"), *ROOT.glob("gui/**/*.py")]
    source = "".join(file.read_text(encoding="utf-8") for file in files if file.name != "note_codes.py")
    assert {code for code in CODES if f'"{code}"' not in source} == set()
