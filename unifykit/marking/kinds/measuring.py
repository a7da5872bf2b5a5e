"""Exercises on counting: the size of a term and the value of a measure."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from unicodedata import normalize

from unifykit.calculi.measures import Measure, Quantity, measure_named, size
from unifykit.display import Format
from unifykit.marking.kinds.base import Givens, Kind
from unifykit.marking.kinds.shapes import Worked
from unifykit.marking.verdicts import Verdict
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.figures import figures, links
from unifykit.notation.reading.tokens import (
    Tokens,
    error,
    inside,
    is_group,
    items,
    without_angles,
)
from unifykit.notation.writing.formats import FACES
from unifykit.terms import APPLY, Fn, Term, count

TERM_MEASURES: dict[str, Callable[[Term], int]] = {
    "size": size,
    "nF": lambda term: count([term], lambda part: isinstance(part, Fn) and part.symbol != APPLY),
}


def term_measure(name: str) -> Callable[[Term], int]:
    if name not in TERM_MEASURES:
        raise ValueError(f"Choose one of: {', '.join(TERM_MEASURES)}.")
    return TERM_MEASURES[name]


def as_tuple(parts: Sequence[str], dialect: Conventions, format: Format = "text") -> str:
    opener, closer = map(FACES[format].sign, dialect.tuple_brackets)
    return parts[0] if len(parts) == 1 else opener + ", ".join(parts) + closer


def latex_measure(measure: Measure, dialect: Conventions) -> str:
    signed = (FACES["latex"].sign(name).replace(r"\mid ", "|") for name in measure.components)
    indexed = (re.sub(r"^(\w)([\dn])$", r"\1_\2", normalize("NFKC", name)) for name in signed)
    names = [name.replace("Var", r"\mathrm{Var}").replace(" ", r"\,") for name in indexed]
    return as_tuple(names, dialect, "latex")


def component_names(measure: Measure) -> str:
    return ", ".join(measure.components)


def written_values(values: Sequence[Quantity], dialect: Conventions) -> str:
    parts = [
        str(value) if isinstance(value, int) else f"{{{', '.join(map(str, value))}}}"
        for value in values
    ]
    return as_tuple(parts, dialect)


def _sum(link: Tokens) -> int | None:
    """The value of 1 + (2 + 1); None for any other link."""
    if not all(
        token.text in "+()" or (token.text.isdecimal() and len(token.text) < 100) for token in link
    ):
        return None
    return sum(int(token.text) for token in link if token.kind == "number")


class NumberKind(Kind[Worked[tuple[Quantity, ...]]]):
    """A number, a tuple or a multiset. A multiset can only come last, so brackets are optional."""

    expected: tuple[Quantity, ...]

    def read(self, tokens: Tokens) -> Worked[tuple[Quantity, ...]]:
        runs = figures([t for t in tokens if t.text not in ("|", "**")] or tokens, self.context)
        runs = [run for run in runs if not self.is_label(links(run)[-1])] or runs[-1:]
        numbers, slip, pending = [], None, [item for run in runs for item in items(run)][::-1]
        while pending:
            chain = pending.pop()
            *working, item = links(chain) or [chain]
            item = without_angles(item)
            if is_group(item):
                pending += items(inside(item))[::-1]
            elif all(token.text.isdecimal() and len(token.text) < 100 for token in item):
                numbers += [int(token.text) for token in item]
                if any(_sum(link) not in (None, numbers[-1]) for link in working):
                    slip = item[0]
            elif [token.kind for token in item] != ["empty"]:
                raise error(self.dialect, item[0], "not-number")
        has_multiset = not isinstance(self.expected[-1], int)
        single = len(self.expected) - has_multiset
        if not runs or len(numbers) < single or (len(numbers) > single and not has_multiset):
            raise error(self.dialect, tokens[0], "how-many", count=single)
        rest = [tuple(sorted(numbers[single:], reverse=True))] if has_multiset else []
        return Worked((*numbers[:single], *rest), slip)

    def is_label(self, run: Tokens) -> bool:
        """As the term is in "the size of f(x, 1) is 3"."""
        return any(token.kind == "name" for token in run)

    def reading(self, answer: Worked[tuple[Quantity, ...]]) -> str:
        return written_values(answer.value, self.dialect)

    def judge(self, answer: Worked[tuple[Quantity, ...]]) -> Verdict:
        values = answer.value
        wrong = [i for i, value in enumerate(values) if value != self.expected[i]]
        if not wrong:
            return self.checked(self.verdict("correct", 1.0), answer.slip)
        place = wrong[0]
        got, wanted = values[place : place + 1], self.expected[place : place + 1]
        way = "multiset" if not isinstance(got[0], int) else "many" if got > wanted else "few"
        score = 1 - len(wrong) / len(values)
        verdict = self.verdict(f"wrong-count_{way}", score, got=written_values(got, self.dialect))
        if len(values) == 1:
            return verdict
        where = self.dialect.say("verdict.wrong-count_component", number=place + 1)
        return replace(verdict, message=f"{where} {verdict.message}")

    def model(self) -> str:
        return written_values(self.expected, self.dialect)


class Size(NumberKind):
    name = "size"
    required = ("term",)
    optional = ("measure",)

    def prepare(self) -> None:
        self.term = self.field("term", self.dialect.term)
        self.expected = (self.field("measure", term_measure, "size")(self.term),)

    def givens(self) -> Givens:
        return {"t": self.term}

    def statement(self) -> str:
        return self.ask("_nF" if self.fields.get("measure") == "nF" else "", term=self.term)


class MeasureValue(NumberKind):
    name = "measure"
    required = ("problem", "measure")

    def prepare(self) -> None:
        self.problem = self.field("problem", self.dialect.problem)
        self.measure = self.field("measure", measure_named)
        self.expected = self.measure(self.problem.equations)

    def givens(self) -> Givens:
        return {"problem": self.problem}

    def how(self) -> str:
        is_number = [isinstance(value, int) for value in self.expected]
        if is_number == [True]:
            return self.dialect.say("how.size")
        shapes = [str(70 + 10 * n) if each else "{70, 70, 90}" for n, each in enumerate(is_number)]
        key = "how.measure" if len(shapes) > 1 else "how.measure_multiset"
        example = ", ".join(shapes).join("()") if len(shapes) > 1 else shapes[0]
        return self.dialect.say(key, names=component_names(self.measure), example=example)

    def statement(self) -> str:
        return self.ask(measure=latex_measure(self.measure, self.dialect), problem=self.problem)
