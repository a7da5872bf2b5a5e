"""One operator-precedence parser, with a list for a stack, for terms, formulas and arithmetic."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.tokens import Token, Tokens, error
from unifykit.terms import APPLY, Fn, Term, Var, applied

CONS, NIL = "[|]", "[]"
POWER = Fn("^")  # Among curried terms, s ^ t is this applied to s and to t.
ARITHMETIC = {"+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
RIGHT_ASSOCIATIVE = {"^", "→"}
PLAIN = re.compile(r"[^\W\d_]\w*")
INDEX = re.compile(r"(?<=[^_])_(?=\d+'*$)")


@dataclass(frozen=True)
class Grammar:
    infix: Mapping[str, int]  # The higher the number, the tighter the operator binds.
    prefix: Mapping[str, int]
    juxtaposition: str = ""  # The operator that two operands side by side stand for.
    binders: str = ""  # Prefix operators that take a variable first.
    constants: str = ""
    spellings: Mapping[str, str] = field(default_factory=dict)


@cache
def term_grammar(dialect: Conventions) -> Grammar:
    if dialect.curried:
        return Grammar({APPLY: 9, "^": ARITHMETIC["^"]}, {}, juxtaposition=APPLY)
    signs = "+-*/^" if dialect.prolog else "+-*^"
    return Grammar({sign: ARITHMETIC[sign] for sign in signs}, {"-": 7})


def spelling(name: str, dialect: Conventions) -> str:
    """One spelling for x1, x_1 and x_{1}, and for letters that look alike."""
    if not name.isascii():
        latin = name.translate(str.maketrans(*dialect.look_alikes))
        name = latin if latin.isascii() else name
    if "'" in name:
        name = name.replace("'", "") + "'" * name.count("'")
    if "_" in name and not (dialect.prolog and name[0].islower()):
        name = INDEX.sub("", name.replace("{", "").replace("}", ""))
    return name


@lru_cache(maxsize=1024)
def _named(text: str, dialect: Conventions) -> Term:
    name = spelling(text, dialect)
    return Var(name) if dialect.is_variable(name) else Fn(name)


def leaf(token: Token, dialect: Conventions) -> Term:
    if token.kind == "name":
        return _named(token.text, dialect)
    if token.kind == "quoted":
        bare = token.text[1:-1]
        is_plain = PLAIN.fullmatch(bare) and not dialect.is_variable(bare)
        if (is_plain and spelling(bare, dialect) == bare) or bare in (*ARITHMETIC, CONS, NIL):
            return Fn(bare)
    if token.kind == "number" and dialect.prolog:  # 01 is 1 and 1.50 is 1.5, but 1.0 is not 1.
        whole, point, decimals = token.text.partition(".")
        return Fn((whole.lstrip("0") or "0") + (point and "." + (decimals.rstrip("0") or "0")))
    return Fn(token.text)  # Quotes that matter stay, so that '1' is not 1.


@dataclass(slots=True)
class Level:
    """What has been read since the innermost open bracket."""

    curried: bool
    opener: str = ""
    head: Term | None = None
    finished: list[Term] = field(default_factory=list)
    operands: list[Term] = field(default_factory=list)
    operators: list[tuple[str, int, int]] = field(default_factory=list)  # Sign, strength, arity.
    has_tail: bool = False

    def reduce(self, above: int = 0) -> None:
        while self.operators and self.operators[-1][1] > above:
            sign, _, arity = self.operators.pop()
            is_curried = self.curried and sign != APPLY
            self.operands[-arity:] = [
                applied(Fn(sign), self.operands[-arity:], True)
                if is_curried
                else Fn(sign, self.operands[-arity:])
            ]

    def finish_item(self) -> None:
        if self.operators:
            self.reduce()
        self.finished.append(self.operands.pop())

    def close(self) -> Term:
        self.finish_item()
        if self.opener == "[":
            result = self.finished.pop() if self.has_tail else Fn(NIL)
            for element in reversed(self.finished):
                result = Fn(CONS, (element, result))
            return result
        if self.head is None:
            return self.finished[0]
        return applied(self.head, self.finished, self.curried)


class Parser:
    def __init__(self, tokens: Tokens, dialect: Conventions, grammar: Grammar) -> None:
        self.tokens = [token for token in tokens if token.kind != "newline"]
        self.dialect, self.grammar = dialect, grammar
        self.curried = grammar.juxtaposition == APPLY
        self.levels = [Level(self.curried)]
        self.position = 0

    def parse(self) -> Term:
        wants_operand = True
        while self.position < len(self.tokens):
            token = self.tokens[self.position]
            self.position += 1
            wants_operand = self.operand(token) if wants_operand else self.operator(token)
        if wants_operand:
            raise error(self.dialect, self.tokens[-1], "missing-after")
        return self.levels[0].close()

    def take(self, text: str) -> bool:
        found = self.position < len(self.tokens) and self.tokens[self.position].text == text
        self.position += found
        return found

    def operand(self, token: Token) -> bool:
        """Read a token where a term must start; say whether one must start next as well."""
        level, grammar = self.levels[-1], self.grammar
        sign = grammar.spellings.get(token.text, token.text)
        is_atom = token.kind in ("name", "number", "quoted") or sign in grammar.constants
        is_callable = is_atom or sign in grammar.infix or sign in grammar.prefix
        if is_callable and not grammar.juxtaposition and self.take("("):
            head = leaf(token, self.dialect) if is_atom else Fn(sign)
            if isinstance(head, Var) and not self.dialect.has_any_function_name:
                rule = self.dialect.variable_rule
                raise error(self.dialect, token, "applied-variable", rule=rule)
            self.levels.append(Level(self.curried, "(", head))
        elif is_atom:
            level.operands.append(leaf(token, self.dialect))
            return False
        elif sign == "-" and self.dialect.prolog and (digits := self.touching(token, "number")):
            self.position += 1
            level.operands.append(Fn("-" + leaf(digits, self.dialect).symbol))
            return False
        elif sign in grammar.binders:
            level.operands.append(self.bound_variable(token))
            level.operators.append((sign, grammar.prefix[sign], 2))
        elif sign in grammar.prefix:
            level.operators.append((sign, grammar.prefix[sign], 1))
        elif sign == "[" and self.dialect.prolog and self.take("]"):
            level.operands.append(Fn(NIL))
            return False
        elif sign == "(" or (sign == "[" and self.dialect.prolog):
            self.levels.append(Level(self.curried, sign))
        else:
            is_gap = token.kind in ("comma", "close")
            raise error(self.dialect, token, "missing-before" if is_gap else "unexpected")
        return True

    def operator(self, token: Token) -> bool:
        """Read a token that follows a term; say whether a term must start next."""
        level, grammar = self.levels[-1], self.grammar
        sign = grammar.spellings.get(token.text, token.text)
        if token.kind == "close":
            term = self.levels.pop().close()
            self.levels[-1].operands.append(term)
            return False
        separates = (level.head and sign in (",", ";")) or (level.opener == "[" and sign == ",")
        if separates and not level.has_tail:
            level.finish_item()
        elif sign == "|" and level.opener == "[" and not level.has_tail:
            level.finish_item()
            level.has_tail = True
        elif sign in grammar.infix and sign != APPLY:
            self.push(sign)
        elif sign == "(" and self.curried:
            self.refuse_call_as_argument(token)
            level.reduce(ARITHMETIC["^"])
            self.levels.append(Level(self.curried, "(", level.operands.pop()))
        elif token.kind not in ("name", "number", "quoted") and sign != "(":
            raise error(self.dialect, token, "unexpected")
        elif grammar.juxtaposition:
            self.push(grammar.juxtaposition)
            return self.operand(token)
        else:
            raise error(self.dialect, token, "missing-comma")
        return True

    def push(self, sign: str) -> None:
        strength = self.grammar.infix[sign]
        self.levels[-1].reduce(strength if sign in RIGHT_ASSOCIATIVE else strength - 1)
        self.levels[-1].operators.append((sign, strength, 2))

    def touching(self, token: Token, kind: str) -> Token | None:
        """The next token, if it has this kind and no space comes before it."""
        for following in self.tokens[self.position : self.position + 1]:
            if following.kind == kind and token.touches(following):
                return following
        return None

    def bound_variable(self, binder: Token) -> Term:
        for token in self.tokens[self.position : self.position + 1]:
            if isinstance(variable := leaf(token, self.dialect), Var):
                self.position += 1
                return variable
        raise error(self.dialect, binder, "needs-variable", rule=self.dialect.variable_rule)

    def refuse_call_as_argument(self, bracket: Token) -> None:
        """`h g(a)` is h g a to one student and h (g a) to another."""
        before = self.tokens[self.position - 2]
        level = self.levels[-1]
        is_constant = before.kind == "name" and isinstance(level.operands[-1], Fn)
        is_argument = level.operators and level.operators[-1][0] == APPLY
        if is_argument and is_constant and before.touches(bracket):
            raise error(self.dialect, before, "ambiguous-call")
