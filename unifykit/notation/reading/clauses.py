"""What one clause of an answer asserts.

Unknown words are passed over. A negation or a hedge never is: it is understood or refused.
"""

from functools import cached_property
from itertools import takewhile
from typing import Literal

from unifykit.calculi.rules import FAILING
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.parts import Part
from unifykit.notation.reading.tokens import ReadError, error
from unifykit.notation.reading.values import Maths
from unifykit.notation.reading.words import UNKNOWN
from unifykit.terms import Var, occurs

ANSWERING = ("failure", "sought", "unifiable", "yes", "no", "not", "none", "inside", *FAILING)

Stance = Literal["fails", "succeeds", "remark", "plain", "unclear"]


class Clause:
    """`opener` is the mark or the sense of the word that set it off from the clause before."""

    def __init__(self, opener: str, parts: list[Part], is_reason: bool) -> None:
        self.opener, self.parts = opener, parts
        self.is_reason = is_reason  # Whether "because" governs it.
        self.is_withdrawn = False  # As a question is, or a check that is then said to pass.
        self.explains: Literal["", "failure", "rule"] = ""  # As in "fail: it would never end".
        self.maths = [part.maths for part in parts if part.maths and part.maths.shape != "unknown"]
        self.words = words = [part for part in parts if part.kind == "word"]
        self.senses: frozenset[str] = frozenset()
        self.has_own_words = False
        for word in words:
            self.senses |= word.meaning.senses
            self.has_own_words |= word.meaning == UNKNOWN or "so" in word.meaning.senses
        self.negations = self._negations() if self.senses else []

    def _negations(self) -> list[Part]:
        """Not counting an opening "no", or the second word of "non esiste nessun"."""
        found = [word for word in self.words if word.means("not")]
        if len(found) > 1 and found[0] is self.parts[0] and found[0].means("no"):
            found = found[1:]
        return found or [word for word in self.words if word.means("none")][:1]

    @property
    def is_hedged(self) -> bool:
        is_unsure = "mind" in self.senses and bool(self.negations)
        excused = ("reversal",) if self.explains == "rule" else ()
        hedges = (n for n, p in enumerate(self.parts) if p.means("hedge") and not p.means(*excused))
        return is_unsure or ("hedge" in self.senses and not all(map(self._only_lists, hedges)))

    def _only_lists(self, place: int) -> bool:
        """The "or" of "they differ in symbol or arity" leads to no other answer."""
        before, after = self.parts[:place], self.parts[place + 1 :]
        has_symbols = all(any(part.means("symbol") for part in side) for side in (before, after))
        offers = any(part.maths or part.means(*ANSWERING) for part in after)
        is_apt = "differ" in self.senses or (has_symbols and not self.maths)
        return self.parts[place].means("either") and is_apt and not offers

    @cached_property
    def reasons(self) -> frozenset[str]:
        """The kinds of failure that it names, unless it says that they do not arise."""
        if self.is_withdrawn or self.senses & {"done"} or not (self.words or self.maths):
            return frozenset()
        named = {
            a for w in self.words if not self._is_everyday(w) for a in w.meaning.senses & {*FAILING}
        }
        if any(word.means("inside") and self._follows_term(word) for word in self.words):
            named.add("occurs")
        if self.negations and "failure" not in self.senses and "sought" not in self.senses:
            return frozenset()
        return frozenset(named or ({"clash"} if {"differ", "symbol"} <= self.senses else ()))

    def _follows_term(self, word: Part) -> bool:
        return any(part.maths for part in takewhile(lambda part: part is not word, self.parts))

    def _is_everyday(self, word: Part) -> bool:
        """Whether a rule's name is only a verb here, as in "a clash occurs" or "check that"."""
        if "the-rule" in self.senses or not word.means("inside", "plain"):
            return False
        others = [w for w in self.words if w is not word and not w.means("step")]
        if word.means("inside"):
            return bool(others) and word is not self.words[0]
        return word.means("plain") and any(not w.means("failure") for w in others)

    @property
    def stance(self) -> Stance:
        if self.is_withdrawn:
            return "unclear" if self.is_hedged else "remark"
        if not self.senses:
            return "plain"
        return "remark" if self.explains and self._is_by_the_way() else self._stance

    def _is_by_the_way(self) -> bool:
        """Whether an explanation's "not" or "occurs" leaves standing what it explains."""
        if self.is_hedged or "failure" in self.senses:
            return False
        if self.explains == "rule":
            return self._stance in ("unclear", "fails") and len(self.parts) > len(self.negations)
        has_subject = self.maths or self.has_own_words or self.senses & {"symbol", "done"}
        return self._stance == "unclear" and bool(has_subject) and "sought" not in self.senses

    @property
    def is_of_failure(self) -> bool:
        return self.explains == "failure" or self.stance == "fails"

    @property
    def ends_with_rule(self) -> bool:
        return bool(self.parts[-1].meaning.rules) and not self.negations

    @cached_property
    def _stance(self) -> Stance:
        senses, negations = self.senses, self.negations
        if self.is_hedged:
            return "unclear"
        if negations:
            return self._negated()
        if "failure" in senses or (self.reasons and not self._only_describes()):
            return "fails"
        is_bare = not self.has_own_words and not self.maths
        if is_bare and "no" in senses:
            return "fails"
        return "succeeds" if is_bare and senses & {"unifiable", "yes"} else "plain"

    @property
    def says_failure(self) -> bool:
        """Outright, and not only by naming a reason."""
        return self.stance == "fails" and bool(self.negations or self.senses & {"failure", "no"})

    def _only_describes(self) -> bool:
        """That two symbols differ may be a remark on the way."""
        return not self.senses & {*FAILING, "inside"}

    def _negated(self) -> Stance:
        """What the negation falls on: a failure, a reason, a unifier, or something by the way."""
        senses, first, is_single = self.senses, self.negations[0], len(self.negations) == 1
        after = self.words[self.words.index(first) + 1 :]
        if any(word.means("failure") for word in after) and not first.means("no"):
            return "remark" if self.maths else "unclear"
        if after and after[0].means("failure"):
            return "remark"
        if senses & {*FAILING, "inside", "disagreement"} and not senses & {"sought", "failure"}:
            return "remark"
        is_aside = any(w.means("aside") and not w.means("sought", "small") for w in self.words)
        trails = "sought" in senses and all(word.meaning != UNKNOWN for word in after)
        if (trails or any(word.means("sought") for word in after)) and not is_aside:
            offers = any(map(_is_offer, self.maths))
            return "fails" if is_single and not offers else "unclear"
        if "failure" in senses:
            return "fails" if self.maths or "exists" in senses or first.means("no") else "unclear"
        only_terms = all(maths.shape == "terms" for maths in self.maths)
        is_of_rule = any(word.meaning.rules for word in self.words)
        if is_aside or is_of_rule or (only_terms and len(self.maths) + self.has_own_words > 1):
            return "remark"
        says_none = is_single and senses & {"exists", "no"}
        return "fails" if says_none and only_terms and not self.has_own_words else "unclear"

    @property
    def is_untrue(self) -> bool:
        """Whether it says of a variable and a term that it occurs there, or does not, wrongly."""
        if "inside" not in self.senses or [len(maths.terms) for maths in self.maths] != [1, 1]:
            return False
        terms = [maths.terms[0] for maths in self.maths]
        is_inside = occurs(*terms) or occurs(*terms[::-1])
        return any(isinstance(term, Var) for term in terms) and is_inside == bool(self.negations)

    def complaint(self, dialect: Conventions) -> ReadError:
        hedges = [word for word in self.words if word.means("hedge")]
        word = (hedges or self.negations or self.parts)[0]
        return error(dialect, word.token, "hedged" if hedges else "denied")


def _is_offer(maths: Maths) -> bool:
    """The f/g of a clash binds nothing."""
    binds = any(Var in map(type, binding[:2]) for binding in maths.relations)
    return maths.shape == "empty" or (maths.shape == "bindings" and binds)
