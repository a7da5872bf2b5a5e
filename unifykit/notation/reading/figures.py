"""Finding the numbers or the formula in a sentence: "It has 2^(n+1) - 1 symbols, since …"."""

from collections.abc import Callable

from unifykit.notation.reading.context import Context
from unifykit.notation.reading.pieces import Piece, pieces, without_spacing
from unifykit.notation.reading.tokens import Token, Tokens, cut, error, outermost, trim

FIGURES = ("number", "name", "empty", "open", "sign", "equals")


def figures(
    tokens: Tokens, context: Context, is_symbol: Callable[[Token], bool] = lambda _: False
) -> list[Tokens]:
    """The stretches between the words of the main clause, without any remark in brackets."""
    tokens = with_numerals_read(without_spacing(tokens), context)
    words = {
        (token.line, token.column): piece
        for piece in pieces(tokens, context)
        for token in piece.tokens
        if piece.kind == "word" and not is_symbol(token)
    }

    def word_at(token: Token) -> Piece | None:
        return words.get((token.line, token.column))

    for before, hyphen, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if hyphen.text == "-" and hyphen.touches(after) and word_at(before):
            words |= {(hyphen.line, hyphen.column): word} if (word := word_at(after)) else {}

    for piece in words.values():
        if "hedge" in piece.meaning.senses:
            raise error(context.dialect, piece.tokens[0], "hedged")
    plain = _without_remarks(tokens, word_at)
    runs: list[list[Token]] = [[]]
    for token in _main_clause(plain, word_at):
        senses = word.meaning.senses if (word := word_at(token)) else None
        if senses and senses & {"rough", "not", "none", "failure"}:
            raise error(context.dialect, token, "hedged" if "rough" in senses else "denied")
        if senses is None and not (token.kind == "colon" and not runs[-1]):
            runs[-1].append(token)
        elif runs[-1] and not token.depth:
            runs.append([])
    return [run for each in runs if (run := _trimmed(each))]


def with_numerals_read(tokens: Tokens, context: Context) -> Tokens:
    """In an answer with no digits, "six" and "the sixth one" are 6."""
    if any(token.kind in ("number", "open", "empty", "sign", "equals") for token in tokens):
        return tokens
    read: list[Token] = []
    for token in tokens:
        digits = context.meaning(token).numeral
        if not digits or context.has(token):
            read.append(token)
        elif not (digits == "1" and read and read[-1].kind == "number"):
            read.append(token.but(kind="number", text=digits))
    return read


WordAt = Callable[[Token], Piece | None]


def _main_clause(tokens: Tokens, word_at: WordAt) -> Tokens:
    def places(sense: str) -> list[int]:
        return [
            i
            for i, t in enumerate(tokens)
            if not t.depth and (w := word_at(t)) and sense in w.meaning.senses
        ]

    last_figure = max(
        (i for i, t in enumerate(tokens) if t.kind in FIGURES and not word_at(t)), default=-1
    )
    start = max([-1, *(i for i in places("so") if i < last_figure or _denies(tokens[i:], word_at))])
    because = [i for i in places("because") if i > start]
    if because and because[0] == start + 1:  # "Since …, it is 4."
        commas = [i for i in outermost(tokens, ("comma",)) if i + 1 < len(tokens)]
        return tokens[max((i for i in commas if word_at(tokens[i + 1])), default=len(tokens)) + 1 :]
    return tokens[start + 1 : because[0] if because else None]


def _denies(tokens: Tokens, word_at: WordAt) -> bool:
    return any(word and "not" in word.meaning.senses for word in map(word_at, tokens[:30]))


def _without_remarks(tokens: Tokens, word_at: WordAt) -> Tokens:
    kept, start = list(tokens), None
    for i in reversed(outermost(tokens, ("open", "close"))):
        if tokens[i].kind == "close":
            start = i
        elif (
            start
            and i
            and any(w and "and" not in w.meaning.senses for w in map(word_at, tokens[i:start]))
        ):
            del kept[i : start + 1]
    return kept


def _trimmed(run: Tokens) -> Tokens:
    while run and (run[-1].kind in ("comma", "colon", "semicolon") or run[-1].text == "!"):
        run = trim(run[:-1])
    while run and run[0].kind in ("comma", "colon", "semicolon", "equals", "stop", "newline"):
        run = run[1:]
    return trim(run)


def links(run: Tokens) -> list[Tokens]:
    """The parts of |t| = 1 + 3 = 4."""
    return [link for piece in cut(run, outermost(run, ("equals",))) if (link := trim(piece))]
