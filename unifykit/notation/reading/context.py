"""What a reader knows of the question. It tells symbols from words, and nothing of the answer."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from unifykit.calculi.rules import Calculus
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.cleaning import GREEK
from unifykit.notation.reading.equations import read_term
from unifykit.notation.reading.expressions import leaf, spelling
from unifykit.notation.reading.tokens import Token, Tokens
from unifykit.notation.reading.values import Maths
from unifykit.notation.reading.words import UNKNOWN, Meaning, fold, lexicon
from unifykit.terms import Term, subterms

# Not all the letters: "nu" is Romanian for "not", and ε is the empty substitution.
SPELLED = "alpha|beta|gamma|delta|theta|lambda|rho|sigma|tau"
LETTER = "[α-δζ-θκ-ωΘΣΔ]"
INDEX = r"(?:_?\d+|_\{\w+\}|_\w)?'*"
GREEK_NAME = re.compile(f"(?:{LETTER}|(?i:{SPELLED})){INDEX}")
LATIN_NAME = re.compile(f"[A-Zst]{INDEX}")
CUSTOMARY = re.compile(r"[ABDEGLPQRSTWsti-kn]_?\w?'*")  # Names for terms, sets and counters.
MOST_KEPT, LONGEST_KEPT = 500, 60
JOINED_GREEK = re.compile(f"({LETTER}{INDEX})")


class Context:
    """With no `terms`, the student chooses the symbols. `givens` is the mathematics that the
    question shows and an answer may repeat, by name.
    """

    def __init__(
        self,
        dialect: Conventions,
        terms: Iterable[Term] = (),
        calculus: Calculus | None = None,
        givens: Mapping[str, Maths] | None = None,
    ) -> None:
        self.dialect, self.calculus = dialect, calculus or dialect.rules()
        self.lexicon = lexicon(dialect, self.calculus)
        self.givens = dict(givens or {})
        parts = list(subterms(terms))
        self.symbols = {part.symbol for part in parts}
        self.vocabulary = (self.symbols | {*"(),"}) - {"/"}  # What its terms are written with.
        self.prefixes = {part.symbol for part in parts if len(part.args) == 1}
        self.functions = {part.symbol for part in parts if part.args}
        self.never_words = {name for name in self.symbols if not self.lexicon.may_start(name)}
        # A table repeats most of its terms, and so does a class.
        self._terms: dict[tuple[object, ...], Term] = {}

    def term(self, tokens: Tokens) -> Term:
        if len(tokens) == 1 and tokens[0].kind == "name":
            return leaf(tokens[0], self.dialect)
        key: tuple[object, ...] = tuple([token.text for token in tokens])
        if self.dialect.curried or self.dialect.prolog:  # There a space may change the term.
            key += tuple([token.column - tokens[0].column for token in tokens])
        if (term := self._terms.get(key)) is None:
            term = read_term(tokens, self.dialect)
            if len(self._terms) < MOST_KEPT and len(tokens) < LONGEST_KEPT:
                self._terms[key] = term
        return term

    def has(self, token: Token) -> bool:
        """Whether this is one of the question's symbols."""
        return token.text in self.symbols or _spelled(token.text, self.dialect) in self.symbols

    def meaning(self, token: Token) -> Meaning:
        """Of this token alone, as a word."""
        words = fold(token.text) if token.kind == "name" else ()
        return (self.lexicon.phrase(words) if words else None) or UNKNOWN

    def is_variable(self, token: Token) -> bool:
        return token.kind == "name" and self.dialect.is_variable(_spelled(token.text, self.dialect))

    def gives_arity(self, tokens: Tokens) -> bool:
        """Whether this is the f/2 of one of the question's symbols."""
        if len(tokens) != 3 or tokens[1].kind != "slash" or tokens[2].kind != "number":
            return False
        return self.has(tokens[0]) and not (self.is_variable(tokens[0]) or self.has(tokens[2]))

    def is_greek(self, token: Token) -> bool:
        """Whether this names a substitution."""
        return token.kind == "name" and _is_greek(token.text) and not self.has(token)

    def is_latin(self, token: Token) -> bool:
        """Whether this could name a term or a set, as A₁ or t does."""
        is_name = token.kind == "name" and LATIN_NAME.fullmatch(token.text)
        return bool(is_name) and not self.has(token)

    def name(self, token: Token) -> str:
        """One spelling for σ₁, sigma_1 and their like."""
        if found := re.match(SPELLED, token.text, re.I):
            return spelling(GREEK[found[0].lower()] + token.text[found.end() :], self.dialect)
        return _spelled(token.text, self.dialect)

    def mended(self, tokens: Tokens) -> list[Token]:
        """Cut Aσ in two, and take the 7 out of x7→, which is how a PDF's x ↦ is pasted."""
        mended: list[Token] = []
        for token in tokens:
            if token.text in self.vocabulary and (not mended or mended[-1].text != "o"):
                mended.append(token)
                continue
            if token.text == "→" and mended and (last := mended[-1]).touches(token):
                rest = last.but(text=last.text.removesuffix("7"))
                if not self.has(last) and (self.has(rest) or not rest.text):
                    mended[-1:] = [rest] if rest.text else []
            if mended and token.text in ("~", "/"):
                token = self._in_its_place(mended[-2:], token)
            if len(mended) > 1 and mended[-1].text == "o" and self._composes(mended[-2], token):
                mended[-1] = mended[-1].but(kind="sign", text="∘")
            is_whole = token.text.isascii() or token.text.endswith("_") or self.has(token)
            if token.kind != "name" or is_whole:
                mended.append(token)
                continue
            column = token.column
            for part in filter(None, JOINED_GREEK.split(token.text)):
                mended.append(token.but(text=part, column=column))
                column += len(part)
        return mended

    def _in_its_place(self, before: Tokens, sign: Token) -> Token:
        """After a term ~ is an equation's sign, and 1/ may number a line."""
        last = before[-1]
        if sign.text == "~":
            is_after_term = last.text == ")" or self.has(last)
            return sign.but(kind="equals") if is_after_term else sign
        starts_line = last.kind == "number" and (len(before) < 2 or before[0].kind == "newline")
        is_binding = self.dialect.term_first or self.dialect.prolog
        return sign.but(kind="stop") if starts_line and not is_binding else sign

    def _composes(self, before: Token, after: Token) -> bool:
        """A keyboard's ∘ is the letter o. In Italian that is "or", unless it follows σ₁."""
        is_numbered = all(self.is_latin(t) and t.text[-1].isdecimal() for t in (before, after))
        is_plain = "hedge" not in (self.lexicon.word("o") or UNKNOWN).senses
        is_plain = is_plain or (self.is_greek(before) and before.text[-1].isdecimal())
        ends = before.text in ("}", "]") or self.is_greek(before)
        starts = after.text in ("{", "[") or self.is_greek(after)
        return is_plain and "o" not in self.symbols and (is_numbered or (ends and starts))


_spelled = lru_cache(maxsize=2048)(spelling)


@lru_cache(maxsize=2048)
def _is_greek(text: str) -> bool:
    return GREEK_NAME.fullmatch(text) is not None
