"""Is this a most general unifier? The rows of the marking table, in order."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from unifykit.marking.pictures import sides_after, still_bound
from unifykit.marking.verdicts import Verdict, correct, verdict
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.bindings import as_substitution
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.stated import Stated, stated
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import ANSWER, LIBRARY, ReadError, Tokens
from unifykit.notation.reading.values import Maths
from unifykit.notation.writing.writer import BRIEF, Writer
from unifykit.problems import Failure, Problem, disagreement, instances
from unifykit.substitutions import Substitution, settle
from unifykit.terms import Fn, Var, subterms, variables
from unifykit.unifier import unify

REVERSED, TRIANGULAR, NOT_GENERAL = 0.5, 0.5, 0.3


@dataclass(frozen=True)
class Claim:
    """A substitution as it reads with `/` each way round, or, with neither, that there is none."""

    written: Substitution | None = None
    reversed: Substitution | None = None
    stated: Stated | None = None  # The answer as it was read, with what it says in support.

    @property
    def substitution(self) -> Substitution | None:
        return self.written or self.reversed


def read_claim(tokens: Tokens, context: Context) -> Claim:
    def read(reverse: bool) -> tuple[Substitution | None, Stated]:
        found = stated(Statement(tokens, context, reverse, may_fail=True))
        return substitution_in(found.maths, context.dialect) if found.maths else None, found

    other_way = None
    if any(token.kind == "slash" for token in tokens):
        with suppress(ReadError):
            other_way = read(reverse=True)
    try:
        written, found = read(reverse=False)
    except ReadError:
        if other_way is None or other_way[0] is None:
            raise
        return Claim(None, *other_way)
    return Claim(written, written and other_way and other_way[0], found)


def claim_of(maths: Maths, dialect: Conventions) -> Claim | None:
    """None if it is no substitution with `/` either way round."""
    turned = tuple(b.turned() if b.sign.kind == "slash" else b for b in maths.relations)
    others = [] if turned == maths.relations else [replace(maths, relations=turned)]
    ways: list[Substitution | None] = [None, None]
    for way, each in enumerate([maths, *others]):
        with suppress(ReadError):
            ways[way] = substitution_in(each, dialect)
    return Claim(ways[0], ways[1]) if any(ways) else None


def substitution_in(maths: Maths, dialect: Conventions) -> Substitution:
    """Prolog prints variables with one value as a chain: X = Y, Y = a."""
    sigma = as_substitution(maths.relations, dialect)
    if not dialect.prolog or maths.shape != "equations":
        return sigma
    renaming = settle(Substitution({x: t for x, t in sigma.items() if isinstance(t, Var)}))
    if renaming is None:
        return sigma
    ends = {x: sigma.get(y, y) for x, y in renaming.items() if isinstance(y, Var)}
    return Substitution({**sigma, **ends}, dialect)


def reversed_verdict(dialect: Conventions) -> Verdict:
    return verdict(dialect, "reversed", REVERSED, rule=dialect.slash_rule)


def judge_claim(problem: Problem, claim: Claim, dialect: Conventions) -> Verdict:
    mgu, sigma = unify(problem), claim.substitution
    if isinstance(mgu, Failure):
        if sigma is None:
            return correct(dialect)
        return verdict(dialect, "not-unifiable", reason=Writer(dialect, budget=BRIEF).reason(mgu))
    if sigma is None:
        return verdict(dialect, "is-unifiable")
    judged = judge_candidate(problem, mgu, sigma, dialect)
    if claim.written and judged.code == "correct":
        return judged
    if claim.reversed and judge_candidate(problem, mgu, claim.reversed, dialect).code == "correct":
        return reversed_verdict(dialect)
    if claim.written:
        return judged
    message = f"{dialect.say('verdict.also-reversed')} {judged.message}"
    return replace(judged, score=judged.score * REVERSED, message=message)


def judge_candidate(
    problem: Problem, mgu: Substitution, sigma: Substitution, dialect: Conventions
) -> Verdict:
    if (judged := _judge_unifier(problem, mgu, sigma, dialect)) is not None:
        return judged
    settled = settle(sigma)
    if settled and (judged := _judge_unifier(problem, mgu, settled, dialect)) and judged.score == 1:
        x = next(x for x in variables(*sigma.values()) if x in sigma)
        judged = verdict(dialect, "triangular", TRIANGULAR, variable=x)
        return judged.showing(lambda: still_bound(dialect, sigma))
    return not_a_unifier(problem, sigma, dialect)


def not_a_unifier(problem: Problem, sigma: Substitution, dialect: Conventions) -> Verdict:
    differing = [pair for pair in instances(sigma, problem) if pair[0] is not pair[1]]
    left, right = differing[0]
    here, there, _ = disagreement(left, right)
    judged = verdict(dialect, "not-unifier", left=left, right=right, here=here, there=there)
    return judged.showing(lambda: sides_after(dialect, left, right))


def _judge_unifier(
    problem: Problem, mgu: Substitution, sigma: Substitution, dialect: Conventions
) -> Verdict | None:
    """None if sigma is no unifier. Prolog's `_` has no name, so an answer need not bind it."""
    own = problem.variables
    named = [x for x in own if not (dialect.prolog and LIBRARY.gave(x.symbol))]
    if has_anonymous := len(named) < len(own):
        mentioned = set(variables(*sigma, *sigma.values()))
        named += [x for x in own if x in mentioned and x not in named]
        own = named
    if not mgu.more_general_than(sigma, on=own):  # The unifiers are the instances of the mgu.
        return None
    if sigma.more_general_than(mgu):
        return correct(dialect)
    if not sigma.more_general_than(mgu, on=own):
        return verdict(dialect, "not-general", NOT_GENERAL, other=_no_instance(mgu, sigma, own))
    in_problem = set(own)
    if needless := [x for x in sigma if x not in in_problem and not ANSWER.gave(x.symbol)]:
        binding = Substitution({needless[0]: sigma[needless[0]]})
        return verdict(dialect, "not-general_needless", NOT_GENERAL, binding=binding)
    return correct(dialect) if has_anonymous else verdict(dialect, "correct_renamed", 1.0)


def _no_instance(mgu: Substitution, sigma: Substitution, own: list[Var]) -> Substitution:
    """A unifier that is no instance of sigma. It is ground, so as not to give the mgu away."""
    free = variables(*(mgu.get(x, x) for x in own))
    taken = {term.symbol for term in subterms([*mgu.values(), *sigma.values()])}
    names = (name for n in count(1) if (name := f"c{n}") not in taken)
    ground = mgu.then(Substitution({x: Fn(next(names)) for x in free}))
    return Substitution({x: ground[x] for x in own if x in ground})
