"""The fenced blocks of the manual."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


class Block(NamedTuple):
    section: str
    language: str
    file: str
    text: str


def blocks(page):
    section = ""
    for match in re.finditer(r"^## ([^\n]*)|^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(), re.M | re.S):
        section = match[1] or section
        if match[2]:
            yield Block(section, *match.groups()[1:])
