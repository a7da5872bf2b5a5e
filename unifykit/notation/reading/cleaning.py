"""Turns pasted text (LaTeX, a PDF's italics, odd spaces) into plain text.

Replacements are padded to the length of what they replace, so that columns in messages stay true.
"""

import re
import unicodedata
from functools import lru_cache

SOFT_BREAK = "\v"  # LaTeX's \\ ends a row without starting a new line of the answer.
WIDE = "\x1f"  # Stands where a run of spaces may separate columns.

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK |= {name.title(): GREEK[name].upper() for name in ("gamma", "delta", "theta", "sigma")}

_COMMANDS = {
    "↦": "mapsto longmapsto",
    "→": "to rightarrow longrightarrow",
    "⇒": "Rightarrow Longrightarrow implies leadsto rightsquigarrow vdash",
    "≠": "neq ne",
    "∈": "in",
    "∉": "notin",
    "∪": "cup uplus",
    "✓": "checkmark",
    "•": "item bullet therefore",
    "≡": "equiv",
    "←": "gets leftarrow longleftarrow mapsfrom coloneqq coloneq",
    "↔": "leftrightarrow iff",
    "≐": "doteq approx simeq sim",
    "∅": "emptyset varnothing empty",
    "□": "square Box",
    "⊥": "bot perp lightning nexists",
    "⊤": "top",
    "*": "cdot times ast",
    "∘": "circ",
    "|": "mid vert",
    "{": "lbrace {",
    "}": "rbrace }",
    "[": "lbrack",
    "]": "rbrack",
    "⟨": "langle",
    "⟩": "rangle",
    "≥": "ge geq geqslant",
    "≤": "le leq leqslant",
    "∀": "forall",
    "∃": "exists",
    "¬": "neg lnot",
    "∧": "wedge land",
    "∨": "vee lor",
    "ε": "varepsilon",
    "θ": "vartheta",
    "φ": "varphi",
    ":": "colon",
    SOFT_BREAK: "\\ newline cr par",
    " ": "left right big Big bigl bigr Bigl Bigr bigg quad qquad hline toprule midrule bottomrule "
    "displaystyle nonumber notag centering small rm bf it sf tt , ; : ! ( ) [ ]",
}
COMMANDS = GREEK | {name: sign for sign, names in _COMMANDS.items() for name in names.split()}

LATEX = re.compile(
    r"""(?P<quoted>(?<![\w'}])'[^'\n]*')
      | \\(?:math[a-z]{2,6}|text[a-z]{0,2}|operatorname|boldsymbol|underline|mbox|bm|emph
            |boxed|tag|textcolor\{\w+\})
            \{(?P<inner>(?:[^{}\n]|\{[^{}\n]*\})*)\}
      | (?P<asks>\\(?:stackrel|overset)\{[?.]\}(?:\{(?:=|\\approx)\}|=)
            |\\dot\{=\}|(?:=|\\approx)\^(?:\?|\{\?\}))
      | (?P<primes>\^\{(?:\\prime\ ?)+\}|\^\\prime)
      | (?P<underscore>\\_) | (?P<spaced>\\\\\[\d[\w.]*\])
      | (?P<labelled>\\x(?:right|Right|Longright|long)arrow(?:\{\})?
            |\\(?:stackrel|overset|underset)(?=\{(?:[^{}\n]|\{[^{}\n]*\})*\}\ *\{?\ *[\\⇒→]))
      | \\(?:begin|end)\{\w+\*?\}(?:\{[lcr|\ ]+\})?
      | \\(?:color|[hv]space|label)\{[^{}\n]*\} | \$ | `
      | \\(?P<command>[A-Za-z]+|[^\n])
    """,
    re.VERBOSE,
)
SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ]+")
PASTED_MAPSTO = re.compile(r"(?:(?<=[\w'] )7|[↦|])-?→")  # A PDF draws ↦ as two glyphs.
# A rule's name may hang on an arrow or a set. In Prolog, _X after an arrow is a variable.
ARROW_SCRIPT = re.compile(r"([⇒⟹⟶↝→}]|[=-]>)(?:(?<!\})\^|_(?=[{(]|[a-z]{2})|(?<=[⇒⟹])_)")
BRACE = re.compile(r"\^?\{|\}")
UNUSUAL = re.compile(r"[^\t\n\x1f -~]")
SIGNS = {"’‘′´ʼʹ": "'", "″": "''", "−–—‐‑": "-", "×·⋅∗": "*", "∣│": "|", "⁄∕": "/", "⌀Øø": "∅"}


def clean(text: str) -> str:
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n"))
    text = SUPERSCRIPT.sub(lambda run: f"^({unicodedata.normalize('NFKC', run[0])})", text)
    text = unicodedata.normalize("NFC", UNUSUAL.sub(lambda found: _plain(found[0]), text))
    text = PASTED_MAPSTO.sub(lambda found: "↦".ljust(len(found[0])), text) if "→" in text else text
    for _ in range(3):  # Later passes read commands inside \mathbf{…} and the like.
        if "\\" in text or "$" in text or "`" in text:
            text = LATEX.sub(_from_latex, text)
    text = ARROW_SCRIPT.sub(r"\1 ", text) if "_" in text or "^" in text else text
    return _with_round_exponents(text) if "^{" in text else text


def _with_round_exponents(text: str) -> str:
    """LaTeX's x^{n + 1} as x^(n + 1)."""
    closers: list[str] = []

    def swap(found: re.Match[str]) -> str:
        if found[0] == "}":
            return closers.pop() if closers else "}"
        closers.append(")" if found[0] == "^{" else "}")
        return "^(" if found[0] == "^{" else "{"

    return BRACE.sub(swap, text)


@lru_cache(maxsize=1024)
def _plain(character: str) -> str:
    for look_alikes, sign in SIGNS.items():
        if character in look_alikes:
            return sign
    if character in "\r\x85\u2028\u2029":
        return "\n"
    if character.isspace() or character == "№":  # Not the "No" that it would become.
        return " "
    if unicodedata.category(character) == "Cf" or character == "\ufe0f":
        return ""
    if unicodedata.category(character) == "Cs":  # Half a character cannot be shown or saved.
        return "\ufffd"
    simpler = unicodedata.normalize("NFKC", character)
    if simpler == character or character == "…":
        return character
    return "".join(map(_plain, simpler))  # ½ gives a slash that is itself unusual.


def _from_latex(found: re.Match[str]) -> str:
    width = len(found[0])
    match found.lastgroup:
        case "quoted":
            return found[0]
        case "inner":
            return found["inner"].rjust(width)
        case "asks":
            return "≟".rjust(width)
        case "primes":
            return ("'" * found[0].count("prime")).ljust(width)
        case "labelled":  # The label follows in braces, and then perhaps the arrow itself.
            return "⇒".rjust(width)
        case "spaced":
            return SOFT_BREAK.rjust(width)
        case "underscore":
            return "_"
        case "command" if found["command"] != " ":
            return COMMANDS.get(found["command"], found[0]).rjust(width)
    return " " * width
