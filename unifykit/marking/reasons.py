"""Whether what an answer says in support of itself can be true of the problem."""

from collections.abc import Iterable, Sequence

from unifykit.marking.mistakes import spine
from unifykit.notation.reading.context import CUSTOMARY
from unifykit.notation.reading.stated import Stated
from unifykit.notation.reading.tokens import Token
from unifykit.notation.reading.values import Maths
from unifykit.problems import Equation, Failure, Problem, disagreements, instances, sides
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, Term, Var, occurs, subterms
from unifykit.unifier import Links, leader, unify

ARTICLES = ("a", "i")  # Alone in a remark, these may be words.
MOST_STATES, MOST_TERMS = 200, 300  # Beyond these the student has the benefit of the doubt.


def is_reachable(reason: str, problem: Problem, failure: Failure) -> bool:
    """Whether some order of work meets this kind of failure, "clash" or "occurs"."""
    if (reason == "clash") == (failure.reason == "clash") or _is_large(sides(problem)):
        return True
    pending, seen = [frozenset(disagreements(problem))], set[frozenset[Equation]]()
    while pending:
        if len(seen) > MOST_STATES:
            return True
        pairs = pending.pop()
        for s, t in pairs:
            x, term = (t, s) if isinstance(t, Var) else (s, t)
            if isinstance(x, Fn) or occurs(x, term):
                if isinstance(x, Fn) == (reason == "clash"):
                    return True
            elif isinstance(x, Var):
                following = frozenset(disagreements(instances(Substitution({x: term}), pairs)))
                pending += [following] * (following not in seen)
                seen.add(following)
    return False


def is_founded(stated: Stated, problem: Problem) -> bool:
    """Whether the problem forces each equation that is quoted, and each pair that is blamed."""
    pairs = [pair for maths in stated.support for pair in maths.equations]
    blamed = (*stated.culprits, *(maths for maths in stated.support if maths.shape == "unequal"))
    known = {spine(term)[0] for term in subterms(sides(problem))}
    for maths in blamed:
        if not all(term.symbol.isupper() and term not in known for term in maths.terms):  # A ≠ B
            pairs.append((maths.terms[0], maths.terms[1]))
    if any(_has_foreign_symbol(maths.terms, problem) for maths in stated.support):
        return False
    if not pairs or _is_large(sides([*problem, *pairs])):
        return True
    terms = list(subterms(sides([*problem, *pairs])))
    links = _closure(problem, terms)
    names = {(leader(term, links), name) for term in terms for name in (term, spine(term)[0])}
    classes = {owner for owner, _ in names}
    blamed_terms = (term for maths in stated.culprits for term in maths.terms)
    for x in (t for t in blamed_terms if isinstance(t, Var) and stated.reasons == {"clash"}):
        peers = (t for t in terms if isinstance(t, Fn) and leader(t, links) is leader(x, links))
        if len({(t.symbol, len(t.args)) for t in peers}) < 2:
            return False  # A variable clashes only through two values.
    return all(any({(each, s), (each, t)} <= names for each in classes) for s, t in pairs)


def _has_foreign_symbol(terms: Sequence[Term], problem: Problem) -> bool:
    """As "both g(a) and g(c)" has, where there is no c.

    A name such as t stands for any term, and an article or a long name may be a word.
    """
    own = {term.symbol.lower() for term in subterms(sides(problem))} if terms else set()
    if not any(spine(term)[0].symbol.lower() in own for term in terms):
        return False
    names = {t.symbol for t in subterms(terms) if isinstance(t, Fn) and len(t.symbol) == 1}
    foreign = (name for name in names if name.lower() not in (*own, *ARTICLES))
    return any(name.isalpha() and not CUSTOMARY.fullmatch(name) for name in foreign)


def foreign_term(
    said: Sequence[Maths],
    problem: Problem,
    substitutions: Sequence[Substitution],
    others: Sequence[Maths] = (),
) -> Token | None:
    """Where a compound term is mentioned that no substitution here makes of the problem."""
    heads = {spine(term)[0] for term in subterms(sides(problem))} if said else set()
    mentioned = [
        (maths.at, term)
        for maths in said
        for term in maths.terms
        if term.args and spine(term)[0] in heads
    ]
    if not mentioned:
        return None
    mgu = unify(problem)
    every = [*substitutions, *(sigma for maths in others[:10] for sigma in _either_way(maths))]
    every += [mgu] if isinstance(mgu, Substitution) else []
    made = [
        (sigma, set(subterms([*sides(instances(sigma, problem)), *sigma.values()])))
        for sigma in every
    ]
    for at, term in mentioned[:20]:
        if not any(term in terms or sigma(term) in terms for sigma, terms in made):
            return at
    return None


def unfinished_term(stated: Stated, problem: Problem, sigma: Substitution) -> Token | None:
    """Where a term after the answer is neither the problem's nor what the answer makes of one."""
    if not stated.maths or not stated.support or any(m.relations for m in stated.support):
        return None
    start, own = stated.maths.at, sides([*problem, *instances(sigma, problem)])
    known = set(subterms([*own, *sigma.values()]))
    heads = {spine(term)[0] for term in known}
    later = (m for m in stated.support if (m.at.line, m.at.column) > (start.line, start.column))
    unknown = (
        m.at for m in later for t in m.terms if t not in known and spine(t)[0] in heads and t.args
    )
    return next(unknown, None)


def foreign_binding(
    said: Sequence[Maths], problem: Problem, candidate: Substitution
) -> Token | None:
    """Where a substitution is mentioned that is no unifier, and has no part in the candidate."""

    def is_apt(sigma: Substitution) -> bool:
        is_part = all(t is candidate(x) or candidate(t) is candidate(x) for x, t in sigma.items())
        is_witness = sigma.keys().isdisjoint(problem.variables)
        return is_part or is_witness or all(s is t for s, t in instances(sigma, problem))

    mgu = unify(problem)
    for maths in said[:10]:
        ways = _either_way(maths) if maths.shape == "bindings" else []
        is_of_mgu = isinstance(mgu, Substitution) and any(
            all(mgu(x) is mgu(t) for x, t in sigma.items()) for sigma in ways
        )
        if ways and not is_of_mgu and not any(map(is_apt, ways)):
            return maths.at
    return None


def _either_way(maths: Maths) -> list[Substitution]:
    pairs = [binding[:2] for binding in maths.relations]
    return [
        Substitution({x: t for x, t in way if isinstance(x, Var)})
        for way in (pairs, [pair[::-1] for pair in pairs])
        if way and all(isinstance(x, Var) for x, _ in way)
    ]


def _is_large(terms: Sequence[Term]) -> bool:
    return sum(1 for _ in subterms(terms)) > MOST_TERMS


def _closure(equations: Iterable[Equation], terms: Sequence[Term]) -> Links:
    """Classes of the terms that must be equal. Unlike `unify`, this goes on past a clash."""
    links: Links = {}
    pending = list(equations)
    while pending:
        for s, t in pending:
            if (one := leader(s, links)) is not (other := leader(t, links)):
                links[one] = other
        forced: list[Equation] = []
        by_class: dict[object, Term] = {}
        by_arguments: dict[object, Term] = {}
        for term in (term for term in terms if term.args):
            peer = by_class.setdefault((leader(term, links), term.symbol, len(term.args)), term)
            forced += zip(term.args, peer.args, strict=True)
            key = (term.symbol, *(leader(arg, links) for arg in term.args))
            forced.append((term, by_arguments.setdefault(key, term)))
        pending = [(s, t) for s, t in forced if leader(s, links) is not leader(t, links)]
    return links
