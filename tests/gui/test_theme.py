import pytest

from gui.theme import DARK, LIGHT, Theme, icon


def luminance(code):
    return sum(weight * (byte / 255) ** 2.2 for weight, byte in zip((0.2126, 0.7152, 0.0722), bytes.fromhex(code[1:])))


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
@pytest.mark.parametrize("tone", ["text", "muted", "accent", "ok", "warning", "error"])
def test_text_has_the_contrast_that_wcag_asks(colours, tone):
    for ground in (colours.window, colours.base):
        darker, lighter = sorted([luminance(getattr(colours, tone)), luminance(ground)])
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def test_an_override_is_applied_announced_and_remembered(qtbot, qapp):
    theme = Theme()
    with qtbot.waitSignal(theme.changed):
        theme.set_mode("dark")
    assert (qapp.palette().window().color().name(), Theme().mode) == (DARK.window, "dark")
    theme.set_mode("light")
    assert qapp.palette().window().color().name() == LIGHT.window


def test_the_icon_can_be_drawn():
    assert icon("bathtub").pixmap(32).toImage().pixelColor(16, 6).alpha() == 255
