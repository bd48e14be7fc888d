"""The Brownian bridge: the first normals make the moves that matter most (Green (2016) §17.5)."""

import heapq
from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from valuation.arrays import YEAR, Days, Floats

# A grid may run to sixty years, but most exposure lies within about this many days.
_HORIZON = 10 * YEAR


class Node(NamedTuple):
    """W[index] = W[left] + pull * (W[right] - W[left]) + deviation * z."""

    index_: int
    left: int
    right: int
    pull: float
    deviation: float


def bridge_order(days: Days, wanted: Days) -> list[Node]:
    """The `wanted` days come first, and then the rest.

    Each next day halves the gap whose length, discounted for distance, is the greatest.
    """
    t, last, chosen = days.tolist(), len(days) - 1, days.searchsorted(wanted)
    anchor = int(chosen[max(int(np.abs(wanted - _HORIZON).argmin()), 1)])
    ends = [(0, anchor), (anchor, last)] if anchor < last else [(0, last)]
    nodes = [Node(right, left, left, 0.0, sqrt(t[right] - t[left])) for left, right in ends]
    gaps: list[tuple[bool, float, int, int, int]] = []

    def add_gap(left: int, right: int) -> None:
        if right - left > 1:
            inside = chosen[(chosen > left) & (chosen < right)]
            choices = inside if inside.size else np.arange(left + 1, right)
            middle = int(choices[np.abs(days[choices] - (t[left] + t[right]) / 2).argmin()])
            length = (t[right] - t[left]) * exp(-t[left] / _HORIZON)
            heapq.heappush(gaps, (not inside.size, -length, left, middle, right))

    for left, right in ends:
        add_gap(left, right)
    while gaps:
        _, _, left, middle, right = heapq.heappop(gaps)
        pull = (t[middle] - t[left]) / (t[right] - t[left])
        nodes.append(Node(middle, left, right, pull, sqrt(pull * (t[right] - t[middle]))))
        add_gap(left, middle)
        add_gap(middle, right)
    return nodes


def bridged_increments(nodes: list[Node], normals: list[Floats], days: Days) -> Floats:
    """Unit normals for each step of `days`, from one array of normals per node."""
    motion = {0: np.zeros_like(normals[0])}
    for node, normal in zip(nodes, normals, strict=True):
        left = motion[node.left]
        motion[node.index_] = (
            left + node.pull * (motion[node.right] - left) + node.deviation * normal
        )
    increments = np.diff([motion[index] for index in range(len(days))], axis=0)
    scaled: Floats = increments / np.sqrt(np.diff(days))[:, None, None]
    return scaled
