"""Working out a piece of mathematics: a term, a set, an equation, or a chain such as
σ₂ = σ₁ ∘ {a/x} = {a/x, b/y}, in which every link must have the same value.
"""

from collections.abc import Iterator
from dataclasses import replace

from unifykit.notation.reading.bindings import SIGNS, Binding, as_substitution, read_binding
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.equations import is_empty_sign, read_between
from unifykit.notation.reading.expressions import NIL
from unifykit.notation.reading.tokens import (
    Token,
    Tokens,
    cut,
    error,
    is_group,
    items,
    outermost,
    trim,
)
from unifykit.notation.reading.values import Maths, Shape, of_substitution
from unifykit.terms import Fn, Term, Var, variables

DEEPEST, MOST_FACTORS = 40, 60


class Unknown(Exception):
    """A name that has no value here."""


class Working:
    """Remembers the names that the text defines. `reverse` reads `/` the other way round."""

    def __init__(self, context: Context, names: dict[str, Maths], reverse: bool = False) -> None:
        self.context, self.dialect, self.reverse = context, context.dialect, reverse
        self.names = dict(names)
        self.term = context.term
        self._quoted: list[Maths] = []
        self._right_first = False
        self.signs: tuple[str, ...] = SIGNS

    def expect_terms(self) -> None:
        """If the question's own terms divide, take X/Y for one of them and not for a binding."""
        if "/" in self.context.symbols:
            self.signs = tuple(sign for sign in SIGNS if sign != "slash")

    def value(self, tokens: Tokens, name: str = "") -> Maths:
        """Raises `ReadError`."""
        marks = [i for i, token in enumerate(tokens) if token.text not in self.context.vocabulary]
        if len(marks) == 1 and _is_relation(tokens, marks[0]):  # The commonest cases come first.
            left, sign, right = tokens[: marks[0]], tokens[marks[0]], tokens[marks[0] + 1 :]
            binding = Binding(self.term(left), self.term(right), sign)
            found = Maths("equations", tokens[0], (), (binding,))
        elif not marks and tokens[0].kind == "name":
            found = Maths("terms", tokens[0], (self.term(tokens),))
        elif tokens[0].kind == "empty" and len(tokens) == 1:
            found = Maths("empty", tokens[0], bracket="{")
        elif tokens[0].kind != "open" and not any(map(self.is_special, tokens)):
            found = self.plain(tokens)
        else:
            found = self.chain(tokens)
        if name:
            known, is_all_names = self.names.get(name), all(map(self.is_name, tokens))
            if known and is_all_names and len(tokens) == 1 and found.shape == known.shape:
                found = replace(found, has_slip=not found.agrees_with(known))  # A₂ = B₂
            elif found.shape != "unknown":
                self.names[name] = found
        return replace(found, name=name) if name else found

    def is_name(self, token: Token) -> bool:
        context = self.context
        return context.is_greek(token) or (
            context.is_latin(token) and context.name(token) in self.names
        )

    def is_special(self, token: Token) -> bool:
        if token.kind == "name":
            return token.text not in self.context.symbols and self.is_name(token)
        return token.text in ("{", "∅", "∘", "[")

    def plain(self, tokens: Tokens) -> Maths:
        """One term, equation or binding."""
        at = tokens[0]
        if signs := outermost(tokens, ("unequal",)):
            return Maths("unequal", at, tuple(read_between(tokens, signs, self.dialect, self.side)))
        if "slash" in self.signs and self.context.gives_arity(tokens):
            return Maths("terms", at, (self.term(tokens[:1]),))
        if outermost(tokens, self.signs):
            binding = read_binding(tokens, self.dialect, self.reverse, self.side)
            shape: Shape = "equations" if binding.sign.kind == "equals" else "bindings"
            return Maths(shape, at, relations=(binding,))
        return Maths("terms", at, (self.side(tokens),))

    def side(self, tokens: Tokens) -> Term:
        """A term, in which substitutions may still wait to be applied: f(xσ, σ(y))."""
        tokens = trim(tokens)
        if not self.is_worked(tokens):
            return self.term(tokens)
        if tokens[0].depth > DEEPEST:
            raise error(self.dialect, tokens[0], "too-deep", limit=DEEPEST)
        if self.is_call(tokens):
            head = self.term(tokens[:1]).symbol
            return Fn(head, [self.side(arg) for arg in items(tokens[2:-1])])
        found = self.product(tokens)
        if found.shape != "terms" or len(found.terms) != 1 or found.bracket == "{":
            raise error(
                self.dialect, next(filter(self.is_special, tokens), tokens[0]), "unexpected"
            )
        return found.terms[0]

    def is_call(self, tokens: Tokens) -> bool:
        head = tokens[0]
        return head.kind == "name" and is_group(tokens[1:], "(") and not self.is_name(head)

    def is_worked(self, tokens: Tokens) -> bool:
        """Whether there is more here than a term."""
        for i, token in enumerate(tokens):
            if token.text not in self.context.symbols and self.is_special(token):
                if token.text != "[" or not self.dialect.prolog:
                    return True
                if i and tokens[i - 1].kind in ("name", "close"):  # p(X)[X/a]
                    return True
        return False

    def chain(self, tokens: Tokens) -> Maths:
        links = [
            link for piece in cut(tokens, outermost(tokens, ("equals",))) if (link := trim(piece))
        ]
        is_value_at = len(links) == 2 and self.is_value_at(links[0])
        if is_value_at:
            binding = Binding(self.term(links[0][2:3]), self.side(links[1]), tokens[4])
            return Maths("equations", tokens[0], relations=(binding,))
        if outermost(tokens, ("arrow", "colon", "slash", "unequal")) or (
            len(links) > 1 and not any(map(self.is_worked, links))
        ):
            try:
                return self.plain(tokens)
            except Unknown:
                return Maths("unknown", tokens[0])
        self._right_first = False
        found = self.linked(links)
        if "∘" in (token.text for token in tokens) and "\\circ" not in self.dialect.composition:
            self._right_first = True  # Books differ on ∘, and this course does not say.
            other = self.linked(links)
            found = min(found, other, key=lambda each: (each.has_slip, _is_unsettled(each)))
        return found

    def is_value_at(self, link: Tokens) -> bool:
        """Whether this is the σ(x) of a substitution that is being given variable by variable."""
        is_call = len(link) == 4 and self.context.is_greek(link[0]) and link[1].text == "("
        is_new = self.context.name(link[0]) not in self.names
        return is_call and is_new and self.context.is_variable(link[2])

    def linked(self, links: list[Tokens]) -> Maths:
        self._quoted = []
        values: list[tuple[Maths, Tokens]] = []
        for link in links:
            try:
                values.append((self.product(link), link))
            except Unknown:
                continue
        if len(links) > 1 and values and values[0][1] is links[0] and self.is_question(links[0]):
            values, links = values[1:], links[1:]
        if len(values) < len(links):  # Then a known name, too, may be meant in another sense.
            values = [pair for pair in values if not any(map(self.is_name, pair[1]))] or values
        if not values:
            return Maths("unknown", links[0][0], quoted=tuple(self._quoted))
        last = values[-1][0]
        if len(links) > 1 and values[0][1] is links[0] and self.is_label(values[0][0], last):
            if last.shape == "empty" and len(links[0]) == 1 and self.context.has(links[0][0]):
                raise error(self.dialect, links[-1][0], "unexpected")  # x = ∅ is a slip.
            del values[0]
        return replace(
            last,
            at=links[0][0],
            is_literal=last.is_literal and values[-1][1] is links[-1],
            has_slip=not all(value.agrees_with(last) for value, _ in values),
            quoted=tuple(each for each in self._quoted if each is not last),
        )

    def is_question(self, link: Tokens) -> bool:
        """Whether a link only has the question's own names, as θ∘σ has."""
        names = [self.context.name(token) for token in link if token.kind == "name"]
        return bool(names) and all(name in self.context.givens for name in names)

    def is_label(self, first: Maths, last: Maths) -> bool:
        """As var(t) is before a set, or θ∘σ before its value."""
        is_term = first.shape == "terms" and first.bracket != "{"
        is_set = last.shape == "terms" and last.bracket == "{"
        return (
            is_term
            and (first.is_literal or is_set)
            and (last.shape != "terms" or last.bracket == "{")
        )

    def product(self, tokens: Tokens) -> Maths:
        factors = list(self.factors(tokens))
        if len(factors) > MOST_FACTORS:
            raise error(self.dialect, tokens[0], "too-many-equations", limit=MOST_FACTORS)
        values: list[tuple[str, Maths]] = []
        missing = False
        for sign, factor in factors:
            try:
                values.append((sign, self.factor(factor)))
            except Unknown:  # Go on, so that what is written out still gets checked.
                missing = True
        if missing:
            raise Unknown
        if not values:
            raise error(self.dialect, tokens[0], "unexpected")
        found = values[0][1]
        for sign, value in values[1:]:
            found = self.joined(found, sign, value)
        return found

    def factors(self, tokens: Tokens) -> Iterator[tuple[str, Tokens]]:
        """Each with the sign before it. What lies between names and sets is a term."""
        sign, start, i = "", 0, 0
        closers = iter(outermost(tokens, ("close",)))
        while i < len(tokens):
            text = tokens[i].text
            end = next(closers) + 1 if tokens[i].kind == "open" else i + 1
            is_sign = text in ("∘", "∪", ";") or (text == "*" and start == i)
            if is_sign or self.is_factor(tokens[start:i], tokens[i:end]):
                if start < i:
                    yield sign, tokens[start:i]
                    sign = ""
                if not is_sign:
                    yield sign, tokens[i:end]
                sign, start = text if is_sign else "", end
            i = end
        if start < len(tokens):
            yield sign, tokens[start:]

    def is_factor(self, before: Tokens, unit: Tokens) -> bool:
        """Whether a token or a bracket stands by itself, and is no part of the term before it."""
        if unit[0].text == "(" and before and before[-1].kind == "name":
            return self.context.is_greek(unit[1]) and unit[2].text != "("  # t(θ∘σ), but f(σ(x))
        return self.is_worked([*before[-1:], *unit] if unit[0].text == "[" else unit)

    def factor(self, tokens: Tokens) -> Maths:
        at = tokens[0]
        if len(tokens) == 1 and self.is_name(at):
            name = self.context.name(at)
            if name not in self.names:
                raise Unknown
            return replace(self.names[name], at=at, is_literal=False, has_slip=False, quoted=())
        is_nil = (
            at.text == "[" and NIL in self.context.symbols and self.context.calculus.by_disagreement
        )
        if (is_empty_sign(tokens) and not is_nil) or self.says_empty(tokens):
            return Maths("empty", at, bracket="{")
        if not is_group(tokens):
            if any(map(self.context.is_latin, tokens[:1])) and len(tokens) == 1:
                raise Unknown
            is_literal = not self.is_worked(tokens)
            if not is_literal and not self.is_call(tokens):
                raise error(self.dialect, next(filter(self.is_special, tokens)), "unexpected")
            return Maths("terms", at, (self.side(tokens),), is_literal=is_literal)
        if at.depth > DEEPEST:
            raise error(self.dialect, at, "too-deep", limit=DEEPEST)
        return self.group(tokens)

    def says_empty(self, tokens: Tokens) -> bool:
        is_word = len(tokens) == 1 and not self.context.has(tokens[0])
        return is_word and "empty" in self.context.meaning(tokens[0]).senses

    def group(self, tokens: Tokens) -> Maths:
        at, inner = tokens[0], trim(tokens[1:-1])
        has_sign = bool(outermost(inner, self.signs)) and not outermost(inner, ("bar",))
        if at.text == "[" and self.dialect.prolog and not has_sign:
            return Maths("terms", at, (self.term(tokens),))
        if not inner or not (listed := items(self.with_commas(inner))):
            raise error(self.dialect, at, "unexpected")
        if at.text == "(" and not has_sign and not outermost(inner, ("comma",)):
            return self.product(inner) if self.is_worked(inner) else self.plain(tokens)
        members = [self.member(item) for item in listed]
        related = [member for member in members if member.relations]
        if related and len(related) < len(members):
            odd = next(member for member in members if not member.relations)
            cause = "not-equation" if related[0].shape == "equations" else "not-binding"
            raise error(self.dialect, odd.at, cause, equals=self.dialect.equals)
        found = Maths(
            "bindings" if any(m.shape == "bindings" for m in members) else members[0].shape,
            at,
            tuple(term for member in members for term in member.terms),
            tuple(relation for member in members for relation in member.relations),
            bracket=at.text,
            is_literal=not any(map(self.is_name, inner)),
        )
        if found.shape == "bindings":
            self._quoted.append(found)
        return found

    def with_commas(self, tokens: Tokens) -> Tokens:
        """{x ↦ a and y ↦ b}"""
        listed = list(tokens)
        for i in outermost(tokens, ("name",)):
            if 0 < i < len(tokens) - 1 and not self.context.has(token := tokens[i]):
                is_between = tokens[i - 1].kind in ("name", "number", "close", "comma")
                is_between = is_between and tokens[i + 1].kind in ("name", "number")
                if is_between and "and" in self.context.meaning(token).senses:
                    listed[i] = token.but(kind="comma")
        return listed

    def member(self, tokens: Tokens) -> Maths:
        """Inside a set, an equation may have brackets of its own, or be a pair (s, t)."""
        if is_group(tokens, "(⟨{") and (inner := trim(tokens[1:-1])):
            if outermost(inner, self.signs):
                return self.plain(inner)
            if len(commas := outermost(inner, ("comma",))) == 1:
                left, right = read_between(inner, commas, self.dialect, self.side)
                sign = inner[commas[0]].but(kind="equals")
                return Maths("equations", tokens[0], relations=(Binding(left, right, sign),))
        return self.plain(tokens)

    def joined(self, left: Maths, sign: str, right: Maths) -> Maths:
        if sign == "∪":
            whole = right if left.shape == "empty" else left
            relations, terms = left.relations + right.relations, left.terms + right.terms
            return replace(whole, relations=relations, terms=terms, is_literal=False)
        if right.shape == "terms" or (sign == "∘" and self._right_first):
            left, right = right, left
        if right.shape not in ("bindings", "empty"):
            raise error(self.dialect, right.at, "unexpected")
        sigma = as_substitution(right.relations, self.dialect)
        if left.shape in ("bindings", "empty"):
            return of_substitution(
                as_substitution(left.relations, self.dialect).then(sigma), left.at
            )
        relations = tuple(
            b._replace(left=sigma(b.left), right=sigma(b.right)) for b in left.relations
        )
        terms = tuple(sigma.apply_all(left.terms))
        return replace(left, terms=terms, relations=relations, is_literal=False)


def _is_relation(tokens: Tokens, i: int) -> bool:
    is_outermost = tokens[i].depth == tokens[0].depth
    return tokens[i].kind == "equals" and is_outermost and 0 < i < len(tokens) - 1


def _is_unsettled(maths: Maths) -> bool:
    bound = {b.left for b in maths.relations if isinstance(b.left, Var)}
    return not bound.isdisjoint(variables(*(b.right for b in maths.relations)))
