"""The source of an answer cell: a `%%answer NAME` line, and the answer."""

import re
from itertools import pairwise
from typing import NamedTuple

# The name, and the rest of the line. `% answer` is no heading, but a Prolog comment.
HEADING = re.compile(r"^[^\S\n]*(?:%% *|%)answer\b[^\S\n]*([\w-]*)(.*)\n?", re.M | re.I)
PROMPT = re.compile(r"\A(?:[ \t]*(?:#[^\n\r\x85\u2028\u2029]*)?\n)+")


class Typed(NamedTuple):
    """`beside` is what follows the name on the `%%answer` line, and `text` is the rest."""

    name: str
    beside: str
    text: str


def typed_in(source: str) -> list[Typed]:
    """Text above the first heading belongs to the first answer."""
    headings = list(HEADING.finditer(source))
    if not headings:
        return []
    above = source[: headings[0].start()].lstrip()
    if "'''" in above or '"""' in above:
        return []  # This is Python, with an answer cell quoted in a string.
    first, *others = (
        Typed(heading[1], heading[2], source[heading.end() : after.start() if after else None])
        for heading, after in pairwise([*headings, None])
        if heading
    )
    return [first._replace(text=above + first.text), *others]


def below_prompt(text: str) -> str:
    """A verdict counts lines from the answer's first, as the stepper's rows do."""
    return PROMPT.sub("", text)


def answers_in(source: str) -> list[tuple[str, str]]:
    """Each name with its text."""
    return [(typed.name, typed.text) for typed in typed_in(source)]


def call_magic(lines: list[str]) -> list[str]:
    """Turn an answer cell into calls of the magic before IPython looks at it.

    IPython would refuse an empty answer, strip what looks like a prompt, and run as Python
    whatever stands above the heading.
    """
    calls = [
        f"get_ipython().run_cell_magic('answer', {name + beside!r}, {text or chr(10)!r})\n"
        for name, beside, text in typed_in("".join(lines))
    ]
    return calls or lines
