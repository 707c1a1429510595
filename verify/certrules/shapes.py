"""The chapter "File": the shapes of JSON, and how each is read.

A shape is a function. It refuses a piece of JSON of any other shape, and returns the piece as a typed value,
with its expressions evaluated.
"""

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple, TypeAlias, TypeVar, cast

from certrules import values
from certrules.expressions import Names
from certrules.limits import spend
from certrules.records import Expression
from certrules.refusals import Json, JsonObject, Quoted, Refused, need, place
from certrules.scalars.rationals import Rational, Real
from certrules.sets import Rows
from certrules.values import Value

T = TypeVar("T")
Choice = TypeVar("Choice", bound=str | int)


class Surroundings(NamedTuple):
    """What the reading of a piece of JSON depends on."""

    names: Names
    row_count: int = 0


Shape: TypeAlias = Callable[[Json, Surroundings], T]


def of_type(wanted: type[T], words: str) -> Shape[T]:
    def read(item: Json, around: Surroundings) -> T:
        if type(item) is not wanted:
            raise Refused(f"{words} is needed")
        return item

    return read


text = of_type(str, "a string")
json_integer = of_type(int, "an integer")
truth = of_type(bool, "true or false")
any_list: Shape[list[Json]] = of_type(list, "a list")
any_object: Shape[JsonObject] = of_type(dict, "an object")


def one_of(*choices: Choice) -> Shape[Choice]:
    def read(item: Json, around: Surroundings) -> Choice:
        if type(item) is not type(choices[0]) or item not in choices:
            raise Refused("{} is unknown or out of range", Quoted(item))
        return cast(Choice, item)

    return read


def whole_number(least: int, beyond: int = 10**18) -> Shape[int]:
    def read(item: Json, around: Surroundings) -> int:
        if type(item) is not int or not least <= item < beyond:
            raise Refused("{} is unknown or out of range", Quoted(item))
        return item

    return read


index = whole_number(0)
positive = whole_number(1)


def list_of(shape: Shape[T]) -> Shape[list[T]]:
    def read(item: Json, around: Surroundings) -> list[T]:
        entries = any_list(item, around)
        spend(1 + len(entries))
        return [shape(each, around) for each in entries]

    return read


def pair(item: Json, around: Surroundings) -> list[Json]:
    entries = any_list(item, around)
    need(len(entries) == 2, "a pair is needed")
    return entries


def pair_of(shape: Shape[T]) -> Shape[tuple[T, T]]:
    def read(item: Json, around: Surroundings) -> tuple[T, T]:
        first, second = pair(item, around)
        return shape(first, around), shape(second, around)

    return read


class Keys:
    """An object that has the right keys. Each is read by a shape."""

    def __init__(self, item: JsonObject, around: Surroundings) -> None:
        self.item, self.around = item, around

    def read(self, key: str, shape: Shape[T]) -> T:
        spend(2)
        with place(key):
            return shape(self.item[key], self.around)

    def optional(self, key: str, shape: Shape[T]) -> T | None:
        return self.read(key, shape) if key in self.item else None


class Layout:
    """The shape of an object with these keys and no others. A key that ends in "?" may be absent."""

    def __init__(self, keys: str, since_version_2: str = "") -> None:
        self.keys = {1: keys.split(), 2: f"{keys} {since_version_2}".split()}
        self.allowed = {version: {key.rstrip("?") for key in keys} for version, keys in self.keys.items()}

    def __call__(self, item: Json, around: Surroundings) -> Keys:
        found, version = any_object(item, around), around.names.version
        for key in self.keys[version]:
            if key not in found and not key.endswith("?"):
                raise Refused("missing key {}", Quoted(key))
        for key in found:
            if key not in self.allowed[version]:
                raise Refused("unknown key {}", Quoted(key))
        return Keys(found, around)


def table_of_text(item: Json, around: Surroundings) -> list[list[str]]:
    """As list_of(list_of(text)), but quick enough for a large table."""
    need(set(map(type, any_list(item, around))) <= {list}, "a list is needed")
    table = cast(list[list[str]], item)
    need(set(map(type, chain.from_iterable(table))) <= {str}, "a string is needed")
    return table


def rows(item: Json, around: Surroundings) -> Rows:
    found = tuple(list_of(whole_number(0, around.row_count))(item, around))
    need(len(set(found)) == len(found), "a row is repeated")
    return found


def expression(item: Json, around: Surroundings) -> Expression:
    source = text(item, around)
    return Expression(source, around.names.evaluate(source))


def scalar(item: Json, around: Surroundings) -> Real:
    return values.scalar(around.names.evaluate(text(item, around)))


def value(item: Json, around: Surroundings) -> Value:
    if type(item) is list:
        return values.kept_list(value(each, around) for each in item)
    return Rational(item) if type(item) is int else around.names.evaluate(text(item, around))


scalars = list_of(scalar)
texts = list_of(text)
objects = list_of(any_object)
