# SPDX-License-Identifier: GPL-3.0-or-later
"""What a report holds, and how it is written: one page that needs no other file."""

import base64
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2

from .._sweep.files import replacing
from . import style
from .wording import printable, shown

MAX_TABLE_ROWS = 500
PAGE_NAME = "report.html"
FIGURES = "figures"


@dataclass
class Picture:
    name: str
    caption: str
    draw: Callable[[], Any]
    wide: bool = False

    def __post_init__(self) -> None:
        self.name = re.sub(r"[^a-z0-9]+", "-", self.name.lower())[:100]


@dataclass
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: How many of the first columns hold words; the others hold numbers.
    text_columns: int = 1


@dataclass
class Section:
    title: str
    text: str = ""
    pictures: list[Picture] = field(default_factory=list)
    table: Table | None = None


@dataclass
class Page:
    title: str
    facts: Mapping[str, str]
    sections: list[Section]
    notices: list[str] = field(default_factory=list)
    attachments: Mapping[str, str] = field(default_factory=dict)


def listing(title: str, text: str, values: Mapping[str, object]) -> Section:
    rows = [(printable(name), shown(value))
            for name, value in values.items() if value is not None]
    return Section(title, text, table=Table(("Name", "Value"), rows, text_columns=2))


def _write(path: Path, content: bytes) -> None:
    with replacing(path) as stream:
        stream.write(content)


def _save(picture: Picture, folder: Path, formats: Sequence[str]) -> str:
    """Writes the figure's files, and returns it as an address that holds it whole."""
    figure = picture.draw()
    images = {suffix: style.rendered(figure, suffix)
              for suffix in dict.fromkeys(["svg", *formats])}
    for suffix in formats:
        _write(folder / f"{picture.name}.{suffix}", images[suffix])
    return "data:image/svg+xml;base64," + base64.b64encode(images["svg"]).decode()


def write_page(page: Page, folder: Path, formats: Sequence[str]) -> Path:
    (folder / FIGURES).mkdir(parents=True, exist_ok=True)
    images = {picture.name: _save(picture, folder / FIGURES, formats)
              for section in page.sections for picture in section.pictures}
    for name, text in page.attachments.items():
        _write(folder / name, text.encode(errors="backslashreplace"))
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    html = templates.get_template("page.html").render(
        page=page, images=images, formats=formats, max_rows=MAX_TABLE_ROWS)
    _write(folder / PAGE_NAME, html.encode(errors="backslashreplace"))
    return folder / PAGE_NAME
