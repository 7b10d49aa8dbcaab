"""Which code page a drawing's names are in. Headers often say Western where the names are not."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

from planner.errors import InputError
from planner.recognition.words.names import has_known_word

HEAD_BYTES = 262_144
FIRST_UNICODE_VERSION = "AC1021"
CODE_PAGE_ALIASES = {"MACINTOSH": "mac-roman", "KSC5601": "cp949", "GB2312": "gbk", "BIG5": "cp950"}
CODE_PAGES = {
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp1251": "Cyrillic",
    "cp866": "Cyrillic, DOS",
    "cp1253": "Greek",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "cp1252": "Western",
}
MAX_TRIED_NAMES = 300
_DOUBLE_BYTE_PAGES = ("gbk", "gb2312", "gb18030", "cp950", "big5", "cp932", "shift_jis", "cp949", "johab")
_MOST_BY_CHANCE = 8  # Letters in a row that are valid UTF-8 and were not meant as it.
_UPPER_HALF = re.escape(bytes(range(128, 256)).decode("cp1252", "ignore"))
_GARBLED = re.compile(rf"(?!(.)\1\1)[{_UPPER_HALF}]{{3}}|^[{_UPPER_HALF}]{{2}}$")
_UNASSIGNED = {byte: 0xDC00 + byte for byte in (0x81, 0x8D, 0x8F, 0x90, 0x9D)}  # Some decoders pass these through.


def code_page_named(name: str) -> str:
    """Python's name for "GBK", "1251" or "ANSI_936"."""
    page = name.strip().upper()
    with suppress(LookupError, ValueError):
        found = codecs.lookup(CODE_PAGE_ALIASES.get(page) or re.sub(r"^(ANSI_|DOS|)(?=\d+$)", "cp", page)).name
        if "0\n".encode(found) == b"0\n":
            return found
    raise InputError(f"unknown code page {name!r}: try {', '.join(CODE_PAGES)}")


def recoded(text: str, code_page: str) -> str:
    """Text that was decoded as Western, decoded again. Any other comes back as it is."""
    try:
        return text.translate(_UNASSIGNED).encode("cp1252", "surrogateescape").decode(code_page)
    except UnicodeError:
        return text


def find_garbled(names: Iterable[str]) -> list[str]:
    """The names that are runs of accents, if most of those with any accent are. No Western language looks so."""
    accented = list(dict.fromkeys(name for name in names if re.search(f"[{_UPPER_HALF}]", name)))
    found = [name for name in accented if _GARBLED.search(name)]
    return found if 2 * len(found) > len(accented) else []


def likeliest_code_page(names: list[str]) -> str | None:
    """The one in which the most names hold a known word, beyond those that do as they stand."""
    unknown = [name for name in names[:MAX_TRIED_NAMES] if not has_known_word(name)]
    counts = {page: sum(has_known_word(recoded(name, page)) for name in unknown) for page in CODE_PAGES}
    best = max(counts, key=lambda page: counts[page])
    return best if counts[best] else None


def encoding_of(data: bytes) -> str:
    """Programs write UTF-8 under any header, but a few short names in a code page can be valid UTF-8 by chance."""
    is_modern = _header_value(data, b"ACADVER") >= FIRST_UNICODE_VERSION
    try:
        declared = code_page_named(_header_value(data, b"DWGCODEPAGE"))
    except InputError:
        declared = "cp1252"
    try:
        data.decode()
    except UnicodeDecodeError:
        # Long texts are split in the middle of a character, so a few faults do not make it a code page.
        sample = data[: 16 * HEAD_BYTES].decode(errors="replace")
        is_unicode = is_modern and 2 * sample.count("\ufffd") <= len(sample) - len(sample.encode("ascii", "ignore"))
    else:
        is_unicode = is_modern or data.isascii() or data.startswith(codecs.BOM_UTF8) or _reads_better(data, declared)
    return "utf-8-sig" if is_unicode else declared


def _reads_better(data: bytes, declared: str) -> bool:
    """As UTF-8 than in the declared code page, which wins a tie."""
    lines = list(dict.fromkeys(line for line in data.splitlines() if not line.isascii()))[:MAX_TRIED_NAMES]
    try:
        as_declared = [line.decode(declared) for line in lines]
    except UnicodeDecodeError:
        return True
    as_unicode = [line.decode() for line in lines]
    if lead := sum(map(has_known_word, as_unicode)) - sum(map(has_known_word, as_declared)):
        return lead > 0
    letters = [each for each in "".join(as_unicode) if not each.isascii()]
    if len(letters) > _MOST_BY_CHANCE:
        return True
    if declared in _DOUBLE_BYTE_PAGES:
        return all(_is_usual(each, declared) for each in letters)
    # In a code page of single bytes, most UTF-8 reads as capitals among symbols.
    has_symbols = not all(each.isascii() or each.isalpha() for each in "".join(as_declared))
    return has_symbols or all(each.encode(declared, "ignore") for each in letters)


def _is_usual(letter: str, declared: str) -> bool:
    """Whether a drawing under that East Asian code page may well hold it: a sign of measure, or its own script."""
    return letter in "°±²³×Øø" or (letter >= "\u2000" and bool(letter.encode(declared, "ignore")))


def _header_value(data: bytes, name: bytes) -> str:
    found = re.search(rb"\$" + name + rb"\s+\d+\s+([\w-]+)", data[:HEAD_BYTES])
    return found[1].decode() if found else ""
