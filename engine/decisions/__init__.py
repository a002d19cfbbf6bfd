"""What to do about a group: its plan, its outlook, any change in its rate, and the answers of one model."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.decisions.answer import Answer
    from engine.decisions.outlook.outlook import Outlook
    from engine.decisions.questions import ASKINGS, Asking, Entry, Questions, require_dearer_failure
    from engine.decisions.topics import TOPICS, Advice
else:
    __all__, __getattr__ = offered(__name__)
