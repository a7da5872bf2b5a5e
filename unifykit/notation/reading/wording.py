"""Telling the words in an answer from its symbols: "a clash" from "a and b", (twice) from (x)."""

from itertools import pairwise

from unifykit.notation.reading.context import Context
from unifykit.notation.reading.tokens import Token
from unifykit.notation.reading.words import LONGEST_PHRASE, UNKNOWN, Meaning, fold

BINDING_ARROWS = {"↦", "→", "←", "->", "<-", "|->", "|-->", "-->", "<--", ":=", "≔", "⟼", "⟵", "↤"}
RELATIONS = {"equals", "slash", "unequal"}
OPERAND_ENDS = {"name", "number", "quoted", "close", "empty"}
# After one of these, a letter such as "a" is a term and not an article.
AFTER_A_TERM = {"and", "inside", "differ", "because", "so", "not", "hedge", "maps", "onto", "but"}
CELL_ENDS = {"semicolon", "comma", "bar", "gap", "space", "newline", "end"}
# A question's own symbol, such as "zero", is still a word only if it has one of these senses.
WEIGHTY = {"failure", "no", "not", "hedge", "and", "so", "because", "sought", "result", "empty"}
BEFORE_BRACKETS = {"result", "small", "failure", "sought", "disagreement", "the-rule", "step"}
COPULAS = {"is", "are", "in", "with", "for", "este", "sunt", "est", "sont", "sono", "con", "cu"}


class WordFinder:
    """Its methods take a place in the tokens."""

    def __init__(self, tokens: list[Token], context: Context) -> None:
        self.context, self.curried = context, context.dialect.curried
        end = Token("end", "", tokens[-1].line if tokens else 1, 0, 0)
        self.tokens = [*tokens, *[end] * 4]  # So that looking ahead, or at -1, is always safe.
        self.closer: dict[int, int] = {}
        opened = []
        for i, token in enumerate(tokens):
            if token.kind == "open":
                opened.append(i)
            elif token.kind == "close":
                self.closer[opened.pop()] = i

    def word(self, i: int) -> tuple[Meaning, int] | None:
        """The meaning of the word or phrase that starts here, and where it ends."""
        token, context = self.tokens[i], self.context
        if token.kind not in ("name", "number") or token.text in context.never_words:
            return None
        if not (folded := fold(token.text)):
            return None
        if folded[0] in context.lexicon.openers and (phrase := self.phrase(i)):
            return phrase
        if token.kind == "number" or context.is_greek(token):
            return None
        meaning, following = context.lexicon.phrase(folded), self.tokens[i + 1]
        if context.is_greek(following) and token.touches(following):
            return None  # Aσ
        if len(folded[0]) == 1 and not self.is_elided(i):
            return (meaning or UNKNOWN, i + 1) if self.is_letter_a_word(i, meaning) else None
        is_call = following.text == "(" and token.touches(following)
        is_weighty = meaning and (meaning.rules or meaning.senses & WEIGHTY)
        if context.has(token) and (is_call or not is_weighty or self.curried):
            return None
        if meaning is None and folded[-1].isdecimal():  # Step1, but also node1.
            meaning = context.lexicon.word(folded[0]) if len(folded) == 2 else None
        takes_brackets = meaning and (meaning.rules or meaning.senses & BEFORE_BRACKETS)
        is_unknown = meaning is None and not context.symbols
        if (is_unknown or (is_call and not takes_brackets)) and self.looks_like_a_term(i):
            return None
        return meaning or UNKNOWN, i + 1

    def looks_like_a_term(self, i: int) -> bool:
        token = self.tokens[i + 1]
        return token.text == "(" and (token.depth > 2 or not self.is_prose(i + 1))

    def phrase(self, i: int) -> tuple[Meaning, int] | None:
        words: tuple[str, ...] = ()
        longest = None
        for end in range(i, min(i + 2 * LONGEST_PHRASE, len(self.tokens) - 1)):
            token = self.tokens[end]
            if token.kind in ("name", "number"):
                words += fold(token.text)
                is_term = self.is_signed(end) or all(
                    map(self.context.has, self.tokens[i : end + 1])
                )
                is_term = is_term or token.text in self.context.functions
                if len(words) > 1 and words in self.context.lexicon.phrases:
                    is_inside = end > i + 1 and self.tokens[end - 1].kind == "stop"
                    if is_inside or not is_term or self.is_elided(i) or self.is_elided(i - 1):
                        longest = self.context.lexicon.phrases[words], end + 1
            elif token.text not in ("-", ".") or not self.tokens[end - 1].touches(token):
                break
        return longest

    def is_elided(self, i: int) -> bool:
        """Whether this is a half of l'mgu, n'y or don't."""
        if "'" not in self.tokens[i - 1].text + self.tokens[i].text:
            return False
        return any(
            first.text.endswith("'")
            and second.kind == "name"
            and first.touches(second)
            and not self.context.has(first)
            for first, second in pairwise(self.tokens[j] for j in (i - 1, i, i + 1))
        )

    def is_letter_a_word(self, i: int, meaning: Meaning | None) -> bool:
        before, token, following = self.tokens[i - 1], self.tokens[i], self.tokens[i + 1]
        is_own = self.context.has(token)
        if meaning is None or ("not" in meaning.senses and following.text != "-"):
            return not is_own and not token.text.isascii() and not self.context.is_variable(token)
        if "empty" in meaning.senses or (
            "-" in (before.text, following.text) and self.is_hyphenated(i)
        ):
            return not is_own
        if meaning.rules:  # A course may call its rules (a), (b) and so on.
            introduced = "the-rule" in self.senses_at(i - 1) or following.text == ")"
            return not is_own or (introduced and not self.tokens[i - 2].touches(before))
        is_minus = following.text == "-" and following.touches(self.tokens[i + 2])
        if following.kind not in ("name", "number", "open", "empty", "bottom") and not is_minus:
            return not token.text.isascii() and not is_own
        if following.text == "(" and token.touches(following):
            return False
        if meaning.senses & {"and", "hedge"}:
            return not is_own or (before.kind in OPERAND_ENDS and not self.curried)
        if len((fold(following.text) or ("",))[0]) < 2 or self.context.has(following):
            is_in_prose = before.kind == following.kind == "name" and len(before.text) > 2
            is_in_prose = is_in_prose and self.tokens[i + 2].kind in ("equals", "open")
            if is_in_prose and not self.curried:
                return True  # The Italian "applied a x = t".
            return not is_own and not (self.curried and token.text.isascii())
        could_be_term = is_own or token.text.isascii() or self.context.is_variable(token)
        leads_on = self.senses_at(i + 1) & AFTER_A_TERM or following.text in COPULAS
        return not (could_be_term and leads_on)

    def is_hyphenated(self, i: int) -> bool:
        """As in nu-i or n-are."""
        for first, hyphen, second in (
            self.tokens[i : i + 3],
            [self.tokens[j] for j in (i - 2, i - 1, i)],
        ):
            if hyphen.text == "-" and first.touches(hyphen) and hyphen.touches(second):
                return first.kind == second.kind == "name" and len(first.text + second.text) > 2
        return False

    def senses_at(self, i: int) -> frozenset[str]:
        return self.context.meaning(self.tokens[i]).senses

    def is_signed(self, i: int) -> bool:
        """Whether a sign follows that makes even a long name a term."""
        token, following = self.tokens[i], self.tokens[i + 1]
        if token.kind != "name":
            return False
        if following.kind in RELATIONS or following.text in BINDING_ARROWS:
            is_arrow, folded = following.kind == "arrow", fold(token.text)
            if self.context.has(token) or (is_arrow and self.context.is_variable(token)):
                return not is_arrow or self.context.has(token) or len(folded[:1] and folded[0]) < 2
            meaning = self.context.meaning(token) if len(token.text) > 1 else UNKNOWN
            is_weighty = meaning.rules or meaning.senses & BEFORE_BRACKETS - {"small"}
            has_no_term = self.tokens[i + 2].kind == "end"
            is_word = meaning != UNKNOWN and (self.context.symbols or is_weighty or has_no_term)
            return not is_arrow and not is_word
        return False

    def title(self, i: int) -> int | None:
        """Where `σ₁ =`, `A:` or `mgu =` ends."""
        token, context = self.tokens[i], self.context
        sign, following = self.tokens[i + 1], self.tokens[i + 2]
        if token.kind != "name" or (token.text not in context.functions and context.has(token)):
            return None
        if sign.kind not in ("equals", "colon") and sign.text not in (":=", "←", "<-"):
            return None
        ends_sentence = sign.kind == "colon" and self.tokens[i - 1].kind == following.kind == "name"
        if ends_sentence and context.is_greek(token) and not context.is_greek(following):
            return None  # There is no such λ: a cannot become b.
        counts = token.text in ("i", "k") and following.kind == "number"
        counts = counts and (context.calculus.by_disagreement or self.tokens[i + 3].kind == "colon")
        if context.is_greek(token) or counts or token.text in context.functions:
            return i + 2 if counts or context.is_greek(token) else None
        is_dash = following.text == "-" and self.tokens[i + 3].kind in CELL_ENDS
        is_empty = "empty" in self.senses_at(i + 2) or (is_dash and context.is_latin(token))
        names_a_set = following.text in ("{", "∅") or is_empty
        if context.is_latin(token) and not (self.word(i) or (UNKNOWN,))[0].rules:
            could_be_term = context.is_variable(token) or not context.symbols
            is_list = following.text == "[" and self.tokens[i + 3].kind != "end"
            is_list = is_list and (not context.dialect.prolog or self.has_sign(i + 2))
            is_expression = token.text[0] in "AB" or token.text[-1].isdecimal()
            is_expression = is_expression and context.calculus.by_disagreement
            is_title = names_a_set or is_list or is_expression or not could_be_term
            return i + 2 if is_title else None
        if sign.kind == "colon" or len(token.text) < 2 or (self.word(i) or (UNKNOWN,))[0].rules:
            return None
        senses = self.senses_at(i) if context.symbols else self.senses_at(i) & {"result", "sought"}
        return i + 2 if names_a_set or senses else None

    def inner(self, i: int) -> list[int]:
        """The places directly inside the bracket that opens here."""
        places, j = [], i + 1
        while j < self.closer[i]:
            places.append(j)
            j = self.closer.get(j, j) + 1
        return places

    def has_sign(self, i: int) -> bool:
        return any(self.tokens[j].kind in ("arrow", "equals", "slash") for j in self.inner(i))

    def is_foreign_word(self, i: int) -> bool:
        """Whether this is too long for a symbol that the question does not have."""
        token, context = self.tokens[i], self.context
        is_long = len(token.text) > 3 and bool(context.symbols)
        return is_long and not (
            context.has(token) or context.is_variable(token) or not self.word(i)
        )

    def is_prose(self, i: int) -> bool:
        """Whether a bracket holds words, a rule's number or a state's two parts, and no term."""
        inner = self.inner(i)
        tokens = [self.tokens[j] for j in inner]
        kinds, is_brace = [token.kind for token in tokens], self.tokens[i].text == "{"
        if kinds in (["arrow"], ["bottom"], ["empty"]):
            return True
        if not is_brace and any(each.kind == "unequal" or each.text in "∈∉" for each in tokens):
            return True
        names_a_set = self.title(i + 1) and self.tokens[i + 3].text == "{"
        if inner and not is_brace and (names_a_set or all(map(self.is_foreign_word, inner))):
            return True
        if kinds == ["number"]:
            return not self.context.has(tokens[0]) and bool(self.context.symbols)
        if {"comma", "semicolon"} & {*kinds} and not is_brace:
            is_two_lists = "semicolon" in kinds and "equals" in kinds and self.tokens[i].text != "["
            if is_two_lists or any(token.text in ("{", "∅") for token in tokens):
                return True
        if kinds == ["open"]:  # LaTeX's own braces, around a set.
            while len(inner) == 1 and self.tokens[inner[0]].kind == "open":
                inner = self.inner(innermost := inner[0])
            openers = "{[" if is_brace or not self.context.dialect.prolog else "{"
            is_set = self.has_sign(innermost) and self.tokens[innermost].text in openers
            is_number = [self.tokens[j].kind for j in inner] == ["number"]
            return is_set or (is_number and self.is_prose(innermost))
        for j in inner:
            token, before = self.tokens[j], self.tokens[j - 1]
            if token.kind != "name" or before.kind in (*RELATIONS, "arrow") or self.is_signed(j):
                continue
            if (word := self.word(j)) and not self.context.has(token):
                is_symbol = word[0] == UNKNOWN or word[0].numeral or len(token.text) == 1
                in_term = self.tokens[i].text != "(" or not self.context.symbols or self.curried
                if word[0].rules or not (is_symbol and (in_term or len(token.text) == 1)):
                    return "and" not in word[0].senses or not is_brace
        return False
