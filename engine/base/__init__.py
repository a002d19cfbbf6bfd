"""What every room may use: errors, notes, progress, formatting, text, array names and safe writing."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.base.arrays import Floats, Ints, Mask
    from engine.base.errors import Cancelled, InputError
    from engine.base.formatting import age, counted, number, percent, with_unit
    from engine.base.notes import Cure, Note
    from engine.base.progress import watched_by
    from engine.base.text import fold, listed, natural_order, shown
    from engine.base.writing import table_text, write_atomically, write_csv
else:
    __all__, __getattr__ = offered(__name__)
