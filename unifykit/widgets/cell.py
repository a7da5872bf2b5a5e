"""The source of an answer cell: a `%%answer NAME` line, and the answer."""

import re
from itertools import pairwise

# The name, and the rest of the line. `% answer` is no heading, but a Prolog comment.
HEADING = re.compile(r"^[^\S\n]*(?:%% *|%)answer\b[^\S\n]*([\w-]*)(.*)\n?", re.M | re.I)


def answers_in(source: str) -> list[tuple[str, str]]:
    """Each name with its text. Text above the first heading belongs to the first answer."""
    headings = list(HEADING.finditer(source))
    if not headings:
        return []
    above = source[: headings[0].start()].lstrip()
    if "'''" in above or '"""' in above:
        return []  # This is Python, with an answer cell quoted in a string.
    answers = [
        (heading[1], source[heading.end() : following.start() if following else None])
        for heading, following in pairwise([*headings, None])
        if heading
    ]
    return [(answers[0][0], above + answers[0][1]), *answers[1:]]


def call_magic(lines: list[str]) -> list[str]:
    """Turn an answer cell into calls of the magic before IPython looks at it.

    IPython would refuse an empty answer, strip what looks like a prompt, and run as Python
    whatever stands above the heading.
    """
    calls = [
        f"get_ipython().run_cell_magic('answer', {name!r}, {text or chr(10)!r})\n"
        for name, text in answers_in("".join(lines))
    ]
    return calls or lines
