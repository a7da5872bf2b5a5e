"""The terms that stand beside "there is none", and those that show there to be no witness."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

from unifykit.marking.attempts import CONCLUSION
from unifykit.marking.kinds.shapes import ClaimKind
from unifykit.marking.unifiers import Claim
from unifykit.marking.verdicts import Verdict
from unifykit.problems import Equation, sides
from unifykit.substitutions import match
from unifykit.terms import Term, Var, same_head, subterms

MOST_SHOWN = 6


def named_pairs(claim: Claim) -> list[Equation]:
    """Terms that are named one after the other, in an equation or in a sentence."""
    support = claim.stated.support if claim.stated else ()
    return list(pairwise(t for maths in support for t in maths.terms or sides(maths.equations)))


def is_bare(claim: Claim) -> bool:
    return claim.substitution is None and not named_pairs(claim)


def named_terms(task: ClaimKind, claim: Claim) -> str:
    """In HTML, to follow the word for failure."""
    named = dict.fromkeys(sides(named_pairs(claim)))
    if claim.substitution is not None or not named:
        return ""
    return task.dialect.say("failure.colon") + ", ".join(map(task.html, list(named)[-MOST_SHOWN:]))


def unproven(task: ClaimKind, claim: Claim, key: str) -> Verdict:
    """The right word without its cause. With another problem's terms it answers that problem."""
    if not (pairs := named_pairs(claim)):
        return task.verdict(key, CONCLUSION)
    own = {term.symbol for term in subterms(task.terms())}
    # Two bare names may be anything, such as the A and B of a table.
    compound = [pair for pair in pairs if any(term.args for term in pair)]
    foreign = [pair for pair in compound if any(t.symbol not in own for t in subterms(pair))]
    return task.verdict(f"{key}_wrong", 0.0 if foreign == pairs else CONCLUSION)


def names_one_of(causes: Iterable[Equation], claim: Claim) -> bool:
    """In "x -> a and x -> b", a and b are named together too."""
    pairs = named_pairs(claim)
    pairs += [(s, t) for (s, between), (_, t) in pairwise(pairs) if isinstance(between, Var)]
    return not set(map(frozenset, pairs)).isdisjoint(map(frozenset, causes))


def obstacles(wanted: Iterable[Equation]) -> Iterator[Equation]:
    """Why no substitution turns each left term into its right one, the plainest reason first.

    Either a part cannot become what faces it, or a variable would need two values.
    """
    facing = _facing(wanted)
    values = defaultdict[Term, list[Term]](list)
    for pattern, target in facing:
        if isinstance(pattern, Var):
            values[pattern].append(target)
        elif not same_head(pattern, target):
            yield pattern, target
    rivals = [pair for targets in values.values() for pair in combinations(targets, 2)]
    yield from ((s, t) for s, t in _facing(rivals) if s is not t)
    yield from (pair for pair in facing if match([pair]) is None)


def _facing(pairs: Iterable[Equation]) -> list[Equation]:
    """The pairs, and those of their arguments for as long as the symbols agree."""
    found = list(dict.fromkeys(pairs))
    for s, t in found:  # It grows as it is read.
        if same_head(s, t):
            found += [e for e in dict.fromkeys(zip(s.args, t.args, strict=True)) if e not in found]
    return found
