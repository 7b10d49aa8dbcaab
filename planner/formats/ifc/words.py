"""What the names in a model say. The words are in `ifc_words.toml`, besides those that drawings use."""

import re
from functools import cache, lru_cache

from planner.bundled import resource_table
from planner.recognition.words.names import folded


@lru_cache(4096)
def match_keyword(table: str, text: str) -> str | None:
    """The first key of a table that has a word in the text."""
    words = " ".join(re.findall(r"[^\W\d_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))
    return next((key for key, pattern in _patterns(table).items() if pattern.search(words)), None)


@cache
def _patterns(table: str) -> dict[str, re.Pattern[str]]:
    def expression(word: str) -> str:
        return r"\b" * (word[0] != "*") + re.escape(folded(word.strip("*"))) + r"\b" * (word[-1] != "*")

    return {
        key: re.compile("|".join(map(expression, each))) for key, each in resource_table("ifc_words")[table].items()
    }
