"""Exercises on one unification problem: its mgu, a candidate, its disagreement set."""

from unifykit.marking.kinds.base import ExerciseError
from unifykit.marking.kinds.shapes import ChoiceKind, ClaimKind, SetKind
from unifykit.marking.mistakes import spine
from unifykit.marking.unifiers import Claim, judge_claim
from unifykit.marking.verdicts import Verdict, tell
from unifykit.problems import disagreements
from unifykit.substitutions import Substitution
from unifykit.terms import Term
from unifykit.unifier import unify


class Mgu(ClaimKind):
    name = "mgu"
    up_to_renaming = True
    required = ("problem",)

    def prepare(self) -> None:
        self.problem = self.field("problem", self.dialect.problem)

    def judge(self, answer: Claim) -> Verdict:
        return judge_claim(self.problem, answer, self.dialect)

    def model(self) -> str:
        return self.dialect.show(unify(self.problem))

    def statement(self) -> str:
        return self.ask(problem=self.problem)

    def hints(self, answer: Claim | None) -> list[str]:
        tip, solution = super().hints(answer)
        for left, right in disagreements(self.problem):
            return [tip, tell(self.dialect, "hint.disagreement", left=left, right=right), solution]
        return [tip, solution]


class Classify(ChoiceKind):
    name = "classify"
    required = ("problem", "candidate")
    options = ("not-unifier", "unifier", "mgu")

    def prepare(self) -> None:
        self.problem = self.field("problem", self.dialect.problem)
        self.candidate = self.field("candidate", self.dialect.substitution)
        code = judge_claim(self.problem, Claim(self.candidate), self.dialect).code
        mgu = unify(self.problem)
        if code == "correct" and isinstance(mgu, Substitution):
            # Textbooks differ on one that is most general on the problem's variables only.
            is_strict = self.candidate.more_general_than(mgu)
            self.accepted = ("mgu",) if is_strict else ("mgu", "unifier")
        else:
            self.accepted = ("unifier",) if code == "not-general" else ("not-unifier",)

    def statement(self) -> str:
        return self.ask(problem=self.problem, candidate=self.candidate)


class Disagreement(SetKind):
    name = "disagreement"
    required = ("problem",)

    def prepare(self) -> None:
        equations = tuple(self.field("problem", self.dialect.problem))
        if len(equations) != 1:
            raise ExerciseError("problem: give one equation, A = B", "problem")
        self.a, self.b = equations[0]
        self.pairs = list(disagreements(equations))
        self.expected = list(self.pairs[0]) if self.pairs else []

    def judge(self, answer: list[Term]) -> Verdict:
        if set(answer) == set(self.expected):
            return self.verdict("correct", 1.0)
        if set(answer) in map(set, self.pairs):
            return self.verdict("not-leftmost")
        if set(answer) == {spine(term)[0] for term in self.expected}:
            return self.verdict("symbols-only", 0.5)
        return self.verdict("wrong-disagreement")

    def statement(self) -> str:
        return self.ask(a=self.a, b=self.b)
