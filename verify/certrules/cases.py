"""What a case sets up before its statements: its numbers, its parameter or symbols, and its data."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from certrules import shapes
from certrules.data import Data
from certrules.expressions import Names
from certrules.linear import Vector, same_length
from certrules.memory import remembered
from certrules.records import Dataset, Expression, Interval, Point
from certrules.refusals import Json, JsonObject, Refused, need, place
from certrules.scalars.fields import ThetaField
from certrules.scalars.functions import OpenInterval
from certrules.scalars.polynomials import Zero, written_polynomial
from certrules.scalars.rationals import Real, rational
from certrules.scalars.symbols import Symbols
from certrules.shapes import Keys, Layout, Surroundings, list_of, objects, text, texts
from certrules.statements.vectors import VectorList, gradients
from certrules.tables import read_table
from certrules.values import agree, as_value, matrix_of, number, scalar

ZERO = Layout("polynomial above below")
FIELD = Layout("name polynomial above below")
WITNESS = Layout("of value")
PARAMETER = Layout("name above below")
DATA = Layout("rows masses? metric?", "row_numbers?")


class Witness(NamedTuple):
    of: str
    value: str


class WrittenParameter(NamedTuple):
    name: str
    above: str
    below: str


class Body(NamedTuple):
    """What a case and a piece both have. A statement or a claim can be read only when its turn comes."""

    field: ThetaField | None
    witnesses: list[Witness]
    statements: list[JsonObject]
    claims: list[JsonObject]


def named_zero(keys: Keys) -> Zero:
    """A zero may use no name, so it is the same number wherever it stands."""
    nameless = Keys(keys.item, Surroundings(Names(keys.around.names.version)))
    coefficients = [rational(c) for c in nameless.read("polynomial", shapes.scalars)]
    above, below = (rational(nameless.read(end, shapes.scalar)) for end in ("above", "below"))
    return Zero(written_polynomial(coefficients), above, below)


def zero(item: Json, around: Surroundings) -> Zero:
    return named_zero(ZERO(item, around))


def field(item: Json, around: Surroundings) -> ThetaField:
    keys = FIELD(item, around)
    return ThetaField(keys.read("name", text), named_zero(keys))


def witness(item: Json, around: Surroundings) -> Witness:
    keys = WITNESS(item, around)
    return Witness(keys.read("of", text), keys.read("value", text))


def parameter(item: Json, around: Surroundings) -> WrittenParameter:
    keys = PARAMETER(item, around)
    return WrittenParameter(keys.read("name", text), keys.read("above", text), keys.read("below", text))


def body(keys: Keys) -> Body:
    return Body(
        keys.optional("field", field),
        keys.optional("witnesses", list_of(witness)) or [],
        keys.read("statements", objects),
        keys.read("claims", objects),
    )


@remembered
def vector_list(vectors: tuple[Vector, ...]) -> VectorList:
    """Statements on the same vectors share their circuits."""
    return VectorList(vectors, len(vectors[0]))


class CaseState:
    """A case, or one piece of a case, as far as it has been read."""

    def __init__(self, version: int, is_piece: bool = False) -> None:
        self.names = Names(version)
        self.is_piece = is_piece
        self.interval: OpenInterval | None = None  # of the whole case
        self.ends = Interval(None, None)  # its record
        self.parameter_range: OpenInterval | Real | None = None  # that interval, a part of it, or a point
        self.found_data: Data | None = None
        self.dataset: Dataset | None = None  # its record

    @property
    def around(self) -> Surroundings:
        return Surroundings(self.names, self.found_data.count if self.found_data else 0)

    @property
    def data(self) -> Data:
        if self.found_data is None:
            raise Refused("the case has no data")
        return self.found_data

    @cached_property
    def gradients(self) -> VectorList:
        return gradients(self.data)

    def vectors(self, given: Expression | None) -> VectorList:
        return self.gradients if given is None else vector_list(tuple(matrix_of(given.value)))

    def read_numbers(self, written: Body) -> None:
        """Bind the field, and then read the witnesses: each is on offer while its `of` is evaluated."""
        names, roots = self.names, self.names.roots
        if written.field is not None:
            with place("field"):
                roots.field = written.field
                names.bind(written.field.theta_name, written.field.theta)
        for n, each in enumerate(written.witnesses):
            with place("witness", n):
                roots.offered = value = number(names.evaluate(each.value))
                agree(names.evaluate(each.of), value)
                roots.offered = None

    def read_interval(self, ends: WrittenParameter) -> OpenInterval:
        """The interval of the whole case. Its parameter is not yet bound, so the ends are free of it."""
        low = None if ends.above == "-inf" else number(self.names.evaluate(ends.above))
        high = None if ends.below == "inf" else number(self.names.evaluate(ends.below))
        need(low is None or high is None or low < high, "the interval is empty")
        self.ends = Interval(None if low is None else Point(low), None if high is None else Point(high))
        self.interval = OpenInterval(ends.name, low, high, mixes=self.names.version > 1)
        return self.interval

    def bind_parameter(self, name: str, values: OpenInterval | Real) -> None:
        self.parameter_range = values
        self.names.bind(name, values.parameter() if isinstance(values, OpenInterval) else values)

    def read_data(self, item: JsonObject) -> None:
        with place("data"):
            keys = DATA(item, self.around)
            rows, masses = keys.read("rows", shapes.table_of_text), keys.optional("masses", texts)
            metric = keys.optional("metric", list_of(list_of(shapes.expression)))
            numbers = keys.optional("row_numbers", list_of(shapes.index))
            table = read_table(rows, ["1"] * len(rows) if masses is None else masses, self.names)
            self.dataset = Dataset(rows, masses, metric, numbers, table)
            matrix = None
            if metric is not None:
                matrix = matrix_of([[scalar(a.value) for a in row] for row in metric], self.dataset.dim)
            self.found_data = data = Data(table, len(rows), matrix)
            if numbers is not None:
                same_length(numbers, rows)
                need(all(a < b for a, b in pairwise(numbers)), "the row numbers do not increase")
        # Lazily, since most claims on a large table need none of them.
        self.names.bind_lazily("x", lambda: as_value(data.x))
        self.names.bind_lazily("y", lambda: as_value(row[-1] for row in data.rows))
        self.names.bind_lazily("mass", lambda: as_value(data.masses))

    def read_symbols(self, symbols: list[str], nonzero: list[str]) -> list[Real] | None:
        """Bind the symbols, and return the polynomials that are listed as not 0.

        Version 1 has no such list, and takes each single symbol as not 0.
        """
        need(symbols, "a list is empty")
        first_version = self.names.version == 1
        cause = "is not a single term" if first_version else "is not a product of the nonzero polynomials"
        ring = Symbols(symbols, mixes=not first_version, bad_divisor=f"a divisor in the symbols {cause}")
        for name, symbol in zip(symbols, ring.each, strict=True):
            self.names.bind(name, symbol)
        with place("nonzero"):
            listed = None if first_version else [scalar(self.names.evaluate(source)) for source in nonzero]
            ring.assume_nonzero(ring.each if listed is None else listed)
        return listed
