"""Names for the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# numpy's stubs lose the element type in most arithmetic, so these say what is meant and check only "an array".
Floats = NDArray[Any]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
