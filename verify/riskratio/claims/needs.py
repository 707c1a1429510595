"""What the checker will need in order to follow an expression: its roots, its divisors, and a format."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from flint import fmpq

from riskratio.claims.divisors import coprime_factors
from riskratio.exact.expressions.interpreter import evaluate_tree
from riskratio.exact.expressions.operations import paired
from riskratio.exact.expressions.symbols import PI, PolynomialRatio, symbols_in, terms_of, vanishing_factors
from riskratio.exact.expressions.syntax import Bracketed, Call, Power, parse, subtrees
from riskratio.exact.expressions.values import Value, as_list, as_matrix, as_scalar, as_scalars, leaves
from riskratio.exact.linalg.matrices import det
from riskratio.exact.numbers.reals import Irrational
from riskratio.exact.numbers.roots import nth_root, root_text
from riskratio.exact.numbers.scalars import Element, Scalar, identical, is_number

_HAS_ROOT = re.compile(r"(?:sqrt|cos|sin|root|\^)\(")


class WrittenRoot(NamedTuple):
    """A root as an expression writes it.

    `operation` is "^", for the root whose degree is the second argument, or the name of a function.
    """

    operation: str
    arguments: tuple[Scalar, ...]

    @property
    def is_plain_square_root(self) -> bool:
        return self.operation == "^" and isinstance(self.arguments[0], fmpq) and self.arguments[1] == 2

    def text(self, text_of: Callable[[Scalar], str]) -> str:
        if self.operation in ("cos", "sin"):
            return f"{self.operation}({self.arguments[0] * PI})"
        *rest, last = texts = list(map(text_of, self.arguments))
        if self.operation == "root":
            return root_text(texts[:-2], *texts[-2:])
        return f"sqrt({rest[0]})" if last == "2" else f"({rest[0]})^(1/{last})"


@dataclass
class Needs:
    """Those of one statement or claim, or of several. `version` is that of the certificate format.

    `names` are those that it uses. `nonzero` has the factors of its divisors in the symbols, by their text.
    `denominators` are those of the quotients that it meets.
    """

    roots: dict[WrittenRoot, Scalar] = field(default_factory=dict)
    nonzero: dict[str, Scalar] = field(default_factory=dict)
    denominators: dict[Hashable, Scalar] = field(default_factory=dict)
    names: set[str] = field(default_factory=set)
    data: bool = False
    version: int = 1

    @classmethod
    def of_all(cls, parts: Iterable[Needs]) -> Needs:
        whole = cls()
        for part in parts:
            whole.roots |= part.roots
            whole.nonzero |= part.nonzero
            whole.denominators |= part.denominators
            whole.names |= part.names
            whole.data |= part.data
            whole.version = max(whole.version, part.version)
        return whole

    def numbers(self) -> Iterator[Scalar]:
        for root, value in self.roots.items():
            yield from (*root.arguments, value)

    def nonzero_texts(self) -> list[str]:
        """The polynomials that a certificate lists as not 0."""
        return list(map(str, coprime_factors(self.nonzero.values(), self.denominators.values())))

    def observe(self, operation: str, arguments: tuple[Value, ...], result: Value) -> None:
        elements = [x for x in leaves(arguments) if isinstance(x, Element)]
        if _is_past_version_1(operation, elements):
            self.version = 2
        for quotient in elements:
            if isinstance(quotient, PolynomialRatio):
                self.denominators[frozenset(terms_of(quotient.denominator).items())] = quotient.denominator
        match operation:
            case "sqrt":
                for x, value in zip(leaves(arguments), leaves(result), strict=True):
                    self._add(WrittenRoot("^", (as_scalar(x), fmpq(2))), value)
            case "cos" | "sin":
                for x, value in zip(leaves(arguments), leaves(result), strict=True):
                    self._add(WrittenRoot(operation, (as_scalar(x) / PI,)), value)
            case "root":
                self._add(WrittenRoot("root", as_scalars((*as_list(arguments[0]), *arguments[1:]))), result)
            case "^":
                self._power(*arguments)
            case "/" if elements:
                self._divisors(arguments[1])
            case "solve" if any(map(symbols_in, elements)):
                self._divisors(det(as_matrix(arguments[0])))

    def _add(self, root: WrittenRoot, value: Value) -> None:
        self.roots[root] = as_scalar(value)
        if not root.is_plain_square_root:
            self.version = 2

    def _power(self, base: Value, exponent: Value) -> None:
        if isinstance(base, tuple) or isinstance(exponent, tuple):
            for pair in paired(base, exponent, "^"):
                self._power(*pair)
        elif isinstance(exponent, fmpq):
            if exponent.q > 1:
                x = as_scalar(base)
                self.version = 2
                self._add(WrittenRoot("^", (x, fmpq(exponent.q))), nth_root(x, int(exponent.q)))
            if exponent < 0:
                self._divisors(base)

    def _divisors(self, value: Value) -> None:
        for divisor in map(as_scalar, leaves(value)):
            for factor in vanishing_factors(divisor) if symbols_in(divisor) else ():
                if not identical(factor, PI):
                    self.nonzero[str(factor)] = factor
                if len(terms_of(factor)) > 1:
                    self.version = 2


def _is_past_version_1(operation: str, elements: list[Element]) -> bool:
    """Whether an operation needs version 2 of the format.

    Version 1 has no pi, takes the floor of rationals only, and mixes no root with a variable.
    """
    if operation == "floor" or any(x is PI for x in elements):
        return bool(elements)
    return any(isinstance(x, Irrational) for x in elements) and not all(map(is_number, elements))


def needs_of_answers(item: Any) -> Needs:
    """The needs of JSON that holds values as we print them. Only numbers stand under their roots."""
    return Needs.of_all(map(_needs_of_text, dict.fromkeys(filter(_HAS_ROOT.search, texts_in(item)))))


def texts_in(item: Any) -> Iterator[str]:
    if isinstance(item, str):
        yield item
    elif isinstance(item, dict | list):
        for part in item.values() if isinstance(item, dict) else item:
            yield from texts_in(part)


@lru_cache(maxsize=4096)
def _needs_of_text(text: str) -> Needs:
    needs = Needs()
    for tree in dict.fromkeys(subtrees(parse(text))):
        if isinstance(tree, Call) or (isinstance(tree, Power) and isinstance(tree.exponent, Bracketed)):
            evaluate_tree(tree, observer=needs.observe)
    return needs
