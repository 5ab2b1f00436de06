"""A mode over a stretch of spins: a table of solved frequencies, and the curve through them.

Between two spins of the table, the curve is the polynomial in arcsin(a) through the eight nearest.
In that variable, frequencies stay smooth as the hole nears extremality. The bound on its error is
what the table's errors can add up to, plus twice the change from leaving out the furthest spin.
"""
import bisect
import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _disk
from ._setting import Source
from .angular import Harmonic, Vector

Reals = NDArray[np.float64]

STENCIL = 8
FEWEST_STEPS = 2 * STENCIL
# Where, within an interval, the bound is taken.
PROBES = np.array([0.25, 0.5, 0.75])
# An interval is halved while the polynomial's own error is above this share of the tolerance, and
# this multiple of what the table's errors explain.
TRUNCATION_SHARE = 0.25
NOISE_MARGIN = 2
MOST_HALVINGS = 6


@dataclasses.dataclass
class Samples:
    """The solved spins, rising. They stop before the first that failed."""

    a: list[float]
    re: list[float]
    im: list[float]
    error: list[float]
    failure: str
    caution: str

    def omega(self) -> Vector:
        return np.array(self.re) + 1j * np.array(self.im)

    def joined(self, source: Source, spins: list[float]) -> "Samples":
        merged = [*zip(self.a, self.re, self.im, self.error)]
        failure, caution, end = self.failure, self.caution, math.inf
        allowed = bisect.bisect(range(len(spins)), False,
                                key=lambda k: bool(source.refusal(spins[:k + 1])))
        if allowed < len(spins):
            end = spins[allowed]
            failure = f"spin {end:.6g} is refused: {source.refusal([end])}"
        rows = source.solve(spins[:allowed]) if allowed else {}
        for k, a in enumerate(spins[:allowed]):
            if rows["status"][k] == "failed":
                failure, end = f"it failed at spin {a:.6g}: {rows['message'][k]}", a
                break
            if rows["status"][k] == "converged":
                caution = caution or rows["message"][k]
            merged.append((a, rows["re_omega"][k], rows["im_omega"][k], rows["error"][k]))
        kept = sorted(row for row in merged if row[0] < end)
        a_list, re, im, error = ([row[k] for row in kept] for k in range(4))
        return Samples(a_list, re, im, error, failure, caution)


def _stencils(a: list[float]) -> tuple[NDArray[np.int_], Reals]:
    """For each interval: its spins' indices, and their places if it runs from 0 to 1."""
    angle = np.arcsin(a)
    first = np.clip(np.arange(len(a) - 1) - (STENCIL // 2 - 1), 0, len(a) - STENCIL)
    indices = first[:, None] + np.arange(STENCIL)
    return indices, (angle[indices] - angle[:-1, None]) / np.diff(angle)[:, None]


def _errors(samples: Samples) -> tuple[Reals, Reals]:
    """For each interval: the part of the bound from the table's errors, and the polynomial's."""
    indices, places = _stencils(samples.a)
    gaps = places[:, :, None] - places[:, None, :] + np.eye(STENCIL)
    barycentric = 1 / gaps.prod(axis=2)
    offsets = PROBES[:, None, None] - places
    node_polynomial = abs(offsets.prod(axis=2))
    errors = np.array(samples.error)[indices]
    noise = (node_polynomial * (abs(barycentric / offsets) * errors).sum(axis=2)).max(axis=0)
    omega = samples.omega()
    highest_difference = abs((barycentric * (omega[indices] - omega[:-1, None])).sum(axis=1))
    last_term = highest_difference * (node_polynomial / abs(offsets).max(axis=2)).max(axis=0)
    return np.maximum(noise, np.maximum(samples.error[:-1], samples.error[1:])), 2 * last_term


def _solved(source: Source, low: float, high: float, step: float) -> Samples:
    first, last = math.asin(low), math.asin(high)
    steps = max(FEWEST_STEPS, math.ceil((last - first) / step))
    # The half steps tame the polynomials at the ends, whose spins all lie to one side.
    inner = np.array([0.5, *range(1, steps), steps - 0.5]) / steps
    spins = [low, *np.sin(first + (last - first) * inner).tolist(), high]
    samples = Samples([], [], [], [], "", "").joined(source, spins)
    for _ in range(MOST_HALVINGS):
        if len(samples.a) < STENCIL:
            break
        noise, truncation = _errors(samples)
        rough = truncation > np.maximum(TRUNCATION_SHARE * source.tolerance, NOISE_MARGIN * noise)
        if not rough.any():
            break
        angle = np.arcsin(samples.a)
        samples = samples.joined(source, np.sin((angle[:-1] + angle[1:]) / 2)[rough].tolist())
    return samples


def _key(source: Source, low: float, high: float, step: float) -> dict[str, Any]:
    return {**source.identity(), "spins": [low, high, step]}


def stored_samples(source: Source, low: float, high: float, step: float) -> Samples | None:
    stored = _disk.read(_key(source, low, high, step))
    return stored and Samples(**stored)


def solved_samples(source: Source, low: float, high: float, step: float) -> Samples:
    samples = _solved(source, low, high, step)
    # Another day may have more memory.
    if "memory" not in samples.failure:
        _disk.write(_key(source, low, high, step), dataclasses.asdict(samples))
    return samples


class Segment:
    """The table with A and C, and the curve. `approach` leads c = a omega from 0 to its start."""

    def __init__(self, samples: Samples, harmonic: Harmonic, approach: list[complex]) -> None:
        self.failure = samples.failure
        self.a = samples.a
        omega = samples.omega()
        self.omega: list[complex] = omega.tolist()
        angular = harmonic.along([*approach, *(omega * self.a)])[len(approach):]
        self.A = [A for A, _ in angular]
        self.C = [C for _, C in angular]
        # The curve reaches this spin, and none at all if too few were solved.
        self.reach = self.a[-1] if len(self.a) >= STENCIL else -1.0
        self.bounds: list[float] = []
        if self.reach < 0:
            return
        self.bounds = np.add(*_errors(samples)).tolist()
        indices, places = _stencils(self.a)
        values = np.column_stack([omega, self.A, self.C])
        series = np.linalg.solve(places[:, :, None]**np.arange(STENCIL),
                                 values[indices] - values[:-1, None, :])
        series[:, 0, :] = values[:-1]
        # Python's own lists and real products make a look-up several times quicker.
        self._series = list(np.ascontiguousarray(series).view(float))
        self._angles = [math.asin(a) for a in self.a]

    def interval(self, a: float) -> int:
        return bisect.bisect_right(self.a, a, 1, len(self.a) - 1) - 1

    def at(self, a: float) -> tuple[complex, complex, Vector]:
        k = self.interval(a)
        t = (math.asin(a) - self._angles[k]) / (self._angles[k + 1] - self._angles[k])
        t2 = t * t
        t4 = t2 * t2
        powers = np.array((1.0, t, t2, t2 * t, t4, t4 * t, t4 * t2, t4 * t2 * t))
        values = powers.dot(self._series[k]).view(complex)
        return values.item(0), values.item(1), values[2:]
