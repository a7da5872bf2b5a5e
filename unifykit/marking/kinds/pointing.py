"""Reading an answer that points to a line and names its mistake, by its label or in words."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from unifykit.notation.conventions import Conventions
from unifykit.notation.messages import say
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.figures import with_numerals_read
from unifykit.notation.reading.pieces import Piece, pieces
from unifykit.notation.reading.tokens import Token, Tokens, error
from unifykit.notation.reading.words import fold

LABEL = re.compile(r"[MmМм]_?(\d{1,3})")  # In Latin or in Cyrillic.
LINE = re.compile(r"(?:[^\W\d_]{2,}|[LlRr])(\d{1,3})")  # L3, line3
SHORT_NEGATION = 4  # Letters in not, isn't, non, pas, нет.


class Pointed(NamedTuple):
    line: int
    mistake: str


def label(index: int) -> str:
    return f"M{index + 1}"


def read_pointed(tokens: Tokens, context: Context, options: Sequence[str], lines: int) -> Pointed:
    """A label or a title outranks other words, which may then explain freely."""
    dialect = context.dialect
    start = tokens[0]
    tokens, titled = _without_titles([_as_number(t, context) for t in tokens], options, dialect)
    tokens = _with_labels_joined(_with_ordinal_read(tokens, context), dialect)
    cut = pieces(tokens, context)
    for piece in cut:
        if "hedge" in piece.meaning.senses:
            raise error(dialect, piece.tokens[0], "hedged")
    main = list(takewhile(lambda piece: "because" not in piece.meaning.senses, cut)) or cut
    labels = [t for piece in cut for t in piece.tokens if _is_label(t, context)]
    numbers = _line_numbers(main)
    _refuse_denial(cut, [*labels, *numbers], dialect)
    has_words = titled or any(piece.kind == "word" for piece in cut)
    if len(numbers) == 2 and not labels and not has_words:
        labels = [numbers.pop()]  # 3, 2
    line = _one(numbers, dialect)
    if line is None or not 1 <= line <= lines:
        raise error(dialect, start, "which-line", most=lines)
    number = _one(labels, dialect)
    named = titled or _described(tokens, options, dialect)
    if number is not None:
        named = [*{*titled, options[number - 1]}] if 1 <= number <= len(options) else []
    if len(named) != 1:
        raise error(dialect, start, "which-mistake", last=label(len(options) - 1))
    return Pointed(line, named[0])


def _without_titles(
    tokens: Tokens, options: Sequence[str], dialect: Conventions
) -> tuple[Tokens, list[str]]:
    """A title that is copied from the question is a name, whatever "or" or "not" it holds."""
    words = [(word, token) for token in tokens for word in fold(token.text)]
    spelled, copied, titled = tuple(word for word, _ in words), set[Token](), []
    for name in options:
        title = fold(dialect.say(f"mistake.{name}"))
        for at in (i for i in range(len(words)) if spelled[i : i + len(title)] == title):
            copied.update(token for _, token in words[at : at + len(title)])
            titled += [name] * (name not in titled)
    return [token for token in tokens if token not in copied], titled


def _with_labels_joined(tokens: Tokens, dialect: Conventions) -> Tokens:
    """Both "M 2" and "mistake 2" are M2."""
    words = {fold(word) for word in dialect.say("described.label").split("|")}
    joined: list[Token] = []
    for token in tokens:
        if joined and token.text.isdecimal() and fold(joined[-1].text) in words:
            joined[-1] = joined[-1].but(text=f"M{token.text}")
        else:
            joined.append(token)
    return joined


def _with_ordinal_read(tokens: Tokens, context: Context) -> Tokens:
    """Only a numeral beside a word such as "line" counts: "the first mistake" is no line."""
    read = list(tokens)
    for n in range(len(tokens) - 1) if all(t.kind != "number" for t in tokens) else ():
        pair = with_numerals_read(tokens[n : n + 2], context)
        if len(pair) == 2 and any("step" in context.meaning(token).senses for token in pair):
            read[n : n + 2] = pair
    return read


def _as_number(token: Token, context: Context) -> Token:
    found = None if context.has(token) else LINE.fullmatch(token.text)
    return token.but(kind="number", text=found[1]) if found else token


def _is_label(token: Token, context: Context) -> bool:
    return bool(LABEL.fullmatch(token.text)) and not context.has(token)


def _line_numbers(cut: Sequence[Piece]) -> list[Token]:
    """Those after a word such as "line", or else all. A rule may go by a number too."""
    titled: list[Token] = []
    bare: list[Token] = []
    for before, piece in zip([None, *cut], cut, strict=False):
        senses = before.meaning.senses if before else frozenset()
        if piece.tokens[0].text.isdecimal() and "the-rule" not in senses:
            numbers = (token for token in piece.tokens if token.text.isdecimal())  # 3-4
            (titled if "step" in senses else bare).extend(numbers)
        elif piece.tokens[0].text in "([" and len(piece.tokens) > 2:
            bare += [token for token in piece.tokens[1:2] if token.text.isdecimal()]
    is_listed = len(titled) == 1 and any(_follows(titled[0], each, cut) for each in bare[:3])
    return [*titled, *bare] if is_listed else titled or bare


def _follows(first: Token, second: Token, cut: Sequence[Piece]) -> bool:
    """As in "lines 2, 3" or "line 2 and 3"."""
    starts = [piece.tokens[0] for piece in cut]
    between = cut[starts.index(first) + 1 : starts.index(second)] if second in starts else cut
    return all(piece.kind == "mark" or "and" in piece.meaning.senses for piece in between)


def _refuse_denial(cut: Sequence[Piece], named: Sequence[Token], dialect: Conventions) -> None:
    """Mistakes are described with "not", but "not line 3" and "not wrong" are no answer."""
    plain = [p for p in cut if p.meaning.senses.isdisjoint(("step", "small")) or _denies(p)]
    places = set(named)
    for piece, following in pairwise(plain):
        is_denied = following.tokens[0] in places or "not" in following.meaning.senses
        is_cleared = piece.tokens[0] in places and "sound" in following.meaning.senses
        if is_cleared or (_denies(piece) and is_denied):
            raise error(dialect, piece.tokens[0], "denied")


def _denies(piece: Piece) -> bool:
    """The "wrong" of "wrong line: 3" is no denial here."""
    word = "".join(fold(piece.tokens[0].text))
    return "not" in piece.meaning.senses and len(word) <= SHORT_NEGATION


def _one(tokens: Sequence[Token], dialect: Conventions) -> int | None:
    numbered = {int(fold(token.text)[-1][:9]): token for token in tokens}
    if len(numbered) > 1:
        one, other, *_ = numbered.values()
        raise error(dialect, other, "two-answers", one=one.text[:9], other=other.text[:9])
    return next(iter(numbered), None)


def _described(tokens: Tokens, options: Sequence[str], dialect: Conventions) -> list[str]:
    """To name the solved part is to say more closely where a binding was not applied."""
    words = {word for token in tokens for word in fold(token.text)}
    found = set()
    for language in {"en", dialect.language, dialect.home_language}:
        for name in options:
            for stems in map(fold, say(language, f"described.{name}").split("|")):
                if all(any(_starts(word, stem) for word in words) for stem in stems):
                    found.add(name)
    return sorted(found - {"not-applied"} if "solved-not-updated" in found else found)


def _starts(word: str, stem: str) -> bool:
    return word.startswith(stem) if len(stem) > 3 else word == stem
