"""First-order unification, in the notation of your course.

>>> import unifykit as uk
>>> it = uk.dialect("it")
>>> uk.unify(it.problem("p(a, x) = p(y, f(y))"))
{a/y, f(a)/x}

The names below, and those of `unifykit.widgets`, are the public interface.
"""

from unifykit.calculi.derivations import derive
from unifykit.marking.exercise import check
from unifykit.notation.dialects import dialect
from unifykit.notation.tokens import ReadError
from unifykit.problems import Failure
from unifykit.substitutions import Substitution
from unifykit.symbolic import from_sympy, to_sympy
from unifykit.unifier import unify

__all__ = [
    "Failure",
    "ReadError",
    "Substitution",
    "check",
    "derive",
    "dialect",
    "from_sympy",
    "to_sympy",
    "unify",
]
