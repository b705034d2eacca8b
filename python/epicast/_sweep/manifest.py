# SPDX-License-Identifier: GPL-3.0-or-later
"""sweep.json: the experiment that a folder's rows belong to."""

import json
from collections.abc import Iterator
from pathlib import Path

from . import files
from .files import Json
from .store import BASELINE_JSONL, MANIFEST, RESULTS_CSV, RESULTS_JSONL

_FIELDS = {"name": str, "version": str, "engine": str, "trials": int,
           "settings": dict, "axes": dict, "files": dict}


def read_manifest(folder: Path) -> Json:
    path = folder / MANIFEST
    manifest: Json = next((record.value for record in files.read_records(path)), {})
    files.check_format(manifest, path)
    for name, kind in _FIELDS.items():
        if not isinstance(manifest.get(name), kind):
            raise ValueError(f"{path}: the field '{name}' is missing or damaged")
    if not all(isinstance(values, list) for values in manifest["axes"].values()):
        raise ValueError(f"{path}: the field 'axes' is damaged")
    return manifest


def _meaning(manifest: Json) -> Json:
    """All that decides the rows. A file counts by its content, so it may be moved."""
    def content(text: str) -> str:
        digest = manifest["files"].get(str(text))
        return f"{Path(text).name} (SHA-256 {digest[:16]})" if digest else str(text)

    return {
        "the version of epicast": manifest["version"],
        "sweep.engine": manifest["engine"],
        "sweep.trials": manifest["trials"],
        "the order of varied keys": ", ".join(manifest["axes"]) or "empty",
        **{key: content(text) for key, text in manifest["settings"].items()},
        **{key: [content(text) for text in texts]
           for key, texts in manifest["axes"].items()}}


def _changes(old: Json, new: Json) -> Iterator[str]:
    before, after = _meaning(old), _meaning(new)
    for name in before | after:
        was, now = before.get(name, "unset"), after.get(name, "unset")
        if was != now:
            yield f"{name} was {was}, now {now}"


def _has_content(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0


def claim(folder: Path, manifest: Json) -> None:
    """Marks the folder as this sweep's, unless it holds rows of another."""
    if not (folder / MANIFEST).exists():
        for name in (RESULTS_JSONL, RESULTS_CSV, BASELINE_JSONL):
            if _has_content(folder / name):
                raise ValueError(f"{folder}: holds {name} but no {MANIFEST}, so it "
                                 "cannot be resumed; choose another --out")
    else:
        changes = list(_changes(read_manifest(folder), manifest))
        if not changes:
            return
        if _has_content(folder / RESULTS_JSONL):
            listed = "".join(f"  {change}\n" for change in changes)
            raise ValueError(f"the sweep has changed since {folder} was begun:\n{listed}"
                             "Undo the change to resume, or choose another --out.")
        (folder / BASELINE_JSONL).unlink(missing_ok=True)
    with files.replacing(folder / MANIFEST) as stream:
        stream.write(json.dumps(manifest, indent=2).encode() + b"\n")
