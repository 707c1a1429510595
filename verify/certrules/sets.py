"""Sets, subsets and partitions, which pay for their work as numbers do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from math import comb
from typing import Generic, TypeAlias, TypeVar

from certrules.limits import keep, spend
from certrules.memory import remembered

Member = TypeVar("Member")
Rows: TypeAlias = tuple[int, ...]


class Members(Generic[Member]):
    """A set that cannot change, with `|`, `&`, `-` and `<=`."""

    __slots__ = ("items",)

    def __init__(self, items: Iterable[Member] = ()) -> None:
        self.items = frozenset(items)
        spend(1 + len(self.items) // 4)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Member]:
        spend(1 + len(self.items) // 4)
        return iter(self.items)

    def __contains__(self, item: object) -> bool:
        spend(1)
        return item in self.items

    def __or__(self, other: Iterable[Member]) -> Members[Member]:
        return Members(self.items.union(other))

    def __and__(self, other: Iterable[Member]) -> Members[Member]:
        return Members(self.items.intersection(other))

    def __sub__(self, other: Iterable[Member]) -> Members[Member]:
        return Members(self.items.difference(other))

    def __le__(self, other: Members[Member]) -> bool:
        return not self - other

    def __eq__(self, other: object) -> bool:
        spend(1 + len(self.items) // 8)
        return isinstance(other, Members) and self.items == other.items

    def __hash__(self) -> int:
        return hash(self.items)


def distinct(sets: Iterable[Members[Member]]) -> set[Members[Member]]:
    """A collection of sets that may grow large, and so pays for its memory."""
    found = set()
    for each in sets:
        if each not in found:
            keep(0, 3 + len(each) // 2)
            found.add(each)
    return found


def kept(items: Iterable[Member]) -> Iterator[Member]:
    """The same items, each of which pays for its memory."""
    for item in items:
        keep(0, 2)
        yield item


def singleton(i: int) -> int:
    """The set of i alone, as a bit."""
    keep(i)
    return 1 << i


def bits_of(mask: int) -> Rows:
    """The members of a set that is held as bits, in order."""
    found = []
    while mask:
        spend(1 + (mask.bit_length() >> 10))
        found.append(mask.bit_length() - 1)
        mask ^= 1 << found[-1]
    return tuple(reversed(found))


class Supports:
    """Sets that are not empty, each held as the bits of an integer."""

    def __init__(self, masks: Sequence[int]) -> None:
        self.by_last_bit = defaultdict(list)
        for mask in masks:
            self.by_last_bit[mask.bit_length() - 1].append(mask)
        self.price = 1 + (max(self.by_last_bit, default=0) >> 9)

    def close_pairs(self, left: Sequence[int], right: Sequence[int], most: int) -> Iterator[tuple[int, int]]:
        """The positions of a left and a right set whose union has at most `most` members."""
        spend(len(left) * len(right) * self.price // 8)
        for i, a in enumerate(left):
            yield from [(i, j) for j, b in enumerate(right) if (a | b).bit_count() <= most]

    def count_inside(self, union: int) -> int:
        """How many of the sets are subsets of this one."""
        near = [self.by_last_bit[i] for i in bits_of(union)]
        spend(2 + sum(map(len, near)) * self.price // 16 + (union.bit_length() >> 6))
        return sum([1 for masks in near for mask in masks if mask | union == union])


def count_subsets(count: int, size: int) -> int:
    """Exact, or a lower bound above 10^17."""
    return comb(count, min(size, count - size, 30)) if size <= count else 0


def subsets(items: Collection[Member], size: int) -> Iterator[tuple[Member, ...]]:
    """In lexicographic order. All are paid for in advance, so a hopeless search is refused at once."""
    spend(count_subsets(len(items), size) * (1 + size // 4))
    return combinations(items, min(size, len(items) + 1))


def partitions(d: int) -> Iterator[Rows]:
    found = partitions_below(d, d)
    spend(len(found))
    return iter(found)


@remembered
def partitions_below(d: int, top: int) -> list[Rows]:
    """The partitions of d with no part above `top`."""
    firsts = range(1, min(d, top) + 1)
    found = [(first, *rest) for first in firsts for rest in partitions_below(d - first, first)]
    keep(0, len(found))
    return found or [()]
