import subprocess
import sys
from pathlib import Path

from gui.session.recent import forget, recent_files, remember


def test_the_newest_ten_are_listed_once_each(tmp_path):
    assert recent_files() == []
    for number in (*range(12), 5):
        remember(tmp_path / f"{number}, a.csv")
    forget(tmp_path / "11, a.csv")
    assert recent_files() == [tmp_path / f"{number}, a.csv" for number in (5, 10, 9, 8, 7, 6, 4, 3, 2)]


def test_it_loads_no_numerics():
    script = "import sys, gui.session.recent; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[3], timeout=100).returncode == 0
