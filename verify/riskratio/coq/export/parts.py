"""A case or a piece of a certificate: its range, its data, and what its expressions are as Coq terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from flint import fmpq

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.reading import Body, Case, Field, Piece, Written
from riskratio.coq.export.syntax import VAR, Coq, NotCovered
from riskratio.errors import InputError
from riskratio.exact.expressions import syntax as trees
from riskratio.exact.expressions.interpreter import evaluate, evaluate_tree, no_names
from riskratio.exact.expressions.symbols import symbol
from riskratio.exact.expressions.values import Value, as_integer, as_matrix, as_scalar, as_scalars
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.scalars import ONE, Infinity, Scalar, Vector, identical
from riskratio.exact.numbers.zeros import Interval
from riskratio.regression.dataset import ExactDataset

MOST_ROWS = 1000
MOST_ENTRIES = 10_000
# Coq's spelling of each operator of an expression.
OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/"}

# A term, None for infinity, or a list of such.
Terms: TypeAlias = "Coq | tuple[Terms, ...] | None"


class Goal(NamedTuple):
    """One statement for Coq: `assertion t arguments` follows by `rule` from `check arguments witness`.

    `files` are those in proofs/checker/ that define the three names, without ".v".
    """

    assertion: str
    check: str
    rule: str
    arguments: tuple[Coq, ...]
    witness: Coq
    files: tuple[str, ...]


class Site:
    """Where one witness must serve: all of a part, or an interval or a point of its parameter.

    `value` gives what an expression of the certificate is on the site, and `scalar` writes such a value for
    a witness. `term` and its relatives write the certificate's own expression, the same on every site.
    """

    def __init__(self, part: Part, where: Interval | Scalar | None) -> None:
        self.part, self.where = part, where
        self._values: dict[str, Value] = {}
        if part.case.parameter and where is not None:
            name = part.case.parameter.name
            self._values[name] = Parameter(name, where).variable() if isinstance(where, Interval) else where
        if field := part.body.field:
            self._values[field.name] = generator_of(field)
        self._open: set[str] = set()

    def lookup(self, name: str) -> Value:
        if name not in self._values:
            if name in self._open:
                raise InputError(f"the statement {name} is defined by itself")
            self._open.add(name)
            try:
                self._values[name] = self._defined(name)
            finally:
                self._open.remove(name)
        return self._values[name]

    def _defined(self, name: str) -> Value:
        if name in self.part.case.symbols:
            return symbol(name)
        written = self.part.written_names.get(name)
        return no_names(name) if written is None else self.value(written)

    def value(self, written: Written) -> Value:
        if isinstance(written, list):
            return tuple(map(self.value, written))
        if type(written) is int:
            return fmpq(written)
        if not isinstance(written, str):
            raise InputError("expected an expression, an integer or a list")
        return evaluate(written, self.lookup)

    def value_of_tree(self, tree: trees.Syntax) -> Value:
        return evaluate_tree(tree, self.lookup)

    @cached_property
    def dataset(self) -> ExactDataset:
        data = self.part.case.data
        if data is None:
            raise InputError("the case has no data")
        if len(data.rows) > MOST_ROWS or sum(map(len, data.rows)) > MOST_ENTRIES:
            raise NotCovered(f"the data have more than {MOST_ROWS:,} rows or {MOST_ENTRIES:,} entries")
        rows = as_matrix(self.value(data.rows))
        return ExactDataset(
            [row[:-1] for row in rows],
            [row[-1] for row in rows],
            None if data.masses is None else as_scalars(self.value(data.masses)),
            None if data.metric is None else as_matrix(self.value(data.metric)),
        )

    @property
    def masses(self) -> Vector:
        """The masses as they are written, and not scaled."""
        return tuple(self.dataset.masses or [ONE] * self.dataset.size)

    # Witnesses.

    def scalar(self, x: Scalar) -> Coq:
        return self.part.scalar(x)

    def vector(self, entries: Iterable[Scalar]) -> Coq:
        """A vector as Coq text, without its zeros at the end, which the checker takes as read."""
        kept = list(entries)
        while kept and identical(kept[-1], fmpq(0)):
            kept.pop()
        return syntax.listed(map(self.scalar, kept))

    def vectors(self, rows: Iterable[Iterable[Scalar]]) -> Coq:
        return syntax.listed(map(self.vector, rows))

    def shared(self, text: Coq) -> Coq:
        """A name for a witness that several statements use, so that Coq reads it once."""
        names = self.part.definitions
        return names.setdefault(text, Coq(f"shared_{len(names)}"))

    # The certificate's own expressions.

    @property
    def table(self) -> Coq:
        """The name of the data."""
        _ = self.dataset
        return self.part.table

    def term(self, written: Written) -> Coq:
        return as_term(self.part.terms(written))

    def extended(self, written: Written) -> Coq:
        """An `option term`, which is None for infinity."""
        found = self.part.terms(written)
        return syntax.optional(None if found is None else as_term(found))

    def count(self, written: Written) -> int:
        return as_integer(self.part.whole.value(written))

    def terms(self, written: Written) -> Coq:
        return term_list(self.part.terms(written))

    def matrix(self, written: Written) -> Coq:
        return syntax.listed(map(term_list, as_entries(self.part.terms(written))))


class Part:
    """A case, or one of its pieces. Var is its parameter, or else the generator of its field."""

    def __init__(self, case: Case, position: int) -> None:
        self.case, self.position, self.body = case, position, case.bodies[position]
        # The name of each text that is defined once, ahead of the theorems.
        self.definitions: dict[Coq, Coq] = {}

    @cached_property
    def written_names(self) -> dict[str, Written]:
        names = {
            each["name"]: [e["value"] for e in each["entries"]]
            if "entries" in each
            else each.get("value", [])
            for each in self.body.statements
        }
        if data := self.case.data:
            names["x"], names["y"] = [row[:-1] for row in data.rows], [row[-1] for row in data.rows]
            names["mass"] = ["1"] * len(data.rows) if data.masses is None else data.masses
        return names

    @cached_property
    def whole(self) -> Site:
        if self.case.parameter is None:
            return Site(self, None)
        if isinstance(self.body, Piece) and self.body.at is not None:
            return Site(self, _number(self.body.at, self.body))
        return Site(
            self, Interval(self._end(self.position - 1, "above"), self._end(self.position + 1, "below"))
        )

    def _end(self, neighbour: int, side: str) -> Scalar | None:
        if 0 <= neighbour < len(self.case.pieces):
            piece = self.case.pieces[neighbour]
            return _number(str(piece.at), piece)
        text = getattr(self.case.parameter, side)
        return None if text == {"above": "-inf", "below": "inf"}[side] else _number(text, self.body)

    @cached_property
    def field(self) -> numbers.InField | None:
        """The field, if Var stands for its generator."""
        if self.body.field is None or isinstance(self.whole.where, Interval):
            return None
        return numbers.InField(generator_of(self.body.field), len(self.body.field.polynomial) - 1)

    def scalar(self, x: Scalar) -> Coq:
        return self.field.term_of(x) if self.field else numbers.term_of(x)

    @cached_property
    def table(self) -> Coq:
        data, site = self.case.data, self.whole
        if data is None:
            raise InputError("the case has no data")
        metric = syntax.optional(None if data.metric is None else site.matrix(data.metric))
        text = syntax.call("Table", site.matrix(data.rows), site.terms(self.written_names["mass"]), metric)
        return self.definitions.setdefault(text, Coq("data"))

    def terms(self, written: Written) -> Terms:
        """Plain arithmetic keeps its written form. Any other expression is replaced by its value."""
        value = self.whole.value(written)
        if isinstance(written, list):
            return tuple(map(self.terms, written))
        plain = self._plain(trees.parse(written)) if isinstance(written, str) else None
        return plain or self.of_value(value)

    def of_value(self, value: Value) -> Terms:
        if isinstance(value, tuple):
            return tuple(map(self.of_value, value))
        return None if isinstance(value, Infinity) else self.scalar(value)

    def _plain(self, tree: trees.Syntax) -> Coq | None:
        match tree:
            case trees.Numeral(_, number):
                return syntax.rational(number)
            case trees.Name(name) if name == self.variable:
                return VAR
            case trees.Bracketed(inner) | trees.Signed("+", inner):
                return self._plain(inner)
            case trees.Signed("-", trees.Numeral(_, number)):
                return syntax.rational(-number)
            case trees.Signed("-", inner) if operand := self._plain(inner):
                return syntax.negated(operand)
            case trees.Power(inner, trees.Numeral(_, k)) if k.q == 1 and (base := self._plain(inner)):
                return syntax.power(base, int(k.p))
            case trees.Call("sqrt", (trees.Numeral(),)):
                return self.scalar(as_scalar(evaluate_tree(tree)))
            case trees.Chain(first, rest):
                return self._chain(first, rest)
        return None

    def _chain(self, first: trees.Syntax, rest: Iterable[tuple[str, trees.Syntax]]) -> Coq | None:
        term = self._plain(first)
        for operator, operand in rest:
            other = self._plain(operand)
            term = term and other and syntax.infix(term, OPERATORS[operator], other)
        return term

    @property
    def variable(self) -> str | None:
        """The name for which Var stands."""
        named = self.body.field if self.field else self.case.parameter
        return None if named is None else named.name


def parts_of(case: Case) -> Iterator[Part]:
    return (Part(case, position) for position in range(len(case.bodies)))


def generator_of(field: Field) -> Scalar:
    return as_scalar(evaluate(f"root([{', '.join(field.polynomial)}], {field.above}, {field.below})"))


def _number(text: str, body: Body) -> Scalar:
    def lookup(name: str) -> Value:
        return generator_of(body.field) if body.field and name == body.field.name else no_names(name)

    return as_scalar(evaluate(text, lookup))


def as_term(found: Terms) -> Coq:
    if not isinstance(found, str):
        raise InputError("expected a finite number")
    return found


def as_entries(found: Terms) -> tuple[Terms, ...]:
    if not isinstance(found, tuple):
        raise InputError("expected a list")
    return found


def term_list(found: Terms) -> Coq:
    return syntax.listed(map(as_term, as_entries(found)))
