# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out what the given paths hold, and makes the page that suits it."""

import contextlib
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from .._sweep.definition import LEVELS
from .._sweep.files import Json, read_records
from .._sweep.manifest import read_manifest
from .._sweep.store import (BASELINE_JSONL, MANIFEST, PREDICTION_JSONL, RESULTS_JSONL,
                            SURVEYS_JSONL)
from .air import MERGED, air_page, is_part
from .page import Page
from .points import Point, Value, gather, gather_loose
from .radios import add_predictions, add_radio_sections, lost_trials
from .results import read_results
from .run_page import channel_maps, run_page
from .series_page import is_series, series_page
from .sweep_page import sweep_page
from .trace import Trace
from .wording import brief, printable, setting

_MAX_LISTED = 12
_NO_RESULTS = (MERGED, MANIFEST, BASELINE_JSONL, PREDICTION_JSONL, SURVEYS_JSONL)


def _is(value: Value, key: str, text: str) -> bool:
    with contextlib.suppress(ValueError):
        if not isinstance(value, str) and float(text) == value:
            return True
    return text in (setting(value), brief(key, value, len(text))) or (
        not text and value is None)


def _selected(points: list[Point], at: Mapping[str, str]) -> list[Point]:
    for key, text in at.items():
        if key not in points[0].varied:
            raise ValueError(f"--at {key}: the keys that vary are: "
                             + (", ".join(points[0].varied) or "none"))
        values = dict.fromkeys(setting(point.varied[key]) for point in points)
        points = [point for point in points if _is(point.varied[key], key, text)]
        if not points:
            raise ValueError(f"--at {key}={text}: no such point; the values are: "
                             + "; ".join(itertools.islice(values, _MAX_LISTED)))
    return points


def _of_sweep(folder: Path, at: Mapping[str, str]) -> Page:
    manifest = read_manifest(folder)
    points = gather(read_results(folder / RESULTS_JSONL))
    if not points:
        raise ValueError(f"{folder / RESULTS_JSONL}: holds no result yet")
    if any(list(point.varied) != list(manifest["axes"]) for point in points):
        raise ValueError(f"{folder / RESULTS_JSONL}: holds rows of another sweep")
    flood = folder / BASELINE_JSONL
    baseline = gather(read_results(flood)) if flood.exists() else []
    facts = {"Engine": printable(manifest["engine"]),
             "Version": printable(manifest["version"])}
    on_radios = LEVELS.get(manifest["engine"]) == "air"
    if on_radios:
        add_predictions(points, folder)
    chosen = _selected(points, at)
    page = sweep_page(printable(manifest["name"]), chosen, baseline, facts)
    if on_radios:
        add_radio_sections(page, chosen, folder, lost_trials(folder))
    if manifest["engine"] == "rehearsal":
        page.notices.append("This is a rehearsal: its radios were virtual.")
    done = sum(point.trials for point in points)
    planned = manifest["trials"] * math.prod(map(len, manifest["axes"].values()))
    if done < planned:
        page.notices.append(f"This sweep is unfinished: {done:,} of {planned:,} trials "
                            "are done. Run it again to resume.")
    return page


def _results_in(files: Sequence[Path], parts: bool = False) -> Iterator[Json]:
    for path in files:
        results = read_results(path, parts)
        first = next(results, None)
        if first is None:
            raise ValueError(f"{path}: holds no complete result")
        yield first
        yield from results


def _of_results(files: Sequence[Path], at: Mapping[str, str]) -> Page:
    others = f" and {len(files) - 1} more" if files[1:] else ""
    title = printable(files[0].name) + others
    first = list(itertools.islice(_results_in(files, parts=True), 2))
    if len(first) == 1 and "variant" in first[0]:
        return run_page(title, first[0])
    if any(map(is_part, first)):
        return air_page(list(_results_in(files, parts=True)))
    if is_series(_results_in(files)):
        return series_page(title, _results_in(files))
    points = gather_loose(_results_in(files))
    return sweep_page(title, _selected(points, at), [], {})


def _kind(path: Path) -> object:
    """What the file says that it is. Results say nothing."""
    return next((record.value.get("kind") for record in read_records(path)), None)


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.iterdir() if file.suffix in (".json", ".jsonl")
                   and file.name not in _NO_RESULTS)
    if not files:
        raise ValueError(f"{path}: holds no sweep, and no .json or .jsonl file")
    return files


def page_of(paths: Sequence[Path], at: Mapping[str, str], slots: range | None) -> Page:
    if len(paths) == 1 and (paths[0] / MANIFEST).exists() and not slots:
        return _of_sweep(paths[0], at)
    distinct = {file.resolve(): file for path in paths for file in _files_at(path)}
    files = list(distinct.values())
    traces = [file for file in files if _kind(file) == "trace"]
    if traces and len(files) > 1:
        raise ValueError(f"{traces[0]}: a trace makes a report of its own; give it alone")
    if slots and not traces:
        raise ValueError("--slots needs a trace, as written by --trace FILE")
    if traces:
        trace = Trace(traces[0], slots)
        if len(trace.results) > 1:
            page = series_page(printable(traces[0].name), trace.results)
            page.sections.insert(1, channel_maps(trace))
            return page
        return run_page(printable(traces[0].name), trace.result, trace)
    return _of_results(files, at)
