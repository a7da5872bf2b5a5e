"""Marking a whole derivation: its steps, then its conclusion."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from unifykit.calculi.robinson import first_disagreement, is_on_a_set
from unifykit.calculi.rules import Bind, Calculus, State
from unifykit.marking.comparing import as_set
from unifykit.marking.labels import heads_and_all, is_disagreement
from unifykit.marking.progress import progress
from unifykit.marking.reasons import ARTICLES
from unifykit.marking.review import Judge, Judged, Mistake
from unifykit.marking.unifiers import Claim, claim_of, judge_claim
from unifykit.marking.verdicts import Verdict, correct
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.stages import Reading, Stage
from unifykit.notation.reading.values import Maths
from unifykit.problems import Equation, Failure, Problem, instances, sides
from unifykit.terms import Term, subterms

CONCLUSION = 0.1  # Its share of the marks.
COMPARED = 12  # The stages on which two readings are compared.


def best_attempt(problem: Problem, dialect: Conventions, readings: Iterable[Reading]) -> "Attempt":
    """The reading that serves the student best."""
    tried: list[tuple[int, Reading]] = []
    for reading in _with_pairs(readings):
        sketch = Attempt(problem, dialect, reading, explains=False)
        slips = sum(step.mistake is not None for step in islice(sketch.review(), COMPARED))
        if not slips and not sketch.mistakes:
            return sketch
        leaves_label = bool(tried) and any(s.rules and not s.state for s in reading.stages[-1:])
        slips += leaves_label
        tried.append((2 * slips + (bool(slips) or sketch.slips > 0), reading))
    return Attempt(problem, dialect, min(tried, key=lambda pair: pair[0])[1])


def _with_pairs(readings: Iterable[Reading]) -> Iterator[Reading]:
    """A set may also be unified two expressions at a time, as A | B columns show."""
    for reading in readings:
        yield reading
        if is_on_a_set(reading.calculus) and not reading.has_sets:
            yield replace(reading, calculus=replace(reading.calculus, places=first_disagreement))


class Attempt:
    """One reading of a student's derivation."""

    def __init__(
        self, problem: Problem, dialect: Conventions, reading: Reading, explains: bool = True
    ) -> None:
        self.problem, self.dialect, self.reading = problem, dialect, reading
        self.calculus: Calculus = reading.calculus
        self.start = State(tuple(problem))
        self._judged: list[Judged] = []
        self._judging = Judge(reading, dialect.repeat, explains).review(self.start)

    def review(self) -> Iterator[Judged]:
        yield from self._judged[:]
        for judged in self._judging:
            self._judged.append(judged)
            yield judged

    @cached_property
    def steps(self) -> list[Judged]:
        return list(self.review())

    @cached_property
    def end(self) -> State | None:
        """Where the student stopped; None is failure."""
        return self.steps[-1].after if self.steps else self.start

    @cached_property
    def is_finished(self) -> bool:
        end = self.end
        return end is None or not self.calculus.next_step(as_set(end, self.calculus))

    @cached_property
    def claim(self) -> Claim | None:
        """The stated result. None if there is none, or if it binds what cannot be bound."""
        result = self.reading.result
        return claim_of(result.maths, self.dialect) if result and result.maths else None

    @cached_property
    def is_bare(self) -> bool:
        """Whether there is only a conclusion. Naming the one rule that fails at once is more."""
        stages, opening = self.reading.stages, self.reading.opening
        if opening.state or opening.disagreement or not all(map(_is_only_failure, stages)):
            return False
        if not stages:
            return not (self.reading.result and self.is_finished)
        needs_name = "clash" not in self.calculus.unnamed or not self.dialect.named_steps
        first, *others = stages[0].failures
        is_named = stages[0].reasons or (first.rules and others and others[0].line == first.line)
        return not (stages[0].operands or (is_named and needs_name))

    @cached_property
    def mistakes(self) -> list[Mistake]:
        last_line = self.reading.last_line
        if self.is_bare:
            says_anything = self.reading.result or self.reading.stages
            return [Mistake("bare-conclusion" if says_anything else "unfinished", last_line)]
        found = [step.mistake for step in self.steps if step.mistake]
        found = sorted([*found, *self.side_mistakes], key=lambda mistake: mistake.line)
        if not self.is_finished:
            return [*found, Mistake("unfinished", last_line)]
        return found if self.concludes else [*found, self.bad_conclusion()]

    @cached_property
    def slips(self) -> int:
        return sum(step.mistake is not None for step in self.steps) + len(self.side_mistakes)

    @cached_property
    def side_mistakes(self) -> list[Mistake]:
        """What is wrong outside the steps: in the opening, in a remark, or after the last line."""
        reading, found = self.reading, []
        if (said := reading.opening.disagreement) and not is_disagreement(
            said, self.start, self.calculus
        ):
            found.append(Mistake("wrong-disagreement", said.line))
        if len(self.steps) < len(reading.stages) and self.end and self.is_finished:
            found.append(Mistake("rule-not-applicable", reading.stages[-1].label_line))
        for remark in reading.remarks:
            if remark.kind == "slip" or (remark.maths and not self.comes_up(remark.maths)):
                found.append(Mistake("wrong-working", remark.line))
        for claim in (claim for stage in reading.stages for claim in stage.substitutions):
            if any(
                (b.left, value) not in self.bindings for b in claim.bindings for value in b.updates
            ):
                found.append(Mistake("wrong-binding", claim.line))  # x ↦ f(y) ↦ f(a)
        wrong_lines = {step.mistake.line for step in self.steps if step.mistake}
        return list({m.line: m for m in found if m.line not in wrong_lines}.values())

    @cached_property
    def states(self) -> list[State]:
        states = [self.start, *(step.after for step in self.steps if step.after)]
        unified = instances(self.calculus.unifier(states[-1]), self.problem)
        return [*states, State(unified)]

    @cached_property
    def bindings(self) -> set[Equation]:
        """With the one that a failure refuses."""
        effects = [s.step.effect for s in self.steps if s.step]
        found: set[Equation] = {
            (bind.variable, bind.term) for bind in effects if isinstance(bind, Bind)
        }
        found |= {(each.left, each.right) for each in effects if isinstance(each, Failure)}
        final = self.calculus.unifier(self.states[-2]).items()
        return found | {pair for state in self.states for pair in state.solved} | set(final)

    @cached_property
    def terms(self) -> set[Term]:
        pairs = (pair for state in self.states for pair in state.equations + state.solved)
        return heads_and_all(list(subterms(sides(pairs))))

    def comes_up(self, maths: Maths) -> bool:
        """Whether mathematics that is only mentioned is some of the derivation's own."""
        if maths.shape == "bindings":
            return all(binding[:2] in self.bindings for binding in maths.relations)
        pairs = {frozenset(e) for state in self.states for e in state.equations + state.solved}
        pairs |= {frozenset(p[1:]) for state in self.states for p in self.calculus.places(state)}
        is_article = len(maths.terms) == 1 and maths.terms[0].symbol.lower() in ARTICLES
        return (is_article or set(maths.terms) <= self.terms) and all(
            frozenset((s, t)) in pairs or (s is t and s in self.terms) for s, t in maths.equations
        )

    @cached_property
    def concludes(self) -> bool:
        """Whether the result is stated and follows from the last line."""
        if self.end is None or (self.reading.result and self.claim is None):
            return self.reading.result is None
        unifier = self.calculus.unifier(as_set(self.end, self.calculus))
        if self.claim is None and any(stage.lacks_its_row for stage in self.reading.stages[-1:]):
            return False
        if self.claim is None:
            return self.calculus.solved != "noted" or self.binding_column() == dict(unifier)
        if self.claim.written == unifier:
            return True
        follows = judge_claim(Problem(list(unifier.items())), self.claim, self.dialect).score == 1
        return follows or self.is_right

    def binding_column(self) -> dict[Term, Term]:
        claims = (claim for stage in self.reading.stages for claim in stage.substitutions)
        return {b.left: (b.right, *b.updates)[-1] for claim in claims for b in claim.bindings}

    @cached_property
    def is_right(self) -> bool:
        """Whether the stated result is true of the problem, however it was reached."""
        claim, reading = self.claim, self.reading
        shows_state = any(stage.state for stage in (reading.opening, *reading.stages))
        if not reading.result and any(stage.fault for stage in reading.stages[-1:]):
            return False  # The end was only guessed at.
        if not reading.result and self.end is None:
            claim = Claim()
        elif (
            not reading.result and self.end and shows_state and self.is_finished and self.concludes
        ):
            claim = Claim(self.calculus.unifier(self.end))
        return claim is not None and judge_claim(self.problem, claim, self.dialect).score == 1

    def bad_conclusion(self) -> Mistake:
        line = self.reading.last_line
        if self.claim is None:
            return Mistake("wrong-conclusion" if self.reading.result else "no-conclusion", line)
        judged = judge_claim(self.problem, self.claim, self.dialect)
        if judged.code in ("reversed", "triangular"):
            return Mistake(f"{judged.code}_conclusion", line, {"why": judged.message})
        return Mistake("wrong-conclusion", line)

    def verdict(self) -> Verdict:
        if not self.mistakes:
            return correct(self.dialect)
        verdict = self.mistakes[0].verdict(self.dialect, self.score())
        # Not being finished yet is no further error to one who is still writing.
        if further := sum(mistake.code != "unfinished" for mistake in self.mistakes[1:]):
            more = self.dialect.say("step.more", count=further)
            return replace(verdict, message=f"{verdict.message} {more}")
        return verdict

    def score(self) -> float:
        """Always below 1, since there is a mistake."""
        if self.is_bare:
            return CONCLUSION * self.is_right
        slips = self.slips
        covered, length = progress(self.start, self.steps, self.calculus)
        share = max(0, min(covered, length - slips)) / length if length else 0.0
        follows = self.is_finished and self.concludes
        follows_honestly = follows and covered > 0 and covered + slips >= length
        is_only_fault = self.is_finished and not follows and not slips
        earns_conclusion = follows_honestly or (self.is_right and not is_only_fault)
        return round((1 - CONCLUSION) * share + CONCLUSION * earns_conclusion, 4)


def _is_only_failure(stage: Stage) -> bool:
    return stage.fails and not stage.fault
