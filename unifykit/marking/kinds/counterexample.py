"""The exercise of giving one step that defeats a measure."""

import re
from dataclasses import dataclass, replace

from unifykit.calculi import calculus_for
from unifykit.calculi.measures import Quantity, measure_named
from unifykit.calculi.robinson import is_on_a_set
from unifykit.calculi.rules import ADVANCING, State
from unifykit.marking.comparing import as_set, outcome, same_state
from unifykit.marking.kinds.base import ExerciseError, Givens, Kind
from unifykit.marking.kinds.deriving import instructions
from unifykit.marking.kinds.measuring import latex_measure, written_values
from unifykit.marking.review import Judge
from unifykit.marking.samples import sample_steps
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.pieces import pieces
from unifykit.notation.reading.readings import readings
from unifykit.notation.reading.stages import Reading
from unifykit.notation.reading.tokens import ReadError, Token, Tokens, error, outermost
from unifykit.notation.writing.as_read import table_as_read
from unifykit.notation.writing.tables import rows, text_table
from unifykit.notation.writing.writer import Writer
from unifykit.problems import sides
from unifykit.terms import variables

MOST_LINES = 8  # In which to look for a counterexample's two states.


@dataclass(frozen=True)
class OneStep:
    """The ways to read two rows, and the numbers in any remark below them."""

    readings: list[Reading]
    numbers: list[Token]


class Counterexample(Kind[OneStep]):
    """With a `problem` the step must start there, so that not just any step of a rule will do."""

    name = "counterexample"
    required = ("measure",)
    optional = ("problem",)

    def prepare(self) -> None:
        self.measure = self.field("measure", measure_named)
        self.problem = self.start = None
        if "problem" in self.fields:
            self.problem = self.field("problem", self.dialect.problem)
            self.calculus = calculus_for(self.problem, self.calculus.name)
            self.start = as_set(State(tuple(self.problem)), self.calculus)
        moves = self.start and self.calculus.moves(self.start, ADVANCING)
        for step in moves or sample_steps(self.calculus, self.dialect):
            before, after = self.values(step.before, outcome(step))
            if not after < before and as_set(step.before, self.calculus) is step.before:
                self.example = step
                return
        if self.start:
            raise ExerciseError("problem: the measure decreases on every step from it", "problem")
        raise ExerciseError("measure: no step is known on which it fails to decrease", "measure")

    def givens(self) -> Givens:
        return {"problem": self.problem} if self.problem else {}

    def values(self, *states: State) -> list[tuple[Quantity, ...]]:
        """In a set, an equation that is written twice is there once."""
        return [self.measure(as_set(state, self.calculus).equations) for state in states]

    def read(self, tokens: Tokens) -> OneStep:
        """The step is the fewest lines that hold two states. What follows is a remark."""
        ends = [i for i in outermost(tokens, ("newline", "stop")) if tokens[i - 1].kind != "comma"]
        # Only the problem tells a row of several pairs A | B from a row of sets.
        has_pairs = self.calculus.by_disagreement and self.start and self.start.equations[1:]
        start = self.start if has_pairs and not is_on_a_set(self.calculus) else None
        fault = None
        for end in [*ends[:MOST_LINES], len(tokens)]:
            found = list(readings(tokens[:end], self.context, start))
            fault = fault or next((each for each in found[0].faults), None)
            if steps := [each for each in found if _is_one_step(each)]:
                if end < len(tokens) and _goes_on(next(readings(tokens, self.context, start))):
                    break
                return OneStep(steps, self.numbers_in(tokens[end:]))
        if fault:
            raise ReadError(fault.complaint, fault.line)
        raise error(self.dialect, tokens[0], "two-rows")

    def numbers_in(self, remark: Tokens) -> list[Token]:
        for piece in pieces(remark, self.context):
            if "hedge" in piece.meaning.senses:
                raise error(self.dialect, piece.tokens[0], "hedged")
        return [token for token in remark if token.text.isdecimal() and len(token.text) < 9]

    def reading(self, answer: OneStep) -> str:
        return table_as_read(answer.readings[0], self.dialect)

    def judge(self, answer: OneStep) -> Verdict:
        verdicts = (self.judge_reading(each, answer.numbers) for each in answer.readings)
        return max(verdicts, key=lambda verdict: verdict.score)

    def judge_reading(self, reading: Reading, numbers: list[Token]) -> Verdict:
        first, stage = reading.opening.state, replace(reading.stages[0], is_excused=True)
        assert first and stage.state
        if self.start and not same_state(self.start, as_set(first, self.calculus), self.calculus):
            return self.verdict("other-state")
        if mistake := Judge(reading).step(as_set(first, self.calculus), stage).mistake:
            return mistake.verdict(self.dialect)
        before, after = self.values(first, stage.state)
        if after < before:
            old, new = (written_values(values, self.dialect) for values in (before, after))
            return self.verdict("decreases", before=old, after=new)
        true = re.findall(r"\d+", written_values([*before, *after], self.dialect))
        said = [token.text for token in numbers]
        is_true = set(said) <= set(true) and (len(said) != 2 or len(true) != 2 or said == true)
        return self.checked(self.verdict("correct", 1.0), None if is_true else numbers[0])

    def model(self) -> str:
        step = self.example
        return text_table(rows(step.before, [step], self.calculus, Writer(self.dialect)))

    def how(self) -> str:
        two_rows = self.dialect.say("how.counterexample_from") if self.start else super().how()
        return f"{instructions(self)}\n{two_rows}"

    def statement(self) -> str:
        rules = self.dialect.say(f"calculus.{self.calculus.name}")
        measure, variant = latex_measure(self.measure, self.dialect), "_from" if self.start else ""
        return self.ask(variant, measure=measure, calculus=rules, problem=self.problem)


def _goes_on(reading: Reading) -> bool:
    """Whether there is a second step, and not just a remark such as n₁ = 2."""
    later = reading.stages[1:]
    terms = (term for stage in later if stage.state for term in sides(stage.state.equations))
    return any(stage.fails or (stage.rules and stage.state) for stage in later) or any(
        variables(term) for term in terms
    )


def _is_one_step(reading: Reading) -> bool:
    stages = reading.stages
    return bool(reading.opening.state) and len(stages) == 1 and stages[0].state is not None
