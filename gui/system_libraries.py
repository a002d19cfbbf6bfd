"""Names the Linux libraries that Qt lacks, and offers to install them. Qt itself would abort, and blame the wrong one.

Standard library only: run.py uses this before anything is installed.
"""

import ctypes
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

CONSENT = "BATHTUB_INSTALL_PACKAGES"  # set to 1, it answers yes beforehand

_INSTALLERS = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["install", "-y"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}
# Debian names a library's package after it, but for these.
_DEBIAN = {
    "libglib-2.0": "libglib2.0-0",
    "libgthread-2.0": "libglib2.0-0",
    "libX11-xcb": "libx11-xcb1",
    "libz": "zlib1g",
}
_ARCH = {
    "libxcb-cursor": "xcb-util-cursor",
    "libxcb-icccm": "xcb-util-wm",
    "libxcb-image": "xcb-util-image",
    "libxcb-keysyms": "xcb-util-keysyms",
    "libxcb-render-util": "xcb-util-renderutil",
    "libxcb-util": "xcb-util",
    "libxcb": "libxcb",
    "libX11": "libx11",
    "libGL": "libglvnd",
    "libEGL": "libglvnd",
    "libglib": "glib2",
    "libgthread": "glib2",
    "libdbus": "dbus",
    "libfontconfig": "fontconfig",
    "libfreetype": "freetype2",
    "libwayland": "wayland",
}


def ready_for_qt() -> bool:
    """Call before importing Qt. When the answer is no, standard error has said why and what to do."""
    if not sys.platform.startswith("linux"):
        return True
    platform = _platform()
    if not platform:
        print("There is no display to open the window on. The commands need none: see --help.", file=sys.stderr)
        return False
    if missing := missing_libraries(platform):
        packages = sorted({package_of(library, installer()) for library in missing})
        return offer_to_install(packages, f"Qt needs libraries that this machine lacks: {', '.join(missing)}.")
    return True


def _platform() -> str:
    found = "xcb" if os.environ.get("DISPLAY") else ""
    if os.environ.get("WAYLAND_DISPLAY") and (not found or os.environ.get("XDG_SESSION_TYPE") == "wayland"):
        found = "wayland"
    return re.split("[:;]", os.environ.get("QT_QPA_PLATFORM") or found)[0]


def missing_libraries(platform: str) -> list[str]:
    pyside = importlib.util.find_spec("PySide6")
    if not (pyside and pyside.origin and shutil.which("ldd")):
        return []
    qt = Path(pyside.origin).parent / "Qt"
    parts = [*qt.glob("lib/libQt6Widgets.so.6"), *qt.glob(f"plugins/platforms/libq{platform}*.so")]
    missing = {library for part in parts if not _loads(part) for library in _unresolved(part)}
    return sorted(missing)


def _loads(library: Path) -> bool:
    try:
        ctypes.CDLL(str(library))
    except OSError:
        return False
    return True


def _unresolved(library: Path) -> list[str]:
    listing = subprocess.run(["ldd", library], capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"})
    return re.findall(r"(\S+) => not found", listing.stdout)


def installer() -> str:
    return next((name for name in _INSTALLERS if shutil.which(name)), "")


def package_of(library: str, installer: str) -> str:
    name, _, version = library.partition(".so.")
    if installer == "apt-get":
        return _DEBIAN.get(name, f"{name.lower()}{'-' if name[-1].isdigit() else ''}{version}")
    if installer == "pacman":
        return next((package for start, package in _ARCH.items() if name.startswith(start)), name.lower())
    return f"{library}()(64bit)" if installer else library  # RPM finds a package by what it provides


def offer_to_install(packages: list[str], reason: str) -> bool:
    """Whether they were installed."""
    print(reason, file=sys.stderr)
    if not (tool := installer()):
        print("Install them with this system's package manager, and start again.", file=sys.stderr)
        return False
    as_root = ["sudo"] if sys.platform != "win32" and os.geteuid() and shutil.which("sudo") else []
    commands = [[*as_root, tool, "update"]] if tool == "apt-get" else []
    commands.append([*as_root, tool, *_INSTALLERS[tool], *packages])
    print(f"To install what is missing:\n    {' && '.join(map(shlex.join, commands))}", file=sys.stderr)
    if not _agreed():
        print(f"Run that and start again, or set {CONSENT}=1 to have it run for you.", file=sys.stderr)
        return False
    # One unreachable source fails the update, and need not stop the install.
    return [subprocess.run(command, stdout=sys.stderr).returncode for command in commands][-1] == 0


def _agreed() -> bool:
    if os.environ.get(CONSENT) == "1":
        return True
    if not (sys.stdin and sys.stdin.isatty()):
        return False
    print("Run that now? [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower() in ("\n", "y\n", "yes\n")


if __name__ == "__main__":
    sys.exit(0 if ready_for_qt() else 2)
