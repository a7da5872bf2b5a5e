"""File names in a zip, which may not say how they are encoded."""

import re
import unicodedata
import zipfile

_UTF8_FLAG = 0x800
_CODE_PAGES = ("cp850", "cp852", "cp866", "cp1252", "cp1250", "cp1251")
_LATIN = "a-zàâäçèéêëìîïñòóôöùûüáíúßăşţ"
_CYRILLIC = "а-яё"
_LIKELY_WORD = re.compile(
    "|".join(
        f"[{letters.replace('ß', '').upper()}]?[{letters}]+|[{letters.replace('ß', '').upper()}]+"
        for letters in (_LATIN, _CYRILLIC)
    )
)


def entry_names(members: list[zipfile.ZipInfo]) -> tuple[list[str], str | None]:
    """The members' paths, and the code page if one had to be guessed.

    A wrong guess can only misspell a name: students are told apart by number.
    """
    stored = [_stored_name(member) for member in members]
    legacy = b" ".join(name for name in stored if not _is_utf8(name))
    guess = max(_CODE_PAGES, key=lambda page: _likelihood(legacy, page)) if legacy else None
    names = (
        name.decode() if guess is None or _is_utf8(name) else name.decode(guess, "replace")
        for name in stored
    )
    return [unicodedata.normalize("NFC", name).replace("\\", "/") for name in names], guess


def _stored_name(member: zipfile.ZipInfo) -> bytes:
    return member.orig_filename.encode("utf-8" if member.flag_bits & _UTF8_FLAG else "cp437")


def _is_utf8(name: bytes) -> bool:
    return name.decode(errors="ignore").encode() == name


def _likelihood(names: bytes, code_page: str) -> int:
    """Count the letters in words that keep to one alphabet, unlike `JosВ` or `çà®®`."""
    words = re.findall(rb"[A-Za-z\x80-\xff]+", names)
    decoded = (word.decode(code_page, "replace") for word in words if not word.isascii())
    return sum(len(word) for word in decoded if _LIKELY_WORD.fullmatch(word))
