"""What distinguishes one course's notation from another's. This file is data."""

from dataclasses import dataclass

from unifykit.notation.messages import say


@dataclass(frozen=True, repr=False)
class Conventions:
    name: str
    home_language: str
    calculus: str
    binding: str = "↦"  # The sign between a variable and its term.
    term_first: bool = False  # Whether `/` means term/variable.
    brackets: tuple[str, str] = ("{", "}")
    separator: str = ","
    equals: str = "="
    composition: str = "{first}{second}"  # LaTeX; empty if the course says it in words.
    application: str = "{term}{sigma}"  # LaTeX.
    curried: bool = False
    prolog: bool = False  # Lists, `_`, `/` and `^` in terms, capitals for variables.
    look_alikes: tuple[str, str] = ("", "")  # Letters, and the Latin ones that they count as.
    # Chosen by the user, not by the course:
    chosen_language: str | None = None
    declared: frozenset[str] | None = None

    def __hash__(self) -> int:
        return hash(self.name)  # Dialects are cache keys all through the readers.

    @property
    def language(self) -> str:
        return self.chosen_language or self.home_language

    def say(self, key: str, /, **values: object) -> str:
        return say(self.language, key, **values)

    def is_variable(self, name: str) -> bool:
        stem = name.rstrip("'").rstrip("0123456789")
        if self.prolog and name.startswith("_"):
            return True
        if self.declared is not None:
            return not self.declared.isdisjoint((name, name.rstrip("'"), stem))
        return name[0].isupper() if self.prolog else len(stem) == 1 and "u" <= stem <= "z"

    @property
    def slash_rule(self) -> str:
        """A sentence on which way `/` reads."""
        return self.say("slash.term-first" if self.term_first else "slash.variable-first")

    @property
    def variable_rule(self) -> str:
        """A sentence on which names are variables."""
        if self.declared is not None:
            return self.say("variables.declared", names=", ".join(sorted(self.declared)) or "∅")
        return self.say("variables.prolog" if self.prolog else "variables.letters")


FUNCTIONAL = "{sigma}({term})"
COURSES = (
    Conventions("en", "en", "six-rule"),
    Conventions(
        "ro", "ro", "three-rule", equals="≐", composition="{first};{second}", application=FUNCTIONAL
    ),
    Conventions(
        "it", "it", "robinson", binding="/", term_first=True, composition=r"{first}\circ {second}"
    ),
    Conventions(
        "fr",
        "fr",
        "applicative",
        binding="←",
        brackets=("[", "]"),
        separator=";",
        equals="=?",
        composition="",
        application=FUNCTIONAL,
        curried=True,
    ),
    Conventions(
        "ru",
        "ru",
        "six-rule",
        binding="→",
        look_alikes=("асеорхукАВСЕНКМОРТХУ", "aceopxykABCEHKMOPTXY"),
    ),
    Conventions(
        "prolog", "en", "six-rule", binding="=", brackets=("", ""), composition="", prolog=True
    ),
)
