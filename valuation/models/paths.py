"""Paths of the model's state, readable on any day.

Steps are exact. Inside a step, the state is drawn from its exact law given both ends, using one
spare set of normals per step. So a fixing or a margin call can fall on any day without adding
to the random numbers, and paths stay the same whatever the book holds. The one approximation is
that two days inside the same step share those normals.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from valuation.arrays import Days, Floats
from valuation.models.bridge import bridge_order, bridged_increments
from valuation.models.grid import path_days
from valuation.models.hull_white import Model
from valuation.models.sobol import SCRAMBLES, Sobol

# Later coordinates of a Sobol sequence are no better than pseudo-random ones.
_SOBOL_DIMENSIONS, _SOBOL_DATES = 640, 128
_NO_PIVOT = 1e-12
_BATCH_STATES = 8192  # paths times states in a batch, which bounds its memory
_STEPS_REMEMBERED = 96


class Run(NamedTuple):
    """Consecutive points of one scramble."""

    scramble: int
    start: int
    stop: int


class Paths:
    """One batch of paths."""

    def __init__(self, days: Days, steps: Floats, weights: list[Floats]) -> None:
        self._days, self.count = days, int(steps.shape[2])
        self._steps = steps  # (steps, state at its start + step normals + spare normals, paths)
        self._weights = weights  # per step: (days into it, states, rows of a step)
        self._daily: dict[tuple[int, int], Floats] = {}

    def state(self, day: int) -> Floats:
        """(states, paths)."""
        step = int(self._days.searchsorted(day, "right")) - 1
        state: Floats = self._weights[step][day - self._days[step]] @ self._steps[step]
        return state

    def history(self, row: int, days: Days) -> Floats:
        """One row of the state on each of `days`: (days, paths)."""
        steps = self._days.searchsorted(days, "right") - 1
        offsets, found = days - self._days[steps], np.empty((len(days), self.count))
        breaks = np.flatnonzero(steps[1:] != steps[:-1]) + 1
        for first, last in pairwise([0, *breaks.tolist(), len(days)]):
            daily = self._each_day(row, int(steps[first]))
            daily.take(offsets[first:last], axis=0, out=found[first:last], mode="clip")
        return found

    def _each_day(self, row: int, step: int) -> Floats:
        """Every day of the step, so that rounding cannot depend on which of them are wanted."""
        if (row, step) not in self._daily:
            if len(self._daily) >= _STEPS_REMEMBERED:
                del self._daily[next(iter(self._daily))]
            self._daily[row, step] = self._weights[step][:, row] @ self._steps[step]
        return self._daily[row, step]


def today_only(model: Model) -> Paths:
    """One path that can be read on the as-of date alone, when every state is zero."""
    size = model.size
    return Paths(np.zeros(1, np.int64), np.zeros((1, size, 1)), [np.zeros((1, size, size))])


class PathSource:
    """Makes each batch of paths from the seed alone, in any order and on any thread."""

    def __init__(self, model: Model, exposure: Days, horizon: int, paths: int, seed: int) -> None:
        self._model, self._seed = model, seed
        days = path_days(exposure)
        nodes = bridge_order(days, exposure)
        self._led = min(len(nodes), _SOBOL_DATES, max(_SOBOL_DIMENSIONS // model.drivers, 2))
        # Up to a date that Sobol fixes, the bridge needs no pseudo-random number beyond it.
        last = min(n.index_ for n in nodes[: self._led] if days[n.index_] >= horizon)
        self._nodes = nodes[: self._led] + [n for n in nodes[self._led :] if n.index_ < last]
        self._days = days[: last + 1]
        self._sobol = Sobol(self._led * model.drivers, seed)
        gaps = np.diff(self._days).tolist()
        by_gap = {gap: _step_weights(model, gap) for gap in set(gaps)}
        self._weights = [by_gap[gap] for gap in [*gaps, gaps[-1]]]
        self.batches = _batches(paths, min(max(_BATCH_STATES // model.size, 64), 1024))

    def paths(self, batch: int) -> Paths:
        size, drivers, runs = self._model.size, self._model.drivers, self.batches[batch]
        sobol = np.hstack([self._sobol.normals(*run) for run in runs])
        steps = np.zeros((len(self._days), 3 * size, sobol.shape[1]))
        random = np.random.default_rng([self._seed, 1, batch])
        for step in steps[:-1]:
            random.standard_normal(out=step[size:])
        # Only the drivers are bridged. What is left of each integral y is small.
        shocks = steps[:-1, size : size + drivers]
        led = list(sobol.reshape(self._led, drivers, -1))
        normals = led + [shocks[node.index_ - 1] for node in self._nodes[self._led :]]
        shocks[:] = bridged_increments(self._nodes, normals, self._days)
        for weights, (step, following) in zip(self._weights, pairwise(steps), strict=False):
            following[:size] = weights[-1] @ step
        return Paths(self._days, steps, self._weights)


def _batches(paths: int, size: int) -> list[list[Run]]:
    edges = [paths * scramble // SCRAMBLES for scramble in range(SCRAMBLES + 1)]
    return [
        [
            Run(scramble, max(first, low) - low, min(first + size, high) - low)
            for scramble, (low, high) in enumerate(pairwise(edges))
            if low < first + size and high > first
        ]
        for first in range(0, paths, size)
    ]


def _step_weights(model: Model, gap: int) -> Floats:
    """The state on each day of a step, as weights on its start, its normals and the spare ones."""
    size, whole = model.size, model.noise_covariance(gap, gap)
    joint = np.empty((gap + 1, 2 * size, 2 * size))
    for day in range(gap + 1):
        cross = model.noise_covariance(day, gap)
        joint[day] = np.block([[whole, cross.T], [cross, model.noise_covariance(day, day)]])
    factor = _cholesky(joint)
    factor[-1, size:] = factor[-1, :size]
    carry = np.array([model.carry(day) for day in range(gap + 1)])
    return np.concatenate([carry, factor[:, size:]], axis=2)


def _cholesky(matrices: Floats) -> Floats:
    """Unlike LAPACK's, it takes singular matrices: a zero volatility, or a correlation of 1."""
    lower = np.zeros_like(matrices)
    for j in range(matrices.shape[1]):
        rest = matrices[:, j:, j] - np.einsum("nik,nk->ni", lower[:, j:, :j], lower[:, j, :j])
        pivot = np.where(rest[:, 0] > _NO_PIVOT * matrices[:, j, j], rest[:, 0], np.inf)
        lower[:, j:, j] = rest / np.sqrt(np.abs(pivot))[:, None]
    return lower
