# SPDX-License-Identifier: GPL-3.0-or-later
"""The command line of `epicast report`."""

import argparse
import re
from pathlib import Path

from .._sweep import command
from .._sweep.store import MANIFEST, RESULTS_CSV, RESULTS_JSONL

FIGURE_FORMATS = ("svg", "pdf", "png")
MAX_SHOWN_SLOTS = 2000


def figure_formats(text: str) -> list[str]:
    formats = [name.strip().lower() for name in text.split(",")]
    if not set(formats) <= set(FIGURE_FORMATS):
        raise argparse.ArgumentTypeError(f"choose from {', '.join(FIGURE_FORMATS)}")
    return formats


def slot_range(text: str) -> range:
    match = re.fullmatch(r"(\d{1,18}):(\d{1,18})", text.replace("_", ""))
    slots = range(int(match[1]), int(match[2])) if match else range(0)
    if not 0 < len(slots) <= MAX_SHOWN_SLOTS:
        raise argparse.ArgumentTypeError(
            f"'{text}' is not FIRST:END, from 1 to {MAX_SHOWN_SLOTS} slots apart")
    return slots


def assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' is not KEY=VALUE")
    return key.strip().lower(), value.strip()


def whole_sweep(path: Path) -> Path:
    """A sweep's own file stands for its folder."""
    is_own = path.name in (MANIFEST, RESULTS_JSONL, RESULTS_CSV)
    return path.parent if is_own and (path.parent / MANIFEST).exists() else path


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="epicast report",
        description="Draw results as report.html, with each figure also in figures/.")
    parser.add_argument("paths", metavar="PATH", type=Path, nargs="+",
                        help="a sweep's folder, a result or trace file, or the result "
                             "files of the nodes of one run")
    parser.add_argument("--out", metavar="DIR", type=Path,
                        help="where to write (default: the folder given, or NAME-report "
                             "beside the first file)")
    parser.add_argument("--figures", metavar="LIST", type=figure_formats,
                        default="svg,pdf", help="of svg, pdf and png (default: svg,pdf)")
    parser.add_argument("--at", metavar="KEY=VALUE", type=assignment, action="append",
                        default=[], help="draw only a sweep's points with this value")
    parser.add_argument("--slots", metavar="FIRST:END", type=slot_range,
                        help="the slots of a trace to show one by one (default: around "
                             "the first delivery)")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    # Imported here so that --help is quick, and a missing package is named.
    from .page import write_page
    from .sources import page_of

    paths = [whole_sweep(path) for path in arguments.paths]
    first = paths[0]
    page = page_of(paths, dict(arguments.at), arguments.slots)
    folder = arguments.out or (
        first if first.is_dir() else first.with_name(f"{first.stem}-report"))
    for notice in page.notices:
        command.warn(notice)
    print(write_page(page, folder, arguments.figures))
    return command.SUCCESS


if __name__ == "__main__":
    command.run(main)
