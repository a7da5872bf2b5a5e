"""Exercises on substitutions: apply one, compose two."""

from collections.abc import Callable, Iterator
from functools import reduce
from html import escape
from itertools import permutations

from unifykit.marking.kinds.base import WORKING, Givens
from unifykit.marking.kinds.shapes import ClaimKind, TermKind
from unifykit.marking.pictures import against, one_term
from unifykit.marking.unifiers import Claim, reversed_verdict
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.cleaning import clean
from unifykit.notation.reading.tokens import Token, Tokens, error
from unifykit.notation.writing.formats import FACES
from unifykit.problems import Equation, disagreement
from unifykit.substitutions import Substitution, settle
from unifykit.terms import Term, Var


def latex_names(text: str, how_many: int) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != how_many or not all(names):
        raise ValueError(f"give {how_many} name(s), separated by a comma")
    return [FACES["latex"].name(clean(name).strip(), True) for name in names]


def _plain_name(name: str) -> str:
    return clean(name).replace("_", "").replace("{", "").replace("}", "").strip()


class Apply(TermKind):
    name = "apply"
    required = ("term", "substitution")
    optional = ("names",)

    def prepare(self) -> None:
        self.term = self.field("term", self.dialect.term)
        self.sigma = self.field("substitution", self.dialect.substitution)
        (self.sigma_name,) = self.field("names", lambda text: latex_names(text, 1), "σ")
        self.expected = self.sigma(self.term)

    def givens(self) -> Givens:
        name = _plain_name(self.fields.get("names", "σ"))
        return {"t": self.term, "E": self.term, self.dialect.term_name: self.term, name: self.sigma}

    def judge_term(self, answer: Term) -> Verdict:
        if answer is not self.expected:
            if answer in self.in_sequence():
                return self.marking(answer, self.verdict("sequential"))
            left = disagreement(answer, self.expected)[0]
            if isinstance(left, Var) and left in self.sigma:
                return self.marking(answer, self.verdict("partly-applied", variable=left))
        return super().judge_term(answer)

    def marking(self, answer: Term, verdict: Verdict) -> Verdict:
        marks = against(self.expected)
        return verdict.showing(lambda: one_term(self.dialect, "yours", answer, marks))

    def in_sequence(self) -> Iterator[Term]:
        """The results of taking the bindings one by one, or of applying them again and again."""
        singles = [Substitution([pair]) for pair in self.sigma.items()]
        orders = permutations(singles) if len(singles) <= 4 else (singles, singles[::-1])
        for order in orders:
            yield reduce(lambda term, single: single(term), order, self.term)
        yield self.sigma(self.expected)
        yield (settle(self.sigma) or self.sigma)(self.term)

    def statement(self) -> str:
        letter, name = self.dialect.term_name, self.sigma_name
        result = self.dialect.application.format(term=letter, sigma=name)
        return self.ask(letter=letter, name=name, sigma=self.sigma, term=self.term, result=result)


class SubstitutionKind(ClaimKind):
    def judge_either_way(self, claim: Claim, judge: Callable[[Substitution], Verdict]) -> Verdict:
        assert claim.substitution
        judged = judge(claim.substitution)
        if claim.written and judged.score == 1:
            return self.checked(judged, self.slip_in(claim))
        other_way = judge(claim.reversed) if claim.written and claim.reversed else judged
        return reversed_verdict(self.dialect) if other_way.score == 1 else judged

    def read(self, tokens: Tokens) -> Claim:
        claim = super().read(tokens)
        if claim.stated and claim.stated.maths and not claim.stated.maths.is_literal:
            raise error(self.dialect, claim.stated.maths.at, "not-worked-out")
        return claim

    def slip_in(self, claim: Claim) -> Token | None:
        """Each binding in the working must be given, or arise on the way to the result."""
        assert claim.stated and claim.stated.maths
        quoted = (*claim.stated.support, *claim.stated.maths.quoted)
        arising = self.arising(claim)
        for maths in (maths for maths in quoted if maths.shape == "bindings"):
            if any(binding[:2] not in arising for binding in maths.relations):
                return maths.at
        return claim.stated.slip

    def arising(self, claim: Claim) -> set[Equation]:
        substitutions = [*self.givens().values(), claim.substitution]
        return {
            pair
            for each in substitutions
            if isinstance(each, Substitution)
            for pair in each.items()
        }

    def no_such_thing(self) -> str:
        return escape(self.none())

    def none(self) -> str:
        return self.dialect.say("failure.none")


class Compose(SubstitutionKind):
    name = "compose"
    required = ("first", "second")
    optional = ("names", "written")

    def prepare(self) -> None:
        self.first = self.field("first", self.dialect.substitution)
        self.second = self.field("second", self.dialect.substitution)
        self.names = self.field("names", lambda text: latex_names(text, 2), "θ, σ")
        self.expected = self.first.then(self.second)

    def givens(self) -> Givens:
        one, two = map(_plain_name, self.fields.get("names", "θ, σ").split(","))
        return {one: self.first, two: self.second}

    def arising(self, claim: Claim) -> set[Equation]:
        return super().arising(claim) | {(x, self.second(t)) for x, t in self.first.items()}

    def judge(self, answer: Claim) -> Verdict:
        if answer.substitution is None or not (answer.stated and answer.stated.maths):
            return self.verdict("wrong-composition_exists")
        judged = self.judge_either_way(answer, self.judge_composition)
        idle = [b.left for b in answer.stated.maths.relations if b.left is b.right]
        return (
            self.verdict("idle-binding", WORKING, variable=idle[0])
            if idle and judged.score == 1
            else judged
        )

    def judge_composition(self, sigma: Substitution) -> Verdict:
        if sigma == self.expected:
            return self.verdict("correct", 1.0)
        if sigma == self.second.then(self.first):
            return self.verdict("wrong-order", first=self.first)
        if sigma == Substitution({**self.second, **self.first}):
            return self.verdict("not-composed")
        x = next(x for x in (*sigma, *self.expected) if sigma.get(x) is not self.expected.get(x))
        if x not in sigma:
            return self.verdict("wrong-composition_unbound", variable=x)
        got, marks = sigma[x], against(self.expected.get(x, x))
        verdict = self.verdict("wrong-composition", variable=x, got=got)
        return verdict.showing(lambda: one_term(self.dialect, "comes-to", got, marks))

    def model(self) -> str:
        return self.dialect.show(self.expected)

    def statement(self) -> str:
        one, two = self.names
        result = self.fields.get("written") or self.dialect.composition.format(
            first=one, second=two
        )
        variant = "" if result else "_in-words"
        return self.ask(
            variant, one=one, two=two, first=self.first, second=self.second, result=result
        )
