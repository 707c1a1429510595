"""TeX as the tokens that numbers and formulas are made of. No macro is expanded."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

_GREEK = {
    name: name
    for name in re.findall(
        r"\w+",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi "
        "psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
    )
} | {"varepsilon": "epsilon", "vartheta": "theta", "varrho": "rho", "varphi": "phi"}
_WORDS = re.findall(r"\w+", "zero one two three four five six seven eight nine ten eleven twelve")
_SIGNS = {"−": "-", "×": "*", "·": "*", r"\cdot": "*", r"\times": "*", "√": r"\sqrt", r"\{": "(", r"\}": ")"}
_SIGNS |= {"[": "(", "]": ")", r"\infty": "inf", "∞": "inf"}
_SIGNS |= {rf"\{name}frac": r"\frac" for name in ("", "d", "t", "c", "s", "nice")}
_DELIMITERS = ("$", "$$", r"\[", r"\(", r"\]", r"\)")
_SPACING = re.compile(r"~|\\([,;:! ]|left|right|[bB]igg?[lrm]?|(display|text|script)style)")
_BREAKS = re.compile(
    r"\\(\\|[lg]eq?(slant)?|neq?|approx|sim(eq)?|equiv|in|to|mapsto|(up|down|right|Right)arrow|implies|iff|"
    r"q?quad|text[a-z]*|mbox|[lc]?dots|colon|mid|succ(eq)?|prec(eq)?|subset(eq)?|ll|gg|hline|item)"
)
_TEXT = re.compile(r"\\(text[a-z]*|mbox|math(rm|bf|bb|cal|sf)|operatorname)")
_MATHS = re.compile(r"(equation|align(at)?|flalign|gather|multline|eqnarray|(display)?math)\*?")

_TOKEN = re.compile(
    r"\\(?P<command>begin|end|label|input|include|subfile|[a-zA-Z]*ref|cite[a-z]*|includegraphics|usepackage"
    r"|documentclass|bibliography[a-z]*)\*?\s*(?:\[[^\]]{0,200}\]\s*){0,2}\{(?P<argument>[^{}]*)\}"
    r"|(?P<length>[0-9]{0,9}\.[0-9]+\s*(?:(?:pt|em|ex|cm|mm|bp)\b|in(?=[}\],])"
    r"|\\[a-z]*(?:width|height|skip)\b))"
    r"|(?P<number>[1-9][0-9]{0,2}(?:(?:\{,\}|\\,)[0-9]{3})+(?![0-9])(?:\.[0-9]+)?"
    r"|(?:[0-9]+(?:(?:\.|\{,\})[0-9]+)?|(?<![\w.)}$])\.[0-9]+)(?:[eE]-[0-9]+)?)"
    r"|\\[a-zA-Z]+|\\.|\$\$?|\n[ \t]*\n|[a-zA-Z]+|\S",
    re.DOTALL,
)


class Token(NamedTuple):
    """One token, with its place in the source.

    A "word" is a number spelt out. Of a "sign", the text is one of + - * / ^ _ ( ) { } , or a command.
    """

    kind: Literal["number", "word", "name", "sign", "opaque", "break", "close"]
    text: str
    start: int
    end: int


def tex_tokens(source: str) -> Iterator[Token]:
    """Split a source into tokens. A "close" ends a formula, and with it any bracket left open."""
    # `maths` is what opened the present formula, or empty in text. `saved` has it for each open brace.
    maths, saved, previous = "", list[str](), ""
    for match in _TOKEN.finditer(source):
        text, span = match[0], match.span()
        if _SPACING.fullmatch(text):
            continue
        if match["command"] in ("begin", "end") and _MATHS.fullmatch(match["argument"]):
            text = r"\[" if match["command"] == "begin" else r"\]"
        if text in _DELIMITERS or text.isspace():
            maths = _maths_after(maths, text)
            yield Token("close", text, *span)
        elif text == "{":
            saved.append(maths)
            maths = "" if _TEXT.fullmatch(previous) else maths
            yield Token("sign", text, *span)
        elif text == "}":
            maths = saved.pop() if saved else maths
            yield Token("sign", text, *span)
        else:
            yield from _content(match, bool(maths))
        previous = text


def _maths_after(maths: str, delimiter: str) -> str:
    """What has opened the formula that follows a delimiter or an empty line. Empty if text follows."""
    if delimiter not in ("$", "$$"):
        return delimiter if delimiter in (r"\[", r"\(") else ""
    if not maths:
        return delimiter
    # In "$a$$b$", one formula ends and the next begins.
    return "$" if (maths, delimiter) == ("$", "$$") else ""


def _content(match: re.Match[str], maths: bool) -> Iterator[Token]:
    """The tokens of anything but a delimiter or a brace."""
    source, text, span = match.string, match[0], match.span()
    if match["number"]:
        digits = re.sub(r"\{,\}|\\,", "" if _grouped(text) else ".", text).lower()
        yield Token("number", f"0{digits}" if digits[0] == "." else digits, *span)
    elif match["command"] or match["length"]:
        yield Token("break", text, *span)
    else:
        hyphen = source[span[0] - 1 : span[0]] not in " \n(~" or source.startswith(" ", span[1])
        yield from _plain(text, span, maths, hyphen)


def _grouped(number: str) -> bool:
    return re.fullmatch(r"[1-9][0-9]{0,2}((\{,\}|\\,)[0-9]{3})+(\.[0-9]+)?", number) is not None


def _plain(text: str, span: tuple[int, int], maths: bool, hyphen: bool) -> Iterator[Token]:
    sign = _SIGNS.get(text, text)
    if len(text) == 1 and "FRACTION" in unicodedata.name(text, "") and "⁄" in (parts := _spelt(text)):
        top, bottom = parts.split("⁄")
        yield from (
            Token("number", top or "1", *span),
            Token("sign", "/", *span),
            Token("number", bottom or "1", *span),
        )
    elif sign == "inf":
        yield Token("name", sign, *span)
    elif sign in ("/", r"\frac", r"\sqrt", r"\over") or (sign == "-" and not hyphen):
        yield Token("sign", sign, *span)
    elif not maths:
        word = text.lower()
        yield Token("word", str(_WORDS.index(word)), *span) if word in _WORDS else Token("break", text, *span)
    else:
        yield from _in_formula(text, sign, span)


def _in_formula(text: str, sign: str, span: tuple[int, int]) -> Iterator[Token]:
    """The tokens of signs, letters and commands that mean something only in a formula."""
    if sign in ("+", "-", "*", "^", "_", "(", ")", ","):
        yield Token("sign", sign, *span)
    elif text.isascii() and text.isalpha():
        yield from (Token("name", letter, span[0] + i, span[0] + i + 1) for i, letter in enumerate(text))
    elif text[1:] in _GREEK:
        yield Token("name", _GREEK[text[1:]], *span)
    else:
        opaque = (text[0] == "\\" and not _BREAKS.fullmatch(text)) or text in "'!" or text.isalpha()
        yield Token("opaque" if opaque else "break", text, *span)


def _spelt(character: str) -> str:
    return unicodedata.normalize("NFKD", character)
