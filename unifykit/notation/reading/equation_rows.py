"""What the mathematics on a row claims, in a calculus that rewrites equations."""

import re
from collections.abc import Iterator
from dataclasses import replace

from unifykit.calculi.rules import State
from unifykit.notation.reading.claims import FAILURES, Claim
from unifykit.notation.reading.parts import COLUMN_MARKS
from unifykit.notation.reading.row_claims import Found, Habits, Placed, RowReader
from unifykit.notation.reading.rows import STATE_SHAPES
from unifykit.notation.reading.values import Maths, of_equations
from unifykit.notation.writing.layouts import layout_of
from unifykit.problems import sides
from unifykit.terms import Var

TIMES = re.compile(r"x\d")  # As in "Orient x2".


class EquationRow(RowReader):
    def rank(self, claim: Claim, claims: list[Claim], label_first: bool) -> int:
        match claim.kind:
            case "state":
                return 2
            case "substitution":
                return 5 if not label_first and _is_pending(claim, claims) else 3
            case kind if kind in FAILURES:
                return 0 if label_first and all(each.kind != "rule" for each in claims) else 6
        return (claim.kind != "rule") + (0 if label_first else 4)

    def mathematics(self, habits: Habits) -> Iterator[Found]:
        groups: list[Placed] = []
        concludes = not (self.labels or self.has_columns) and any(
            each.is_result and each.clause.opener == "so" for each in self.placed
        )
        for placed in map(self._with_pair_read, self.placed):
            maths, clause = placed.maths, placed.clause
            is_reference = not (maths.is_literal or maths.name or maths.quoted or placed.is_result)
            if maths.terms:
                yield from self._terms(placed)
            elif (is_reference and clause.words and maths.shape in STATE_SHAPES) or (
                concludes and (is_reference or maths.at.kind == "empty") and not placed.is_result
            ):
                continue  # As in "R is empty, so the mgu is …".
            elif placed.after_rule and self._is_schematic(maths):
                continue
            elif clause.is_reason or clause.is_withdrawn or _tells_the_way(placed):
                yield self.claim("mention", placed)
            elif placed.after_rule and maths.shape == "bindings" and not maths.name:
                yield self._binding(placed)
            elif placed.after_rule and self._is_set_off(placed):
                yield self.claim("operand", placed)
            else:
                groups.append(placed)
        yield from self._state(groups, habits)
        dashes = [n for n, part in enumerate(self.row) if part.kind == "-"]
        if dashes and self.has_columns and not self.placed and not self.failing:
            yield dashes[0], Claim("state", self.row[0].token.line, state=State(()), in_table=True)

    def _is_schematic(self, maths: Maths) -> bool:
        """As in "Orient (t = x)"."""
        is_remark = maths.bracket == "(" and len(maths.relations) == 1
        return is_remark and any(map(self.is_customary, maths.relations[0][:2]))

    def _with_pair_read(self, placed: Placed) -> Placed:
        """(s, t) is an equation, where the row has no other."""
        maths = placed.maths
        if len(maths.terms) != 2 or maths.bracket not in ("(", "⟨"):
            return placed
        if any(each.maths.shape == "equations" for each in self.placed):
            return placed
        return replace(
            placed, maths=of_equations([(maths.terms[0], maths.terms[1])], maths.at.line)
        )

    def _terms(self, placed: Placed) -> Iterator[Found]:
        is_name, symbol = self.is_name_only(placed), placed.maths.terms[0].symbol
        if TIMES.fullmatch(symbol) and self.start and symbol not in self.context.symbols:
            return
        is_only = not is_name and len(placed.clause.maths) == 1  # Unlike "put a for x".
        if placed.after_rule and (isinstance(placed.maths.terms[0], Var) or is_only):
            yield self.claim("operand", placed)
        elif not is_name:
            is_blamed = self.failing or placed.clause.reasons
            yield self.claim("operand" if is_blamed else "mention", placed)

    def _binding(self, placed: Placed) -> Found:
        """In `Decompose f/2` and `Clash f/g` it is none."""
        left, right, *_ = placed.maths.relations[0]
        is_arity = right.symbol.isdecimal() and not isinstance(left, Var)
        if not is_arity and not self.failing:
            return self.claim("substitution", placed)
        terms = Maths("terms", placed.maths.at, (left,) if is_arity else (left, right))
        return self.claim("operand", replace(placed, maths=terms))

    def _is_set_off(self, placed: Placed) -> bool:
        """Whether one equation beside a rule's name is plainly not the state."""
        maths = placed.maths
        others = [
            p for p in self.placed if p.index != placed.index and p.maths.shape in STATE_SHAPES
        ]
        if len(maths.relations) != 1 or maths.is_set or not others:
            return False
        if others[-1].index < placed.index:
            return True
        return maths.bracket == "(" or self.row[placed.index + 1].kind == "colon" or len(others) > 1

    def _state(self, groups: list[Placed], habits: Habits) -> Iterator[Found]:
        """Tell the unsolved part and the solved one from what else stands beside them."""
        results = [
            g for g in groups[1:] if g.is_result and g.maths.relations and not self.has_columns
        ]
        lists = [g for g in groups if g not in results and not g.maths.is_substitution]
        noted = [g for g in groups if g not in results and g not in lists]
        needed = 2 if self.calculus.solved == "apart" and not noted else 1
        has_surplus = len(lists) > 1 and (len(lists) > needed or lists[0].after_rule)
        if has_surplus and (habits.surplus != "solved" or len(lists) > 2):
            last = max((n for n, each in enumerate(lists) if each.maths.relations), default=-1)
            yield self.claim("operand", lists.pop(last if habits.surplus == "operand-last" else 0))
        yield from (self.claim("operand", each) for each in lists[2:])
        unsolved, solved = self._parts(lists[:2], noted, habits)
        if first := min(filter(None, (unsolved, solved)), key=lambda p: p.index, default=None):
            bindings = solved.maths.relations if solved else ()
            state = State(
                unsolved.maths.equations if unsolved else (),
                tuple((b.left, term) for b in bindings for term in (b.right, *b.updates)),
            )
            index, claim = self.claim("state", first, state)
            claim.maths = None if unsolved and solved else claim.maths
            yield index, claim
        yield from (self.claim("substitution", each) for each in (*noted, *results))

    def _parts(
        self, lists: list[Placed], noted: list[Placed], habits: Habits
    ) -> tuple[Placed | None, Placed | None]:
        """The unsolved part and the solved one. `noted` is left with what is neither."""
        if len(lists) == 2:
            unsolved, solved = lists[::-1] if self._is_solved_first(lists, habits) else lists
            if self.calculus.solved == "noted":
                noted.append(solved)
            is_shown = self.calculus.solved == "apart" or solved.maths.relations
            return unsolved, solved if is_shown and solved not in noted else None
        only = lists[0] if lists else None
        if self.calculus.solved != "apart":
            return only, None
        if noted and (only or self._is_beside_blank(noted[-1], habits)):
            return only, noted.pop()
        return (None, only) if only and self._is_beside_blank(only, habits) else (only, None)

    def _is_solved_first(self, lists: list[Placed], habits: Habits) -> bool:
        layout = layout_of(self.calculus)
        names = tuple(each.maths.name[:1] for each in lists)
        if set(names) == set(layout.columns):
            return (names == layout.columns) == layout.solved_first
        return habits.solved_first

    def _is_beside_blank(self, placed: Placed, habits: Habits) -> bool:
        """Whether the equations still to solve are a cell left empty beside this one."""
        if not placed.maths.relations or not (habits.solved_first or self.labels):
            return False
        before, after = self.row[: placed.index], self.row[placed.index + 1 :]
        side = [part.kind for part in (after if habits.solved_first else before[::-1])]
        cell = [kind for kind in side if kind != "-"][:2]
        is_bare = bool(cell) and all(kind in COLUMN_MARKS for kind in cell)
        return is_bare or cell == ["semicolon", "colon"]


def _tells_the_way(placed: Placed) -> bool:
    """Whether a reason for failing goes back over earlier steps: "x = a and x = b"."""
    relations = placed.maths.relations
    binds = placed.maths.shape == "bindings" and isinstance(relations[0].left, Var)
    is_list = len(relations) > 1 and not placed.maths.is_set
    return placed.clause.explains == "failure" and (binds or is_list)


def _is_pending(claim: Claim, claims: list[Claim]) -> bool:
    """Whether this is one binding that the row's state has yet to undergo."""
    shown = {side for each in claims if each.state for side in sides(each.state.equations)}
    is_named = claim.maths is not None and claim.maths.name
    return len(claim.bindings) == 1 and not is_named and claim.bindings[0].left in shown
