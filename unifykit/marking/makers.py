"""The fields of a fresh exercise, for each kind.

A maker makes one draw, and yields it only if it leaves room for the mistakes of its kind.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations

from unifykit.calculi.measures import measure_named
from unifykit.calculi.rules import ADVANCING, State
from unifykit.formulas import QUANTIFIERS, free_variables, renamed_apart, resolve
from unifykit.marking.comparing import outcome
from unifykit.marking.dealing import Dealer, distinct_measures
from unifykit.marking.kinds.resolving import same_goal
from unifykit.marking.kinds.syntax import prefix_word
from unifykit.marking.mistakes import spine
from unifykit.notation.writing.clauses import write_rule_form
from unifykit.problems import Equation, Failure, Problem, disagreements
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, Term, Var, count, subterms, variables
from unifykit.unifier import unify

PATIENCE = 200  # Draws, before less is asked.

Givens = dict[str, Term | Problem | Substitution | str]


def _problem(deal: Dealer) -> Iterator[Givens]:
    yield {"problem": deal.themed(deal.theme)}


def _apply(deal: Dealer) -> Iterator[Givens]:
    """A bound variable occurs twice, and applying the bindings again would change the result."""
    term, sigma = deal.atom(), deal.substitution()
    repeats = any(count([term], {x}.__contains__) > 1 for x in sigma)
    if repeats and sigma(sigma(term)) is not sigma(term):
        yield {"term": term, "substitution": sigma}


def _compose(deal: Dealer) -> Iterator[Givens]:
    """The other order and the plain union are both wrong. Often a binding has to be struck out."""
    first, second = deal.substitution(), deal.substitution()
    composed, joined = first.then(second), Substitution({**second, **first})
    has_idle = any(second(term) is x for x, term in first.items())
    is_telling = composed != second.then(first) != joined != composed
    if is_telling and (has_idle or (deal.theme != "idle" and deal.random.random() < 0.2)):
        yield {"first": first, "second": second}


def _witness(deal: Dealer) -> Iterator[Givens]:
    general = deal.substitution()
    special = general.then(deal.substitution())
    if len(general) and len(special) and general != special:
        is_turned = deal.random.random() < 0.25  # Then there is mostly no witness.
        pair = (special, general) if is_turned else (general, special)
        yield dict(zip(("general", "special"), pair, strict=True))


def _substitutions(deal: Dealer) -> Iterator[Givens]:
    """Some are sound. The others bind a constant, a variable twice, or one to itself."""

    def written(is_sound: bool) -> str:
        x, y, *others = deal.random.sample(deal.variables, deal.level + 2)
        pairs: list[Equation] = [(z, t) for z in others if (t := deal.term(1)) is not z]
        a, b = deal.random.sample(deal.constants, 2)
        pairs += [(x, a), (y, x) if is_sound else deal.random.choice([(b, y), (x, b), (y, y)])]
        return deal.writer.bindings(deal.random.sample(pairs, len(pairs)))

    size = deal.level + 3
    sound = deal.random.sample(range(size), deal.random.randint(2, size - 1))
    yield {"candidates": "\n".join(written(place in sound) for place in range(size))}


def _classify(deal: Dealer) -> Iterator[Givens]:
    problem = deal.problem()
    if isinstance(mgu := unify(problem), Failure) or len(mgu) < 2:
        return
    if free := variables(*mgu.values()):
        narrower = mgu.then(Substitution({free[0]: deal.constants[0]}))
        partial = Substitution(list(mgu.items())[1:])
        yield {"problem": problem, "candidate": deal.random.choice([mgu, narrower, partial])}


def _disagreement(deal: Dealer) -> Iterator[Givens]:
    """There is a later difference too, and the first is more than two symbols."""
    problem = deal.problem()
    pairs = list(disagreements(problem))
    if len(set(map(frozenset, pairs))) > 1 and any(term.args for term in pairs[0]):
        yield {"problem": problem}


def _pairs(deal: Dealer) -> Iterator[Givens]:
    """Two pairs at least unify, and two do not."""
    drawn = (deal.apply(deal.head, [deal.term(1), deal.term(1)]) for _ in range(deal.level + 3))
    terms = list(drawn)
    unifies = [bool(unify(Problem([pair]))) for pair in combinations(terms, 2)]
    if len(set(terms)) == len(terms) and 2 <= sum(unifies) <= len(unifies) - 2:
        yield {"terms": "\n".join(map(deal.writer.term, terms))}


def _special_unifier(deal: Dealer) -> Iterator[Givens]:
    yield {"problem": deal.themed("free")}


def _holes(deal: Dealer) -> Iterator[Givens]:
    """One argument of a problem is blanked out, and its ending is asked for."""
    ((left, right),) = problem = deal.themed(deal.random.choice(["success", "clash", "cycle"]))
    args = list(spine(right)[1])
    args[deal.random.randrange(len(args))] = Var("?1")
    holed = Problem([(left, deal.apply(deal.head, args))], deal.dialect)
    if not isinstance(ending := unify(problem), Failure):
        yield {"problem": holed, "mgu": ending}
    elif unify(holed):  # Or else any term would do.
        yield {"problem": holed, "fails": "clash" if ending.reason == "clash" else "occurs"}


def _resolution(deal: Dealer) -> Iterator[Givens]:
    """Leaving the clause's variables as they are gives another result."""
    ((atom, head),) = deal.problem()
    body = deal.apply(
        deal.head, [deal.random.choice(deal.variables) for _ in range(deal.level + 1)]
    )
    result = resolve([atom], renamed_apart([head, body], [atom]))
    careless = resolve([atom], [head, body])
    if isinstance(result, Failure) or isinstance(careless, Failure) or same_goal(careless, result):
        return
    yield {"goal": atom, "clause": write_rule_form([head], [body], deal.writer)}


def _term(deal: Dealer) -> Iterator[Givens]:
    if len(variables(term := deal.atom())) > 1:
        yield {"term": term}


def _size(deal: Dealer) -> Iterator[Givens]:
    return (givens | {"measure": deal.measure or "size"} for givens in _term(deal))


def _bracket(deal: Dealer) -> Iterator[Givens]:
    term = deal.atom()
    symbols = {f"{t.symbol}/{len(t.args)}" for t in subterms([term]) if isinstance(t, Fn)}
    if len(symbols) > 2:
        yield {"word": prefix_word(term, deal.writer), "signature": ", ".join(sorted(symbols))}


def _free_variables(deal: Dealer) -> Iterator[Givens]:
    """Some variable is bound wherever it occurs, and two are free."""
    formula = deal.short_atom()
    for _ in range(deal.level):
        x = deal.random.choice(variables(formula))
        scope = Fn(deal.random.choice(QUANTIFIERS), [x, formula])
        formula = Fn(deal.random.choice("∧∨→"), deal.random.sample([scope, deal.short_atom()], 2))
    if 2 <= len(free_variables(formula)) < len(variables(formula)):
        yield {"formula": deal.formula_text(formula)}


def _clause(deal: Dealer) -> Iterator[Givens]:
    """Now and then a connective or a quantifier is not that of a clause."""
    choice = deal.random.choice
    atoms = [deal.short_atom() for _ in range(deal.level + 1)]
    literals = [choice([atom, Fn("¬", [atom]), Fn("¬", [atom])]) for atom in atoms]
    formula = reduce(lambda left, right: Fn(choice("∨" * 9 + "∧"), [left, right]), literals)
    for x in reversed(variables(formula)):
        formula = Fn(choice("∀" * 11 + "∃"), [x, formula])
    if len(set(atoms)) == len(atoms):
        yield {"formula": deal.formula_text(formula)}


def _measure(deal: Dealer) -> Iterator[Givens]:
    yield {"problem": deal.equations(), "measure": deal.measure or deal.calculus.variant}


def _effects(deal: Dealer) -> Iterator[Givens]:
    """The measure is the whole exercise, so it is never the one that the student was set."""
    name = deal.random.choice(distinct_measures(deal.measure or deal.calculus.variant))
    if name != deal.measure and len(measure_named(name).components) == deal.level:
        yield {"measure": name}


def _counterexample(deal: Dealer) -> Iterator[Givens]:
    """If the rules allow it, the measure falls on some step, so that not just any will do."""
    name = deal.measure or deal.random.choice(["variables", "symbols", "nF", "equations"])
    problem = deal.problem() if deal.calculus.by_disagreement else deal.equations()
    measure, start = measure_named(name), State(tuple(problem))
    moves = deal.calculus.moves(start, ADVANCING)
    falls = {measure(outcome(step).equations) < measure(start.equations) for step in moves}
    if len(falls) == 2 or deal.draws > PATIENCE:
        yield {"problem": problem, "measure": name}


def _closed_form(deal: Dealer) -> Iterator[Givens]:
    x, atom = deal.variables[0], deal.atom()
    step = Substitution((other, x) for other in variables(atom))(atom)
    if count([step], {x}.__contains__) == deal.level + 1:
        yield {"step": step, "measure": deal.measure or "size"}


MAKERS: dict[str, Callable[[Dealer], Iterator[Givens]]] = {
    "mgu": _problem,
    "derivation": _problem,
    "wrong-line": _problem,
    "holes": _holes,
    "pairs": _pairs,
    "classify": _classify,
    "special-unifier": _special_unifier,
    "disagreement": _disagreement,
    "substitutions": _substitutions,
    "apply": _apply,
    "compose": _compose,
    "witness": _witness,
    "variables": _term,
    "size": _size,
    "prefix": _term,
    "bracket": _bracket,
    "measure": _measure,
    "effects": _effects,
    "counterexample": _counterexample,
    "closed-form": _closed_form,
    "free-variables": _free_variables,
    "clause": _clause,
    "resolution": _resolution,
}
