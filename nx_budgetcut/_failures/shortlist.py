"""The worst failures that any method has found."""

import math
from collections.abc import Callable, Hashable, Iterable
from operator import itemgetter

from .elements import Chosen, Found


class Shortlist:
    """It holds `count` failures, or all, with losses from `low` to `high`, one for each `key`."""

    def __init__(
        self,
        count: int | None,
        low: float,
        high: float,
        rise: float,
        key: Callable[[Chosen], Hashable],
    ) -> None:
        self.count, self.low, self.high, self._rise, self._key = count, low, high, rise, key
        self.cutoff = math.nextafter(low / rise, 0)  # only greater losses matter
        self.found: list[Found] = []
        self._seen: set[Hashable] = set()

    def add(self, found: Iterable[Found]) -> None:
        before = len(self.found)
        for loss, chosen in found:
            is_wanted = self.cutoff < loss and self.low <= loss <= self.high
            if is_wanted and (key := self._key(chosen)) not in self._seen:
                self._seen.add(key)
                self.found.append((loss, chosen))
        if len(self.found) > before:
            self.found.sort(key=itemgetter(0), reverse=True)
        if self.count and len(self.found) >= self.count:
            del self.found[self.count :]
            self.cutoff = self.found[-1][0] * self._rise

    def leave_out(self, found: Iterable[Found]) -> None:
        self._seen.update(self._key(chosen) for _, chosen in found)

    def take(self) -> list[Found]:
        """Only one method adds to a list of all, so it need not remember mere elements."""
        found, self.found = self.found, []
        self._seen.difference_update(chosen for _, chosen in found)
        return found
