"""The key `variants`, and the numbered keys with which a teacher lists their own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from autograder.sheets.blocks import Block
from unifykit.marking.exercise import COMMON_FIELDS, Exercise, ExerciseError, Sheet
from unifykit.marking.identity import Variants
from unifykit.marking.variants.copying import copied_share
from unifykit.marking.variants.posing import posed
from unifykit.marking.variants.search import (
    MOST_VARIANTS,
    Fields,
    can_vary,
    find_variants,
    repeats_shapes,
    template,
)

NUMBERED_KEY = re.compile(r"(.+)-([0-9]{1,3})")
EASILY_COPIED = 0.25  # Of an exercise's points.


def how_many(block: Block, default: int = 0) -> int:
    text = block.values.get("variants", str(default))
    if not re.fullmatch("[0-9]{1,3}", text) or int(text) > MOST_VARIANTS:
        raise block.error(
            "variants", f"`variants` must be a number up to {MOST_VARIANTS}, not `{text}`."
        )
    return int(text)


def varied(exercise: Exercise, block: Block, usual: int, earlier: Sequence[Exercise]) -> Exercise:
    """`usual` is the header's number. `earlier` are the exercises issued so far, latest first."""
    same = next((e for e in earlier if e.variants and _has_problem_of(exercise, e)), None)
    before = same or next((e for e in earlier if e.variants and e.name == exercise.name), None)
    seed = before.variants.seed if before and before.variants else exercise.name
    if listed := _listed(exercise, block):
        return replace(exercise, variants=Variants(seed, ({}, *_pinned(exercise, listed))))
    if (wanted := how_many(block, usual)) < 2:
        return exercise
    if not can_vary(exercise := posed(exercise)):
        if "variants" in block.values:
            raise block.error("variants", "this exercise has no problem or term to vary.")
        return exercise
    # Another release of the kit may find others, and students may be at work on these.
    kept = same.variants.fields if same and same.variants else ()
    found = _pinned(exercise, find_variants(exercise, wanted, kept if all(kept) else ()))
    if len(found) < 2:
        raise block.error(
            "variants", "no problem like this one was found. List some, or write `variants: 0`."
        )
    return replace(exercise, variants=Variants(seed, tuple(found)))


def variant_notes(sheet: Sheet) -> Iterator[str]:
    """What a teacher should know of the variants before releasing them."""
    varying = [each for each in sheet.exercises if each.variants]
    if not varying:
        return
    counts = {each.name: len(each.variants.fields) for each in varying if each.variants}
    for number in sorted(set(counts.values()), reverse=True):
        yield f"With {number} variants: {', '.join(n for n in counts if counts[n] == number)}."
    if fixed := [e.name for e in sheet.exercises if not (e.variants or e.is_id)]:
        yield f"The same for everyone: {', '.join(fixed)}."
    if supported := [each.name for each in varying if _has_optional_problem(each)]:
        yield f"Asked on a problem of each student's own: {', '.join(supported)}."
    if renamed := [each.name for each in varying if repeats_shapes(each)]:
        yield f"Some variants differ only in their names: {', '.join(renamed)}."
    yield _copying_note(sheet)
    yield f"To read them all: unifykit-course variants {sheet.name}"


def listing(sheet: Sheet, student: str = "") -> Iterator[str]:
    if not any(exercise.variants for exercise in sheet.exercises):
        yield f"`{sheet.name}` has no variants."
    for exercise in (each for each in sheet.exercises if each.variants):
        own = exercise.for_student(student)
        for number, variant in enumerate(exercise.each_variant(), 1):
            if own.variants or variant == own:
                yield f"{exercise.name}, variant {number}"
                for key, text in (*variant.fields.items(), ("answer", variant.model())):
                    yield f"  {key}: " + text.replace("\n", "\n    ")


def _has_problem_of(exercise: Exercise, earlier: Exercise) -> bool:
    """Whatever the kit added to either for the sake of variants does not count."""
    if (exercise.kind, exercise.dialect) != (earlier.kind, earlier.dialect):
        return False
    own, theirs = exercise.task.stored_fields(), earlier.task.stored_fields()
    added = {"evidence"} | ({"problem"} - own.keys())
    return all(own.get(key) == theirs.get(key) for key in {*own, *theirs} - added)


def _has_optional_problem(exercise: Exercise) -> bool:
    return "problem" in exercise.task.optional and "problem" in exercise.fields


def _copying_note(sheet: Sheet) -> str:
    marked = [each for each in sheet.exercises if each.points]
    shares = {each.name: copied_share(each) for each in marked}
    earned = {each.name: each.points * shares[each.name] for each in marked}
    share = sum(earned.values()) / (sum(each.points for each in marked) or 1)
    note = f"Copying another student's answers earns about {share:.0%} of the automatic points"
    worst = sorted((n for n in shares if shares[n] > EASILY_COPIED), key=lambda n: -earned[n])
    named = ", ".join(f"{name} ({shares[name]:.0%})" for name in worst)
    return f"{note}; most on {named}." if worst else f"{note}."


def _pinned(exercise: Exercise, variants: list[Fields]) -> list[Fields]:
    """With whatever the kit makes up for each, such as a derivation with a slip."""
    base, pinned = template(exercise), list[Fields]()
    for fields in variants:
        stored = base.with_fields(fields).task.stored_fields()
        pinned.append(
            {k: text for k, text in stored.items() if k in fields or k not in base.fields}
        )
    return pinned


def _listed(exercise: Exercise, block: Block) -> list[Fields]:
    """Lines under `variants` replace the kind's first key; `problem-2` is variant 2's `problem`."""
    numbered: dict[int, dict[str, str]] = {}
    for key, value in block.values.items():
        if found := NUMBERED_KEY.fullmatch(key):
            if found[1] in COMMON_FIELDS or int(found[2]) < 2:
                raise block.error(
                    key, "number a variant from 2, and vary only the kind's own keys."
                )
            numbered.setdefault(int(found[2]), {})[found[1]] = value
    if numbered and "variants" in block.values:
        raise block.error("variants", "give either `variants` or numbered keys, not both.")
    for number, fields in numbered.items():
        _read(exercise, fields, block, f"-{number}")
    if re.fullmatch(r"[-+\w.]*", lines := block.values.get("variants", "")):  # It is a number.
        return [numbered[number] for number in sorted(numbered)]
    key = _key_of_lines(exercise, block)
    return [_read(exercise, {key: line}, block, "") for line in lines.splitlines()]


def _key_of_lines(exercise: Exercise, block: Block) -> str:
    key = "problem" if "problem" in exercise.fields else exercise.task.required[0]
    if "\n" in exercise.fields[key]:
        raise block.error("variants", f"`{key}` has several lines, so list them as `{key}-2`.")
    return key


def _read(exercise: Exercise, fields: Fields, block: Block, ending: str) -> Fields:
    try:
        template(exercise).with_fields(fields)
    except ExerciseError as error:
        key = error.field if error.field in fields else next(iter(fields))
        if ending:
            raise block.error(f"{key}{ending}", str(error)) from error
        raise block.error("variants", f"in `{fields[key or '']}`: {error}") from error
    return fields
