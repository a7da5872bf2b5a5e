"""Gathering a derivation's claims into stages. Nothing here asks whether a step is legal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from unifykit.calculi.robinson import is_on_a_set
from unifykit.calculi.rules import Calculus, State, stands_alone
from unifykit.notation.reading.claims import FAILURES, Claim, of_a_set
from unifykit.notation.reading.stages import Reading, Stage
from unifykit.notation.reading.values import of_equations
from unifykit.notation.writing.layouts import layout_of
from unifykit.problems import sides
from unifykit.terms import Term, subterms


def gather(claims: Sequence[Claim], start: State | None, calculus: Calculus) -> Reading:
    """With no `start`, the first state is the student's own choice."""
    if calculus.by_disagreement:
        claims = list(_with_expressions_joined(claims, start, calculus))
    steps = [n for n, c in enumerate(claims) if c.kind in ("rule", *FAILURES, "disagreement")]
    last_step = max((n for n in steps if not claims[n].is_doubtful), default=-1)
    last_row = max((n for n, c in enumerate(claims) if c.state and not c.is_alone), default=-1)
    last_result = max((n for n, claim in enumerate(claims) if claim.is_result), default=-1)
    last_state = max((n for n, claim in enumerate(claims) if claim.state), default=-1)
    last_sequel = max(last_result, last_state) if calculus.by_disagreement else last_result
    gatherer = _Gatherer(start, calculus)
    for n, claim in enumerate(claims):
        is_late = gatherer.is_over or (n >= last_result if claim.is_result else n > last_row)
        if n > last_step and is_late and gatherer.is_result(claim, n < last_sequel):
            gatherer.conclude(claim)
        else:
            gatherer.take(claim)
    return gatherer.finished()


def _with_expressions_joined(
    claims: Sequence[Claim], start: State | None, calculus: Calculus
) -> Iterator[Claim]:
    """A and B may stand in two cells, or on two lines."""
    width = len(start.equations) + 1 if start and is_on_a_set(calculus) else 2
    waiting: list[Claim] = []
    last_row = 0  # The last line on which a table showed the expressions.
    for claim in [*claims, None]:
        if claim and claim.kind == "expression":
            is_new_row = len(waiting) > 1 and claim.line != waiting[-1].line and not claim.is_alone
        else:
            is_new_row = not claim or claim.kind not in ("mention", "slip", "stray")
        if waiting and (is_new_row or len(waiting) == width):
            joined = _joined(waiting, start, 0 < last_row < waiting[0].line and waiting[0].in_table)
            last_row = joined.line if joined.state and joined.in_table else last_row
            waiting = []
            yield joined
        if claim and claim.kind == "expression":
            waiting.append(claim)
        elif claim:
            yield claim


def _joined(singles: list[Claim], start: State | None, is_known: bool) -> Claim:
    first, terms = singles[0], tuple(claim.terms[0] for claim in singles)
    if first.maths is None or (len(terms) == 1 and (first.in_prose or not terms[0].args)):
        return replace(first, kind="mention")
    return of_a_set(first, replace(first.maths, terms=terms), start, is_known)


class _Gatherer:
    def __init__(self, start: State | None, calculus: Calculus) -> None:
        self.calculus, self.start = calculus, start
        self.needs_names = "delete" not in calculus.unnamed and not calculus.by_disagreement
        self.stage = Stage(0)
        self.reading = Reading(calculus, self.stage)
        self.state = self.earlier_state = start
        self.said: Claim | None = None  # What gave the last state.
        self.bound: set[Term] = set()
        self.has_binding = False  # Whether this stage has.
        self.strays: dict[int, Claim] = {}

    def open(self, line: int) -> Stage:
        self.stage, self.has_binding = Stage(line), False
        self.reading.stages.append(self.stage)
        return self.stage

    def this_or_next(self, line: int) -> Stage:
        return self.stage if self.is_waiting else self.open(line)

    @property
    def is_waiting(self) -> bool:
        """Whether a step has been announced, and its state is still to come."""
        stage = self.stage
        return bool(self.reading.stages) and not (stage.state or stage.failures or stage.fault)

    @property
    def is_over(self) -> bool:
        is_empty = self.state is not None and not self.state.equations and not self.is_waiting
        return bool(self.reading.result) or is_empty

    def take(self, claim: Claim) -> None:
        stage = self.stage
        match claim.kind:
            case "rule" | "reason" if claim.is_doubtful and self.is_over:
                pass  # "Check:" or "Substitution:" after the end.
            case "rule":
                if self.is_waiting and all(map(self.is_idle, stage.rules)):
                    stage.rules.clear()
                self.this_or_next(claim.line).rules.append(claim)
            case "reason" | "failure":
                joins = stage.fails or (self.is_waiting and stage.rules)
                (stage if joins else self.open(claim.line)).failures.append(claim)
            case "operand" | "disagreement" if stage.failures:
                stage.operands.append(claim)
            case "operand" if any(rule.line == claim.line for rule in stage.rules):
                stage.operands.append(claim)
            case "state" if claim.state is not None:
                self.take_state(claim, claim.state)
            case "substitution" if not stage.failures:
                self.take_substitution(claim)
            case "disagreement":
                self.take_disagreement(claim)
            case "fault" if not (stage.fault and stage.fault.line == claim.line):
                self.this_or_next(claim.line).fault = claim
                self.state = None
            case "stray":
                self.strays[claim.line] = claim
            case _:
                self.reading.remarks.append(claim)

    def is_idle(self, rule: Claim) -> bool:
        """Whether a rule's name that no state follows is a plain word, or retells the last step."""
        last = self.reading.stages[-2:-1]
        retells = any(
            rule.line == s.line and rule.rules in [c.rules for c in s.rules] for s in last
        )
        return rule.is_doubtful or (retells and rule.in_prose)

    def take_state(self, claim: Claim, state: State) -> None:
        stage, last = self.stage, self.state
        self.reading.has_sets |= claim.maths is not None
        is_aside = stage.fails or claim.beside_failure or claim.in_prose
        is_part = is_aside and last is not None and _is_part(state, last)
        quoted = _quoting(claim, state) if is_aside or self.reading.result else claim
        if self.start is None and self.reading.is_empty:
            self.settle(stage, claim)
        elif stage.fails and (is_part or state == State(())):
            stage.operands += [quoted] if is_part else []
        elif self.reading.result or (stage.fails and claim.in_prose and claim.line > stage.line):
            self.reading.remarks.append(quoted)
        elif stage.fails and claim.line == stage.label_line:
            self.settle(stage, claim)
        elif self.is_waiting and self.only_asks(state):
            self.reading.stages.pop()
            self.stage = self.reading.opening
            self.settle(self.stage, claim)
        elif self.is_waiting:
            self.settle(stage, claim)
        elif last is not None and self.is_same(state, last) and not stage.failures:
            stage.state, stage.line, self.state = state, stage.line or claim.line, state
        elif is_part and claim.beside_failure and not self.calculus.by_disagreement:
            self.open(claim.line).operands.append(quoted)
            self.stage.failures.append(Claim("failure", claim.line))
        elif is_part and claim.in_prose and self.needs_names:
            self.reading.remarks.append(quoted)
        elif self.said and stage.state and self.was_operand(self.said, stage.state, claim.line):
            stage.operands += (
                [] if self.calculus.by_disagreement else [_quoting(self.said, stage.state)]
            )
            self.state = self.earlier_state
            self.settle(stage, claim)
        else:
            self.settle(self.open(claim.line), claim)

    def settle(self, stage: Stage, claim: Claim) -> None:
        stage.state, stage.line, self.said = claim.state, claim.line, claim
        self.earlier_state, self.state = self.state, claim.state

    def only_asks(self, state: State) -> bool:
        """Whether the first "rule" is only the verb in "Solve f(x) = f(a)"."""
        is_verb = len(self.reading.stages) == 1 and any(c.is_doubtful for c in self.stage.rules)
        return is_verb and self.start is not None and self.is_same(state, self.start)

    def was_operand(self, said: Claim, state: State, line: int) -> bool:
        """Whether what followed the label was where the step starts, now that a state follows."""
        stage, earlier = self.stage, self.earlier_state
        if not (stage.rules or stage.substitutions) or stage.failures or earlier is None:
            return False
        if self.is_same(state, earlier):  # In Robinson's table, such a row is a step not taken.
            return not (self.calculus.by_disagreement and said.in_table and said.line < line)
        if not stage.rules or said.maths is None or len(state.equations) != 1:
            return False
        if not self.needs_names and (said.in_table or stage.operands or stage.substitutions):
            return False
        is_bare = not said.maths.is_set and said.line == stage.label_line
        # Where steps need no names, the next state may as well be the next step's.
        return (any if self.needs_names else all)([is_bare, _is_part(state, earlier)])

    def is_same(self, state: State, earlier: State) -> bool:
        if is_on_a_set(self.calculus):
            return set(sides(state.equations)) == set(sides(earlier.equations))
        if state == earlier or len(state.solved) != len(earlier.solved):
            return state == earlier
        one, other = (each.tally(self.calculus.symmetric) for each in (state, earlier))
        is_merged = not self.calculus.repeats and one.keys() == other.keys() and one <= other
        return (one == other or is_merged) and set(state.solved) == set(earlier.solved)

    def take_substitution(self, claim: Claim) -> None:
        """One that binds a new variable starts a step, unless this stage shows its effect."""
        stage = self.stage
        new = {b.left for b in claim.bindings if b.left is not b.right} - self.bound
        is_beside_rule = stage.rules and (
            self.is_waiting or claim.line in (stage.line, stage.label_line)
        )
        is_second = self.has_binding and self.calculus.by_disagreement
        is_due = not self.reading.stages or stage.fault or is_second
        if new and not is_beside_rule and (is_due or self.is_still_there(new)):
            stage = self.open(claim.line)
        stage.substitutions.append(claim)
        self.bound |= new
        self.has_binding |= bool(new)

    def is_still_there(self, variables: set[Term]) -> bool:
        state, disagreement = self.stage.state or State(()), self.stage.disagreement
        shown = [*sides(state.equations), *(disagreement.terms if disagreement else ())]
        if self.calculus.solved == "inside":
            variables = {x for x in variables if not stands_alone(x, state.equations)}
        return not variables.isdisjoint(subterms(shown))

    def take_disagreement(self, claim: Claim) -> None:
        """It may be said twice, or again in words: "so we put a for x"."""
        earlier, members = self.stage.disagreement, set(claim.terms)
        bound = [{b.left, b.right} for each in self.stage.substitutions for b in each.bindings]
        if not (
            (earlier and set(earlier.terms) == members) or (claim.in_prose and members in bound)
        ):
            (self.open(claim.line) if earlier else self.stage).disagreement = claim

    def is_result(self, claim: Claim, has_sequel: bool) -> bool:
        """Whether a claim that no step follows is the result."""
        maths, stage = claim.maths, self.stage
        if maths is None or maths.terms or claim.kind not in ("state", "substitution"):
            return False
        if not (claim.is_result or claim.is_alone or (self.is_over and claim.line > stage.line)):
            return False
        if claim.state is not None:
            is_titled = stage.rules and all(rule.is_doubtful for rule in stage.rules)
            is_awaited = self.is_waiting and not is_titled
            return maths.could_bind and not is_awaited and self.is_no_state(claim, claim.state)
        if (
            claim.is_result
            or stage.failures
            or not (self.calculus.by_disagreement or self.is_waiting)
        ):
            return True
        is_due = stage.disagreement or maths.name[1:].isdecimal() or has_sequel
        return not is_due or len({binding.left for binding in maths.relations} - self.bound) != 1

    def is_no_state(self, claim: Claim, state: State) -> bool:
        """Whether equations x = t come where no state can: at the end, under a table, or alone."""
        if claim.is_result or self.is_over:
            return True
        if self.stage.failures:
            return not (claim.in_prose or (self.state and _is_part(state, self.state)))
        if self.said and self.said.in_table:
            return True
        is_first = self.reading.is_empty and self.start and not self.is_same(state, self.start)
        return bool(is_first) and self.calculus.solved != "inside"

    def conclude(self, claim: Claim) -> None:
        """Bindings on successive lines are one result. Of two results, one is only mentioned."""
        earlier, maths = self.reading.result, claim.maths
        if earlier and earlier.maths and maths:
            if not (maths.bracket or earlier.maths.bracket or claim.is_result):
                claim = replace(earlier, maths=earlier.maths.followed_by(maths))
            else:
                if earlier.is_result and not claim.is_result:
                    claim, earlier = earlier, claim
                self.reading.remarks.append(earlier)
        self.reading.result = claim

    def finished(self) -> Reading:
        reading, last = self.reading, self.stage.disagreement
        if reading.result and last and last.terms:
            self.open(last.line)  # Its binding shows only in the result.
        label_first = layout_of(self.calculus).label_first
        if reading.stages and reading.opening.state is None:
            reading.stages[0].is_excused = not label_first
        for stage in reading.stages if self.needs_names else ():
            if not (stage.rules or stage.failures or stage.fault or stage.is_excused):
                stage.stray = self.strays.get(stage.line) or self.strays.get(stage.line - 1)
        return reading


def _is_part(part: State, whole: State) -> bool:
    is_among = part.tally(symmetric=True) <= whole.tally(symmetric=True)
    return bool(part.equations) and is_among and set(part.solved) <= set(whole.solved)


def _quoting(claim: Claim, state: State) -> Claim:
    is_plain = claim.maths and not claim.maths.is_substitution
    return claim if is_plain else replace(claim, maths=of_equations(state.equations, claim.line))
