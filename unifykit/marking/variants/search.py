"""Finding variants: a random walk from the teacher's exercise, among those that are like it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import accumulate
from operator import gt
from random import Random
from typing import NamedTuple

from unifykit.marking.exercise import Exercise, ExerciseError
from unifykit.marking.kinds.shapes import ChoiceKind
from unifykit.marking.kinds.unifying import Classify
from unifykit.marking.kinds.wrong_line import WrongLine
from unifykit.marking.variants.copying import Answer
from unifykit.marking.variants.edits import Editor
from unifykit.marking.variants.likeness import profile
from unifykit.marking.variants.trees import BAG, BINDING, FRAME, fields_of, tree_of, varying
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, Term, Var, count, exceeds, subterms, variables
from unifykit.unifier import unify

Fields = Mapping[str, str]

MOST_VARIANTS, LARGEST = 200, 200  # The second counts an exercise's symbols.
PATIENCE, PATIENCE_WITH_ANSWERS = 250, 12  # Fruitless tries, before less is asked.


class Demand(IntEnum):
    """A very small problem has few relatives, so the search settles for the next of these."""

    SAME_EFFORT = 0
    NEAR_EFFORT = 1
    SHAPE_AGAIN = 2  # Another variant renamed, though not the teacher's own problem.
    ANY_RENAMING = 3


class Proposal(NamedTuple):
    fields: Fields
    tree: Term
    answer: Answer


def can_vary(exercise: Exercise) -> bool:
    return bool(varying(exercise.fields))


def template(exercise: Exercise) -> Exercise:
    """A teacher's own wrong derivation fits no other problem, so only its mistake carries over."""
    if not isinstance(task := exercise.task, WrongLine) or "derivation" not in exercise.fields:
        return exercise
    fields = {key: text for key, text in exercise.fields.items() if key != "derivation"}
    return replace(exercise, fields=fields | {"mistake": task.flaw.name})


def find_variants(exercise: Exercise, wanted: int, kept: Sequence[Fields] = ()) -> list[Fields]:
    """Those that are `kept` come first. There may be fewer than `wanted`."""
    if len(kept) >= wanted:
        return list(kept[:wanted])
    exercise = template(exercise)
    search = _Search(exercise)
    for fields in kept:
        variant = exercise.with_fields(fields)
        search.take(Proposal(fields, tree_of(variant.task), Answer(variant)))
    for demand in Demand:
        search.run(wanted, demand)
    return search.found


def repeats_shapes(exercise: Exercise) -> bool:
    variants = exercise.each_variant()
    if not can_vary(exercise) or any(_is_large(variant) for variant in variants):
        return False
    return len({shape(tree_of(variant.task)) for variant in variants}) < len(variants)


def _is_large(exercise: Exercise) -> bool:
    return exceeds(exercise.task.terms(), 3 * LARGEST) or _size(tree_of(exercise.task)) > LARGEST


def shape(tree: Term) -> Hashable:
    """What is left when the names, and the order of lists, are forgotten."""
    names: dict[str, int] = {}

    def outline(term: Term) -> str:
        parts = [outline(arg) for arg in term.args]
        return f"{isinstance(term, Var)}{sorted(parts) if term.symbol == BAG else parts}"

    def nameless(term: Term) -> Hashable:
        args = sorted(term.args, key=outline) if term.symbol == BAG else term.args
        number = names.setdefault(term.symbol, len(names))
        return number, isinstance(term, Var), tuple(map(nameless, args))

    return nameless(tree)


class _Search:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        if _is_large(exercise):
            raise ExerciseError(
                "This exercise is too large to vary. List its variants.", "variants"
            )
        self.origin, self.profile = tree_of(exercise.task), profile(exercise.task)
        self.size, self.flaws = _size(self.origin), _untidiness(self.origin)
        self.own_shape = shape(self.origin)
        self.random = Random(f"{exercise.kind} {sorted(exercise.fields.items())}")
        self.editor = Editor(exercise.notation, self.random)
        self.length = len(str(Answer(exercise).parts))
        self.relatives = [self.origin]
        self.found: list[Fields] = []
        self.shapes = {self.own_shape}
        # A variant with another's answer is one to copy from, so an answer recurs only if it must.
        self.answers: list[Answer] = []
        self.most_alike = 1

    def run(self, wanted: int, demand: Demand) -> None:
        fruitless = crowded = 0
        while len(self.found) < wanted and fruitless < PATIENCE:
            fruitless += 1
            if not (proposed := self.propose(demand)):
                continue
            variant = proposed.answer.variant
            if self.is_crowded(proposed.answer):
                fruitless, crowded = 0, crowded + 1
                self.most_alike += crowded % PATIENCE_WITH_ANSWERS == 0
            elif variant.check(variant.model()).score == 1:
                self.take(proposed)
                fruitless = crowded = 0

    def is_crowded(self, answer: Answer) -> bool:
        shares = accumulate(map(answer.share_from, self.answers))
        return any(share >= self.most_alike for share in shares)

    def take(self, proposed: Proposal) -> None:
        self.found.append(proposed.fields)
        self.shapes.add(shape(proposed.tree))
        self.answers.append(proposed.answer)

    def propose(self, demand: Demand) -> Proposal | None:
        tree = self.random.choice(self.relatives)
        if demand < Demand.SHAPE_AGAIN or self.random.random() < 0.5:
            tree = self.editor.edited(tree)
        if not self.fits(tree, demand):
            return None
        try:
            fields = fields_of(self.editor.renamed(tree), self.exercise.task)
            variant = self.exercise.with_fields(fields)
            if isinstance(variant.task, Classify) and self.random.random() < 0.5:
                fields |= self.other_candidate(variant.task)
                variant = self.exercise.with_fields(fields)
        except ExerciseError:
            return None
        traps, effort = profile(variant.task)
        slack = 1 + self.profile.effort // 8 if demand else 0
        if traps != self.profile.traps or abs(effort - self.profile.effort) > slack:
            return None
        if fields in self.found or not self.is_as_long(answer := Answer(variant)):
            return None
        if not self.fits(tree := tree_of(variant.task), demand):
            return None
        self.relatives.append(tree)
        return Proposal(fields, tree, answer)

    def fits(self, tree: Term, demand: Demand) -> bool:
        """Whether it is about as long as the teacher's, as tidy, and new enough."""
        if not -(self.size // 8) <= _size(tree) - self.size <= max(4, self.size // 4):
            return False
        if any(map(gt, _untidiness(tree), self.flaws)):
            return False
        if demand == Demand.SHAPE_AGAIN:
            return shape(tree) != self.own_shape
        return demand == Demand.ANY_RENAMING or shape(tree) not in self.shapes

    def is_as_long(self, answer: Answer) -> bool:
        """Whether there is about as much to write. Short answers differ by little anyway."""
        own, usual = len(str(answer.parts)), self.length
        return usual < 35 or isinstance(answer.task, ChoiceKind) or 0.7 < own / usual < 1.5

    def other_candidate(self, task: Classify) -> Fields:
        """Where the answer is one word, it must not be the same word for the whole class."""
        if not isinstance(mgu := unify(task.problem), Substitution):
            return {}
        free = [x for x in variables(*mgu.values(), *task.problem.variables) if x not in mgu]
        if free and self.editor.constants and self.random.random() < 0.5:
            constant = Fn(self.random.choice(self.editor.constants))
            mgu = mgu.then(Substitution({self.random.choice(free): constant}))
        return {"candidate": task.dialect.show(mgu)}


def _size(tree: Term) -> int:
    return count([tree], lambda term: term.symbol not in FRAME)


def _untidiness(tree: Term) -> tuple[int, bool, int]:
    """Symbols with a second arity, a member that is listed twice, and bindings such as x ↦ x."""
    parts = list(subterms([tree]))
    heads = {(t.symbol, len(t.args)) for t in parts if t.symbol not in FRAME}
    has_repeats = any(len(set(t.args)) < len(t.args) for t in parts if t.symbol == BAG)
    idle = sum(t.args[0] is t.args[1] for t in parts if t.symbol == BINDING)
    return len(heads) - len(dict(heads)), has_repeats, idle
