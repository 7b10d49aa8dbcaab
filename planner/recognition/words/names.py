"""What a layer's or block's name says about its linework. The words are in `cad_layers.toml`."""

import re
import unicodedata
from functools import cache, lru_cache

from planner.bundled import resource_table
from planner.recognition.sheet import Source

OPENING_ROLES = ("door", "window", "opening")
_PLAIN_LETTERS = str.maketrans(
    {"ı": "i", "ł": "l", "ø": "o", "æ": "ae", "đ": "d"}
)  # Unicode does not take these apart.


def short_name(name: str) -> str:
    """Without the prefix that an external reference adds, which names a file and not the layer."""
    return re.split(r"\$\d+\$|\|", name)[-1]


@lru_cache(maxsize=4096)
def role_of_name(name: str) -> str | None:
    """One of the roles in the table, or None if the name says nothing."""
    roles = matches("roles", short_name(name))
    if "ignore" not in roles and {"wall", "door", "window"} <= {*roles}:
        return None  # It holds them all, so only their look can part them.
    if roles[:2] == ["door", "window"]:
        return "opening"
    return roles[0] if roles else None


def role_of_source(source: Source) -> str | None:
    """A door block is a door even where parts of it are drawn on the wall layer."""
    layer, block = role_of_name(source.layer), role_of_name(source.block)
    if _is_rack(source):
        return "rack"
    if layer == "ignore":
        return layer
    if block in ("door", "window"):
        return block
    holder = role_of_name(source.block_layer)
    if holder in OPENING_ROLES and layer not in OPENING_ROLES and block != "wall":
        return holder
    return layer or (block if block in ("wall", "column") else None)


@lru_cache(maxsize=4096)
def _is_rack(source: Source) -> bool:
    names = [short_name(each) for each in (source.layer, source.block, source.block_layer)]
    is_other = any(role_of_name(each) and not matches("contents", each) for each in names)
    return not is_other and any(matches("storage", each) for each in names)


def matches(table: str, text: str) -> list[str]:
    """The keys of a table in the vocabulary that have a word in the text."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    words = " ".join(re.findall(r"[^\W\d_]+", folded(parted)))
    return [key for key, pattern in _patterns(table).items() if pattern.search(words)]


def folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _vocabulary() -> dict[str, dict[str, list[str]]]:
    return resource_table("cad_layers") | resource_table("room_words")


@cache
def _patterns(table: str) -> dict[str, re.Pattern[str]]:
    def expression(word: str) -> str:
        before, after = ("" if starred else r"\b" for starred in (word[0] == "*", word[-1] == "*"))
        return before + re.escape(folded(word.strip("*"))) + after

    entries = _vocabulary()[table]
    return {key: re.compile("|".join(map(expression, words))) for key, words in entries.items()}


def has_known_word(text: str) -> bool:
    """Whether it holds any word of the vocabulary."""
    return any(matches(table, text) for table in _vocabulary())
