"""Errors in what a user gave us."""

from collections.abc import Collection


class Refusal(ValueError):
    """Its message says it all, so a notebook shows no traceback to frighten a student."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def one_of(what: str, name: str, choices: Collection[str]) -> str:
    """The name, if it is among the choices."""
    if not isinstance(name, str) or name not in choices:
        raise Refusal(f"There is no {what} {name!r}. Choose one of: {', '.join(choices)}.")
    return name
