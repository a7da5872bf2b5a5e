"""Recognising the claim that there is no unifier, with or without a reason."""

from functools import cache

from unifykit.notation.conventions import Conventions
from unifykit.notation.tokens import Tokens, cut, outermost, trim
from unifykit.notation.words import Words, is_filler, is_word, phrases, words_of

PAUSES = ("comma", "colon", "stop", "semicolon", "newline")


def claims_failure(tokens: Tokens, dialect: Conventions) -> bool:
    """Whether the first or the last clause says so, and nothing else takes it back."""
    if not (tokens := trim(tokens)) or _also_binds(tokens, dialect):
        return False
    if any(token.kind == "bottom" for token in tokens[:8]):
        before = tokens[: [token.kind for token in tokens].index("bottom")]
        return all(is_filler(word, dialect) for word in words_of(before))
    clauses = _clauses(tokens)
    if not clauses or any(_takes_back(clause, dialect) for clause in clauses):
        return False
    return any(_states_failure(clause, dialect) for clause in {clauses[0], clauses[-1]})


def _clauses(tokens: Tokens) -> list[Words]:
    """The words between pauses. A bracket or dash is a pause if a space comes before it."""
    pauses = [
        i
        for i, token in enumerate(tokens)
        if token.depth == tokens[0].depth
        and (
            token.kind in PAUSES
            or token.text == "!"
            or (token.text in ("(", "-") and not _touches_previous(tokens, i))
        )
    ]
    return [words for piece in cut(tokens, pauses) if (words := words_of(piece))]


def _touches_previous(tokens: Tokens, i: int) -> bool:
    return i > 0 and tokens[i - 1].column + len(tokens[i - 1].text) == tokens[i].column


@cache
def _failure_phrases(dialect: Conventions) -> frozenset[Words]:
    keys = ("words.failure", "words.rule.clash", "words.rule.occurs")
    return frozenset().union(*(phrases(dialect, key) for key in keys))


def _states_failure(clause: Words, dialect: Conventions, may_go_on: bool = True) -> bool:
    """A phrase for failure among filler. Other words could turn it round: "impossible to say"."""
    for start, word in enumerate(clause[:12]):
        if clause[start:] in phrases(dialect, "words.no") and may_go_on:
            return True
        for end in range(start + 1, min(start + 8, len(clause)) + 1):
            if clause[start:end] in _failure_phrases(dialect):
                rest = clause[end:]
                if _is_only_a_reason(rest, dialect):
                    return True
                # "Fails the occurs check", but not "there does not exist a clash".
                if may_go_on and end == start + 1 and _states_failure(rest, dialect, False):
                    return True
        if not is_filler(word, dialect) and not is_word(word, dialect, "words.the-rule"):
            break
    return False


def _is_only_a_reason(rest: Words, dialect: Conventions) -> bool:
    for start, word in enumerate(rest):
        if any(rest[start : start + n] in phrases(dialect, "words.because") for n in (1, 2)):
            return True
        if not is_filler(word, dialect) and not is_word(word, dialect, "words.the-rule"):
            return False
    return True


def _takes_back(clause: Words, dialect: Conventions) -> bool:
    """As in "no, it is unifiable" or "fail, or not"."""
    meant = [word for word in clause if not is_filler(word, dialect)]
    return bool(meant) and (
        all(is_word(word, dialect, "words.success") for word in meant)
        or is_word(meant[0], dialect, "words.hedge")
    )


def _also_binds(tokens: Tokens, dialect: Conventions) -> bool:
    later_lines = next(iter(outermost(tokens, ("newline",))), len(tokens))
    braces = any(token.text == "{" for token in tokens)
    return any(
        token.kind == "arrow"
        or (token.kind == "slash" and (braces or not dialect.prolog))
        or (token.kind == "equals" and (i > later_lines or (braces and token.depth > 0)))
        for i, token in enumerate(tokens)
    )
