"""Many tests read the same drawings. A network gives the same answer to the same pixels, so it is asked only once."""

import hashlib
import threading
from collections import OrderedDict

from planner.offline import open_network

MOST_BYTES = 500e6  # For each network.


class RememberedNetwork:
    def __init__(self, model):
        self._session, self._answers, self._lock = open_network(model), OrderedDict(), threading.Lock()

    def __getattr__(self, name):
        return getattr(self._session, name)

    def run(self, outputs, inputs):
        asked = [(name, each.shape, hashlib.sha1(each.tobytes()).digest()) for name, each in inputs.items()]
        key = (outputs and tuple(outputs), *asked)
        answer = self._answers.get(key) or self._session.run(outputs, inputs)
        with self._lock:
            self._answers[key] = answer
            self._answers.move_to_end(key)
            while sum(each.nbytes for kept in self._answers.values() for each in kept) > MOST_BYTES:
                self._answers.popitem(last=False)
        return [each.copy() for each in answer]
