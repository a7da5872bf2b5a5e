"""Judging each stage of a derivation against the student's own previous one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from unifykit.calculi import CALCULI
from unifykit.calculi.rules import FAILING, Calculus, State, Step
from unifykit.marking.comparing import advancing_steps, outcome, runs_giving, steps_giving
from unifykit.marking.labels import Objection, failure_objections, is_disagreement, objections
from unifykit.marking.mistakes import Slip, diagnose
from unifykit.marking.scenes import Scene
from unifykit.marking.verdicts import Verdict, tell
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.stages import Reading, Stage
from unifykit.problems import Equation, instances, sides
from unifykit.substitutions import Substitution
from unifykit.terms import APPLY, Term, Var, exceeds, subterms

Taken = TypeVar("Taken")
Run = tuple[Step, ...]

MOST_DIAGNOSES = 4  # Further slips still count, but are not worth the time to name.
LARGEST_SIGMA = 150  # Symbols. After a slip, an unwritten σ is followed only this far.
ON_THE_STEP = ("wrong-rule", "missing-rule", "wrong-operand", "wrong-binding")


@dataclass(frozen=True)
class Mistake:
    """`legal_in` is another calculus that would allow the line."""

    code: str
    line: int
    values: dict[str, object] = field(default_factory=dict)
    legal_in: tuple[str, str] | None = None  # With the student's own.
    scene: Scene | None = field(default=None, compare=False, repr=False)

    def verdict(self, dialect: Conventions, score: float = 0.0) -> Verdict:
        if self.code == "unreadable":
            return Verdict(self.code, score, str(self.values["why"]), self.line)
        reason = tell(dialect, f"step.{self.code}", **self.values)
        message = dialect.say("step.place", line=self.line, reason=reason)
        if self.legal_in:
            other, own = (dialect.say(f"calculus.{name}") for name in self.legal_in)
            message += " " + dialect.say("step.elsewhere", other=other, own=own)
        verdict = Verdict(self.code.partition("_")[0], score, message, self.line)
        if (scene := self.scene) is None:
            return verdict
        return verdict.showing(lambda: scene.picture(dialect, verdict.code, self.values))


@dataclass(frozen=True)
class Judged:
    """One written step. `after` is what the next line is held to; None is failure.

    `step` is the legal step that gives the line, even if the student misnamed it.
    """

    line: int
    before: State
    after: State | None
    step: Step | None = None
    mistake: Mistake | None = None


class Judge:
    """With `repeat`, a line may use its rule several times. `explains` names the mistakes."""

    def __init__(self, reading: Reading, repeat: bool = False, explains: bool = True) -> None:
        self.reading, self.calculus, self.repeat = reading, reading.calculus, repeat
        self.diagnoses = MOST_DIAGNOSES if explains else 0
        self.repairs = MOST_DIAGNOSES  # Of unreadable lines.

    def review(self, start: State) -> Iterator[Judged]:
        """Not counting a step that is announced and not carried out."""
        state, ended, stages = start, False, self.reading.stages
        for number, stage in enumerate(stages):
            if ended and not stage.fault:
                yield Judged(stage.line, state, None, mistake=Mistake("after-end", stage.line))
                return
            if stage.fault:
                judged = self.unreadable(
                    None if ended else state, state, stage, stages[number + 1 :]
                )
            elif stage.fails:
                judged = self.failure(state, stage)
            elif stage.state is None and not self.calculus.by_disagreement:
                return
            else:
                judged = self.step(state, stage, stages[number + 1 :])
                above = stages[number - 1] if number else self.reading.opening
                if stage.lacks_its_row and above.state and not judged.mistake:
                    continue
            yield judged
            state = judged.after or state
            ended = judged.after is None and (ended or judged.step is not None)

    def unreadable(
        self, after: State | None, before: State, stage: Stage, later: Sequence[Stage]
    ) -> Judged:
        """The next line is right if it is right after some step that this one may have been."""
        assert stage.fault is not None
        following = later[0].state if later else None
        self.repairs -= 1
        is_repaired = after and self.repairs >= 0
        if is_repaired and not (following and any(steps_giving(before, following, self.calculus))):
            for step in list(advancing_steps(before, self.calculus))[:20]:
                if not following or any(steps_giving(outcome(step), following, self.calculus)):
                    after = outcome(step)
                    break
        mistake = Mistake("unreadable", stage.fault.line, {"why": stage.fault.complaint})
        return Judged(stage.fault.line, before, after, mistake=mistake)

    def failure(self, before: State, stage: Stage) -> Judged:
        line = stage.failures[0].line
        if not (failing := list(self.calculus.moves(before, FAILING))):
            mistake = self.placed_elsewhere(Mistake("early-failure", line), before, None)
            return Judged(line, before, None, mistake=mistake)
        step, objection = _least_objected(
            [(s, failure_objections(stage, s, failing, self.calculus)) for s in failing]
        )
        return Judged(line, before, None, step, objection and Mistake(*objection))

    def step(self, before: State, stage: Stage, later: Sequence[Stage] = ()) -> Judged:
        written, calculus = stage.state, self.calculus
        steps = (
            self.unwritten_steps(before, later)
            if written is None
            else steps_giving(before, written, calculus)
        )
        tried = self.tried(stage, ((step,) for step in steps))
        may_repeat = self.repeat and self.diagnoses > -MOST_DIAGNOSES
        if written and may_repeat and not any(objection is None for _, objection in tried):
            tried += self.tried(stage, runs_giving(before, written, calculus))
        if not tried or (
            written is None
            and all(objection for _, objection in tried)
            and self.bound(before, stage)
        ):
            return self.slip(before, stage)
        run, objection = _least_objected(tried)
        after = outcome(run[-1])
        if written is not None:
            after = State(written.equations, written.solved or after.solved)
        if objection and objection[0] == "missing-rule" and stage.stray:
            objection = ("unreadable", stage.stray.line, {"why": stage.stray.complaint})
        if (
            not objection
            and stage.disagreement
            and not is_disagreement(stage.disagreement, after, calculus)
        ):
            objection = ("wrong-disagreement", stage.disagreement.line, {})
        mistake = objection and Mistake(*objection)
        if mistake and mistake.code in ON_THE_STEP:
            mistake = replace(mistake, scene=Scene(calculus, before, after, run[0]))
        return Judged(stage.line, before, after, run[-1], mistake)

    def tried(self, stage: Stage, runs: Iterable[Run]) -> list[tuple[Run, Objection | None]]:
        """Up to the first that fits all that is written beside the step."""
        found = []
        for run in runs:
            found.append((run, objections(stage, run, self.calculus)))
            if found[-1][1] is None:
                break
        return found

    def unwritten_steps(self, before: State, later: Sequence[Stage]) -> list[Step]:
        """Between two variables, the one that was bound is the one that is not seen again."""
        claims = (stage.disagreement for stage in later)
        seen = set(subterms(term for c in claims if c and c.maths for term in c.maths.terms))
        steps = advancing_steps(before, self.calculus)
        return sorted(steps, key=lambda step: outcome(step).solved[-1][0] in seen)

    def bound(self, before: State, stage: Stage) -> tuple[Equation, ...]:
        """The bindings that a stage adds."""
        pairs = [binding[:2] for claim in stage.substitutions for binding in claim.bindings]
        known = {x for x, _ in before.solved}
        listed: list[tuple[Term, Term]] = [*(stage.state.solved if stage.state else ()), *pairs]
        return tuple(dict.fromkeys((x, t) for x, t in listed if x not in known))

    def slip(self, before: State, stage: Stage) -> Judged:
        calculus, bound = self.calculus, self.bound(before, stage)
        sigma = Substitution((x, t) for x, t in bound if isinstance(x, Var))
        written = stage.state or State(instances(sigma, before.equations))
        rules = frozenset().union(*(claim.rules for claim in (*stage.rules, *stage.failures)))
        code, values = "illegal-step", dict[str, object]()
        self.diagnoses -= 1
        if self.diagnoses >= 0:
            code, values = diagnose(Slip(calculus, before, written, bound, rules))
        if code == "illegal-step" and stage.state is None:
            code = "wrong-binding"
        elif (
            code == "illegal-step"
            and rules
            and not any(s.rule in rules for s in calculus.moves(before))
        ):
            code = "rule-not-applicable"
        blames_label = code in ("constant-bound", "occurs-skipped", "not-leftmost", "wrong-binding")
        is_on_label = (blames_label and calculus.by_disagreement) or code == "rule-not-applicable"
        line = stage.label_line if is_on_label else stage.line
        mistake = Mistake(code, line, values, scene=Scene(calculus, before, written))
        mistake = self.placed_elsewhere(mistake, before, written)
        if calculus.solved == "noted":
            solved = (*instances(sigma, before.solved), *sigma.items())
            written = State(
                written.equations, () if exceeds(sides(solved), LARGEST_SIGMA) else solved
            )
        return Judged(stage.line, before, written, mistake=mistake)

    def placed_elsewhere(self, mistake: Mistake, before: State, written: State | None) -> Mistake:
        """Say so if another calculus allows the line: the student may have read another book."""
        own = self.calculus
        if self.diagnoses < 0 or own.by_disagreement or len(before.equations) > 20:
            return mistake
        is_curried = any(term.symbol == APPLY for term in sides(before.equations))
        for other in CALCULI.values():
            is_apt = other.curried == is_curried and not other.by_disagreement
            if is_apt and other.name != own.name and _allows(other, before, written):
                return replace(mistake, legal_in=(other.name, own.name))
        return mistake


def _allows(calculus: Calculus, before: State, written: State | None) -> bool:
    if written is None:
        return any(calculus.moves(before, FAILING))
    if calculus.solved == "inside":
        before, written = (State(each.equations + each.solved) for each in (before, written))
    elif calculus.solved == "noted" and written.solved:
        return False
    return any(steps_giving(before, written, calculus))


def _least_objected(
    tried: Sequence[tuple[Taken, Objection | None]],
) -> tuple[Taken, Objection | None]:
    """One with no objection or, failing that, with the pettiest."""
    return min(tried, key=lambda pair: (1 + ("rule" in pair[1][0])) if pair[1] else 0)
