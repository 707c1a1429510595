"""The chapter "File": the shapes of JSON, and how each is read.

A shape is a function. It refuses a piece of JSON of any other shape, and returns the piece with values in
place of its expressions.
"""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from certrules import values
from certrules.expressions import Names
from certrules.limits import spend
from certrules.refusals import Json, Refused, need, place, quoted
from certrules.scalars.rationals import Rational, Real
from certrules.sets import Rows
from certrules.values import Value


class Surroundings(NamedTuple):
    """What the reading of a piece depends on."""

    names: Names
    row_count: int = 0


Shape: TypeAlias = Callable[[Json, Surroundings], Any]


def of_type(wanted: type, words: str) -> Shape:
    def read(item: Json, around: Surroundings) -> Json:
        if type(item) is not wanted:
            raise Refused(f"{words} is needed")
        return item

    return read


text = of_type(str, "a string")
json_integer = of_type(int, "an integer")
truth = of_type(bool, "true or false")
any_list = of_type(list, "a list")
any_object = of_type(dict, "an object")


def unread(item: Json, around: Surroundings) -> Json:
    """For a piece that its rule reads later."""
    return item


def one_of(*choices: str | int) -> Shape:
    def read(item: Json, around: Surroundings) -> Json:
        if type(item) is not type(choices[0]) or item not in choices:
            raise Refused(f"{quoted(item)} is unknown or out of range")
        return item

    return read


def whole_number(least: int, beyond: int = 10**18) -> Shape:
    def read(item: Json, around: Surroundings) -> Json:
        if type(item) is not int or not least <= item < beyond:
            raise Refused(f"{quoted(item)} is unknown or out of range")
        return item

    return read


index = whole_number(0)
positive = whole_number(1)


def list_of(shape: Shape) -> Shape:
    def read(item: Json, around: Surroundings) -> list[Any]:
        spend(1 + len(any_list(item, around)))
        return [shape(each, around) for each in item]

    return read


def pair_of(first: Shape, second: Shape) -> Shape:
    def read(item: Json, around: Surroundings) -> tuple[Any, Any]:
        need(len(any_list(item, around)) == 2, "a pair is needed")
        return first(item[0], around), second(item[1], around)

    return read


class Record:
    """An object with these keys and no others. A key that ends in "?" may be absent."""

    def __init__(self, keys: Mapping[str, Shape], since_version_2: Mapping[str, Shape] | None = None) -> None:
        self.keys = {1: dict(keys), 2: {**keys, **(since_version_2 or {})}}

    def __call__(self, item: Json, around: Surroundings) -> dict[str, Any]:
        any_object(item, around)
        found = {}
        for key, shape in self.keys[around.names.version].items():
            name = key.removesuffix("?")
            if name in item:
                spend(2)
                with place(name):
                    found[name] = shape(item[name], around)
            elif name == key:
                raise Refused(f'missing key "{name}"')
        for name in item:
            if name not in found:
                raise Refused(f"unknown key {quoted(name)}")
        return found


def table_of_text(item: Json, around: Surroundings) -> Json:
    """As list_of(list_of(text)), but quick enough for a large table."""
    need(set(map(type, any_list(item, around))) <= {list}, "a list is needed")
    need(set(map(type, chain.from_iterable(item))) <= {str}, "a string is needed")
    return item


def rows(item: Json, around: Surroundings) -> Rows:
    found = tuple(list_of(whole_number(0, around.row_count))(item, around))
    need(len(set(found)) == len(found), "a row is repeated")
    return found


def expression(item: Json, around: Surroundings) -> Value:
    return around.names.evaluate(text(item, around))


def scalar(item: Json, around: Surroundings) -> Real:
    return values.scalar(expression(item, around))


def value(item: Json, around: Surroundings) -> Value:
    if type(item) is list:
        return values.kept_list(value(each, around) for each in item)
    return Rational(item) if type(item) is int else expression(item, around)


scalars = list_of(scalar)
