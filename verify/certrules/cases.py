"""What a case sets up before its statements: its numbers, its parameter or symbols, and its data."""

from functools import cached_property
from itertools import pairwise

from certrules import shapes
from certrules.data import Data
from certrules.expressions import Names
from certrules.limits import remembered
from certrules.linear import Vector, same_length
from certrules.refusals import Json, Refused, need, place
from certrules.scalars.fields import ThetaField
from certrules.scalars.functions import OpenInterval
from certrules.scalars.polynomials import Zero, written_polynomial
from certrules.scalars.rationals import Real, rational
from certrules.scalars.symbols import Symbols
from certrules.shapes import Record, Surroundings, list_of, text
from certrules.statements.vectors import VectorList, gradients
from certrules.tables import read_table
from certrules.values import as_value, matrix_of, number
from certrules.words import agree

ZERO_KEYS = {"polynomial": shapes.scalars, "above": shapes.scalar, "below": shapes.scalar}
ZERO = Record(ZERO_KEYS)
FIELD = Record({"name": text, **ZERO_KEYS})
WITNESS = Record({"of": text, "value": text})
PARAMETER = Record({"name": text, "above": text, "below": text})
DATA = Record(
    {"rows": shapes.table_of_text, "masses?": list_of(text), "metric?": list_of(shapes.scalars)},
    since_version_2={"row_numbers?": list_of(shapes.index)},
)


def named_zero(keys: Json) -> Zero:
    polynomial = written_polynomial([rational(c) for c in keys["polynomial"]])
    return Zero(polynomial, rational(keys["above"]), rational(keys["below"]))


def zero(item: Json, around: Surroundings) -> Zero:
    """The shape of a zero. It may use no name, so it is the same number wherever it stands."""
    return named_zero(ZERO(item, Surroundings(Names(around.names.version))))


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
        self.parameter_range: OpenInterval | Real | None = None  # that interval, a part of it, or a point
        self.found_data: Data | None = None
        self.row_numbers: list[int] | None = None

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

    def vectors(self, source: str | None) -> VectorList:
        if source is None:
            return self.gradients
        return vector_list(tuple(matrix_of(self.names.evaluate(source))))

    def read_numbers(self, item: Json) -> None:
        """The field, and then the witnesses in order: each is on offer while its `of` is evaluated."""
        names, roots = self.names, self.names.roots
        if "field" in item:
            with place("field"):
                keys = FIELD(item["field"], Surroundings(Names(names.version)))
                roots.field = ThetaField(keys["name"], named_zero(keys))
                names.bind(keys["name"], roots.field.theta)
        for n, witness in enumerate(item.get("witnesses", [])):
            with place(f"witness {n}"):
                roots.offered = value = number(names.evaluate(witness["value"]))
                agree(names.evaluate(witness["of"]), value)
                roots.offered = None

    def read_interval(self, parameter: Json) -> OpenInterval:
        """The interval of the whole case. Its parameter is not yet bound, so the ends are free of it."""
        above, below = parameter["above"], parameter["below"]
        low = None if above == "-inf" else number(self.names.evaluate(above))
        high = None if below == "inf" else number(self.names.evaluate(below))
        need(low is None or high is None or low < high, "the interval is empty")
        self.interval = OpenInterval(parameter["name"], low, high, mixes=self.names.version > 1)
        return self.interval

    def bind_parameter(self, name: str, values: OpenInterval | Real) -> None:
        self.parameter_range = values
        self.names.bind(name, values.parameter() if isinstance(values, OpenInterval) else values)

    def read_data(self, item: Json) -> None:
        with place("data"):
            keys = DATA(item, self.around)
            count = len(keys["rows"])
            table = read_table(keys["rows"], keys.get("masses", ["1"] * count), self.names)
            metric = matrix_of(keys["metric"], len(keys["rows"][0]) - 1) if "metric" in keys else None
            self.found_data = data = Data(table, count, metric)
            if (numbers := keys.get("row_numbers")) is not None:
                same_length(numbers, keys["rows"])
                need(all(a < b for a, b in pairwise(numbers)), "the row numbers do not increase")
                self.row_numbers = numbers
        # Lazily, since most claims on a large table need none of them.
        self.names.bind_lazily("x", lambda: as_value(data.x))
        self.names.bind_lazily("y", lambda: as_value(row[-1] for row in data.rows))
        self.names.bind_lazily("mass", lambda: as_value(data.masses))

    def read_symbols(self, symbols: list[str], nonzero: list[str]) -> None:
        """Version 1 takes each single symbol as not 0. Version 2 takes only what is listed."""
        need(symbols, "a list is empty")
        first_version = self.names.version == 1
        cause = "is not a single term" if first_version else "is not a product of the nonzero polynomials"
        ring = Symbols(symbols, mixes=not first_version, bad_divisor=f"a divisor in the symbols {cause}")
        for name, symbol in zip(symbols, ring.each, strict=True):
            self.names.bind(name, symbol)
        with place("nonzero"):
            ring.assume_nonzero(ring.each if first_version else shapes.scalars(nonzero, self.around))
