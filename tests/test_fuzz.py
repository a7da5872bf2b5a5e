"""Whatever the text, the outcome is a value, a ReadError or a verdict. `make fuzz` runs longer."""

import os
import re
from contextlib import suppress
from random import Random

import pytest
from support.kinds import EXAMPLES
from support.terms import DIALECTS

import unifykit as uk
from unifykit.marking.display import verdict_html
from unifykit.marking.exercise import Exercise

ROUNDS = int(os.environ.get("UNIFYKIT_FUZZ_ROUNDS", "4000"))
PIECES = [
    *"()[]{}⟨⟩,;|/=:.#%'\"\\$&_^-+*?<>@ \t\n\n∅⊥↦←≐∀¬□σ₁²ⁿ٣①½…\0\ud800\u202exyafnXЖ0",
    *[
        "->",
        "=?",
        " | ",
        "{}",
        "[]",
        "''",
        "\\\\",
        r"\mathbf{",
        r"\frac",
        "'<script>'",
        "1.5",
        "x_{",
        "9" * 30,
    ],
    *["fail", "no", "Clash", "Eliminate", "EȘEC", "SCOATE", "start", "mgu = ", "2)", "id", "A | B"],
]


def mutated(random, text):
    parts = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(random.choice([1, 1, 2, 3, 8])):
        start = random.randrange(len(parts) + 1)
        end = start + random.choice([0, 1, 1, 3, 12])
        elsewhere = random.randrange(len(parts) + 1)
        parts[start:end] = random.choice(
            [[], [random.choice(PIECES)], parts[elsewhere : elsewhere + 6]]
        )
    return "".join(parts)


def texts(random, seeds):
    if random.random() < 0.25:
        return "".join(random.choices(PIECES, k=random.randrange(8)))
    return mutated(random, random.choice(seeds))


@pytest.mark.parametrize("name", DIALECTS)
def test_the_readers_give_a_value_that_reads_back_or_a_read_error(name):
    random, dialect, values = Random(name), uk.dialect(name), 0
    seeds = [
        "f(x1, g(Y), a) = f([a|T], 'b c', 1 + y)",
        "{x ↦ f(a), Y/b}",
        "σ = [x ← g y; z ← a]",
        "f(x, a)",
        "X = a",
    ]
    for _ in range(ROUNDS):
        text = texts(random, seeds)
        for read in (dialect.term, dialect.problem, dialect.substitution):
            value = None
            with suppress(uk.ReadError):
                value = read(text)
            if value is not None:
                values += 1
                assert read(dialect.show(value)) == value, text
    assert values > ROUNDS / 50


@pytest.mark.parametrize("seed", range(6))
def test_check_always_gives_a_verdict(seed):
    random = Random(seed)
    exercises = [Exercise("e", kind, fields, dialect) for kind, dialect, fields, _ in EXAMPLES]
    seeds = [[e.model(), *answers] for e, (*_, answers) in zip(exercises, EXAMPLES, strict=True)]
    weights = [8 if exercise.kind in ("mgu", "derivation") else 1 for exercise in exercises]
    for index in random.choices(range(len(exercises)), weights, k=ROUNDS):
        text = texts(random, seeds[index])
        verdict = exercises[index].check(text)
        assert 0 <= verdict.score <= 1, text
        assert (verdict.score == 1) == (verdict.code == "correct"), text
        assert b"<script" not in verdict_html(verdict, "en").encode(), text
        assert exercises[index].hints(text)
