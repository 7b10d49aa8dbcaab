"""What a line of text says. A small network of our own reads Cyrillic from the published one's features."""

import json
import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from planner.bundled import bundled_folder
from planner.offline import open_network
from planner.recognition.ocr.boxes import network_input, published_model

HEIGHT_PX = 48
STEP_PX = 8
_ONLY_CYRILLIC = re.compile("[бвгджзийлпфцчшщъыьэюяєґљњћђџ]", re.IGNORECASE)


@dataclass(frozen=True)
class Reading:
    words: str
    confidence: float
    places: tuple[float, ...]  # Of each letter, as shares of the line's length.

    @property
    def cyrillic_letters(self) -> int:
        """Those that Latin has no twin for. None count if there is a letter of another script."""
        return 0 if "?" in self.words else len(_ONLY_CYRILLIC.findall(self.words))


@cache
def _readers() -> tuple[Any, list[str], Any, list[str]]:
    cyrillic = open_network((bundled_folder("resources") / "cyrillic.onnx").read_bytes())
    facts = {name: json.loads(value) for name, value in cyrillic.get_modelmeta().custom_metadata_map.items()}
    declaration = facts["features"].encode()
    for field in (1, 12, 7):  # Protobuf merges what is appended: here a name, in an output, in the graph.
        declaration = bytes([field << 3 | 2, len(declaration)]) + declaration
    published = open_network(published_model("rec") + declaration)
    letters = published.get_modelmeta().custom_metadata_map["character"].split("\n")
    return published, ["", *letters, " "], cyrillic, ["", *facts["alphabet"]]


def read_line(picture: np.ndarray) -> tuple[Reading, Reading]:
    """As any script but Cyrillic, and as Cyrillic. The picture is `HEIGHT_PX` high."""
    published, letters, cyrillic, cyrillic_letters = _readers()
    shares, features = published.run(None, {"x": network_input(picture[None])})
    cyrillic_shares = cyrillic.run(None, {"features": features[:, :, 0]})[0]
    own = _decoded(cyrillic_shares[0].T, cyrillic_letters)
    # Most Cyrillic capitals differ from the small letters only in size.
    words = re.sub(r"\w*[А-Я]{2}\w*", lambda word: word[0].upper(), own.words)
    return _decoded(shares[0], letters), replace(own, words=words)


def _decoded(shares: np.ndarray, letters: list[str]) -> Reading:
    """From [step, letter], where a letter lasts some steps and the first is a blank."""
    best = shares.argmax(axis=1)
    steps = np.flatnonzero((best > 0) & (np.diff(best, prepend=0) != 0))
    confidence = float(shares[steps, best[steps]].mean()) if len(steps) else 0.0
    return Reading("".join(letters[each][:1] for each in best[steps]), confidence, tuple((steps + 0.5) / len(best)))
