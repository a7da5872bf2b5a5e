"""Each named mistake is made on the problems that its link leads to, and the marker names it."""

import re
from dataclasses import replace
from html import unescape
from itertools import combinations

import pytest

import unifykit as uk
from unifykit.calculi.rules import State
from unifykit.formulas import resolve
from unifykit.marking.drills import THEME_OF_MISTAKE, Drill, fresh_exercise
from unifykit.marking.exercise import Exercise
from unifykit.marking.kinds import KINDS
from unifykit.marking.makers import MAKERS
from unifykit.marking.mistakes import spine
from unifykit.marking.slips import SLIPS, solve, written_out
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import catalogue
from unifykit.notation.writing.tables import rows, state_cells, text_table
from unifykit.notation.writing.writer import Writer
from unifykit.terms import variables
from unifykit.widgets.practice_links import UNNAMED, practice_link, window_for

EN = uk.dialect("en")
A = uk.Fn("a")


def show(thing):
    return EN.show(thing)


def listed(terms):
    return ", ".join(map(show, terms))


def always(*answers):
    return lambda task: answers


def as_first_made(task):
    steps = uk.derive(task.problem).steps
    yield show(uk.Substitution(s.after.solved[-1] for s in steps if s.action == "eliminate"))


def too_special(task):
    mgu = uk.unify(task.problem)
    yield show(mgu.then(uk.Substitution((x, A) for x in task.problem.variables if x not in mgu)))


def slashed_backwards(task):
    yield ", ".join(f"{x}/{show(t)}" for x, t in uk.unify(task.problem).items()).join("{}")


def one_left(task):
    for x in map(show, task.sigma):
        spared = EN.term(show(task.term).replace(x, "w", 1))
        yield show(task.sigma(spared)).replace("w", x)


def with_idle(task):
    idle = [(x, x) for x, t in task.first.items() if task.second(t) is x]
    yield Writer(EN).bindings([*task.expected.items(), *idle])


def every_step(task):
    for step in task.calculus.moves(task.start):
        yield text_table(rows(task.start, [step], task.calculus, Writer(EN)))


def slipping(name):
    return lambda t: [
        written_out(t.problem, solve(t.problem, t.calculus, slip=SLIPS[name]), t.calculus)
    ]


def line_by_line(change):
    """The model with one line changed, for each line after the problem's."""

    def answers(task):
        lines = task.model().splitlines()
        for n in range(1, len(lines)):
            yield "\n".join([*lines[:n], *change(lines[n]), *lines[n + 1 :]])

    return answers


def replacing(pattern, new):
    return line_by_line(lambda line: [re.sub(pattern, new, line, count=1)])


def miscopying(wrong_states):
    """The solution up to a step, for each state that may be written in place of its result."""

    def answers(task):
        steps, _ = solve(task.problem, task.calculus)
        for n, step in enumerate(steps):
            table = rows(task.start, steps[: n + 1], task.calculus, Writer(EN))
            for state in wrong_states(step):
                last = [table[-1][0], *state_cells(state, task.calculus, Writer(EN), None)]
                yield text_table([*table[:-1], last])

    return answers


def term_bound(step):
    others = tuple(each for each in step.before.equations if each != step.equation)
    yield State(others, (*step.before.solved, step.equation))


def one_turned(step):
    for pair in step.after.equations:
        turned = tuple(each[::-1] if each == pair else each for each in step.after.equations)
        yield State(turned, step.after.solved)


def one_replaced(step):
    if step.action == "eliminate":
        x, term = map(show, step.equation)
        others = uk.Problem([each for each in step.before.equations if each != step.equation])
        if x in show(others):
            yield State(tuple(EN.problem(show(others).replace(x, term, 1))), step.after.solved)


def split_at_once(task):
    step = task.calculus.next_step(task.start)
    left, right = (spine(side)[1] for side in step.equation)
    split = replace(step, effect=replace(step.effect, equations=(*zip(left, right, strict=True),)))
    yield text_table(
        rows(State(step.before.equations), [split], task.calculus, Writer(task.dialect))
    )


def with_first_set(task):
    ((s, t),) = task.problem
    yield f"D = {{{task.dialect.show(s)}, {task.dialect.show(t)}}}\n{task.model()}"


def ending_in(text):
    return lambda task: ["\n".join([*task.model().splitlines()[:-1], text])]


EVERY_LINE = [f"line {line}, M{label}" for line in range(1, 16) for label in (1, 2)]
EVERY_PAIR = ", ".join(f"{i}-{j}" for i, j in combinations(range(1, 5), 2))
ON_EQUATIONS = ("occurs-skipped", "solved-not-updated", "not-applied")
ON_EQUATIONS += ("clash-decomposed", "dropped", "mispaired", "early-failure")

# The mistake, the kind, the dialect, and the answers among which it is made.
CASES = [
    ("not-unifiable", "mgu", "en", always("{x -> a}")),
    ("is-unifiable", "mgu", "en", always("fail")),
    ("not-unifier", "mgu", "en", always("{}")),
    ("triangular", "mgu", "en", as_first_made),
    ("not-general", "mgu", "en", too_special),
    ("reversed", "mgu", "it", slashed_backwards),
    ("no-evidence", "mgu", "en", always("fail")),
    ("wrong-reason", "mgu", "en", always("fail: clash", "fail: occurs check")),
    ("wrong-working", "size", "en", lambda task: [f"1 + 1 = {task.model()}"]),
    ("most-general", "special-unifier", "en", lambda task: [show(task.mgu)]),
    ("wrong-term", "bracket", "en", always("a")),
    ("wrong-term", "prefix", "en", lambda task: [task.model().replace("x", "y"), "x"]),
    ("sequential", "apply", "en", lambda task: [show(task.sigma(task.expected))]),
    ("partly-applied", "apply", "en", one_left),
    ("wrong-order", "compose", "en", lambda task: [show(task.second.then(task.first))]),
    ("not-composed", "compose", "en", lambda t: [show(uk.Substitution({**t.second, **t.first}))]),
    ("wrong-composition", "compose", "en", always("{w -> a}")),
    ("idle-binding", "compose", "en", with_idle),
    ("witness-exists", "witness", "en", always("none")),
    ("wrong-witness", "witness", "en", always("{}")),
    ("wrong-choice", "classify", "en", always("mgu", "not a unifier")),
    ("wrong-choice", "clause", "en", always("goal", "definite clause")),
    ("extra-item", "pairs", "en", always(EVERY_PAIR)),
    ("extra-item", "substitutions", "en", always(*"123456")),
    ("extra-item", "free-variables", "en", lambda task: [listed(variables(task.formula))]),
    ("missing-item", "pairs", "en", lambda task: [task.model().partition(",")[0]]),
    ("missing-item", "variables", "en", lambda task: [show(task.expected[0])]),
    ("not-leftmost", "disagreement", "en", lambda task: map(listed, task.pairs)),
    ("symbols-only", "disagreement", "en", lambda t: [listed(spine(e)[0] for e in t.expected)]),
    ("wrong-disagreement", "disagreement", "en", always("{d, e}")),
    ("wrong-count", "size", "en", always("1")),
    ("wrong-count", "measure", "en", always("(0, 0, 0)")),
    ("wrong-effect", "effects", "en", always("Delete: <")),
    ("decreases", "counterexample", "en", every_step),
    ("other-state", "counterexample", "en", always("| d = d | {}\nDelete | {} | {}")),
    ("wrong-formula", "closed-form", "en", always("2^n")),
    ("not-renamed", "resolution", "en", lambda task: [listed(resolve(task.goal, task.clause))]),
    ("wrong-resolvent", "resolution", "en", always("fail")),
    ("wrong-line", "wrong-line", "en", always("line 1, M1")),
    ("misnamed", "wrong-line", "en", always(*EVERY_LINE)),
    ("wrong-filling", "holes", "en", always("?1 = w")),
    *((name, "derivation", "en", slipping(name)) for name in ON_EQUATIONS),
    ("not-leftmost", "derivation", "it", slipping("not-leftmost")),
    ("curried-split", "derivation", "fr", split_at_once),
    ("wrong-disagreement", "derivation", "it", with_first_set),
    ("wrong-binding", "derivation", "it", replacing("↦ .*", "↦ d")),
    ("constant-bound", "derivation", "en", miscopying(term_bound)),
    ("turned", "derivation", "en", miscopying(one_turned)),
    ("partly-applied", "derivation", "en", miscopying(one_replaced)),
    ("two-steps", "derivation", "en", line_by_line(lambda line: [])),
    ("no-progress", "derivation", "en", line_by_line(lambda line: [line, line])),
    ("illegal-step", "derivation", "en", replacing(r"\| ", "| d = e, ")),
    ("rule-not-applicable", "derivation", "en", replacing(r"^\w+ *\|", "Delete | d = e,")),
    ("wrong-rule", "derivation", "en", replacing("^Orient", "Eliminate")),
    ("missing-rule", "derivation", "en", replacing("^Orient", "")),
    ("wrong-operand", "derivation", "en", replacing("^Decompose", "Decompose (d = e)")),
    ("after-end", "derivation", "en", ending_in("Delete | {} | {}")),
    ("wrong-conclusion", "derivation", "en", ending_in("{x -> d}")),
    ("bare-conclusion", "derivation", "en", lambda task: task.model().splitlines()[-1:]),
]
# To answer every problem alike would be no practice, so these come among problems without them.
MIXED_IN = ("not-unifiable", "is-unifiable", "witness-exists", "early-failure")


def practice_on(mistake, exercise):
    link = practice_link(exercise, Verdict(mistake, 0.0, ""))
    practice = window_for(unescape(re.search('data-practice="(.*?)"', link)[1])).screen
    practice.seed = practice.number = 0
    return practice


def test_every_named_mistake_and_every_kind_has_practice():
    keys = (key.partition(".") for key in catalogue("en"))
    named = {code for table, _, code in keys if table == "mistake"} - {"correct", *UNNAMED}
    assert named == {case[0] for case in CASES} >= THEME_OF_MISTAKE.keys()
    assert MAKERS.keys() == KINDS.keys() == {case[1] for case in CASES}


@pytest.mark.parametrize(
    ("mistake", "kind", "name", "answers"), CASES, ids=[f"{c[0]} in {c[1]}" for c in CASES]
)
def test_a_link_leads_to_problems_on_which_its_mistake_can_be_made(mistake, kind, name, answers):
    dialect, drill = uk.dialect(name), Drill(kind, evidence=mistake == "no-evidence")
    practice = practice_on(mistake, fresh_exercise(drill, dialect, dialect.rules(), 1, ""))
    is_made = []
    for _ in range(8):
        practice.deal()
        verdicts = map(practice.exercise.check, answers(practice.exercise.task))
        is_made.append(any(verdict.code == mistake for verdict in verdicts))
    assert any(is_made) if mistake in MIXED_IN else all(is_made)


def test_practice_keeps_the_measure_unless_that_would_give_the_answer_away():
    def measures(kind, **fields):
        practice = practice_on("wrong-count", Exercise("e", kind, fields | {"measure": "R"}))
        return {practice.deal() or practice.exercise.fields["measure"] for _ in range(30)}

    assert measures("measure", problem="x = a") == {"R"}
    assert measures("effects") == {"variables", "symbols", "nF", "m"}


def test_a_slip_in_a_counterexample_is_practised_in_a_derivation():
    practice = practice_on("occurs-skipped", Exercise("e", "counterexample", {"measure": "nF"}))
    assert practice.drill == Drill("derivation", "cycle")
