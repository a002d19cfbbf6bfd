import pytest
from PIL import Image

from resources.installer.build import write_icon
from resources.installer.licences import modules_outside, needed_for, write_licences


def test_what_a_dependency_needs_ships_too_and_its_extras_do_not():
    assert set(needed_for(["Jinja2>=3", "pytest; python_version < '3'"])) == {"jinja2", "markupsafe"}


def test_the_test_tools_are_left_out():
    outside = modules_outside(needed_for(["pandas"]))
    assert {"pytest", "hypothesis"} <= set(outside)
    assert not {"numpy", "dateutil"} & set(outside)


@pytest.mark.parametrize(
    ("folder", "words"),
    [("Qt", "GNU LESSER GENERAL PUBLIC LICENSE"), ("scipy-*", "Enthought"), ("numpy-*", "NumPy Developers")],
)
def test_each_licence_is_written_out(tmp_path, folder, words):
    write_licences(needed_for(["scipy"]).values(), tmp_path / "licences")
    files = [file for file in tmp_path.glob(f"licences/{folder}/*") if file.name != "METADATA.txt"]
    assert any(words in file.read_text(encoding="utf-8") for file in files)


def test_the_icon_has_the_sizes_that_windows_shows(tmp_path):
    with Image.open(write_icon(tmp_path / "bathtub.ico")) as icon:
        assert {(16, 16), (32, 32), (256, 256)} <= icon.info["sizes"]
        assert icon.getpixel((128, 30))[3] == 255
