"""Recent maps, within a memory limit, so that moving one access point recomputes one map."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable

from planner.propagation.scene import Floats

MAX_CACHE_BYTES = 512 * 2**20
_ENTRY_BYTES = 50_000  # A key keeps its scene alive, so even a tiny map has a price.


class MapCache:
    def __init__(self, max_bytes: int = MAX_CACHE_BYTES) -> None:
        self.max_bytes = max_bytes
        self.used_bytes = 0
        self._maps: OrderedDict[Hashable, Floats] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], Floats]) -> Floats:
        """The map is read-only, since other callers get the same array."""
        with self._lock:
            values = self._maps.get(key)
            if values is not None:
                self._maps.move_to_end(key)
                return values
        values = compute()
        values.flags.writeable = False
        with self._lock:
            if self._maps.setdefault(key, values) is values:
                self.used_bytes += values.nbytes + _ENTRY_BYTES
            while self.used_bytes > self.max_bytes:
                self.used_bytes -= self._maps.popitem(last=False)[1].nbytes + _ENTRY_BYTES
        return values


MAPS = MapCache()
