"""Sentences that the window, the command and the reports share."""

from engine.base import formatting
from engine.data.lifedata import LifeData


def lives_in_words(data: LifeData) -> str:
    failures, suspensions = (
        formatting.counted(data.failures, "failure"),
        formatting.counted(data.suspensions, "suspension"),
    )
    oldest = formatting.age(data.oldest, data.unit)
    return (
        f"{formatting.counted(data.units, 'life', 'lives')}: {failures} and {suspensions}; the oldest reached {oldest}."
    )
