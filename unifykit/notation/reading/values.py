"""What a piece of mathematics comes to, before anything says what it is for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from unifykit.notation.reading.bindings import Binding
from unifykit.notation.reading.tokens import Token
from unifykit.problems import Equation
from unifykit.substitutions import Substitution
from unifykit.terms import Term

Shape = Literal["terms", "equations", "bindings", "empty", "unequal", "unknown"]


@dataclass(slots=True)  # Never changed, but a frozen one takes three times as long to make.
class Maths:
    """The value of a piece. `terms` are those of a set or of s ≠ t; `relations` are the rest."""

    shape: Shape
    at: Token
    terms: tuple[Term, ...] = ()
    relations: tuple[Binding, ...] = ()
    bracket: str = ""
    name: str = ""
    is_literal: bool = True  # Whether its last link is written out, with nothing left to do.
    has_slip: bool = False  # Whether its links disagree.
    quoted: tuple["Maths", ...] = ()  # The other substitutions that are written out in it.

    @property
    def equations(self) -> tuple[Equation, ...]:
        """The chain r = s = t stands for r = s, s = t."""
        return tuple([pair for b in self.relations for pair in pairwise(b[:2] + b.updates)])

    @property
    def is_set(self) -> bool:
        return self.bracket in ("{", "[")

    @property
    def is_substitution(self) -> bool:
        """Whether it is plainly one, by its arrows or by a name such as σ."""
        return self.shape == "bindings" or (not self.name.isascii() and not self.terms)

    @property
    def could_bind(self) -> bool:
        return all(binding.could_bind for binding in self.relations)

    def with_variables_first(self) -> "Maths":
        oriented = tuple([each.oriented() for each in self.relations])
        return self if oriented == self.relations else replace(self, relations=oriented)

    def followed_by(self, more: "Maths") -> "Maths":
        terms, relations = self.terms + more.terms, self.relations + more.relations
        joined = Maths(self.shape, self.at, terms, relations, self.bracket, self.name)
        joined.is_literal = self.is_literal and more.is_literal
        joined.has_slip, joined.quoted = self.has_slip or more.has_slip, self.quoted + more.quoted
        return joined

    def agrees_with(self, other: "Maths") -> bool:
        return set(self.terms) == set(other.terms) and self._gist() == other._gist()

    def _gist(self) -> object:
        if self.shape == "equations":
            return set(self.equations)
        # A composition is first listed whole. Then x/x, and each later binding of x, is struck out.
        first = {b.left: b.right for b in reversed(self.relations)}
        return {(x, t) for x, t in first.items() if x is not t}


NOWHERE = Token("equals", "=", 1, 1, 0)


def of_terms(*terms: Term) -> Maths:
    return Maths("terms", NOWHERE, terms)


def of_equations(equations: Iterable[Equation], line: int = 1) -> Maths:
    at = NOWHERE.but(line=line)
    return Maths("equations", at, relations=tuple(Binding(s, t, at) for s, t in equations))


def of_substitution(sigma: Substitution, at: Token = NOWHERE) -> Maths:
    sign = at.but(kind="arrow", text="↦")
    relations = tuple(Binding(x, t, sign) for x, t in sigma.items())
    return Maths("bindings" if relations else "empty", at, (), relations, "{", is_literal=False)
