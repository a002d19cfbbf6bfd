import pytest
from PySide6.QtCore import Qt

from engine.base.errors import InputError
from gui.widgets.number_field import NumberField, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-5", 1e-5),
        ("2,5", 2.5),
        ("0,125", 0.125),
        (" −.5 ", -0.5),
        ("1.250", 1.25),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,000,000", 1e6),
        ("12 000", 12e3),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1,250", "could mean"),
        ("nan", "not a number"),
        ("1,2,3", "not a number"),
        ("1e999", "beyond"),
        ("1e-999", "beyond"),
    ],
)
def test_the_rest_is_refused_with_its_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_number(text)


def test_a_count_has_thousands_but_no_fraction():
    assert parse_number("5,000", whole=True) == 5000
    with pytest.raises(InputError, match="not a whole number"):
        parse_number("2.5", whole=True)


def test_a_refused_entry_is_never_passed_on(qtbot):
    field, heard = NumberField("Shape", 1 / 3, low=0, exclusive=True), []
    qtbot.addWidget(field)
    field.value_changed.connect(heard.append)
    assert (field.text(), field.value()) == ("0.333333", 1 / 3)

    def enter(text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)

    enter("0")
    assert field.property("invalid")
    with pytest.raises(InputError, match="Shape: 0 is out of range; it must be above 0"):
        field.value()
    enter("2,5e-7")
    assert (heard, field.text(), field.property("invalid")) == ([2.5e-7], "2.5e-7", False)
