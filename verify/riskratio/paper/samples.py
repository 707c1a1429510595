"""Formulas compared by value, with each letter at one fixed rational."""

import zlib
from collections.abc import Iterator
from functools import lru_cache

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.expressions.interpreter import evaluate
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.text import show

_SHORT_NAMES = {"eps": "epsilon", "lam": "lambda"}


def spelling(name: str) -> str:
    """The one spelling of a name. lam3 and \\lambda_3 are one name."""
    stem = name.replace("_", "").rstrip("0123456789")
    return _SHORT_NAMES.get(stem, stem) + name.replace("_", "")[len(stem) :]


def _sample(name: str) -> Value:
    return fmpq(1009 + zlib.crc32(spelling(name).encode()) % 8009, 997)


@lru_cache(maxsize=65536)
def entries_of(text: str) -> tuple[str, ...]:
    """The scalars of an expression, with each letter at a fixed value. Empty if it cannot be evaluated."""

    def flat(value: Value) -> Iterator[str]:
        if isinstance(value, tuple):
            yield from (leaf for entry in value for leaf in flat(entry))
        else:
            yield show(value)

    try:
        return tuple(flat(evaluate(text, _sample)))
    except InputError:
        return ()
