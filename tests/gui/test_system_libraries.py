import subprocess
import sys

import pytest

from gui import system_libraries
from gui.system_libraries import CONSENT, package_of, ready_for_qt


@pytest.mark.parametrize(
    ("library", "installer", "package"),
    [
        ("libxcb-icccm.so.4", "apt-get", "libxcb-icccm4"),
        ("libxkbcommon-x11.so.0", "apt-get", "libxkbcommon-x11-0"),
        ("libdbus-1.so.3", "apt-get", "libdbus-1-3"),
        ("libEGL.so.1", "apt-get", "libegl1"),
        ("libglib-2.0.so.0", "apt-get", "libglib2.0-0"),
        ("libxcb-icccm.so.4", "pacman", "xcb-util-wm"),
        ("libEGL.so.1", "dnf", "libEGL.so.1()(64bit)"),
    ],
)
def test_libraries_are_named_by_their_packages(library, installer, package):
    assert package_of(library, installer) == package


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux leaves Qt's libraries to the system")
@pytest.mark.parametrize("consent", [False, True])
def test_what_is_missing_is_named_and_installed_only_with_consent(monkeypatch, capsys, consent):
    ran = []
    monkeypatch.setenv(CONSENT, str(int(consent)))
    monkeypatch.setattr(sys, "stdin", None)
    monkeypatch.setattr(system_libraries, "missing_libraries", lambda _: ["libxcb-keysyms.so.1"])
    monkeypatch.setattr(system_libraries, "installer", lambda: "apt-get")
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: ran.append(command) or subprocess.CompletedProcess([], 0)
    )
    assert ready_for_qt() == consent
    assert "libxcb-keysyms1" in capsys.readouterr().err
    assert [command[-1] for command in ran] == (["update", "libxcb-keysyms1"] if consent else [])
