"""Substitutions: finite maps from variables to terms, applied simultaneously."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from unifykit.display import Displayed
from unifykit.terms import (
    Fn,
    Row,
    Term,
    Var,
    flatten,
    fold,
    same_head,
    subterms,
    unflatten,
    variables,
)


class Substitution(Displayed, Mapping[Var, Term]):
    """An immutable map that leaves out bindings of a variable to itself."""

    __slots__ = ("_bindings", "notation")

    def __init__(
        self, bindings: Mapping[Var, Term] | Iterable[tuple[Var, Term]] = (), notation: Any = None
    ) -> None:
        self._bindings, self.notation = dict(bindings), notation
        idle = []
        for x, t in self._bindings.items():
            if type(x) is not Var or not isinstance(t, Term):
                raise TypeError(f"A substitution binds variables to terms, not {x!r} to {t!r}.")
            if x is t:
                idle.append(x)
        for x in idle:
            del self._bindings[x]

    def __getitem__(self, variable: Var) -> Term:
        return self._bindings[variable]

    def __iter__(self) -> Iterator[Var]:
        return iter(self._bindings)

    def __len__(self) -> int:
        return len(self._bindings)

    def __bool__(self) -> bool:
        """True even when empty, so that `if unify(problem):` asks what it seems to."""
        return True

    def __hash__(self) -> int:
        return hash(frozenset(self._bindings.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (*flatten([*self, *self.values()]), self.notation)

    def __call__(self, term: Term) -> Term:
        """The instance of a term: every bound variable is replaced at the same time."""
        if not isinstance(term, Term):
            raise TypeError("A substitution applies to a term; read one with dialect.term(text).")
        return self.apply_all([term])[0]

    def apply_all(self, terms: Sequence[Term]) -> list[Term]:
        """The instances of several terms, in one walk of what they share."""

        def instance(term: Term, args: list[Term]) -> Term:
            if isinstance(term, Var):
                return self._bindings.get(term, term)
            return term if tuple(args) == term.args else Fn(term.symbol, args)

        return fold(terms, instance)

    def then(self, other: "Substitution") -> "Substitution":
        """The composition that applies this substitution first and `other` second."""
        updated = dict(zip(self, other.apply_all(list(self.values())), strict=True))
        added = {y: u for y, u in other.items() if y not in updated}
        return Substitution(updated | added, self.notation or other.notation)

    def witness(
        self, special: "Substitution", on: Iterable[Var] | None = None
    ) -> "Substitution | None":
        """A λ with `self.then(λ) == special`, or None. `on` compares on those variables only."""
        compared = variables(*self, *special, *self.values()) if on is None else list(on)
        found = match((self.get(x, x), special.get(x, x)) for x in compared)
        return None if found is None else Substitution(found, self.notation or special.notation)

    def more_general_than(self, special: "Substitution", on: Iterable[Var] | None = None) -> bool:
        return self.witness(special, on) is not None


def match(pairs: Iterable[tuple[Term, Term]]) -> dict[Var, Term] | None:
    """Bindings that turn each left term into its right term, or None."""
    image: dict[Term, Term] = {}
    pending = list(pairs)[::-1]
    while pending:
        pattern, target = pending.pop()
        if pattern in image:
            if image[pattern] is not target:
                return None
        elif isinstance(pattern, Var) or same_head(pattern, target):
            image[pattern] = target
            pending.extend(zip(reversed(pattern.args), reversed(target.args), strict=False))
        else:
            return None
    return {x: t for x, t in image.items() if isinstance(x, Var)}


def settle(triangular: Substitution) -> Substitution | None:
    """Apply a substitution to itself until nothing changes; None if that never happens."""
    needs = {
        term: [triangular[term]] if isinstance(term, Var) and term in triangular else term.args
        for term in subterms([*triangular, *triangular.values()])
    }
    settled: dict[Term, Term] = {}
    try:
        for term in TopologicalSorter(needs).static_order():
            parts = [settled[part] for part in needs[term]]
            if isinstance(term, Var):
                settled[term] = parts[0] if parts else term
            else:
                settled[term] = Fn(term.symbol, parts)
    except CycleError:
        return None
    return Substitution({x: settled[x] for x in triangular}, triangular.notation)


def _unpickle(rows: list[Row], roots: list[int], notation: Any) -> Substitution:
    terms: list[Any] = unflatten(rows, roots)
    half = len(terms) // 2
    return Substitution(zip(terms[:half], terms[half:], strict=True), notation)
