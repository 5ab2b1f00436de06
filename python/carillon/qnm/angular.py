"""Spin-weighted spheroidal harmonics, as sums of spherical ones.

With x = cos(theta) and c = a omega, Teukolsky's angular equation is the eigenproblem

    [l (l + 1) - s (s + 1) - c^2 x^2 + 2 c s x] C = A C,

where x couples each spherical harmonic to its two neighbours (Cook and Zalutskiy, arXiv:1410.7698).
"""
import functools
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.complex128]

# Harmonics kept above the mode's own l, whatever l_max. For |c| up to 4 the rest are negligible.
SPARE_HARMONICS = 16
# A step along c stands if the eigenvector keeps this much of its direction.
LEAST_OVERLAP = 0.98
LONGEST_STEP = 0.25
MOST_HALVINGS = 12


def l_min(s: int, m: int) -> int:
    """The lowest l that has a harmonic of spin weight s and azimuthal number m."""
    return max(abs(s), abs(m))


def ells(s: int, m: int, l_max: int) -> NDArray[np.int_]:
    """The l of each entry of C."""
    return np.arange(l_min(s, m), l_max + 1)


def swsphericalh_A(s: int, l: int, m: int) -> int:
    """The separation constant of a hole at rest."""
    return l * (l + 1) - s * (s + 1)


@functools.lru_cache(maxsize=256)
def _operators(s: int, m: int, l_max: int) -> tuple[NDArray[np.float64], ...]:
    """The matrices of l (l + 1) - s (s + 1), x and x^2. The square needs one harmonic more."""
    l = ells(s, m, l_max + 1).astype(float)
    upper = l[1:]
    beside = np.sqrt((upper**2 - m**2) * (upper**2 - s**2) / (4 * upper**2 - 1)) / upper
    x = np.diag(-m * s / np.maximum(l * (l + 1), 1)) + np.diag(beside, 1) + np.diag(beside, -1)
    return np.diag(l * (l + 1) - s * (s + 1))[:-1, :-1], x[:-1, :-1], (x @ x)[:-1, :-1]


def M_matrix(s: int, c: complex, m: int, l_max: int) -> Vector:
    """The matrix whose eigenvalues are A and whose eigenvectors are C."""
    at_rest, x, x_squared = _operators(s, m, l_max)
    return np.asarray(at_rest - c * c * x_squared + 2 * c * s * x, dtype=complex)


def sep_consts(s: int, c: complex, m: int, l_max: int) -> Vector:
    """Every separation constant, in no order."""
    return np.asarray(np.linalg.eigvals(M_matrix(s, c, m, l_max)), dtype=complex)


def C_and_sep_const_closest(A0: complex, s: int, c: complex, m: int,
                            l_max: int) -> tuple[complex, Vector]:
    """The separation constant nearest A0, and its C, whose norm is 1 and largest entry real."""
    values, vectors = np.linalg.eig(M_matrix(s, c, m, l_max))
    nearest = np.argmin(abs(values - A0))
    vector = vectors[:, nearest]
    return complex(values[nearest]), _real_at(vector, int(np.argmax(abs(vector))))


def sep_const_closest(A0: complex, s: int, c: complex, m: int, l_max: int) -> complex:
    """The separation constant nearest A0."""
    return C_and_sep_const_closest(A0, s, c, m, l_max)[0]


def _real_at(vector: Vector, entry: int) -> Vector:
    turned = vector * np.exp(-1j * np.angle(vector[entry])) / np.linalg.norm(vector)
    turned[entry] = turned[entry].real
    return np.asarray(turned)


class Harmonic:
    """The harmonic that is spherical with this l at c = 0. Only continuity can say which it is."""

    def __init__(self, s: int, l: int, m: int, l_max: int) -> None:
        self._s, self._m = s, m
        self._top = max(l_max, l + SPARE_HARMONICS)
        self._length = len(ells(s, m, l_max))
        self.entry = l - l_min(s, m)
        self._at_rest = complex(swsphericalh_A(s, l, m))

    def nearest(self, A0: complex, c: complex) -> tuple[complex, Vector]:
        A, vector = C_and_sep_const_closest(A0, self._s, c, self._m, self._top)
        return A, self._trimmed(vector)

    def along(self, path: Iterable[complex]) -> list[tuple[complex, Vector]]:
        """A and C at each c, followed from c = 0 by straight lines between them."""
        here, A = 0j, self._at_rest
        vector = np.zeros(len(ells(self._s, self._m, self._top)), dtype=complex)
        vector[self.entry] = 1
        found = []
        for c in path:
            steps = math.ceil(abs(c - here) / LONGEST_STEP)
            for there in np.linspace(here, c, steps + 1)[1:]:
                A, vector = self._step(vector, here, there, MOST_HALVINGS)
                here = there
            found.append((A, self._trimmed(vector)))
        return found

    def _step(self, vector: Vector, here: complex, there: complex,
              halvings: int) -> tuple[complex, Vector]:
        values, vectors = np.linalg.eig(M_matrix(self._s, there, self._m, self._top))
        overlaps = abs(vector.conj() @ vectors)
        best = np.argmax(overlaps)
        if overlaps[best] >= LEAST_OVERLAP or halvings == 0:
            return complex(values[best]), vectors[:, best]
        middle = (here + there) / 2
        return self._step(self._step(vector, here, middle, halvings - 1)[1], middle, there,
                          halvings - 1)

    def _trimmed(self, vector: Vector) -> Vector:
        """The entry of l is made real, and not the largest, so that the phase cannot jump."""
        return _real_at(vector[:self._length], self.entry)
