"""The table of a termination proof: how each rule moves each component of a measure.

A sign compares the value before a step with the value after it, so `>` is a strict decrease.
"""

from functools import lru_cache
from html import escape
from itertools import pairwise
from typing import NamedTuple

from unifykit.calculi.measures import Quantity, measure_named
from unifykit.calculi.rules import ADVANCING, Calculus, State
from unifykit.marking.attempts import CONCLUSION
from unifykit.marking.comparing import as_set, outcome
from unifykit.marking.kinds.base import ExerciseError, Givens, Kind
from unifykit.marking.kinds.measuring import (
    MeasureValue,
    component_names,
    latex_measure,
    written_values,
)
from unifykit.marking.samples import sample_steps
from unifykit.marking.verdicts import Verdict
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.figures import figures
from unifykit.notation.reading.pieces import pieces
from unifykit.notation.reading.tokens import Token, Tokens, cut, error, outermost
from unifykit.notation.reading.words import fold
from unifykit.notation.writing.tables import rule_name

SIGN_FOR = {">": ">", "=": "=", "<": "<", "=>": "≥", "<=": "≤"}  # Any other mixture is "?".
SPELLINGS = {
    ">=": "≥",
    "<=": "≤",
    "=<": "≤",
    "⩾": "≥",
    "⩽": "≤",
    "↓": ">",
    "↑": "<",
    "==": "=",
    "=?": "=?",
    "?=": "?=",
}
SIGNS = {*SIGN_FOR.values(), "?", *SPELLINGS}
SAID = {"falls": ">", "rises": "<", "stays": "=", "never-rises": "≥", "never-falls": "≤"}
BETWEEN = ("bar", "comma", "semicolon", "colon")
Signs = dict[str, str]  # For each rule, one sign for each component.
Value = tuple[Quantity, ...]


class Table(NamedTuple):
    signs: Signs
    values: dict[str, Value]  # The measure after a step of each rule.


@lru_cache(maxsize=64)
def _signs(name: str, calculus: Calculus, dialect: Conventions) -> Signs:
    measure, seen = measure_named(name), dict[str, list[set[str]]]()
    for step in sample_steps(calculus, dialect):
        columns = seen.setdefault(step.rule, [set() for _ in measure.components])
        old, new = (measure(state.equations) for state in (step.before, outcome(step)))
        for column, before, after in zip(columns, zip(old), zip(new), strict=True):
            column.add(">" if before > after else "<" if before < after else "=")
    return {
        rule.name: "".join(SIGN_FOR.get("".join(sorted(signs)), "?") for signs in seen[rule.name])
        for rule in calculus.rules
        if rule.name in seen
    }


class Effects(Kind[Table]):
    """The signs hold of every problem. With a `problem`, each row also takes one step on it."""

    name = "effects"
    required = ("measure",)
    optional = ("problem",)

    def prepare(self) -> None:
        self.measure = self.field("measure", measure_named)
        self.counting: MeasureValue | None = None
        self.reached: dict[str, list[Value]] = {}
        if "problem" not in self.fields:
            return
        self.counting = MeasureValue(self.fields, self.dialect)
        for step in self.calculus.moves(State(tuple(self.counting.problem)), ADVANCING):
            # A course may or may not merge two equations that have become the same.
            states = (outcome(step), as_set(outcome(step), self.calculus))
            self.reached.setdefault(step.rule, []).extend(self.measure(s.equations) for s in states)
        if idle := [self.shown(rule) for rule in self.expected if rule not in self.reached]:
            raise ExerciseError(f"problem: every rule must apply, and {idle[0]} cannot", "problem")

    def givens(self) -> Givens:
        return self.counting.givens() if self.counting else {}

    @property
    def expected(self) -> Signs:
        """Worked out on first use, since a sheet is loaded far more often than it is marked."""
        return _signs(self.fields["measure"], self.calculus, self.dialect)

    def shown(self, rule: str) -> str:
        return rule_name(rule, self.calculus, self.dialect)

    def read(self, tokens: Tokens) -> Table:
        table: Signs = {}
        values: dict[str, Value] = {}
        rules = ", ".join(map(self.shown, self.expected))
        tokens = [t.but(depth=0) for t in tokens if t.kind not in ("open", "close")] or tokens
        tokens = self.with_signs_for_words(tokens)
        for line in cut(tokens, outermost(tokens, ("newline",))):
            first = next((i for i, token in enumerate(line) if token.text in SIGNS), None)
            if first is None:
                continue  # A heading or a ruled line.
            if len(rule := self.named_in(line[:first]) & self.expected.keys() - table.keys()) != 1:
                raise error(self.dialect, line[0], "rule-rows", rules=rules)
            signs, value = self.cut_at_value(line[first:])
            table[min(rule)] = self.read_signs(signs)
            if self.counting and value:
                values[min(rule)] = self.counting.read(value).value
        if not table:
            raise error(self.dialect, tokens[0], "rule-rows", rules=rules)
        return Table(table, values)

    def cut_at_value(self, row: Tokens) -> tuple[Tokens, Tokens]:
        """The value starts at the first number; of "9 → 7" it is the second."""
        numbers = (i for i, token in enumerate(row) if token.kind == "number")
        if not self.counting or (start := next(numbers, None)) is None:
            return row, []
        signs, value = row[:start], row[start:]
        for before, token in pairwise(value):
            if token.text in SIGNS and not _follows_name(before, token):
                raise error(self.dialect, token, "value-last")
        if signs[-1].kind == "arrow" or self.ends_in_label(signs):
            signs = signs[:-1]
        arrows = [i for i, token in enumerate(value) if token.kind == "arrow"]
        return signs, value[arrows[-1] + 1 :] if arrows else value

    def ends_in_label(self, signs: Tokens) -> bool:
        """Once a row has said all that it must, the = of "value = 7" is no further sign."""
        earlier = [SPELLINGS.get(t.text, t.text) for t in signs[:-1] if t.text in SIGNS]
        is_whole = ">" in earlier or len(earlier) == len(self.measure.components)
        return is_whole and _follows_name(*signs[-2:])

    def with_signs_for_words(self, tokens: Tokens) -> Tokens:
        """In a row that has a sign, such words only explain it."""
        signed = {token.line for token in tokens if token.text in SIGNS}
        written = {(token.line, token.column): token for token in tokens}
        for piece in pieces(tokens, self.context):
            sign = next((SAID[sense] for sense in SAID if sense in piece.meaning.senses), "")
            if sign and (first := piece.tokens[0]).line not in signed:
                for token in piece.tokens[1:]:
                    written.pop((token.line, token.column), None)
                written[first.line, first.column] = first.but(kind="sign", text=sign)
        return list(written.values())

    def named_in(self, tokens: Tokens) -> set[str]:
        numbers = self.context.lexicon.numbers
        found = pieces(tokens, self.context)
        named = [each.meaning.rules or numbers.get(each.tokens[0].text) for each in found]
        return set.intersection(*[set(rules) for rules in named if rules] or [set()])

    def read_signs(self, tokens: Tokens) -> str:
        """A component may be named before its sign, and a reason may follow the last."""
        signs = ""
        names = {fold(name) for name in self.measure.components}
        for run in figures(
            [Token("bar", "|", 0, 0, 0), *tokens], self.context, lambda token: token.text in SIGNS
        ):
            for token in run:
                if token.text in SIGNS:
                    signs += SPELLINGS.get(token.text, token.text)
                elif (
                    token.kind not in BETWEEN
                    and token.text != "-"
                    and fold(token.text) not in names
                ):
                    raise error(self.dialect, token, "choose", choices="> ≥ = ≤ < ?")
        if len(signs) > len(self.measure.components):
            raise error(self.dialect, tokens[0], "how-many", count=len(self.measure.components))
        return signs

    def written(self, table: Table) -> list[str]:
        values = {rule: [written_values(each, self.dialect)] for rule, each in table.values.items()}
        return [
            " | ".join([self.shown(rule), *signs, *values.get(rule, [])])
            for rule, signs in table.signs.items()
        ]

    def reading(self, answer: Table) -> str:
        return "".join(f"<br>{escape(line)}" for line in self.written(answer))

    def as_read(self, answer: Table) -> Verdict:
        is_wanting = self.counting and answer.signs.keys() - answer.values.keys()
        return self.verdict("read_no-value" if is_wanting else "read")

    def judge(self, answer: Table) -> Verdict:
        """Signs alone may be anybody's, so a row without its value earns little."""
        signs, rules = answer.signs, self.expected
        wrong = [rule for rule in rules if not self.row_holds(rule, signs.get(rule, ""))]
        unshown = [r for r, right in self.reached.items() if answer.values.get(r) not in right]
        unshown = [rule for rule in rules if rule in unshown and rule not in wrong]
        score = 1 - (len(wrong) + (1 - CONCLUSION) * len(unshown)) / len(rules)
        if wrong:
            key = "wrong-effect" if wrong[0] in signs else "wrong-effect_missing"
            # Whoever says the same of every rule has looked at none of them.
            is_guess = len(set(signs.values())) == 1 and not signs.keys().isdisjoint(wrong)
            return self.verdict(key, 0.0 if is_guess else score, rule=self.shown(wrong[0]))
        if unshown:
            return self.verdict("wrong-effect_value", score, rule=self.shown(unshown[0]))
        return self.verdict("correct", 1.0)

    def row_holds(self, rule: str, signs: str) -> bool:
        """After a strict decrease the rest cannot matter, and may be left blank."""
        expected = self.expected[rule]
        return signs == expected or (">" in signs and expected.startswith(signs))

    def model(self) -> str:
        values = {rule: right[0] for rule, right in self.reached.items()}
        return "\n".join(self.written(Table(self.expected, values)))

    def how(self) -> str:
        rules, signs = [*map(self.shown, self.expected)], len(self.measure.components)
        value = [self.dialect.say("how.effects_value")] if self.counting else []
        return self.dialect.say(
            "how.effects" if signs > 1 else "how.effects_one",
            names=component_names(self.measure),
            form=" ".join([f"{rules[0]}:", *"…" * signs, *value]),
            rules=", ".join(rules),
        )

    def statement(self) -> str:
        rules = ", ".join(map(self.shown, self.expected))
        measure = latex_measure(self.measure, self.dialect)
        asked = self.ask(measure=measure, rules=rules)
        if not self.counting:
            return asked
        return f"{asked}\n\n{self.ask('_value', measure=measure, problem=self.counting.problem)}"


def _follows_name(before: Token, sign: Token) -> bool:
    return sign.text == "=" and before.text not in SIGNS and before.kind not in (*BETWEEN, "number")
