"""The manual's pages, from Markdown to the HTML that Qt can show."""

import re
from functools import cache

from planner.bundled import bundled_folder

FIRST_PAGE = "first-design"
CONTENTS = {
    "Getting started": (FIRST_PAGE, "install"),
    "The building": ("drawings", "pictures", "ifc", "doubts", "editing", "rooms", "revisions"),
    "The network": ("briefs", "placement", "buildings", "options", "views", "surveys"),
    "Delivering": ("handover", "formats"),
    "The figures": ("accuracy", "methods", "models", "performance"),
    "Programming": ("reference", "architecture", "licences"),
}


@cache
def page_text(name: str) -> str:
    return (bundled_folder("docs") / f"{name}.md").read_text(encoding="utf-8")


def page_title(name: str) -> str:
    return page_text(name).splitlines()[0].removeprefix("# ")


def page_has(name: str, words: str) -> bool:
    return words.casefold() in " ".join(page_text(name).split()).casefold()


def page_html(name: str) -> str:
    """Each heading has an anchor, named as GitHub names it."""
    from markdown_it import MarkdownIt

    def with_anchor(heading: re.Match[str]) -> str:
        anchor = re.sub(r"<[^>]*>|[^\w -]", "", heading[2]).lower().replace(" ", "-")
        return f'<h{heading[1]}><a name="{anchor}">{heading[2]}</a></h{heading[1]}>'

    html = MarkdownIt().enable("table").render(page_text(name)).replace("\n</code></pre>", "</code></pre>")
    return re.sub(r"<h(\d)>(.*?)</h\1>", with_anchor, html)
