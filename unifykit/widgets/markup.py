"""Building HTML in which every plain string is escaped. Only `Markup` passes as it is."""

from collections.abc import Iterable

from markupsafe import Markup, escape

Child = str | Iterable["Child"] | None
VOID = ("img", "input")


def join(*children: Child) -> Markup:
    return Markup().join(
        child if isinstance(child, str) else join(*child) for child in children if child
    )


def tag(selector: str, /, *children: Child, **attributes: object) -> Markup:
    """`tag("p.note", text, aria_live="polite")`. False and None leave an attribute out."""
    name, *classes = selector.split(".")
    written = "".join(
        f' {key.replace("_", "-")}="{"" if value is True else escape(value)}"'
        for key, value in ({"class": " ".join(classes) or None} | attributes).items()
        if value is not None and value is not False
    )
    closing = "" if name in VOID else f"{join(*children)}</{name}>"
    return Markup(f"<{name}{written}>{closing}")
