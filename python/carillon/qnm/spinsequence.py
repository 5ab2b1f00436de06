"""One mode as a function of the spin."""
import bisect
import numbers
from typing import Any

import numpy as np

from .._errors import AccuracyWarning, InputError, SolveError, warn
from . import _segment, _setting
from ._segment import Segment
from .angular import Harmonic, Vector, l_min

Solution = tuple[complex, complex, Vector]

# A sequence is solved in stretches between these spins, each when it is first needed. Fast holes
# cost most, and beyond general relativity may not exist.
EDGES = (0.8, 0.95, 0.99, 0.999, 0.9999)
# A stretch shorter than this share of the way to extremality joins the one before.
SHORTEST = 0.01
# In arcsin(a). It gives about 250 spins up to 0.99.
STEP = 0.0058
# After this many single solves within a stretch, solving all of it is likely to be cheaper.
MOST_SINGLE_SOLVES = 8
# If the mode's own harmonic is a smaller part of C, a straight line from c = 0 may have passed a
# branch point on the wrong side. The mode's true path is then taken, roughly.
CLEAR_LEAD = 0.75
PATH_POINTS = 16
PATH_TOLERANCE = 1e-4
# How far `omega_guess` may lie from the mode at rest: half the spacing of the overtones.
GUESS_RADIUS = 0.1
# These tune qnm's continued fraction, and mean nothing here.
IGNORED = {"delta_a", "delta_a_min", "tol", "cf_tol", "Nr", "Nr_min", "Nr_max", "r_N"}


def whole(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Real) or not float(value).is_integer():
        raise InputError(f"{name}={value!r} is not an integer")
    return int(float(value))


def _spin(a: Any) -> float:
    if not isinstance(a, numbers.Real) or not 0 <= float(a) < 1:
        raise InputError(f"a={a} is not a float in the range [0,1)")
    return float(a)


class KerrSpinSeq:
    """One mode as a function of the spin, in the theory that was in use when this was made.

    Call it for (omega, A, C). Nothing is solved until it is needed.

    Args:
        s, l, m, n: The spin weight, which is -2, -1 or 0, and the label. Re omega > 0.
        a_max: Where the lists and the interpolation end.
        l_max: The l of C's last entry.
        delta_a_max: The widest gap between two spins of the lists, if less than 0.0058.
        omega_guess: It is checked against the mode at rest, and never changes the label.
        **tuning: qnm's settings for Leaver's method are accepted, and ignored.

    Attributes:
        a, omega, A, C: Parallel lists over rising spins. Reading one solves the whole sequence.
        theory, family: The names of what answers.
        tolerance: A frequency whose error is larger comes with an AccuracyWarning.
    """

    def __init__(self, *, s: int = -2, l: int = 2, m: int = 2, n: int = 0, a_max: float = 0.99,
                 l_max: int = 20, delta_a_max: float = STEP, omega_guess: complex | None = None,
                 **tuning: Any) -> None:
        for name in tuning.keys() - IGNORED:
            raise TypeError(f"KerrSpinSeq has no setting {name!r}")
        self.s, self.l, self.m, self.n, self.l_max = map(
            whole, ("s", "l", "m", "n", "l_max"), (s, l, m, n, l_max))
        _setting.require_spin_weight(self.s)
        if self.l < l_min(self.s, self.m):
            raise InputError(f"l={l} must be >= l_min={l_min(self.s, self.m)}")
        if self.n < 0:
            raise InputError(f"n={n} must be non-negative")
        if self.l > self.l_max:
            raise InputError(f"l={l} must be <= l_max={l_max}; raise l_max")
        if not 0 < a_max < 1:
            raise InputError(f"a_max={a_max} must be < 1, and positive")
        if not delta_a_max > 0:
            raise InputError(f"delta_a_max={delta_a_max} must be positive")
        self.a_max = float(a_max)
        self._step = min(float(delta_a_max), STEP)
        self._source = _setting.current().source(self.s, self.l, self.m, self.n)
        self.theory: str = self._source.theory.name
        self.family: str = self._source.label["family"]
        self.tolerance: float = self._source.tolerance
        self._harmonic = Harmonic(self.s, self.l, self.m, self.l_max)
        self._ends = [edge for edge in EDGES if a_max - edge > SHORTEST * (1 - edge)] + [self.a_max]
        self._segments: list[Segment | None] = [None] * len(self._ends)
        self._single_solves = [0] * len(self._ends)
        self._stored: dict[float, Solution] = {}
        self._last: tuple[float, Solution] | None = None
        self._lists: tuple[list[float], list[complex], list[complex], list[Vector]] | None = None
        if omega_guess is not None and abs(omega_guess - self(0.0)[0]) > GUESS_RADIUS:
            raise InputError(f"omega_guess={omega_guess} is not {self._source.name()}, which is "
                             f"{self(0.0)[0]:.4f} at rest; choose the mode by its label")

    def __call__(self, a: float, store: bool = False, interp_only: bool = False,
                 resolve_if_found: bool = False) -> Solution:
        """M omega, the separation constant A, and the spherical components C at the spin `a`.

        Args:
            a: In [0, 1), or ValueError is raised.
            store: Adds the result to the lists.
            interp_only: Interpolates, in microseconds, to within `interp_error(a)`. The first such
                call solves a stretch of the sequence. Past the sequence's end it solves instead.
            resolve_if_found: Solves even if the value is known.

        Raises:
            SolveError: The mode has no value at this spin.
        """
        if not (type(a) is float and 0 <= a < 1):
            a = _spin(a)
        if interp_only and a <= self.a_max:
            k = bisect.bisect_left(self._ends, a)
            segment = self._segments[k] or self._segment(k)
            if a <= segment.reach:
                return segment.at(a)
        omega, A, C = solution = self._solve(a) if resolve_if_found else self._find(a)
        self._last = (a, solution)
        if store and not interp_only:
            self._store(a, solution)
        return omega, A, C.copy()

    def interp_error(self, a: float | None = None) -> float:
        """The bound on the error of M omega with interp_only, at `a` or at the worst spin of all.

        It rests on the solver's estimates of its errors. Past the sequence's end it is NaN.
        """
        if a is None:
            return max((bound for segment in self._whole_sequence() for bound in segment.bounds),
                       default=np.nan)
        a = _spin(a)
        if a > self.a_max:
            return np.nan
        segment = self._segment(bisect.bisect_left(self._ends, a))
        return segment.bounds[segment.interval(a)] if a <= segment.reach else np.nan

    def do_find_sequence(self) -> None:
        """Solves the whole sequence now. If the mode fails on the way it stops there, and warns."""
        self._all()

    def build_interps(self) -> None:
        """The same, since a sequence interpolates as soon as it is solved."""
        self._all()

    @property
    def a(self) -> list[float]:
        return self._all()[0]

    @property
    def omega(self) -> list[complex]:
        return self._all()[1]

    @property
    def A(self) -> list[complex]:
        return self._all()[2]

    @property
    def C(self) -> list[Vector]:
        return self._all()[3]

    def __repr__(self) -> str:
        return (f"<KerrSpinSeq of {self.theory} with s={self.s}, l={self.l}, m={self.m}, "
                f"n={self.n}, family={self.family}, up to a={self.a_max}>")

    def _stretch(self, k: int) -> tuple[_setting.Source, float, float, float]:
        return self._source, self._ends[k - 1] if k else 0.0, self._ends[k], self._step

    def _segment(self, k: int, samples: _segment.Samples | None = None) -> Segment:
        """Two threads may both build it, and get the same."""
        if segment := self._segments[k]:
            return segment
        samples = (samples or _segment.stored_samples(*self._stretch(k))
                   or _segment.solved_samples(*self._stretch(k)))
        approach = self._path_to(samples.a[0], samples.omega()[0])[0] if samples.a else []
        segment = self._segments[k] = Segment(samples, self._harmonic, approach)
        if samples.caution:
            warn(f"{self._source.name()}: {samples.caution}")
        worst = max([*segment.bounds, *samples.error], default=0)
        if worst > self.tolerance:
            warn(f"{self._source.name()} is inaccurate between spins {samples.a[0]:.6g} and "
                 f"{samples.a[-1]:.6g}: its error reaches {worst:.1e}, and the tolerance is "
                 f"{self.tolerance:.1e}; see interp_error(a)", AccuracyWarning)
        return segment

    def _whole_sequence(self) -> list[Segment]:
        segments = [self._segment(0)]
        while len(segments) < len(self._ends) and not segments[-1].failure:
            segments.append(self._segment(len(segments)))
        return segments

    def _all(self) -> tuple[list[float], list[complex], list[complex], list[Vector]]:
        if self._lists is None:
            segments = self._whole_sequence()
            known = {a: solution for part in segments
                     for a, solution in zip(part.a, zip(part.omega, part.A, part.C))}
            if not known:
                raise SolveError(f"{self._source.name()} has no sequence: {segments[0].failure}")
            if segments[-1].failure:
                warn(f"the sequence of {self._source.name()} ends at spin {max(known):.6g}, since "
                     + segments[-1].failure)
            rows: dict[float, Any] = dict(sorted({**self._stored, **known}.items()))
            omega, A, C = ([row[k] for row in rows.values()] for k in range(3))
            self._lists = (list(rows), omega, A, C)
        return self._lists

    def _store(self, a: float, solution: Solution) -> None:
        self._stored[a] = solution
        if self._lists is not None:
            k = bisect.bisect_left(self._lists[0], a)
            if self._lists[0][k:k + 1] != [a]:
                columns: tuple[list[Any], ...] = self._lists
                for column, value in zip(columns, (a, *solution)):
                    column.insert(k, value)

    def _find(self, a: float) -> Solution:
        """Takes omega from the sequence wherever that is at hand and within the tolerance."""
        if a in self._stored:
            return self._stored[a]
        if self._last and self._last[0] == a:
            return self._last[1]
        k = bisect.bisect_left(self._ends, a)
        if k == len(self._ends):
            return self._solve(a)
        segment = self._segments[k]
        if segment is None:
            samples = _segment.stored_samples(*self._stretch(k))
            if samples or self._single_solves[k] >= MOST_SINGLE_SOLVES:
                segment = self._segment(k, samples)
        if segment and a <= segment.reach and self.interp_error(a) <= self.tolerance:
            omega, A, _ = segment.at(a)
            return omega, *self._harmonic.nearest(A, a * omega)
        self._single_solves[k] += 1
        return self._solve(a)

    def _solve(self, a: float) -> Solution:
        row = {name: column[0] for name, column in self._source.solve([a]).items()}
        place = f"{self._source.name()} at spin = {a}"
        if row["status"] == "failed":
            raise SolveError(f"{place} failed: {row['message']}")
        if row["error"] > self.tolerance:
            warn(f"{place} is inaccurate: {row['message']}", AccuracyWarning)
        elif row["status"] == "converged" and row["message"]:
            warn(f"{place}: {row['message']}")
        omega = complex(row["re_omega"], row["im_omega"])
        return omega, *self._path_to(a, omega)[1]

    def _path_to(self, a: float, omega: complex) -> tuple[list[complex], tuple[complex, Vector]]:
        """Values of c that lead to a omega on the mode's own harmonic, and A and C there."""
        path = [a * omega]
        A, C = self._harmonic.along(path)[-1]
        if abs(C[self._harmonic.entry])**2 < CLEAR_LEAD:
            spins = np.linspace(0, a, PATH_POINTS, endpoint=False).tolist()
            rows = self._source.solve(spins, PATH_TOLERANCE)
            path[:0] = [spin * complex(re, im) for spin, re, im
                        in zip(spins, rows["re_omega"], rows["im_omega"]) if re is not None]
            A, C = self._harmonic.along(path)[-1]
        return path, (A, C)
