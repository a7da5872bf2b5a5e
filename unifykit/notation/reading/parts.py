"""The pieces of an answer, with their mathematics worked out and their lists joined."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from unifykit.notation.reading.context import Context
from unifykit.notation.reading.pieces import Piece, pieces
from unifykit.notation.reading.tokens import ReadError, Token, Tokens, error
from unifykit.notation.reading.values import Maths
from unifykit.notation.reading.words import UNKNOWN, Meaning
from unifykit.notation.reading.working import Unknown, Working
from unifykit.terms import Fn

LONGEST_SENTENCE = 150
COLUMN_MARKS = ("bar", "gap", "space")


@dataclass(slots=True)
class Part:
    """A piece with its mathematics worked out. `kind` is a mark's, or one of those below."""

    kind: str  # "word", "maths", "number" or "fault"
    token: Token  # A fault's text says what is wrong.
    meaning: Meaning = UNKNOWN
    maths: Maths | None = None

    def means(self, *senses: str) -> bool:
        return not self.meaning.senses.isdisjoint(senses)


def parts_of(tokens: Tokens, working: Working) -> list[Part]:
    found: list[Part] = []
    name = ""
    cut = pieces(tokens, working.context)
    senses = {sense for piece in cut for sense in piece.meaning.senses}
    cut = _with_arrows(cut, working.context) if senses & {"maps", "onto"} else cut
    cut = list(_with_blanks_read(cut))
    _refuse_run_on(cut, working.context)
    if senses & {"failure", "no", "not"} or working.context.calculus.by_disagreement:
        working.expect_terms()
    for index, piece in enumerate(cut):
        token = piece.tokens[0]
        if piece.kind == "number" and working.context.has(token):
            near = cut[max(index - 1, 0) : index + 2]
            if any(p.tokens[0].text in ",;" or "and" in p.meaning.senses for p in near):
                piece = Piece("maths", piece.tokens)  # A constant in a list.
        if piece.kind == "title":
            is_name = (
                working.context.is_greek(token) or len(token.text.rstrip("0123456789'_{}")) == 1
            )
            name = working.context.name(token) if is_name else ""
            if not is_name:
                found += [Part("word", token, piece.meaning), Part("colon", token)]
            continue
        if piece.kind == "maths" or (piece.kind == "number" and name.isupper()):
            found.append(_worked_out(piece.tokens, name, working))
        elif piece.kind == "mark":
            found.append(Part(token.text if token.kind == "sign" else token.kind, token))
        elif not (piece.kind == "number" and name):  # i = 0 only counts the stages.
            text = " ".join(each.text for each in piece.tokens)
            found.append(Part(piece.kind, token.but(text=text), piece.meaning))
        name = name if token.kind == "newline" else ""
    return found


def _refuse_run_on(found: list[Piece], context: Context) -> None:
    """What a sentence says is weighed word against word, which must not take long."""
    length = 0
    for n, piece in enumerate(found if len(found) > LONGEST_SENTENCE else ()):
        ends = piece.tokens[0].kind in ("newline", "stop", "arrow")
        first, previous = piece.tokens[0], found[n - 1]
        is_item = piece.kind == "maths" and first.kind != "open" and previous.tokens[0].text in ",;"
        is_listed = is_item or (first.text in ",;" and previous.kind == "maths")
        length = 0 if ends else length + (not is_listed)
        if length > LONGEST_SENTENCE:
            raise error(context.dialect, piece.tokens[0], "run-on", limit=LONGEST_SENTENCE)


def _worked_out(tokens: Tokens, name: str, working: Working) -> Part:
    try:
        return Part("maths", tokens[0], maths=working.value(tokens, name))
    except Unknown:
        return Part("maths", tokens[0], maths=Maths("unknown", tokens[0]))
    except ReadError as fault:
        return Part("fault", tokens[0].but(text=str(fault), line=fault.line or tokens[0].line))


def _with_arrows(found: list[Piece], context: Context) -> list[Piece]:
    """Read "x maps to a" and "replace x by a" as bindings."""
    joined: list[Piece] = []
    assigns = False
    for piece in found:
        left, verb = joined[-2:] if len(joined) > 1 else (piece, piece)
        is_binding = "maps" in verb.meaning.senses or (
            assigns and "onto" in verb.meaning.senses and context.is_variable(left.tokens[0])
        )
        is_binding = is_binding and left.kind == "maths" and len(left.tokens) == 1
        if is_binding and piece.kind in ("maths", "number") and _is_term(piece.tokens):
            arrow = verb.tokens[0].but(kind="arrow", text="↦")
            joined[-2:] = [Piece("maths", [*left.tokens, arrow, *piece.tokens])]
        else:
            joined.append(piece)
        is_over = piece.tokens[0].kind in ("newline", "stop", "bar")
        assigns = "assigns" in piece.meaning.senses or (assigns and not is_over)
    return joined


def _is_term(tokens: Tokens) -> bool:
    return tokens[0].text not in "{∅" and all(t.kind not in ("equals", "arrow") for t in tokens)


def _with_blanks_read(found: list[Piece]) -> Iterator[Piece]:
    """After a heading, "none" and a dash are the empty set, and a substitution has a name."""
    n = 0
    while n < len(found):
        piece = found[n]
        token, senses = piece.tokens[0], piece.meaning.senses
        if piece.kind in ("word", "mark") and (senses or token.text == "-"):
            if _says_nothing_left(found[max(n - 1, 0) : n + 3]):
                piece, n = Piece("maths", [token.but(kind="empty", text="∅")]), n + 1
            elif "empty" in senses or _is_blank(found[max(n - 2, 0) : n], found[n : n + 2]):
                piece = Piece("maths", [token.but(kind="empty", text="∅")])
            elif {"sought", "plain"} <= senses and _is_sigma(found[n + 1 : n + 3]):
                piece, n = Piece("title", [token.but(text="σ")]), n + 1
        yield piece
        n += 1


def _is_blank(before: list[Piece], onwards: list[Piece]) -> bool:
    piece = onwards[0]
    if piece.tokens[0].text == "-":
        leads_on = "failure" in onwards[-1].meaning.senses
        return [each.kind for each in before[-1:]] == ["title"] and not leads_on
    is_headed = len(before) == 2 and before[1].tokens[0].kind == "colon"
    is_list = is_headed and not before[0].meaning.senses.isdisjoint(("aside", "disagreement"))
    return is_list and "none" in piece.meaning.senses


def _says_nothing_left(around: list[Piece]) -> bool:
    """Whether these words are all that stands where a state might."""
    kinds, senses = [p.tokens[0].kind for p in around], [p.meaning.senses for p in around]
    is_alone = kinds[0] in ("colon", "arrow", "bar") and kinds[3:] in ([], ["newline"], ["bar"])
    return is_alone and len(around) > 2 and "none" in senses[1] and "aside" in senses[2]


def _is_sigma(following: list[Piece]) -> bool:
    """Whether a colon follows, and then bindings or the empty set."""
    if len(following) < 2 or following[0].tokens[0].kind != "colon":
        return False
    kinds = {token.kind for token in following[1].tokens}
    return following[1].kind == "maths" and (
        kinds <= {"open", "close", "empty"} or "arrow" in kinds
    )


def with_lists(parts: Sequence[Part], separators: Sequence[str]) -> list[Part]:
    """Join terms, equations or bindings that are listed without brackets around them all."""
    joined: list[Part] = []
    last: int | None = None  # Where a list stands that may go on.
    for part in parts:
        listed = joined[last].maths if last is not None and last + 1 < len(joined) else None
        if last is not None and listed and part.maths and _goes_on(listed, part.maths):
            joined[last:] = [
                Part("maths", joined[last].token, maths=listed.followed_by(part.maths))
            ]
            continue
        joined.append(part)
        if "-" in separators and _is_blank_line(joined[-2:]):
            last = None
        elif part.maths:
            last = len(joined) - 1
        elif not (
            part.kind in separators or part.means("and") or (part.kind == "newline" and listed)
        ):
            last = None
    return joined


def _is_blank_line(pair: Sequence[Part]) -> bool:
    are_ends = [part.kind for part in pair] == ["newline", "newline"]
    return are_ends and pair[0].token.line < pair[1].token.line


def _goes_on(listed: Maths, item: Maths) -> bool:
    if item.name or listed.is_set or item.is_set or listed.shape != item.shape:
        return False
    return bool(item.relations) or (item.shape == "terms" and not (listed.bracket or item.bracket))


def as_term(number: Part) -> Part:
    return Part("maths", number.token, maths=Maths("terms", number.token, (Fn(number.token.text),)))
