"""An exercise's statement as HTML, since a widget has no MathJax.

It knows only the Markdown and LaTeX that the kinds write. The libraries that know all of both are
not in the Python that a browser loads.
"""

import re

from markupsafe import Markup, escape

from unifykit.notation.reading.cleaning import clean
from unifykit.notation.writing.formats import FACES, LatexFace
from unifykit.widgets.markup import join, tag

SIGNS = {latex: chr(code) for code, latex in LatexFace.SIGNS.items() if latex.startswith("\\")}
SIGNS |= {r"\stackrel{?}{=}": "≟", r"\,": "\u2009", r"\ ": "\u2002"}
# A command is not the start of a longer one, and the space before an equals sign is not its own.
ENDINGS = {True: "(?![a-z])", False: "(?!=)"}
KNOWN = "|".join(re.escape(latex) + ENDINGS[latex[-1].isalpha()] for latex in SIGNS)
PIECE = re.compile(rf"{KNOWN}|\\(?:text|mathrm)\{{[^{{}}]*\}}|\\[a-zA-Z]+|\\?.")
WRAPPERS = {"_": "sub", "^": "sup", r"\boxed": "span.uk-hole", r"\mathit": "i"}
INLINE = re.compile(r"\$(.+?)\$|`(.+?)`|\*\*(.+?)\*\*|([^$`*]+|.)")
ITEM = re.compile(r"(\d+\.|-) ")


def typeset(statement: str) -> Markup:
    return join(*map(_block, statement.split("\n\n")))


def _block(text: str) -> Markup:
    lines = text.splitlines()
    if text.startswith("```"):
        return tag("pre.uk-listing", "\n".join(lines[1:-1]))
    if ITEM.match(text):
        items = (tag("li", _inline(ITEM.sub("", line, 1))) for line in lines)
        return tag("ul.uk-options" if text.startswith("-") else "ol", items)
    return tag("p", _inline(text))


def _inline(text: str) -> Markup:
    def piece(latex: str, code: str, bold: str, plain: str) -> Markup:
        if latex:
            return Markup(FACES["html"].maths(_maths(PIECE.findall(latex)[::-1])))
        return tag("code", code) if code else tag("b", bold) if bold else escape(plain)

    return join(*(piece(*groups) for groups in INLINE.findall(text)))


def _maths(pending: list[str]) -> Markup:
    """Takes pieces off the end of the list, up to the brace that closes the group."""
    written = Markup()
    while pending and pending[-1] != "}":
        written += _atom(pending)
    del pending[-1:]
    return written


def _atom(pending: list[str]) -> Markup:
    piece = pending.pop() if pending else ""
    if piece == "{":
        return _maths(pending)
    if piece in WRAPPERS:
        return tag(WRAPPERS[piece], _atom(pending))
    if piece in SIGNS:
        return escape(SIGNS[piece])
    if piece.startswith("\\"):
        return escape(piece[:-1].partition("{")[2] if "{" in piece else clean(piece).strip())
    return tag("i", piece) if piece.isalpha() else escape(piece.replace("'", "′"))
