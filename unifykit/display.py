"""Lets mathematical objects show themselves while knowing nothing of notation.

`unifykit.notation` installs the renderer; the objects only remember who read them.
"""

from collections.abc import Callable
from typing import ClassVar, Literal

Format = Literal["text", "html", "latex"]


class Displayed:
    """An object that appears as mathematics in a notebook and as readable text elsewhere."""

    __slots__ = ()
    render: ClassVar[Callable[["Displayed", Format], str]]

    def __repr__(self) -> str:
        return Displayed.render(self, "text")

    def _repr_html_(self) -> str:
        return Displayed.render(self, "html")

    def _repr_latex_(self) -> str:
        return f"${Displayed.render(self, 'latex')}$"
