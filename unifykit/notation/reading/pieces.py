"""Cutting an answer into words, mathematics, and the marks between them.

Mathematics holds together by its own signs, so two terms side by side are two pieces, and a
table's columns need no bars. The question's own symbols tell a term from a word.
"""

from dataclasses import dataclass
from typing import Literal

from unifykit.notation.reading.context import Context
from unifykit.notation.reading.tokens import Token, Tokens
from unifykit.notation.reading.wording import BINDING_ARROWS, RELATIONS, WordFinder
from unifykit.notation.reading.words import UNKNOWN, Meaning

OPERATORS = {"+", "-", "*", "^", "∘", "∪"}
PUNCTUATION = {"comma", "bar", "newline", "gap", "space", "semicolon", "colon", "stop", "close"}
SPACING = {"gap", "space"}
OPERAND_STOPS = {*PUNCTUATION, *RELATIONS, "end"} - {"semicolon"}
SIGN_SENSES = {"¬": "not", "~": "not", "∈": "inside", "∉": "not inside", "✓": "done", "✔": "done"}
SIGN_SENSES |= {"∧": "and"}

Kind = Literal["word", "maths", "number", "title", "mark"]


@dataclass(slots=True)
class Piece:
    """A "title" is the σ₁ of `σ₁ = …`. A mark's token has its kind; "arrow" leads to a step."""

    kind: Kind
    tokens: Tokens
    meaning: Meaning = UNKNOWN


def pieces(tokens: Tokens, context: Context) -> list[Piece]:
    return _Cutter(_tidied(context.mended(tokens)), context).cut()


def _tidied(tokens: Tokens) -> list[Token]:
    """Drop Markdown's emphasis, and the white space that cannot separate columns."""
    barred = {token.line for token in tokens if token.kind == "bar" and not token.depth}
    tokens = [t for t in tokens if t.text != "**" and not (t.kind in SPACING and t.line in barred)]
    if SPACING.isdisjoint([token.kind for token in tokens]):
        return tokens
    tabbed = {token.line for token in tokens if token.kind == "gap"}
    kept: list[Token] = []
    for i, token in enumerate(tokens):
        if token.kind in SPACING:
            beside = [*kept[-1:], *tokens[i + 1 : i + 2]]
            joins = any(t.kind in (*RELATIONS, "arrow") or t.text in "+*^∘," for t in beside)
            if joins or not beside or (token.kind == "space" and token.line in tabbed):
                continue
            is_narrow = token.kind == "space" and beside[-1].column - token.column < 3
            if is_narrow and not (_has_sign(kept[:-60:-1]) and _has_sign(tokens[i + 1 : i + 60])):
                continue
        kept.append(token)
    return kept


def _has_sign(tokens: Tokens) -> bool:
    """Whether an equation's sign comes before the next comma, so that two spaces part two."""
    kinds = (t.kind for t in tokens if t.kind in ("equals", "comma", "semicolon", "newline"))
    return next(kinds, "") == "equals"


def without_spacing(tokens: Tokens) -> Tokens:
    """For an answer that has no columns."""
    return [token for token in tokens if token.kind not in SPACING]


class _Cutter(WordFinder):
    def cut(self) -> list[Piece]:
        found, i = [], 0
        while self.tokens[i].kind != "end":
            piece, i = self.piece(i)
            found.append(piece)
            if piece.kind == "word" and (hyphen := self.tokens[i]).text == "-":
                following = self.tokens[i + 1]
                is_compound = following.kind == "name" and hyphen.touches(following)
                i += is_compound and piece.tokens[-1].touches(hyphen)
        return found

    def piece(self, i: int) -> tuple[Piece, int]:
        token = self.tokens[i]
        if token.kind in PUNCTUATION:
            return Piece("mark", [token]), i + 1
        if end := self.title(i):
            return Piece("title", [token], (self.word(i) or (UNKNOWN, 0))[0]), end
        if (word := self.word(i)) and not self.is_signed(i):
            return Piece("word", self.tokens[i : word[1]], word[0]), word[1]
        if end := self.item(i):
            is_number = end == i + 1 and token.kind == "number"
            return Piece("number" if is_number else "maths", self.tokens[i:end]), end
        if token.kind == "bottom" or token.text in SIGN_SENSES:
            senses = SIGN_SENSES.get(token.text, "failure").split()
            return Piece("word", [token], Meaning(frozenset(senses))), i + 1
        return Piece("mark", [token.but(kind="arrow") if token.kind == "equals" else token]), i + 1

    def is_substitution(self, i: int) -> bool:
        if self.tokens[i].text not in ("{", "[") or self.tokens[i].kind != "open":
            return self.context.is_greek(self.tokens[i]) and not self.starts_definition(i)
        kinds = {self.tokens[j].kind for j in self.inner(i)}
        return bool(kinds & {"arrow", "slash"}) and "equals" not in kinds and not self.is_prose(i)

    def starts_definition(self, i: int) -> bool:
        """Whether the σ of `… σ = {a/x}` is being given, and not applied to what stands before."""
        before = self.tokens[i - 1]
        is_applied = self.context.is_latin(before) and before.touches(self.tokens[i])
        if not self.title(i) or self.context.is_greek(before) or is_applied:
            return False
        value = self.tokens[i + 2]
        is_set = value.kind == "open" and (self.has_sign(i + 2) or not self.inner(i + 2))
        is_named = value.kind == "empty" or self.context.is_greek(value) or self.word(i + 2)
        return bool(is_set or is_named) or self.tokens[i + 3].kind in ("arrow", "slash")

    def atom(self, i: int, is_due: bool) -> int | None:
        """Where a name, a call or a bracket ends. After a sign a term `is_due`, whatever it is."""
        token, following = self.tokens[i], self.tokens[i + 1]
        if token.kind == "open":
            if self.is_unify_call(i - 1):
                return None
            is_term = is_due and token.text != "{" and not self.has_sign(i)
            return self.closer[i] + 1 if is_term or not self.is_prose(i) else None
        is_prefix = token.touches(following) or token.text in self.context.prefixes
        if token.text in OPERATORS and following.text == "(" and is_prefix:
            return self.closer[i + 1] + 1 if is_due or not self.is_prose(i + 1) else None
        if token.text == "-" and (
            is_due or (token.touches(following) and not self.is_second_dash(i))
        ):
            return self.atom(i + 1, is_due) if following.text != "-" else None
        if token.kind not in ("name", "number", "quoted"):
            return i + 1 if token.kind == "empty" else None
        if not is_due and self.word(i) and not self.is_signed(i):
            return None
        if following.text != "(" or token.kind == "number":
            return i + 1
        if token.touches(following) or token.text in self.context.functions:
            return self.closer[i + 1] + 1
        is_bare = self.context.has(token) or self.context.is_variable(token) or self.curried
        is_bare = is_bare or self.is_prose(i + 1) or self.has_sign(i + 1)
        return i + 1 if is_bare else self.closer[i + 1] + 1

    def is_unify_call(self, i: int) -> bool:
        """unify([…]) only wraps a state."""
        token, bracket, inner = self.tokens[i], self.tokens[i + 1], self.tokens[i + 2]
        is_call = bracket.text == "(" and inner.text in ("[", "{") and token.touches(bracket)
        return is_call and "unifiable" in self.senses_at(i) and not self.context.has(token)

    def is_second_dash(self, i: int) -> bool:
        """As in --2-->."""
        return self.tokens[i - 1].text == "-" and self.tokens[i - 1].touches(self.tokens[i])

    def operand(self, start: int, is_due: bool, in_chain: bool = False) -> int | None:
        """Where a term ends, or a product of terms and substitutions."""
        end, last = self.atom(start, is_due), start
        while end:
            token, following = self.tokens[end], self.tokens[end + 1]
            if token.kind in OPERAND_STOPS:
                break
            if token.text in OPERATORS or (token.text == ";" and self.context.is_greek(following)):
                is_tight = token.text in "+^∘∪" or (
                    token.text != ";"
                    and self.tokens[end - 1].touches(token)
                    and token.touches(following)
                )
                joins = token.text != ";" or (
                    self.is_substitution(last) and self.is_substitution(end + 1)
                )
                further = joins and self.atom(end + 1, is_tight)
                last = end + 1
            else:
                further = self.is_adjoined(start, last, end, in_chain) and self.atom(end, False)
                last = end
            if not further:
                break
            end = further
        return end

    def is_adjoined(self, start: int, last: int, i: int, in_chain: bool) -> bool:
        """Whether what starts here goes on with the operand before it, with no sign between."""
        token, previous = self.tokens[i], self.tokens[last]
        if token.kind not in ("name", "number", "quoted", "open"):
            return False
        if self.is_substitution(i):
            then = self.tokens[self.closer.get(i, i) + 1]
            is_named = self.context.is_latin(previous) or self.context.is_greek(token)
            is_worked = in_chain or then.kind == "equals" or self.tokens[i - 1].touches(token)
            return is_named or is_worked or self.is_substitution(last)
        if token.text == "(" and self.tokens[i - 1].touches(token):
            return not self.has_sign(i) and not self.is_substitution(last)
        if (
            not self.curried
            or previous.text in "{[∅"
            or (previous.text == "(" and self.has_sign(last))
        ):
            return False
        if token.kind == "open":
            return token.text == "(" and not self.has_sign(i)
        is_numbering = (
            i == start + 1 and previous.kind == "number" and not self.context.has(previous)
        )
        return not is_numbering and not self.title(i)

    def item(self, start: int) -> int | None:
        """Where an operand ends, with all that equations, bindings or a chain join to it."""
        in_chain = self.tokens[start - 1].kind == "equals"
        end, left = self.operand(start, False, in_chain), start
        while end:
            if self.tokens[end].kind in ("comma", "bar"):
                break
            at = self.past_line_ends(end)
            sign, right = self.tokens[at], self.past_line_ends(at + 1)
            if sign.kind in RELATIONS:
                if self.is_state(left) or (at > end and self.is_state(right)):
                    break  # Some courses write = between states.
                if sign.kind == "equals" and self.tokens[right].kind == "equals":
                    right = self.past_line_ends(right + 1)  # Repeated at the start of a new line.
                in_chain = in_chain or any(
                    self.is_substitution(j)
                    for j in range(left, end)
                    if self.tokens[j].text not in self.context.vocabulary
                )
                if self.tokens[right].text == "{" and self.senses_at(right + 1) & {"empty"}:
                    break
                after = self.tokens[self.closer.get(right, right) + 1]
                is_label = right in self.closer and after.text.endswith("=>")
                is_label = is_label and sign.touches(self.tokens[right]) and sign.text in "=="
                if self.is_unify_call(right) or (
                    is_label and self.tokens[self.closer[right]].touches(after)
                ):
                    break  # The start of an arrow such as =[Orient]=>.
                further = self.operand(right, True, in_chain)
                if not further:
                    return end if self.tokens[right].kind == "bottom" else at + 1
            elif sign.kind in ("arrow", "colon") and self.may_bind(start, left, at, end):
                if not (further := self.bound_term(left, end, sign, right)):
                    break
            else:
                break
            left, end = right, further
        return end

    def may_bind(self, start: int, left: int, at: int, end: int) -> bool:
        """A binding has one arrow, or the same one again: x ↦ f(y) ↦ f(a)."""
        sign = self.tokens[at].text
        if left == start:
            return at == end or sign in BINDING_ARROWS
        return at == end and self.tokens[left - 1].text == sign

    def past_line_ends(self, i: int) -> int:
        return i + (self.tokens[i].kind == "newline")

    def is_state(self, i: int) -> bool:
        token = self.tokens[i]
        is_set = token.kind == "open" and token.text != "("
        return is_set and any(self.tokens[j].kind == "equals" for j in self.inner(i))

    def bound_term(self, left: int, end: int, sign: Token, right: int) -> int | None:
        """An arrow binds if a term stands on each side. Otherwise it leads to the next step."""
        first, then = self.tokens[left], self.tokens[right]
        is_variable = end == left + 1 and self.context.is_variable(first)
        if not is_variable and sign.text not in BINDING_ARROWS:
            return None
        is_list = self.context.dialect.prolog and is_variable and then.text == "["
        for token, at in ((first, left), (then, right)):
            is_set = token.text in ("{", "∅") or (token.kind == "open" and self.has_sign(at))
            if is_set or (token.text == "[" and not is_list):
                return None
        is_word = (word := self.word(right)) and (word[0].rules or "failure" in word[0].senses)
        is_due = is_variable and sign.kind != "colon" and not is_word
        further = self.operand(right, is_due or self.context.has(then))
        if further is None:
            return right if is_due and then.kind in ("end", "comma") else None
        return (
            None
            if self.tokens[further].kind in RELATIONS
            and not is_list
            and not (self.context.dialect.prolog and self.tokens[further].kind == "slash")
            else further
        )
