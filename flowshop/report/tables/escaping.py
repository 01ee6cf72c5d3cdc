"""Users' text in LaTeX and in Markdown, where it must stay text."""

import re
import unicodedata

# LaTeX's accent command for each combining mark of Unicode.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
# The small letters from U+03B1 on. LaTeX has no command for omicron.
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau"
)
_LATEX = (
    {mark: "\\" + mark for mark in "&%#_{}"}
    | {chr(0x3B1 + i): rf"\ensuremath{{\{name}}}" for i, name in enumerate(_GREEK.split()) if name != "-"}
    | {
        letter: rf"{{\{name}}}"
        for letter, name in zip("ßæÆøØłŁœŒ", ("ss", "ae", "AE", "o", "O", "l", "L", "oe", "OE"), strict=True)
    }
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        # TeX takes the usual commands for these three from a font that may exist only as a bitmap.
        "$": r"\ensuremath{\mathdollar}",
        "`": r"\`{}",
        "'": "{'}",
        "[": "{[}",  # after \\ or a rule, these two would be read as its options
        "*": "{*}",
        "†": r"\ensuremath{^\dagger}",
        "≤": r"\ensuremath{\leq}",
        "≥": r"\ensuremath{\geq}",
        "\N{EN DASH}": r"\textendash{}",
        "\N{EM DASH}": r"\textemdash{}",
    }
)


def latex(text: object) -> str:
    r"""ASCII that any engine and font encoding sets as this text. Other scripts become code points.

    >>> print(latex("Müller_2 & 50%"))
    M\"{u}ller\_2 \& 50\%
    """
    line = " ".join(unicodedata.normalize("NFC", str(text)).split())
    escaped = "".join(map(_latex_character, line))
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)  # TeX would join -- and ,, into ligatures


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    base, *marks = list(unicodedata.normalize("NFD", character))
    if character.isascii() and character.isprintable():
        return character
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}]"


def markdown(text: object) -> str:
    r"""One cell of a table.

    >>> print(markdown("a|b <i>"))
    a\|b \<i\>
    """
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(str(text).split()))
