from itertools import combinations

import numpy as np
import pytest

from engine.charts.palette import colour, dashes

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
VISIONS = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])  # white is (1, 1, 1)


def cielab(code, vision):
    rgb = (np.array(list(bytes.fromhex(code[1:]))) / 255) ** 2.2
    x, y, z = np.cbrt(TO_XYZ @ np.clip(vision @ rgb, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("vision", VISIONS)
def test_every_eye_can_tell_the_colours_from_each_other_and_the_ground(vision, dark):
    codes = [colour(place, dark) for place in (None, *range(10))] + ["#22262b" if dark else "#ffffff"]
    seen = {code: cielab(code, np.array(VISIONS[vision])) for code in codes}
    distance, pair = min((np.linalg.norm(seen[a] - seen[b]), (a, b)) for a, b in combinations(codes, 2))
    assert distance > 10, pair


def test_sixty_places_look_different():
    assert len({(colour(place), dashes(place)) for place in range(60)}) == 60
