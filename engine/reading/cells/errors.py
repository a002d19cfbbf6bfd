"""What a spreadsheet shows in place of a value that it could not work out."""

import re

UNCALCULATED = "#FORMULA?"  # our own mark, for a formula that was never calculated

_ERROR = re.compile(
    r"#(N/?[AVDB]|[¡¿]?[^\W\d][\w/.]{1,14}[!?]|GETTING_DATA|Н/Д|YOK)|#{4,}|(Err|Fehler|Erreur):\d{3}", re.IGNORECASE
)
BEGINNINGS = ("#", "Err:", "Fehler:", "Erreur:")


def is_error(cell: str) -> bool:
    """In any language: #N/A, #VALUE!, #WERT!, #¿NOMBRE?, Err:502, or the hashes of a column that is too narrow."""
    return _ERROR.fullmatch(cell) is not None
