"""Coq text for numbers and lists. No text of a certificate is copied: each function takes numbers.

Each result can stand as an argument, so it is a name, a numeral, or in brackets.
"""

from collections.abc import Iterable
from typing import NewType

from flint import fmpq, fmpz

from riskratio.errors import InputError, LimitError

Coq = NewType("Coq", str)

VAR = Coq("Var")
NONE = Coq("None")
UNIT = Coq("tt")

# Coq counts in unary, and reads a numeral in time quadratic in its length.
MOST_COUNT = 5000
MOST_DIGITS = 3000
_LINE = 100


class NotCovered(LimitError):
    """Coq is not asked, since the statement is of a sort or a size that the export does not reach."""


def call(function: str, *arguments: Coq) -> Coq:
    """A name from proofs/, applied.

    >>> call("Sqrt", rational(fmpq(-5, 3)))
    '(Sqrt ((-5) / 3))'
    """
    return Coq(f"({' '.join([function, *arguments])})") if arguments else Coq(function)


def infix(left: Coq, operator: str, right: Coq) -> Coq:
    return Coq(f"({left} {operator} {right})")


def listed(entries: Iterable[Coq]) -> Coq:
    texts = list(entries)
    if not texts:
        return Coq("[::]")
    is_long = sum(map(len, texts)) > _LINE and max(map(len, texts)) > 12
    separator = ";\n    " if is_long else "; "
    return Coq(f"[:: {separator.join(texts)}]")


def tupled(*entries: Coq) -> Coq:
    return Coq(f"({', '.join(entries)})")


def optional(entry: Coq | None) -> Coq:
    return NONE if entry is None else call("Some", entry)


def boolean(truth: bool) -> Coq:
    return Coq("true" if truth else "false")


def nat(count: int) -> Coq:
    return Coq(f"{_counted(count)}%nat")


def nats(counts: Iterable[int]) -> Coq:
    return Coq(f"{listed(map(_counted, counts))}%nat")


def _counted(count: int) -> Coq:
    if count < 0:
        raise InputError(f"expected a count, not {count}")
    if count > MOST_COUNT:
        raise NotCovered(f"a count is above {MOST_COUNT:,}, the limit")
    return Coq(f"{count:d}")


def integer(number: int | fmpz) -> Coq:
    digits = str(fmpz(number))
    if len(digits) > MOST_DIGITS:
        raise NotCovered(f"a number has more than {MOST_DIGITS:,} digits, the limit")
    return Coq(f"({digits})" if number < 0 else digits)


def rational(number: fmpq) -> Coq:
    return integer(number.p) if number.q == 1 else infix(integer(number.p), "/", integer(number.q))


def summed(terms: Iterable[Coq]) -> Coq:
    return Coq("(" + " + ".join(texts) + ")") if len(texts := list(terms)) > 1 else Coq("".join(texts) or "0")


def multiple(coefficient: Coq, factor: Coq) -> Coq:
    if factor == "1":
        return coefficient
    return factor if coefficient == "1" else infix(coefficient, "*", factor)


def power(base: Coq, exponent: int) -> Coq:
    if exponent < 0:
        return infix(integer(1), "/", power(base, -exponent))
    if exponent < 2:
        return base if exponent else integer(1)
    return infix(base, "^", nat(exponent))


def negated(term: Coq) -> Coq:
    return Coq(f"(- {term})")
