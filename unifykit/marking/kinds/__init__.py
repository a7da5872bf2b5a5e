"""The kinds of exercise. A new one is a subclass of `Kind`, an entry below and its messages."""

from typing import Any

from unifykit.marking.kinds.base import Kind
from unifykit.marking.kinds.closed_form import ClosedForm
from unifykit.marking.kinds.counterexample import Counterexample
from unifykit.marking.kinds.deriving import Derivation
from unifykit.marking.kinds.effects import Effects
from unifykit.marking.kinds.holes import Holes
from unifykit.marking.kinds.measuring import MeasureValue, Size
from unifykit.marking.kinds.resolving import Resolution
from unifykit.marking.kinds.selecting import Pairs, Substitutions
from unifykit.marking.kinds.specialising import SpecialUnifier
from unifykit.marking.kinds.substituting import Apply, Compose
from unifykit.marking.kinds.syntax import Bracket, Clause, FreeVariables, Prefix, Variables
from unifykit.marking.kinds.unifying import Classify, Disagreement, Mgu
from unifykit.marking.kinds.witnessing import Witness
from unifykit.marking.kinds.wrong_line import WrongLine

_ALL: tuple[type[Kind[Any]], ...] = (
    *(Substitutions, Apply, Compose, Witness),
    *(Classify, Disagreement, Mgu, Pairs, Derivation),
    *(WrongLine, Holes, SpecialUnifier),
    *(Size, MeasureValue, Effects, Counterexample, ClosedForm),
    *(Variables, Prefix, Bracket, FreeVariables, Clause, Resolution),
)
KINDS = {kind.name: kind for kind in _ALL}
