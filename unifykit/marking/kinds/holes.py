"""The exercise of filling the holes ?1, ?2 of a problem, so that it ends in a given way."""

import re
from collections.abc import Iterator
from functools import partial

from unifykit.marking.fillings import fillings, with_leaves
from unifykit.marking.kinds.base import ExerciseError, Givens, Kind
from unifykit.marking.pictures import two_terms
from unifykit.marking.reasons import is_reachable
from unifykit.marking.unifiers import judge_candidate
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.expressions import NIL
from unifykit.notation.reading.tokens import Token, Tokens, error
from unifykit.notation.reading.values import Maths
from unifykit.notation.writing.writer import BRIEF, Writer
from unifykit.problems import Failure, Problem, instances, paired, sides
from unifykit.refusals import one_of
from unifykit.substitutions import Substitution, match
from unifykit.terms import Fn, Term, Var, exceeds, subterms
from unifykit.unifier import unify

HOLE = re.compile(r"(?:(?<!=)\?|□)([1-9])(?!\d)")
SPELLED = "Hole"  # A name that every dialect reads, in place of the ?.
UNDER_MGU = ("left-under-mgu", "right-under-mgu")
MOST_HOLES, MOST_SYMBOLS, MOST_TOKENS = 4, 100, 2_000


class Holes(Kind[Substitution]):
    """Any filling that works is right. A failure works if some order of work meets it."""

    name = "holes"
    required = ("problem",)
    optional = ("mgu", "fails")

    def prepare(self) -> None:
        self.spelled = self.field("problem", lambda text: self.dialect.problem(_spelled(text)))
        numbers = sorted(set(HOLE.findall(self.fields["problem"])))
        self.holes = {f"{SPELLED}{number}": Var(f"?{number}") for number in numbers}
        self.problem = Problem(paired(self.with_holes(sides(self.spelled))), self.dialect)
        if not 0 < len(numbers) <= MOST_HOLES or exceeds(sides(self.problem), MOST_SYMBOLS):
            limits = f"up to {MOST_HOLES} holes, ?1, ?2 and so on, and {MOST_SYMBOLS} symbols"
            raise ExerciseError(f"problem: it needs a hole, and may have {limits}", "problem")
        if ("mgu" in self.fields) == ("fails" in self.fields):
            raise ExerciseError("give either `mgu`, or `fails` with clash or occurs", "problem")
        self.mgu, self.reason, key = None, "", "mgu" if "mgu" in self.fields else "fails"
        if key == "mgu":
            self.mgu = self.field(key, self.dialect.substitution)
        else:
            self.reason = self.field(key, lambda text: one_of("reason", text, ("clash", "occurs")))
        tried = fillings(self.problem, list(self.holes.values()), self.mgu, self.dialect)
        if (example := next(filter(self.is_plainly_right, tried), None)) is None:
            raise ExerciseError(f"{key}: no filling of the holes was found that gives this", key)
        self.example = example

    def with_holes(self, terms: list[Term]) -> list[Term]:
        return with_leaves(terms, lambda leaf: self.holes.get(leaf.symbol, leaf))

    def filled(self, filling: Substitution) -> Problem:
        return Problem(instances(filling, self.problem))

    def is_plainly_right(self, filling: Substitution) -> bool:
        """With no appeal to another order of work, or to a laxer sense of "most general"."""
        result = unify(self.filled(filling))
        if isinstance(result, Failure):
            return self.reason == ("clash" if result.reason == "clash" else "occurs")
        return bool(self.mgu and self.mgu.witness(result) and result.witness(self.mgu))

    def givens(self) -> Givens:
        return {"problem": self.spelled} | ({"mgu": self.mgu} if self.mgu else {})

    def read(self, tokens: Tokens) -> Substitution:
        """The terms in order, or each beside its hole, or the whole problem filled in."""
        if len(tokens) > MOST_TOKENS:
            raise error(self.dialect, tokens[0], "long-filling", limit=MOST_SYMBOLS)
        statement = self.statement_in(list(_with_holes_spelled(tokens)))
        holes = list(self.holes.values())
        # That the problem then fails is the very point, and denies nothing.
        statement.clauses = [c for c in statement.clauses if c.stance != "fails" or c.maths]
        statement.refuse_doubt()
        said = [c for c in statement.clauses if c.stance == "fails" or not c.negations]
        found = [maths for clause in said if not clause.is_reason for maths in clause.maths]
        pairs = [pair for maths in found for pair in self.named_in(maths)]
        listed = [term for maths in found if maths.shape == "terms" for term in maths.terms]
        if self.dialect.prolog and [maths.shape for maths in found] == ["empty"]:
            listed = [Fn(NIL)] if found[0].at.text == "[" else []
        if not pairs and len(listed) == len(holes):
            pairs = list(zip(holes, self.with_holes(listed), strict=True))
        filling = dict(pairs)
        for hole, term in pairs:
            if filling[hole] is not term:
                raise statement.two_answers(*map(self.dialect.show, (term, filling[hole])))
        terms = list(filling.values())
        if len(filling) < len(holes) or not set(holes).isdisjoint(subterms(terms)):
            raise error(self.dialect, tokens[0], "holes", holes=self.listed())
        if exceeds(terms, MOST_SYMBOLS):
            raise error(self.dialect, tokens[0], "long-filling", limit=MOST_SYMBOLS)
        return Substitution({hole: filling[hole] for hole in holes})

    def named_in(self, maths: Maths) -> list[tuple[Var, Term]]:
        written, own = self.with_holes(sides(maths.equations)), sides(self.problem)
        whole = match(zip(own, written, strict=True)) if len(own) == len(written) else None
        holes = self.holes.values()
        if whole and all(x in holes or x is t for x, t in whole.items()):
            return [(x, t) for x, t in whole.items() if x in holes and x is not t]
        either_way = (way for s, t in paired(written) for way in ((s, t), (t, s)))
        return [(x, t) for x, t in either_way if isinstance(x, Var) and x in holes]

    def listed(self) -> str:
        return ", ".join(hole.symbol for hole in self.holes.values())

    def reading(self, answer: Substitution) -> str:
        return self.html(self.filled(answer))

    def judge(self, answer: Substitution) -> Verdict:
        problem = self.filled(answer)
        result = unify(problem)
        if isinstance(result, Failure):
            if self.reason and is_reachable(self.reason, problem, result):
                return self.verdict("correct", 1.0)
            key = "wrong-filling_reason" if self.reason else "wrong-filling_fails"
            return self.verdict(key, reason=Writer(self.dialect, budget=BRIEF).reason(result))
        if self.mgu and judge_candidate(problem, result, self.mgu, self.dialect).score == 1:
            return self.verdict("correct", 1.0)
        verdict = self.verdict("wrong-filling" if self.mgu else "wrong-filling_unifies", mgu=result)
        for left, right in instances(self.mgu, problem) if self.mgu else ():
            if left is not right:
                return verdict.showing(partial(two_terms, self.dialect, UNDER_MGU, left, right))
        return verdict

    def model(self) -> str:
        show = self.dialect.show
        return ", ".join(f"{hole.symbol} = {show(term)}" for hole, term in self.example.items())

    def how(self) -> str:
        form = ", ".join(f"{hole.symbol} = …" for hole in self.holes.values())
        return self.dialect.say("how.holes", form=form)

    def statement(self) -> str:
        problem = re.sub(r"\\text\{\?\d\}", r"\\boxed{\g<0>}", self.latex(self.problem))
        return self.ask(self.reason and f"_{self.reason}", problem=problem, mgu=self.mgu)


def _spelled(text: str) -> str:
    return HOLE.sub(rf" {SPELLED}\1", text)


def _with_holes_spelled(tokens: Tokens) -> Iterator[Token]:
    """Whatever sign follows a hole says what goes into it."""
    last: Token | None = None
    for token in tokens:
        if last and last.text in ("?", "□") and token.text.lstrip("_").isdecimal():
            last = last.but(kind="name", text=SPELLED + token.text.lstrip("_"))
            continue
        if last:
            yield last
        is_sign = token.kind in ("colon", "arrow") or token.text in ("is", "este", "è", "est")
        is_given = is_sign and last is not None and last.text.startswith(SPELLED)
        last = token.but(kind="equals", text="=") if is_given else token
    if last:
        yield last
