"""Finding a short answer in the sentence around it: "Yes, with x = b and y = c, since …"."""

from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile

from unifykit.notation.reading.clauses import Clause
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.parts import (
    Part,
    as_term,
    parts_of,
    with_lists,
)
from unifykit.notation.reading.pieces import without_spacing
from unifykit.notation.reading.sentences import clauses_of
from unifykit.notation.reading.tokens import ReadError, Token, Tokens, error
from unifykit.notation.reading.values import Maths
from unifykit.notation.reading.wording import BINDING_ARROWS
from unifykit.notation.reading.working import Working
from unifykit.notation.writing.writer import BRIEF, Writer
from unifykit.terms import Term, subterms

# Marks that cannot change what a sentence says.
HARMLESS = {
    *("newline", "comma", "semicolon", "colon", "stop", "open", "close", "arrow"),
    *"-*•!?□\"“”„«»'<>",
}


class Statement:
    """A short answer, cut into clauses.

    Where the answer is in words, it need not be strict: a reason may then quote any formula.
    Where it `may_fail`, and says so, all the rest is taken for its reason.
    """

    def __init__(
        self,
        tokens: Tokens,
        context: Context,
        reverse: bool = False,
        is_strict: bool = True,
        may_fail: bool = False,
    ) -> None:
        self.tokens, self.context, self.dialect = tokens, context, context.dialect
        parts = list(
            _without_numbering(
                parts_of(without_spacing(tokens), Working(context, context.givens, reverse))
            )
        )
        contrasts = any(part.means("constant", "bound") for part in parts)  # x, y; a is a constant
        kinds = [part.maths.shape if part.maths else part.kind for part in parts]
        contrasts |= any(
            kinds[n : n + 3] == ["semicolon", "terms", "word"] for n in range(len(kinds))
        )
        separators = ("comma", "newline") if contrasts else ("comma", "newline", "semicolon")
        parts = with_lists(parts, separators)
        self.clauses = clauses_of(parts)
        if may_fail and any(clause.says_failure for clause in self.clauses):
            for clause in self.clauses:
                clause.explains = "failure"
        if is_strict:
            self._refuse_flaws(list(takewhile(lambda part: not part.means("because"), parts)))
        if len(parts) > 1 and parts[-1].kind == "?" and parts[-2].maths:
            raise error(self.dialect, parts[-1].token, "hedged")

    def _refuse_flaws(self, parts: Sequence[Part]) -> None:
        """A stray mark among words is none, and the reason for a failure need not be well typed."""
        if all(part.kind in ("word", "maths") or part.kind in HARMLESS for part in parts):
            return
        signs = {"{", "/", *BINDING_ARROWS} - self.context.symbols
        may_hide_binding = any(token.text in signs for token in self.tokens)
        reasons = [c for c in self.clauses if c.explains and not may_hide_binding]
        excused = {id(part) for clause in reasons for part in clause.parts}
        has_maths = any(part.maths and id(part) not in excused for part in parts)
        for part in parts:
            if part.kind in ("word", "maths") or part.kind in HARMLESS or id(part) in excused:
                continue
            if part.kind == "fault":
                raise ReadError(part.token.text, part.token.line, part.token.column)
            if has_maths or part.kind == "unequal":
                raise error(self.dialect, part.token, "unexpected")

    def refuse_doubt(self) -> None:
        for clause in self.clauses:
            if clause.stance == "unclear" and (clause.is_hedged or not clause.is_reason):
                raise clause.complaint(self.dialect)

    def set_aside(self, sense: str) -> None:
        """What is said to be, say, bound is no answer. What is said not to be is one."""
        for clause in self.clauses:
            if sense in clause.senses:
                clause.is_withdrawn, clause.negations = len(clause.negations) != 1, []

    @property
    def main(self) -> list[Clause]:
        """Without the reasons, and without what only leads up to a "so"."""
        clauses = [c for c in self.clauses if not c.is_reason and not c.is_withdrawn]
        last = max((n for n, clause in enumerate(clauses) if clause.opener == "so"), default=0)
        return clauses[last:]

    @property
    def maths(self) -> list[Maths]:
        return [maths for clause in self.clauses for maths in clause.maths]

    @property
    def slip(self) -> Token | None:
        """Where a chain's links disagree, or something is said to occur where it does not."""
        untrue = (clause.parts[0].token for clause in self.clauses if clause.is_untrue)
        return next((maths.at for maths in self.maths if maths.has_slip), next(untrue, None))

    def says_none(self) -> bool:
        """For a question whose answer is a set: "none", "there are no free variables"."""
        main = self.main
        if not any(clause.maths or clause.negations for clause in main):  # …, so it is closed.
            main = [c for c in self.clauses if not c.is_reason and not c.is_withdrawn]
        denies = [
            c
            for c in main
            if c.stance == "fails" or (c.stance == "remark" and c.negations and "aside" in c.senses)
        ]
        lists = any(m.shape != "empty" and not self.is_given(m) for c in main for m in c.maths)
        return bool(denies) and not lists and all(c.stance != "unclear" for c in main)

    def is_given(self, maths: Maths) -> bool:
        """Whether it only repeats something from the question."""
        is_label = len(maths.terms) == 1 and _is_label(maths.terms[0], self.context)
        return is_label or any(maths.agrees_with(given) for given in self.context.givens.values())

    def only(self, shapes: Collection[str]) -> Maths:
        """The one piece of mathematics that answers, the question's own aside."""
        self.refuse_doubt()
        stated = [c for c in self.clauses if not (c.is_reason or c.negations or c.is_withdrawn)]
        for clauses in ([c for c in self.main if not c.negations], stated):
            found = [m for clause in clauses for m in clause.maths if m.shape in shapes]
            found = [m for m in found if not self.is_given(m) or m.bracket == "{"] or found[-1:]
            found = [m for m in found if not self.is_given(m)] or found
            found = found[:1] + [m for m in found[1:] if not self.is_remark(m, found[0])]
            if others := [maths for maths in found if not maths.agrees_with(found[-1])]:
                raise self.two_answers(others[0], found[-1])
            if found and not found[-1].is_literal:
                raise error(self.dialect, found[-1].at, "not-worked-out")
            if found:
                return found[-1]
        raise self.no_answer()

    def is_remark(self, maths: Maths, answer: Maths) -> bool:
        """Whether it is one symbol of the answer, of which something is said: "z occurs twice"."""
        is_symbol = len(maths.terms) == 1 and not (maths.terms[0].args or maths.bracket)
        clause = next(c for c in self.clauses if any(each is maths for each in c.maths))
        says_more = clause.has_own_words or clause.senses & {"inside", "aside", "stays"}
        is_choice = clause.senses & {"result", "only"} or clause.opener in ("so", "but")
        return (
            is_symbol
            and bool(says_more and not is_choice)
            and maths.terms[0] in subterms(answer.terms)
        )

    def no_answer(self) -> ReadError:
        return error(self.dialect, self.tokens[0], "no-answer")

    def two_answers(self, one: Maths | Clause | str, other: Maths | Clause | str) -> ReadError:
        at = other.at if isinstance(other, Maths) else self.tokens[0]
        return error(self.dialect, at, "two-answers", one=self.quote(one), other=self.quote(other))

    def quote(self, said: Maths | Clause | str) -> str:
        writer = Writer(self.dialect, budget=BRIEF)
        if isinstance(said, str):
            return said
        if isinstance(said, Clause):
            return " ".join(word.token.text for word in said.words)[:BRIEF]
        if said.terms:
            return writer.join(map(writer.term, said.terms))
        return writer.bindings(binding[:2] for binding in said.relations)


def _is_label(term: Term, context: Context) -> bool:
    """Whether this is the t of "t becomes …", or the f of "f has arity 2"."""
    if not term.args and term.symbol in context.functions and not context.dialect.curried:
        return True
    is_foreign = bool(context.symbols) and term.symbol not in context.symbols
    return is_foreign and not term.args and term.symbol[0] in "stE"


def _without_numbering(parts: Sequence[Part]) -> Iterator[Part]:
    """A number is a term, unless it counts the lines of a list or follows a word such as "step"."""
    at_start = True
    for n, part in enumerate(parts):
        kinds = [each.kind for each in parts[n + 1 : n + 3]]
        counts = part.kind == "number" and (kinds[:1] == ["maths"] or kinds[:-1] == ["stop"])
        if at_start and (counts or part.kind in ("-", "*", "•", "stop")):
            continue
        at_start = part.kind == "newline"
        if part.kind != "number":
            yield part
        elif not (n and parts[n - 1].means("step", "the-rule")):
            yield as_term(part)
