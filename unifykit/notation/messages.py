"""Message catalogues: one folder of TOML files for each language."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from unifykit.refusals import one_of

FOLDER = Path(__file__).parent / "catalogues"
LANGUAGES = tuple(sorted(path.name for path in FOLDER.iterdir() if path.is_dir()))


@cache
def catalogue(language: str) -> dict[str, str]:
    """Every message of a language, under dotted keys such as "mgu.correct"."""
    tables = [
        tomllib.loads(path.read_text(encoding="utf-8"))
        for path in sorted((FOLDER / known_language(language)).glob("*.toml"))
    ]
    return {key: text for table in tables for key, text in _entries(table)}


def say(language: str, key: str, /, **values: object) -> str:
    return catalogue(language)[key].format(**values)


def known_language(language: str) -> str:
    return one_of("language", language, LANGUAGES)


def _entries(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _entries(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
