"""The exercise of showing that one substitution is more general than another."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from unifykit.marking.kinds.base import ExerciseError, Givens, example_substitution
from unifykit.marking.kinds.causes import is_bare, named_terms, names_one_of, obstacles, unproven
from unifykit.marking.kinds.substituting import SubstitutionKind
from unifykit.marking.pictures import two_terms
from unifykit.marking.unifiers import Claim, claim_of
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.equations import read_terms
from unifykit.notation.reading.stated import Stated
from unifykit.notation.reading.tokens import Tokens, tokenize
from unifykit.notation.reading.values import of_substitution
from unifykit.notation.writing.writer import Writer
from unifykit.problems import Equation
from unifykit.refusals import one_of
from unifykit.substitutions import Substitution
from unifykit.terms import Var, variables


def _is_yes(text: str) -> bool:
    return one_of("evidence", text, ("yes", "no")) == "yes"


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
