import pytest

import run


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Records what run.py would run, for a lock file of the test's own."""
    recorded = []
    (tmp_path / "lock").write_text("numpy==1")
    monkeypatch.setattr(run, "LOCK", tmp_path / "lock")
    monkeypatch.setattr(run, "INSTALLED", tmp_path / "installed")
    monkeypatch.setattr(run, "succeeds", lambda *command, **_: recorded.append(command) or True)
    return recorded


def test_it_installs_again_only_when_the_lock_changes(commands):
    installs = []
    for lock in ("numpy==1", "numpy==1", "numpy==2"):
        run.LOCK.write_text(lock)
        run.install()
        installs.append(sum("install" in command for command in commands))
    assert installs == [1, 1, 2]
    assert not any("--clear" in command for command in commands)


def test_a_failed_install_is_not_taken_for_done(commands, monkeypatch):
    monkeypatch.setattr(run, "succeeds", lambda *command, **_: "install" not in command)
    with pytest.raises(SystemExit, match="could not be installed"):
        run.install()
    assert not run.INSTALLED.exists()
