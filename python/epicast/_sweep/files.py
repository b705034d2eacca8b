# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads stored JSON however it was saved, and writes files that are never half done."""

import contextlib
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TextIO

FORMAT = 1
MAX_RECORD_MIB = 256
_MAX_RECORD = MAX_RECORD_MIB << 20

Json = dict[str, Any]


class Record(NamedTuple):
    line: int
    value: Json


def encode(value: Json) -> str:
    """One line of JSON Lines. It is ASCII, so a cut never splits a character."""
    return json.dumps(value, separators=(",", ":")) + "\n"


def check_format(value: Json, where: object) -> None:
    if "format" not in value:
        raise ValueError(f"{where}: not written by epicast: it has no 'format' field")
    if value["format"] != FORMAT:
        raise ValueError(
            f"{where}: has format {value['format']!r}, and this release reads {FORMAT}")


def _open_text(path: Path) -> TextIO:
    if path.exists() and not path.is_file():
        raise ValueError(f"{path}: not a regular file")
    with path.open("rb") as raw:
        encoding = json.detect_encoding(raw.read(64).rstrip(b"\0"))
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    return path.open(encoding=encoding, errors=errors)


def _parse(text: str) -> Json:
    if len(text) > _MAX_RECORD:
        raise ValueError(f"longer than the limit of {MAX_RECORD_MIB} MiB")
    try:
        value = json.loads(text.encode().decode())
    except UnicodeError:
        raise ValueError("not UTF-8 or UTF-16 text; save it as UTF-8") from None
    except RecursionError:
        raise ValueError("nested too deeply") from None
    except json.JSONDecodeError as error:
        raise ValueError(f"not JSON: {error.msg}") from None
    if not isinstance(value, dict):
        raise ValueError("not a JSON object")
    return value


def _texts(stream: TextIO) -> Iterator[tuple[int, str]]:
    """Each line, or each object that a tool such as jq has spread over lines."""
    lines = enumerate(iter(lambda: stream.readline(_MAX_RECORD + 1), ""), start=1)
    for number, line in lines:
        parts = [line]
        if line.rstrip() == "{":
            for _, part in lines:
                parts.append(part)
                if part.rstrip() == "}":
                    break
        if text := "".join(parts).strip():
            yield number, text


def _may_be_torn(text: str) -> bool:
    """A killed writer leaves the start of an object; a power cut may leave zeros."""
    return text[0] in "{\0" and len(text) <= _MAX_RECORD and text.isascii()


def read_records(path: Path) -> Iterator[Record]:
    """Streams a file's objects. A last line that its writer never finished is skipped."""
    with _open_text(path) as stream:
        texts = _texts(stream)
        for number, text in texts:
            try:
                value = _parse(text)
            except ValueError as error:
                if _may_be_torn(text) and next(texts, None) is None:
                    return
                raise ValueError(f"{path}:{number}: {error}") from None
            yield Record(number, value)


@contextlib.contextmanager
def naming(path: Path) -> Iterator[None]:
    """Gives the file's name to errors that come without one, as a full disk's do."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or str(path)
        raise


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes take the file's place only once they are all on disk."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with naming(path), partial.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def append(path: Path, text: str) -> None:
    """Adds all of the text to the file, or none of it."""
    with naming(path), path.open("ab", buffering=0) as stream:
        size = stream.tell()
        rest = memoryview(text.encode())
        try:
            while rest:
                rest = rest[stream.write(rest):]
        except OSError:
            stream.truncate(size)
            raise
