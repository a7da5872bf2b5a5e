"""The keys, of a header or an exercise, that keep graded work from answering itself."""

from dataclasses import replace

from autograder.sheets.blocks import Block
from unifykit.marking.disclosure import FEEDBACK, HINTS, Policy
from unifykit.marking.exercise import Exercise

_CHOICES = {"feedback": FEEDBACK, "hints": HINTS, "evidence": ("yes", "no")}
GRADING_KEYS = tuple(_CHOICES)


def grading_keys(block: Block) -> dict[str, str]:
    return {key: block.choice(key, _CHOICES[key], "") for key in _CHOICES if key in block.values}


def graded(exercise: Exercise, keys: dict[str, str], varies: bool = False) -> Exercise:
    """All variants fail if one does, so there the bare word could be passed round the class."""
    policy = Policy.graded(keys.get("feedback", "full"), keys.get("hints"))
    asks_cause = keys.get("evidence", "yes" if varies else "no") == "yes"
    if asks_cause and varies and exercise.kind == "witness":
        exercise = exercise.with_fields({"evidence": "yes"})
    evidence = asks_cause and exercise.kind in ("mgu", "derivation")
    return replace(exercise, policy=policy, evidence=evidence)
