"""Answers given in words, read whatever their case, accents or punctuation."""

import re
import unicodedata
from functools import cache

from unifykit.notation.conventions import Conventions
from unifykit.notation.messages import say
from unifykit.notation.tokens import Token, Tokens, outermost, trim

Words = tuple[str, ...]
WORD = re.compile(r"[^\W\d_]+|\d+")
# Not all the letters: "nu" is Romanian for "not".
SPELLED_GREEK = {"alpha", "gamma", "delta", "theta", "lambda", "rho", "sigma", "tau"}
# Russian words are often typed with a Latin letter or two that look the same.
TO_LATIN = str.maketrans("асеорху", "aceopxy")


def fold(text: str) -> Words:
    if not text.isascii():
        decomposed = unicodedata.normalize("NFKD", text.casefold())
        text = "".join(c for c in decomposed if not unicodedata.combining(c)).translate(TO_LATIN)
    return tuple(WORD.findall(text.lower()))


def words_of(tokens: Tokens) -> Words:
    return fold(" ".join(token.text for token in tokens))


@cache
def phrases(dialect: Conventions, key: str) -> frozenset[Words]:
    """The `|`-separated phrases under a key, in the dialect's languages and in English."""
    languages = {"en", dialect.home_language, dialect.language}
    return frozenset(fold(p) for language in languages for p in say(language, key).split("|"))


def is_small_word(word: str, dialect: Conventions) -> bool:
    """An article, a copula or a name such as A or σ₁."""
    is_name = len(word) == 1 or word.isdigit() or word in SPELLED_GREEK
    return is_name or (word,) in phrases(dialect, "words.small")


def is_filler(word: str, dialect: Conventions) -> bool:
    """A word that only introduces a result, as in "the terms are …" or "σ is an mgu"."""
    return is_small_word(word, dialect) or (word,) in phrases(dialect, "words.result")


def says(tokens: Tokens, dialect: Conventions, key: str) -> bool:
    """Whether the text is one of the phrases under a key, small words aside."""

    def gist(words: Words) -> Words:
        return tuple(word for word in words if not is_small_word(word, dialect))

    if any(
        token.kind in ("arrow", "slash") or token.text in "¬≠~!?{" for token in trim(tokens)[:-1]
    ):
        return False
    return gist(words_of(tokens)) in map(gist, phrases(dialect, key))


def is_empty_sign(tokens: Tokens, dialect: Conventions) -> bool:
    """∅, {}, ε, id and their like."""
    tokens = trim(tokens)
    kinds = [token.kind for token in tokens if token.kind != "newline"]
    if kinds in (["empty"], ["open", "close"]):
        return True
    if len(tokens) == 1 and dialect.is_variable(tokens[0].text) and not dialect.prolog:
        return False
    is_words = 0 < len(kinds) < 5 and all(kind in ("name", "number") for kind in kinds)
    return is_words and words_of(tokens) in phrases(dialect, "words.empty")


def claims_failure(tokens: Tokens, dialect: Conventions) -> bool:
    """Whether the text says that there is no unifier. A reason may follow, but no binding."""
    if _also_binds(tokens := trim(tokens), dialect):
        return False
    if any(token.kind == "bottom" for token in tokens[:8]):
        start = next(i for i, token in enumerate(tokens) if token.kind == "bottom")
        return all(is_filler(word, dialect) for word in words_of(tokens[:start]))
    pause = next((i for i, token in enumerate(tokens) if _is_pause(token)), len(tokens))
    if words_of(tokens[:pause]) in phrases(dialect, "words.no"):
        rest = words_of(tokens[pause:])
        return not rest or _opens_with_failure(rest, dialect) or _is_reason(tokens[pause:], dialect)
    words = words_of(tokens)
    return _opens_with_failure(words, dialect) or (
        words[-1:] in phrases(dialect, "words.no")
        and all(is_filler(word, dialect) for word in words[:-1])
    )


def _is_pause(token: Token) -> bool:
    return token.kind in ("comma", "colon", "stop", "open", "semicolon") or token.text == "-"


def _is_reason(tokens: Tokens, dialect: Conventions) -> bool:
    """After a bare "no", anything but "it is unifiable" explains the failure."""
    return not any((word,) in phrases(dialect, "words.success") for word in words_of(tokens))


def _opens_with_failure(words: Words, dialect: Conventions) -> bool:
    for start, word in enumerate(words[:12]):
        for length in range(6, 0, -1):
            if words[start : start + length] in phrases(dialect, "words.failure"):
                following = words[start + length : start + length + 1]
                return following not in phrases(dialect, "words.hedge")
        if not is_filler(word, dialect):
            break
    return False


def _also_binds(tokens: Tokens, dialect: Conventions) -> bool:
    later_lines = next(iter(outermost(tokens, ("newline",))), len(tokens))
    braces = any(token.text == "{" for token in tokens)
    return any(
        token.kind == "arrow"
        or (token.kind == "slash" and (braces or not dialect.prolog))
        or (token.kind == "equals" and (i > later_lines or (braces and token.depth > 0)))
        for i, token in enumerate(tokens)
    )
