"""Reading the label of a step: a rule's name or number, a binding, or a word for failure."""

from dataclasses import dataclass
from functools import cache

from unifykit.calculi.rules import FAILING, Calculus
from unifykit.notation.bindings import Binding, read_bindings
from unifykit.notation.conventions import Conventions
from unifykit.notation.tables import rule_name
from unifykit.notation.tokens import Tokens, cut, outermost
from unifykit.notation.words import Words, claims_failure, fold, is_filler, phrases, words_of


@dataclass(frozen=True)
class Label:
    """`rules` are those that the label may mean: EȘEC alone is either kind of failure.

    A label with no rules, such as "start", names no step.
    """

    line: int
    rules: frozenset[str]
    fails: bool = False
    bindings: tuple[Binding, ...] | None = None


@cache
def _names(calculus: Calculus, dialect: Conventions) -> dict[Words, frozenset[str]]:
    names: dict[Words, frozenset[str]] = {}
    for rule in calculus.rules:
        for phrase in phrases(dialect, f"words.rule.{rule.action}"):
            names[phrase] = names.get(phrase, frozenset()) | {rule.name}
    # A calculus's own names outrank the synonyms.
    for number, rule in enumerate(calculus.rules, start=1):
        shown = tuple(
            word for word in fold(rule_name(rule.name, calculus, dialect)) if word.isalpha()
        )
        for phrase in (fold(rule.name), shown, (str(number),)):
            names[phrase] = frozenset({rule.name})
    return names


def read_rule(cell: Tokens, calculus: Calculus, dialect: Conventions) -> Label | None:
    """A rule by name, by number or by both. A remark may follow: `Eliminate (x ↦ a)`."""
    if not cell or outermost(cell, ("equals", "bar", "empty")):
        return None
    if words_of(cell) in phrases(dialect, "words.start"):
        return Label(cell[0].line, frozenset())
    failing = frozenset(rule.name for rule in calculus.rules if rule.action in FAILING)
    head = cut(cell, outermost(cell, ("open",))[:1])[0]
    rules = _named(words_of(cell), calculus, dialect)
    if not rules and not outermost(cell, ("colon", "arrow")):
        rules = _named(words_of(head), calculus, dialect)
        # `Eliminate x` and `REZOLVĂ w` say which variable goes.
        if not rules and len(head) > 1 and dialect.is_variable(head[-1].text):
            rules = _named(words_of(head[:-1]), calculus, dialect)
    if not rules and calculus.layout != "rule-first" and claims_failure(cell, dialect):
        rules = _reason(words_of(cell), calculus, dialect) & failing or failing
    return Label(cell[0].line, rules, rules <= failing) if rules else None


def _named(words: Words, calculus: Calculus, dialect: Conventions) -> frozenset[str]:
    names = _names(calculus, dialect)
    words = tuple(word for word in words if (word,) not in phrases(dialect, "words.the-rule"))
    numbers = [(word,) for word in words if word.isdigit()]
    name = tuple(word for word in words if not word.isdigit())
    meanings = [names.get(part, frozenset()) for part in (*numbers, name) if part]
    return frozenset.intersection(*meanings) if meanings else frozenset()


def _reason(words: Words, calculus: Calculus, dialect: Conventions) -> frozenset[str]:
    names = _names(calculus, dialect)
    found = [names.get((word,), frozenset()) for word in words if not word.isdigit()]
    return frozenset().union(*found)


def read_binding_label(cell: Tokens, calculus: Calculus, dialect: Conventions) -> Label | None:
    """The third column of Robinson's table."""
    if all(token.text == "-" for token in cell) or words_of(cell) in phrases(dialect, "words.done"):
        return None
    if (label := read_rule(cell, calculus, dialect)) and label.fails and cell[0].kind != "number":
        return label
    binding = frozenset(rule.name for rule in calculus.rules if rule.action not in FAILING)
    return Label(cell[0].line, binding, bindings=tuple(read_bindings(cell, dialect)))


def is_heading(cells: list[Tokens], calculus: Calculus, dialect: Conventions) -> bool:
    """Whether a line only names the columns."""
    if len(cells) < 2 or any(token.kind != "name" for cell in cells for token in cell):
        return False
    if calculus.layout == "terms":
        return tuple(cell[-1].text for cell in cells[:2]) == calculus.columns and all(
            is_filler(word, dialect) for cell in cells[2:] for word in words_of(cell)
        )
    return all(
        len(words) == 1 and (len(words[0]) == 1 or words in phrases(dialect, "words.the-rule"))
        for words in (words_of(cell[-1:]) for cell in cells)
    )
