import gc
import weakref

from PySide6.QtCore import QObject, QTimer

from gui.session.garbage import GarbageCollector


class Cycle:
    def __init__(self):
        self.itself = self


def test_old_garbage_waits_for_the_work_to_end_and_new_garbage_does_not(qapp, monkeypatch):
    monkeypatch.setattr(gc, "get_threshold", lambda: (-1, -1, -1))  # every generation is due
    parent, work = QObject(), ["a fit"]
    collector = GarbageCollector(parent, lambda: bool(work))
    tick = collector.findChild(QTimer).timeout.emit
    try:
        kept = Cycle()
        gc.collect()
        old, new = weakref.ref(kept), weakref.ref(Cycle())
        del kept
        tick()
        assert new() is None
        assert old() is not None
        work.clear()
        tick()
        assert old() is None
    finally:
        collector.stop()
