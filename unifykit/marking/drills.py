"""Which fresh exercises practise which mistake."""

from contextlib import suppress
from typing import NamedTuple

from unifykit.calculi.rules import Calculus
from unifykit.marking.dealing import Dealer
from unifykit.marking.exercise import Exercise, ExerciseError, fields_for
from unifykit.marking.makers import MAKERS, Givens
from unifykit.notation.dialects import Dialect

THEMED = ("mgu", "derivation")  # The kinds that offer a choice of themes.
MOST_DRAWS = 3_000

# A mistake in a line of a derivation, and the problems that invite it.
THEME_OF_STEP = {
    "early-failure": "deceptive",
    "occurs-skipped": "cycle",
    "clash-decomposed": "heads",
    **dict.fromkeys(("wrong-reason", "after-end"), "failure"),
    **dict.fromkeys(("solved-not-updated", "wrong-conclusion"), "carry-back"),
    **dict.fromkeys(("not-applied", "partly-applied"), "repeated"),
    **dict.fromkeys(("reversed", "constant-bound"), "turned"),
    **dict.fromkeys(("wrong-rule", "missing-rule", "rule-not-applicable"), "rules"),
    **dict.fromkeys(("two-steps", "dropped", "mispaired", "curried-split"), "nested"),
    **dict.fromkeys(("wrong-operand", "wrong-disagreement", "illegal-step", "turned"), "nested"),
    **dict.fromkeys(("not-leftmost", "wrong-binding", "no-progress", "bare-conclusion"), "success"),
}
THEME_OF_MISTAKE = THEME_OF_STEP | {
    **dict.fromkeys(("not-unifiable", "is-unifiable"), "deceptive"),
    "no-evidence": "failure",
    "triangular": "carry-back",
    "not-unifier": "repeated",
    "not-general": "free",
    "wrong-working": "success",
    "idle-binding": "idle",
}


class Drill(NamedTuple):
    """With no theme there is a mixture. The last two are as in the exercise that led here."""

    kind: str = "mgu"
    theme: str | None = None
    measure: str | None = None
    evidence: bool = False


def drill_for(exercise: Exercise, mistake: str) -> Drill:
    """A mistake is practised in the kind of exercise in which it was made."""
    kind, theme = exercise.kind, THEME_OF_MISTAKE.get(mistake)
    if kind == "counterexample" and mistake in THEME_OF_STEP:  # The measure had no part in it.
        return Drill("derivation", theme)
    return Drill(kind, theme, exercise.fields.get("measure"), exercise.evidence)


def kinds_in(dialect: Dialect) -> list[str]:
    """A curried term has no prefix form."""
    return [kind for kind in MAKERS if not (dialect.curried and kind in ("prefix", "bracket"))]


def fresh_exercise(
    drill: Drill, dialect: Dialect, calculus: Calculus, level: int, seed: str
) -> Exercise:
    """The same arguments give the same exercise."""
    dealer = Dealer(dialect, calculus, level, drill.theme, drill.measure, seed)
    while dealer.draws < MOST_DRAWS:
        dealer.draws += 1
        for givens in MAKERS[drill.kind](dealer):
            with suppress(ExerciseError):  # The kind has the last word on what can be asked.
                return exercise_with(drill.kind, givens, dialect, calculus, drill.evidence)
    raise ExerciseError(dialect.say("widget.practice.none"))


def exercise_with(
    kind: str, givens: Givens, dialect: Dialect, calculus: Calculus, evidence: bool = False
) -> Exercise:
    fields = {
        key: each if isinstance(each, str) else dialect.show(each) for key, each in givens.items()
    }
    fields |= {"calculus": calculus.name} | fields_for(dialect)
    return Exercise(kind, kind, fields, dialect.reference, dialect.language, evidence=evidence)
