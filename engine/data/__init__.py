"""The nouns: lives with their labels, the history of a log, groups, and the estimates that need no model."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.data.groups import MAX_GROUPS
    from engine.data.history import AS_GOOD_AS_NEW, Events, Happening, History
    from engine.data.lifedata import LifeData
    from engine.data.lives import Lives
    from engine.data.text_column import TextColumn
    from engine.data.unassigned import UNASSIGNED, share_text
else:
    __all__, __getattr__ = offered(__name__)
