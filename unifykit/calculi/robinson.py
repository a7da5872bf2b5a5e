"""Robinson's algorithm. While A and B differ, take their disagreement set {e, e'}.

Bind     one of them is a variable x that does not occur in the other, t:
         apply x ↦ t to A and B, and compose it into σ
Clash    neither is a variable: fail
Occurs   one is a variable that occurs in the other: fail
"""

from collections.abc import Iterator
from dataclasses import replace

from unifykit.calculi.common import Effects, clash, cycle, either_side, eliminate
from unifykit.calculi.rules import Bind, Calculus, Effect, Rule
from unifykit.problems import disagreement
from unifykit.terms import Term


def at_disagreement(rule: Effects) -> Effects:
    def effects(a: Term, b: Term) -> Iterator[Effect]:
        if a is not b:
            e, other, _ = disagreement(a, b)
            for effect in rule(e, other):
                # A and B stay on the page; binding only brings them closer.
                yield replace(effect, keep_equation=True) if isinstance(effect, Bind) else effect

    return effects


ROBINSON = Calculus(
    name="robinson",
    rules=(
        Rule("Bind", "eliminate", at_disagreement(either_side(eliminate))),
        Rule("Clash", "clash", at_disagreement(clash)),
        Rule("Occurs", "occurs", at_disagreement(either_side(cycle))),
    ),
    variant="variables",
    layout="terms",
    columns=("A", "B"),
    symmetric=True,
)
