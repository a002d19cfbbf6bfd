"""`py run.py installer`: freezes Bathtub with cx_Freeze, and packs it as an installer for one user, in dist/."""

import re
import shutil
import sys
import tomllib
from contextlib import chdir
from pathlib import Path
from typing import Any

import PySide6
from PIL import Image
from PySide6.QtGui import QImage

import resources
from engine import __version__
from engine.base.doors import FROZEN_SOURCE, SOURCE
from engine.parallel.processes import FROZEN_WORKER
from engine.project.file import SUFFIX
from resources.installer.licences import modules_outside, needed_for, write_licences

ROOT = resources.path().parent
DIST = ROOT / "dist"
WORK = DIST / "work"
PROGRAM = WORK / "Bathtub"

_COMMAND, _WINDOW = "bathtub.exe", "bathtubw.exe"
_UPGRADE_CODE = "{7C1D5E0A-52B4-4E8B-9A57-3F0B6D1C84E2}"  # by which a release finds and replaces the one before
_ICON_SIZES = (16, 24, 32, 48, 64, 256)

# Loaded by name, where no scan of the imports finds them.
_WHOLE_PACKAGES = ["engine", "gui", "distributed", "dask", "matplotlib.backends", "encodings"]
_MODULES = ["PySide6.QtOpenGL"]
_UNUSED = ["tkinter", "resources.installer"]
# They are part of Windows. Wine has stand-ins for them, which must not ship.
_OF_WINDOWS = ["icuuc.dll", "mscms.dll", "bcryptprimitives.dll"]
# The packager takes all of Qt that is at hand, and some of that is under the GPL alone.
_QT_KEPT = re.compile(
    r"Qt6?(Core|Gui|Widgets|Svg|SvgWidgets|OpenGL|OpenGLWidgets|Test)\.(dll|pyd)"
    r"|.*\.pyc|pyside6\.abi3\.dll|plugins|platforms|styles|iconengines|imageformats"
)


def build() -> None:
    from cx_Freeze import Executable, setup

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    shipped = needed_for([*project["dependencies"], *project["optional-dependencies"]["cluster"]])
    outside = modules_outside([*shipped, "freeze-core"])
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    icon, main = str(write_icon(WORK / "bathtub.ico")), str(ROOT / "main.py")
    start_menu = {"shortcut_name": "Bathtub", "shortcut_dir": "ProgramMenuFolder"}
    freezing = {
        "packages": _WHOLE_PACKAGES,
        "includes": _MODULES,
        "excludes": [*_UNUSED, *outside],
        "bin_excludes": _OF_WINDOWS,
        "replace_paths": [("*", "")],  # of the machine that builds
    }

    def run(*command: str) -> None:
        with chdir(WORK):  # away from pyproject.toml, which describes the wheel
            setup(
                name="Bathtub",
                version=__version__,
                description="Bathtub",
                author="Bathtub",
                script_args=["--quiet", *command],
                packages=[],
                executables=[
                    Executable(main, base="gui", target_name=_WINDOW, icon=icon, **start_menu),
                    Executable(main, target_name=_COMMAND, icon=icon),
                    Executable(str(ROOT / "engine/parallel/child.py"), target_name=FROZEN_WORKER, icon=icon),
                ],
                options={
                    "build_exe": {"build_exe": str(PROGRAM), "silent_level": 3, **freezing},
                    "bdist_msi": _installing(icon),
                },
            )

    run("build_exe")
    _prune(PROGRAM / "lib", outside)
    _complete(PROGRAM)
    write_licences(shipped.values(), PROGRAM / "licences")
    run("bdist_msi", "--skip-build")
    print(f"Wrote {next(DIST.glob(f'Bathtub-{__version__}-*.msi'))}")


def _prune(lib: Path, outside: list[str]) -> None:
    qt = [
        part for part in (*lib.glob("PySide6/*"), *lib.glob("PySide6/plugins/*")) if not _QT_KEPT.fullmatch(part.name)
    ]
    strays = [part for part in lib.iterdir() if part.name.partition(".")[0] in outside]
    for part in (*qt, *strays, *lib.glob("**/qpdf.dll"), *lib.glob("**/tests")):
        if part.is_dir():
            shutil.rmtree(part)
        else:
            part.unlink(missing_ok=True)


def _complete(program: Path) -> None:
    for door in ROOT.glob(f"engine/**/{SOURCE}"):
        shutil.copy(door, program / "lib" / door.relative_to(ROOT).with_name(FROZEN_SOURCE))
    # Microsoft's C++ runtime, which a new Windows lacks. The packager's `include_msvcr` would download it.
    for runtime in Path(PySide6.__file__).parent.glob("*140*.dll"):
        shutil.copy(runtime, program)


def _installing(icon: str) -> dict[str, Any]:
    opening = {"verb": "open", "executable": _WINDOW, "argument": '"%1"', "context": "Open in Bathtub"}
    return {
        "dist_dir": str(DIST),
        "all_users": False,
        "initial_target_dir": r"[LocalAppDataFolder]Programs\Bathtub",
        "directories": [("ProgramMenuFolder", "TARGETDIR", ".")],
        "upgrade_code": _UPGRADE_CODE,
        "install_icon": icon,
        "launch_on_finish": True,
        "extensions": [{"extension": SUFFIX.removeprefix("."), **opening}],
        # "=-" takes the entry out again on uninstalling, which the packager's own `add_to_path` does not.
        "environment_variables": [("OnPath", "=-Path", "[~];[TARGETDIR]", "TARGETDIR")],
    }


def write_icon(target: Path) -> Path:
    QImage(str(resources.path("icons", "bathtub.svg"))).save(str(picture := target.with_suffix(".png")))
    with Image.open(picture) as image:
        image.save(target, sizes=[(size, size) for size in _ICON_SIZES])
    return target


if __name__ == "__main__":
    if sys.platform != "win32":
        sys.exit("The installer is built on Windows, with a Windows Python.")
    build()
