"""The value of an expression. Nothing here is passed to `eval`."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from riskratio.errors import InputError
from riskratio.exact.expressions.operations import FUNCTIONS, arithmetic, index
from riskratio.exact.expressions.symbols import PI
from riskratio.exact.expressions.syntax import MAX_DIGITS as MAX_DIGITS
from riskratio.exact.expressions.syntax import NAME as NAME
from riskratio.exact.expressions.syntax import (
    Bracketed,
    Call,
    Chain,
    Indexed,
    Listed,
    Name,
    Numeral,
    Power,
    Signed,
    Syntax,
    parse,
    subtrees,
)
from riskratio.exact.expressions.syntax import numeral as numeral
from riskratio.exact.expressions.syntax import tokens as tokens
from riskratio.exact.expressions.values import Value, as_scalar, limited
from riskratio.exact.numbers.scalars import INF, ZERO, Scalar, is_number
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.work import metered

# An expression brings these steps with it for each of its characters, so a long file is no runaway.
_STEPS_PER_CHARACTER = 50

Lookup: TypeAlias = Callable[[str], Value]
# Is told each operator or function that is applied, with its arguments and its result.
Observer: TypeAlias = Callable[[str, tuple[Value, ...], Value], None]


def no_names(name: str) -> Value:
    """The last resort of every lookup, so that a user's own pi comes first."""
    if name == "pi":
        return PI
    raise InputError(f"unknown name {shorten(name)!r}")


def one_name(name: str, value: Value) -> Lookup:
    """The lookup for an expression in a parameter alone."""
    return lambda other: value if other == name else no_names(other)


def evaluate(text: str, lookup: Lookup = no_names, observer: Observer | None = None) -> Value:
    """The value of an expression.

    >>> evaluate("[1, 2]/sqrt(8) + 0.5")
    (1/2 + sqrt(2)/4, 1/2 + sqrt(2)/2)
    """
    tree = _checked(text)
    if isinstance(tree, Numeral):
        return tree.value
    with metered(_STEPS_PER_CHARACTER * len(text)):
        return evaluate_tree(tree, lookup, observer)


def evaluate_tree(tree: Syntax, lookup: Lookup = no_names, observer: Observer | None = None) -> Value:
    return _Evaluator(lookup, observer).value(tree)


def parse_number(text: str) -> Scalar:
    """One finite number, such as `-2.5e-3`, `5/3` or `2^(1/3) - cos(pi/7)`."""
    value = as_scalar(evaluate(text))
    if not is_number(value):
        raise InputError(f"{shorten(text)} is not algebraic: pi may stand only inside cos and sin")
    return value


def names_in(text: str) -> list[str]:
    """The names that an expression looks up. It must be well formed."""
    return [tree.name for tree in subtrees(_checked(text)) if isinstance(tree, Name) and tree.name != "inf"]


@lru_cache(maxsize=4096)
def _checked(text: str) -> Syntax:
    tree = parse(text)
    for call in subtrees(tree) if "(" in text else ():
        if isinstance(call, Call):
            name, given = call.function, len(call.arguments)
            if name not in FUNCTIONS:
                raise InputError(f"unknown function {shorten(name)!r}; there are {', '.join(FUNCTIONS)}")
            if given != (count := FUNCTIONS[name][0]):
                arguments = "arguments" if count > 1 else "argument"
                raise InputError(f"{name} takes {count} {arguments}, not {given}")
    return tree


class _Evaluator:
    def __init__(self, lookup: Lookup, observer: Observer | None) -> None:
        self.lookup, self.observer = lookup, observer

    def apply(self, operation: str, *arguments: Value) -> Value:
        if operation in FUNCTIONS:
            result = FUNCTIONS[operation][1](*arguments)
        else:
            result = arithmetic(operation, *arguments)
        if self.observer:
            self.observer(operation, arguments, result)
        return result

    def value(self, tree: Syntax) -> Value:
        match tree:
            case Numeral(_, number):
                return number
            case Chain(first, rest):
                value = self.value(first)
                for operator, operand in rest:
                    value = self.apply(operator, value, self.value(operand))
                return value
            case Name(name):
                return INF if name == "inf" else self.lookup(name)
            case Bracketed(inner):
                return self.value(inner)
            case Signed(sign, operand):
                return self.apply(sign, ZERO, self.value(operand))
            case Power(base, exponent):
                return self.apply("^", self.value(base), self.value(exponent))
            case Call(function, arguments):
                return self.apply(function, *map(self.value, arguments))
            case Listed(entries):
                return limited(tuple(map(self.value, entries)))
            case Indexed(base, positions):
                value = self.value(base)
                for position in positions:
                    value = limited(index(value, self.value(position)))
                return value
