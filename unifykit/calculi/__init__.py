"""The rule systems. A new one is a file here and an entry below."""

from unifykit.calculi.applicative import APPLICATIVE
from unifykit.calculi.robinson import ROBINSON
from unifykit.calculi.rules import Calculus
from unifykit.calculi.six_rule import SIX_RULE
from unifykit.calculi.three_rule import THREE_RULE
from unifykit.refusals import one_of

CALCULI = {calculus.name: calculus for calculus in (ROBINSON, THREE_RULE, SIX_RULE, APPLICATIVE)}


def calculus_named(name: str) -> Calculus:
    return CALCULI[one_of("calculus", name, CALCULI)]
