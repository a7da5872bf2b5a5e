"""The table of a termination proof: how each rule moves each component of a measure.

A sign compares the value before a step with the value after it, so `>` is a strict decrease.
"""

from functools import cached_property
from html import escape

from unifykit.calculi.measures import measure_named
from unifykit.marking.comparing import outcome
from unifykit.marking.kinds.base import Kind
from unifykit.marking.kinds.measuring import component_names, latex_measure
from unifykit.marking.samples import sample_steps
from unifykit.marking.verdicts import Verdict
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


class Effects(Kind[Signs]):
    name = "effects"
    required = ("measure",)

    def prepare(self) -> None:
        self.measure = self.field("measure", measure_named)

    @cached_property
    def expected(self) -> Signs:
        """Worked out on first use, since a sheet is loaded far more often than it is marked."""
        seen: dict[str, list[set[str]]] = {}
        for step in sample_steps(self.calculus, self.dialect):
            columns = seen.setdefault(step.rule, [set() for _ in self.measure.components])
            old, new = (self.measure(state.equations) for state in (step.before, outcome(step)))
            for column, before, after in zip(columns, zip(old), zip(new), strict=True):
                column.add(">" if before > after else "<" if before < after else "=")
        return {
            rule.name: "".join(
                SIGN_FOR.get("".join(sorted(signs)), "?") for signs in seen[rule.name]
            )
            for rule in self.calculus.rules
            if rule.name in seen
        }

    def shown(self, rule: str) -> str:
        return rule_name(rule, self.calculus, self.dialect)

    def read(self, tokens: Tokens) -> Signs:
        table: Signs = {}
        rules = ", ".join(map(self.shown, self.expected))
        tokens = [t.but(depth=0) for t in tokens if t.kind not in ("open", "close")] or tokens
        tokens = self.with_signs_for_words(tokens)
        for line in cut(tokens, outermost(tokens, ("newline",))):
            first = next((i for i, token in enumerate(line) if token.text in SIGNS), None)
            if first is None:
                continue  # A heading or a ruled line.
            if len(rule := self.named_in(line[:first]) & self.expected.keys() - table.keys()) != 1:
                raise error(self.dialect, line[0], "rule-rows", rules=rules)
            table[min(rule)] = self.read_signs(line[first:])
        if not table:
            raise error(self.dialect, tokens[0], "rule-rows", rules=rules)
        return table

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

    def written(self, table: Signs) -> list[str]:
        return [" | ".join([self.shown(rule), *signs]) for rule, signs in table.items()]

    def reading(self, answer: Signs) -> str:
        return "".join(f"<br>{escape(line)}" for line in self.written(answer))

    def judge(self, answer: Signs) -> Verdict:
        wrong = [rule for rule in self.expected if not self.row_holds(rule, answer.get(rule, ""))]
        if not wrong:
            return self.verdict("correct", 1.0)
        key = "wrong-effect" if wrong[0] in answer else "wrong-effect_missing"
        # Whoever says the same of every rule has looked at none of them.
        is_guess = len(set(answer.values())) == 1 and not answer.keys().isdisjoint(wrong)
        score = 0.0 if is_guess else 1 - len(wrong) / len(self.expected)
        return self.verdict(key, score, rule=self.shown(wrong[0]))

    def row_holds(self, rule: str, signs: str) -> bool:
        """After a strict decrease the rest cannot matter, and may be left blank."""
        expected = self.expected[rule]
        return signs == expected or (">" in signs and expected.startswith(signs))

    def model(self) -> str:
        return "\n".join(self.written(self.expected))

    def how(self) -> str:
        rules, signs = [*map(self.shown, self.expected)], len(self.measure.components)
        return self.dialect.say(
            "how.effects" if signs > 1 else "how.effects_one",
            names=component_names(self.measure),
            form=" ".join([f"{rules[0]}:", *"…" * signs]),
            rules=", ".join(rules),
        )

    def statement(self) -> str:
        rules = ", ".join(map(self.shown, self.expected))
        return self.ask(measure=latex_measure(self.measure, self.dialect), rules=rules)
