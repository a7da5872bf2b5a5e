"""Splitting text into tokens that know their place and how deep in brackets they are."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Any

from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.cleaning import WIDE, clean
from unifykit.refusals import Refusal


@dataclass(
    slots=True, unsafe_hash=True
)  # Not changed once scanned, but a frozen one is slow to make.
class Token:
    kind: str
    text: str
    line: int
    column: int
    depth: int  # A bracket has the depth of what surrounds it.

    def but(self, **changes: Any) -> "Token":
        changed = Token(self.kind, self.text, self.line, self.column, self.depth)
        for name, value in changes.items():
            setattr(changed, name, value)
        return changed

    def touches(self, following: "Token") -> bool:
        """Whether the following token starts in the column where this one ends."""
        return self.column + len(self.text) == following.column


Tokens = Sequence[Token]


class ReadError(Refusal):
    """Text that cannot be read. The message gives the place and the cause."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line, self.column = line, column


def error(dialect: Conventions, at: Token, cause: str, **values: object) -> ReadError:
    found = at.text if len(at.text) <= 40 else at.text[:40] + "…"
    reason = dialect.say(f"read.{cause}", found=found, **values)
    place = dialect.say("read.place", line=at.line, column=at.column, reason=reason)
    return ReadError(place, at.line, at.column)


@dataclass(frozen=True)
class Limits:
    characters: int
    depth: int
    anonymous: str  # Each `_` gets a new name with this prefix, so an answer's are not a problem's.

    def gave(self, name: str) -> bool:
        """Whether this is a name of the kind that `_` gets."""
        return name.startswith(self.anonymous) and name[len(self.anonymous) :].isdecimal()


LIBRARY = Limits(characters=4_000_000, depth=200_000, anonymous="_G")
ANSWER = Limits(characters=20_000, depth=500, anonymous="_H")

_PATTERN = r"""\ *(?:
      (?P<open>[(\[{⟨]) | (?P<close>[)\]}⟩]) | (?P<comma>,) | (?P<semicolon>;)
    | (?P<newline>[\n\v]) | (?P<gap>[\t&]) | (?P<space>\x1f)
    | (?P<skip>[#%][^\n]*|raise\ NotImplementedError\(\)|YOUR\ ANSWER\ HERE|(?:\|\ )?\?-|\Z)
    | (?P<name>PREFIX[^\W\d]\w*(?:(?<=_)\{\w+\})?(?:'+(?:_?\d+|_\{\d+\})?)?)
    | (?P<number>\d+(?:\.\d+)?)
    | (?P<quoted>'(?:[^'\n]|'')*')
    | (?P<unequal>≠|!=|\\=|=/=|<>)
    | (?P<arrow><->|<=>|\|--?>|-+>|<--?|=+>|~+>|:=|:-|[↦→←↔⟼⟶⟵↤⇒⟹≔⇐↝⇝➔➜⊢⇔⟺⇓↪])
    | (?P<equals>=(?!<)(?:[=.]|\?SUFFIX)?|[?.]=|[≐≟≈≡]\??SUFFIX)
    | (?P<colon>:|//(?=\ *[^\W\d]{3})) | (?P<slash>/) | (?P<bar>\|)
    | (?P<stop>\.) | (?P<empty>∅) | (?P<bottom>[⊥✗✘❌∄↯]|_\|_)
    | (?P<sign>\*\*|>=|<=|=<|.)
    )"""
PATTERN = re.compile(_PATTERN.replace("PREFIX", r"(?!_\|_)").replace("SUFFIX", ""), re.VERBOSE)
WIDE_SPACE = re.compile(r"""'(?<![\w'}]')[^'\n]*'| (?= +[^\s)])(?<=[^\s\\] )""")
ANGLES = re.compile(r"<(?=\w)([^<>|\n]*,[^<>|\n]*)(?<=[\w)'}])>")  # How a keyboard writes ⟨s, t⟩.
CLOSER = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
JOINING = {"arrow", "equals", "slash"}
UNSEEN = {"skip", "gap", "space"}  # The last two count only between the columns of a layout.
MOST_FAULTS = 6


@cache
def _marked_pattern() -> re.Pattern[str]:
    """Where ?x is a variable, a =?x is an equation with it."""
    marked = _PATTERN.replace("PREFIX", r"\??").replace("SUFFIX", r"(?<!\?(?=\w))")
    return re.compile(marked, re.VERBOSE)


def tokenize(text: str, dialect: Conventions, limits: Limits = LIBRARY) -> list[Token]:
    """The tokens, with brackets known to balance."""
    return _scan(_cleaned(text, dialect, limits), dialect, limits, gaps=False)


def tokenize_layout(text: str, dialect: Conventions) -> list[Token]:
    """An answer's tokens, with a "gap" for a tab or `&`, and a "space" for a run of spaces.

    A line whose brackets do not balance becomes one "fault", whose text says why.
    """
    spaced = WIDE_SPACE.sub(_wide, text) if len(text) <= ANSWER.characters else text
    lines = ANGLES.sub(r"⟨\1⟩", _cleaned(spaced, dialect, ANSWER)).split("\n")
    faults: list[ReadError] = []
    while True:
        try:
            tokens = _scan("\n".join(lines), dialect, ANSWER, gaps=True)
            break
        except ReadError as fault:
            if len(faults) == MOST_FAULTS:
                raise faults[0] from None
            faults.append(fault)
            lines[(fault.line or 1) - 1] = ""
    for broken in faults:
        line = broken.line or 1
        place = sum(token.line < line for token in tokens)
        depth = tokens[place].depth if place < len(tokens) else 0  # Another line's bracket's.
        tokens.insert(place, Token("fault", str(broken), line, 0, depth))
    return tokens


def _wide(found: re.Match[str]) -> str:
    """Mark a run of spaces before cleaning adds its own, but not in a quoted atom."""
    return WIDE if found[0] == " " else found[0]


def _cleaned(text: str, dialect: Conventions, limits: Limits) -> str:
    if not isinstance(text, str):
        raise TypeError(f"Expected text in quotation marks, not {type(text).__name__}.")
    if len(text) > limits.characters or len(text := clean(text)) > 2 * limits.characters:
        raise ReadError(dialect.say("read.too-long", limit=limits.characters))
    return text


def _scan(text: str, dialect: Conventions, limits: Limits, gaps: bool) -> list[Token]:
    tokens: list[Token] = []
    opened: list[Token] = []
    line, line_start = 1, -1
    pattern = _marked_pattern() if dialect.variable_style == "question-mark" else PATTERN
    for found in pattern.finditer(text):
        kind = found.lastgroup or "skip"
        if kind in UNSEEN and (kind == "skip" or opened or not gaps):
            continue
        word = found[kind]
        token = Token(kind, word, line, found.end() - len(word) - line_start, len(opened))
        if kind == "open":
            opened.append(token)
            if len(opened) > limits.depth:
                raise error(dialect, token, "too-deep", limit=limits.depth)
        elif kind == "close" and opened:
            opener = opened.pop()
            if CLOSER[opener.text] != word:
                raise error(dialect, opener, "unclosed", closer=CLOSER[opener.text])
            token.depth = opener.depth
        elif kind == "close":
            if not _numbers_an_item(tokens):
                raise error(dialect, token, "unopened")
            token.kind = "stop"
        elif word == "\n":
            line, line_start = line + 1, found.end() - 1
        tokens.append(token)
    if opened:
        raise error(dialect, opened[-1], "unclosed", closer=CLOSER[opened[-1].text])
    if dialect.prolog and "_" in text:
        tokens = _name_anonymous(tokens, limits.anonymous)
    return tokens


def _numbers_an_item(before: Tokens) -> bool:
    """Whether a stray `)` is the one in `2)`, or in `b)` at the start of a line."""
    last, earlier = before[-1:], before[-2:-1]
    if last and last[0].kind == "number":
        return not any(_joins(token) for token in earlier)
    return bool(last) and len(last[0].text) == 1 and all(t.kind == "newline" for t in earlier)


def _name_anonymous(tokens: Tokens, prefix: str) -> list[Token]:
    taken = {token.text for token in tokens}
    fresh = (name for n in count(1) if (name := f"{prefix}{n}") not in taken)
    return [token.but(text=next(fresh)) if token.text == "_" else token for token in tokens]


def trim(tokens: Tokens) -> Tokens:
    """Without blank lines around, and without a closing full stop."""
    if tokens and tokens[0].kind != "newline" and tokens[-1].kind not in ("newline", "stop"):
        return tokens
    start, end = 0, len(tokens)
    while start < end and tokens[start].kind == "newline":
        start += 1
    while start < end and tokens[end - 1].kind in ("newline", "stop"):
        end -= 1
    return tokens[start:end]


def outermost(tokens: Tokens, kinds: Collection[str]) -> list[int]:
    """The positions of the tokens of these kinds that are inside no further brackets."""
    depth = tokens[0].depth if tokens else 0
    return [i for i, token in enumerate(tokens) if token.kind in kinds and token.depth == depth]


def cut(tokens: Tokens, positions: Sequence[int]) -> list[Tokens]:
    """The pieces between the tokens at these positions."""
    ends = [*positions, len(tokens)]
    return [tokens[start + 1 : end] for start, end in zip([-1, *positions], ends, strict=True)]


def items(tokens: Tokens) -> list[Tokens]:
    """What commas, semicolons or line ends separate. A line may break at an arrow or sign."""
    breaks = [
        i
        for i in outermost(tokens, ("comma", "semicolon", "newline"))
        if tokens[i].kind != "newline"
        or not any(_joins(near) for near in tokens[max(i - 1, 0) : i + 2])
    ]
    return [item for piece in cut(tokens, breaks) if (item := trim(piece))]


def _joins(token: Token) -> bool:
    return token.kind in JOINING or token.text in ("+", "*")


def is_group(tokens: Tokens, openers: str = "([{⟨") -> bool:
    """Whether the tokens are one pair of brackets and what it holds."""
    return (
        bool(tokens)
        and tokens[0].kind == "open"
        and tokens[0].text in openers
        and outermost(tokens, ("close",))[0] == len(tokens) - 1
    )


def inside(tokens: Tokens, openers: str = "([{⟨") -> Tokens:
    """Without one pair of enclosing brackets, if there is one."""
    tokens = trim(tokens)
    return trim(tokens[1:-1]) if is_group(tokens, openers) else tokens


def without_angles(tokens: Tokens) -> Tokens:
    """<…> is how a keyboard writes ⟨…⟩."""
    is_enclosed = len(tokens) > 2 and (tokens[0].text, tokens[-1].text) == ("<", ">")
    return tokens[1:-1] if is_enclosed else tokens
