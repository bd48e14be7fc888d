"""Getting from one currency to another through the pairs that are quoted."""

from collections import deque
from collections.abc import Iterable

Route = dict[str, int]


def routes(pairs: Iterable[str], base: str) -> dict[str, Route]:
    """By currency, the fewest pairs whose product, to these powers, is its price in `base`."""
    found: dict[str, Route] = {base: {}}
    waiting, quoted = deque([base]), sorted(pairs)
    while waiting:
        known = waiting.popleft()
        for pair in quoted:
            for new, old, power in ((pair[:3], pair[3:], 1), (pair[3:], pair[:3], -1)):
                if old == known and new not in found:
                    found[new] = found[known] | {pair: power}
                    waiting.append(new)
    return found
