"""Exercises on substitutions: apply one, compose two, find the witness."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce
from html import escape
from itertools import permutations

from unifykit.marking.kinds.base import WORKING, ExerciseError, Givens, example_substitution
from unifykit.marking.kinds.causes import is_bare, named_terms, names_one_of, obstacles, unproven
from unifykit.marking.kinds.shapes import ClaimKind, TermKind
from unifykit.marking.pictures import against, one_term, two_terms
from unifykit.marking.unifiers import Claim, claim_of, reversed_verdict
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.cleaning import clean
from unifykit.notation.reading.equations import read_terms
from unifykit.notation.reading.stated import Stated
from unifykit.notation.reading.tokens import Token, Tokens, error, tokenize
from unifykit.notation.reading.values import of_substitution
from unifykit.notation.writing.formats import FACES
from unifykit.notation.writing.writer import Writer
from unifykit.problems import Equation, disagreement
from unifykit.refusals import one_of
from unifykit.substitutions import Substitution, settle
from unifykit.terms import Term, Var, variables


def latex_names(text: str, how_many: int) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != how_many or not all(names):
        raise ValueError(f"give {how_many} name(s), separated by a comma")
    return [FACES["latex"].name(clean(name).strip(), True) for name in names]


def _plain_name(name: str) -> str:
    return clean(name).replace("_", "").replace("{", "").replace("}", "").strip()


def _is_yes(text: str) -> bool:
    return one_of("evidence", text, ("yes", "no")) == "yes"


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


class Witness(SubstitutionKind):
    """With `on`, the two need agree on those variables only. With `evidence`, "none" says why."""

    name = "witness"
    required = ("general", "special")
    optional = ("on", "written", "evidence")

    def prepare(self) -> None:
        self.general = self.field("general", self.dialect.substitution)
        self.special = self.field("special", self.dialect.substitution)
        self.on = self.field("on", self.read_variables) if "on" in self.fields else None
        self.expected = self.general.witness(self.special, self.on)
        self.needs_cause = self.field("evidence", _is_yes, "no")

    def read_variables(self, text: str) -> list[Var]:
        terms = read_terms(tokenize(text, self.dialect), self.dialect)
        if not terms or variables(*terms) != terms:
            raise ExerciseError("list different variables, separated by commas")
        return variables(*terms)

    def givens(self) -> Givens:
        return {"general": self.general, "special": self.special}

    def read(self, tokens: Tokens) -> Claim:
        """In θ = σ ∘ {a/y}, the witness is what σ is composed with."""
        statement = self.statement_in(tokens)
        statement.refuse_doubt()
        worked = [part.maths for clause in statement.main for part in clause.parts if part.maths]
        if len(worked) == 1 and worked[0].quoted and not any(c.negations for c in statement.main):
            *earlier, last = worked[0].quoted
            if not earlier or earlier[-1].agrees_with(of_substitution(self.general)):
                claim = claim_of(last, self.dialect)
                if claim and (earlier or not worked[0].is_literal or worked[0].shape == "unknown"):
                    return replace(claim, stated=Stated(last, support=tuple(earlier)))
        return super().read(tokens)

    def judge(self, answer: Claim) -> Verdict:
        if answer.substitution is not None:
            return self.judge_either_way(answer, self.judge_witness)
        if self.expected:
            return self.verdict("witness-exists")
        if self.needs_cause and not names_one_of(self.obstacles(), answer):
            return unproven(self, answer, "no-evidence_witness")
        return self.verdict("correct", 1.0)

    def obstacles(self) -> Iterator[Equation]:
        compared = self.on or variables(*self.general, *self.special, *self.general.values())
        return obstacles((self.general(x), self.special(x)) for x in compared)

    def as_read(self, answer: Claim) -> Verdict:
        is_wanting = self.needs_cause and is_bare(answer)
        return self.verdict("read_no-evidence" if is_wanting else "read")

    def reading(self, answer: Claim) -> str:
        return super().reading(answer) + named_terms(self, answer) * self.needs_cause

    def judge_witness(self, witness: Substitution) -> Verdict:
        reached = self.general.then(witness)
        for x in self.on or [*self.special, *reached]:
            if (got := reached.get(x, x)) is not (wanted := self.special.get(x, x)):
                draw = partial(two_terms, self.dialect, ("comes-to", "must-be"), got, wanted)
                verdict = self.verdict("wrong-witness", variable=x, got=got, wanted=wanted)
                return verdict.showing(draw)
        return self.verdict("correct", 1.0)

    def model(self) -> str:
        if self.expected:
            return self.dialect.show(self.expected)
        return self.none_since(next(self.obstacles())) if self.needs_cause else self.none()

    def none_since(self, cause: Equation) -> str:
        return f"{self.none()}: {Writer(self.dialect).equation(cause)}"

    def how(self) -> str:
        example = example_substitution(self.dialect)
        lines = [self.dialect.say("how.witness", example=example, none=self.none())]
        if self.needs_cause:
            example = self.none_since((self.dialect.constant("d"), self.dialect.constant("e")))
            lines.append(self.dialect.say("how.evidence_witness", example=example))
        return "\n".join(lines)

    def statement(self) -> str:
        composed = self.dialect.composition.format(first=r"{\sigma}", second=r"{\lambda}")
        composed = self.fields.get("written") or composed
        variant = "" if composed else "_in-words"
        asked = self.ask(variant, general=self.general, special=self.special, composed=composed)
        return (
            f"{asked} {self.ask('_on', on=self.set_of([*self.on], 'latex'))}" if self.on else asked
        )
