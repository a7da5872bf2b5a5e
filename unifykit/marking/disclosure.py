"""What a student may be told before grading. The magic, test cells and workbook all follow it."""

from dataclasses import dataclass

from unifykit.marking.kinds.deriving import Written
from unifykit.marking.kinds.shapes import Worked
from unifykit.marking.unifiers import Claim
from unifykit.marking.verdicts import Verdict
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.stages import Reading
from unifykit.refusals import one_of

FEEDBACK = ("full", "guarded", "syntax")
HINTS = ("all", "method", "none")

# These have too many possible answers to try them all. Any other kind, a new one too, has not.
OPEN_ENDED = (
    *("mgu", "special-unifier", "derivation", "apply", "compose"),
    *("prefix", "bracket", "resolution", "closed-form"),
)
# These speak of the student's own writing, and only work that is nearly right meets them.
# Any other message says where the truth lies, or confirms one part of a guess.
HARMLESS = (
    *("correct", "blank", "unreadable", "read", "no-id", "wrong-working"),
    *("reversed", "triangular", "sequential", "wrong-order", "idle-binding", "not-renamed"),
    *("unfinished", "no-conclusion", "bare-conclusion", "missing-rule"),
    *("solved-not-updated", "two-steps"),
)


@dataclass(frozen=True)
class Policy:
    """As it stands, it is that of practice."""

    feedback: str = "full"
    hints: str = "all"

    def __post_init__(self) -> None:
        one_of("feedback", self.feedback, FEEDBACK)
        one_of("hints", self.hints, HINTS)

    @classmethod
    def graded(cls, feedback: str, hints: str | None = None) -> "Policy":
        """With the hints that graded work has unless the teacher says otherwise."""
        return cls(feedback, hints or ("none" if feedback == "syntax" else "method"))

    def judges(self, kind: str) -> bool:
        return self.feedback == "full" or (self.feedback == "guarded" and kind in OPEN_ENDED)

    def told(self, verdict: Verdict, dialect: Conventions) -> Verdict:
        if self.feedback == "full":
            return verdict
        code, message = verdict.code, verdict.message
        if code not in HARMLESS:
            key = "verdict.not-right_line" if verdict.line else "verdict.not-right"
            code, message = "not-right", dialect.say(key, line=verdict.line)
        # Built afresh, so that nothing else that a verdict carries comes along.
        return Verdict(code, verdict.score, message, verdict.line, verdict.reading)

    def notice(self, kind: str, dialect: Conventions) -> str:
        """What the page says of itself. In practice there is nothing to say."""
        if self == Policy():
            return ""
        feedback = self.feedback if self.judges(kind) else "syntax"
        if feedback == "guarded" and kind in ("mgu", "derivation", "resolution"):
            feedback = "guarded-failure"
        say = dialect.say
        return f"{say(f'policy.feedback.{feedback}')} {say(f'policy.hints.{self.hints}')}"


def is_guess(answer: object) -> bool:
    """Whether an answer, as its kind has read it, is one that anybody may try on any problem.

    That is a failure, the empty substitution or goal, or a step that is named and not taken.
    """
    match answer:
        case Claim():
            return answer.substitution is None or not len(answer.substitution)
        case Written():
            readings = (answer.likeliest, answer.attempt.reading)
            return any(map(_has_guess, readings))
        case Worked():
            return answer.value is None or answer.value == []
    return False


def _has_guess(reading: Reading) -> bool:
    is_pending = any(not stage.state and not stage.fault for stage in reading.stages[-1:])
    return (is_pending and not reading.result) or any(stage.fails for stage in reading.stages)
