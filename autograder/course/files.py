"""Reading the files that people hand us, and writing ours so that none is ever half there."""

import codecs
import os
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from itertools import count
from pathlib import Path

from autograder.course.errors import CourseError

MEGABYTE = 1_000_000
SHEET_LIMIT = 2 * MEGABYTE
TABLE_LIMIT = 20 * MEGABYTE
NOTEBOOK_LIMIT = 20 * MEGABYTE
SUBMISSION_LIMIT = 100 * MEGABYTE

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = {"en": "cp1252", "fr": "cp1252", "it": "cp1252", "ro": "cp1250", "ru": "cp1251"}


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    guessed: bool  # A legacy code page does not name itself, so the user should be told.


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read()
    except OSError as error:
        raise CourseError(f"Cannot read {path}: {error.strerror}.") from error
    if size > limit:
        raise CourseError(f"{path.name} is larger than the limit of {limit // MEGABYTE} MB.")
    return data


def decode(data: bytes, name: str, language: str | None = None) -> Decoded:
    """Decode a user's file, leaving its line ends alone. `name` is for the error message.

    A file that is not Unicode is read in the Windows code page of `language`, or failing that
    in the likeliest of those code pages.
    """
    encoding = declared_encoding(data)
    try:
        decoded = Decoded(data.decode(encoding or "utf-8"), encoding or "utf-8", guessed=False)
    except UnicodeDecodeError as error:
        if encoding:
            raise CourseError(f"{name} is damaged: it is not valid {encoding}.") from error
        if _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise CourseError(f"{name}, line {line}: a character here is not UTF-8.") from error
        decoded = _decode_legacy(data, name, language)
    if "\0" in decoded.text:
        raise CourseError(f"{name} is not a text file.")
    return decoded


def declared_encoding(data: bytes) -> str | None:
    """The encoding that the file's first bytes give away, if any."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """One stray byte must not turn every accent and arrow in the file into nonsense."""
    text = data.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii >= 2 * text.count("\N{REPLACEMENT CHARACTER}")


def _decode_legacy(data: bytes, name: str, language: str | None) -> Decoded:
    encoding = _CODE_PAGES.get(language or "") or _likeliest_code_page(data)
    try:
        return Decoded(data.decode(encoding), encoding, guessed=True)
    except UnicodeDecodeError as error:
        raise CourseError(f"Cannot tell how {name} is encoded. Save it as UTF-8.") from error


def _likeliest_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes  # Rarely needed, and slow to load.

    best = from_bytes(data, cp_isolation=sorted(set(_CODE_PAGES.values()))).best()
    if best is None or "cp1252" in best.could_be_from_charset:
        return "cp1252"
    return best.encoding


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write text as UTF-8. If we are killed, the file is either the old one or the new one."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    except OSError as error:
        raise CourseError(f"Cannot write {path}: {error.strerror}.") from error


def free_place(folder: Path) -> Path:
    """The first of `folder/1`, `folder/2`, ... that is not taken."""
    folder.mkdir(parents=True, exist_ok=True)
    return next(place for number in count(1) if not (place := folder / str(number)).exists())


def plain_files(folder: Path, ignore: Sequence[str] = ()) -> Iterator[Path]:
    """The files under a folder, in order. A link is left out: it may lead to the solutions."""
    with os.scandir(folder) as entries:
        listed = sorted(entries, key=lambda entry: entry.name)
    for entry in listed:
        if any(fnmatch(entry.name, pattern) for pattern in ignore):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from plain_files(folder / entry.name, ignore)
        elif entry.is_file(follow_symlinks=False):
            yield folder / entry.name


def copy_files(source: Path, target: Path, ignore: Sequence[str] = ()) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for path in plain_files(source, ignore):
        copy = target / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
