"""What the user changed in the table of lives, kept apart from what the files say."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.project.edits.carrying import carry_over, has_same_columns
    from engine.project.edits.entering import CellError, Cells, Field, State, enter, states
    from engine.project.edits.keys import KeyedLives, last_source_rows
    from engine.project.edits.record import Edits, lives_text
    from engine.project.edits.sheet import Sheet, no_lives
else:
    __all__, __getattr__ = offered(__name__)
