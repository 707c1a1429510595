"""Vectors up to a positive factor.

A ray is canonical and hashable. When it has a rational direction, it is a tuple of Python integers with
no common factor, which is several times faster than rationals. Never divide its entries: `as_vector`
turns it back into exact scalars.
"""

from collections.abc import Sequence
from math import gcd, lcm
from operator import mul
from typing import Any, TypeAlias

from flint import fmpq

from riskratio.exact.linalg.matrices import as_vector, nonzero_position, scale
from riskratio.exact.numbers.scalars import sign

Ray: TypeAlias = tuple[Any, ...]


def ray(v: Sequence[Any]) -> Ray:
    """The canonical positive multiple of v. Zero stays zero."""
    try:
        common = gcd(*v)
    except TypeError:
        return _ray_of_scalars(v)
    return tuple(v) if common <= 1 else tuple([x // common for x in v])


def _ray_of_scalars(entries: Sequence[Any]) -> Ray:
    v: Sequence[Any] = as_vector(entries)
    if not all(type(x) is fmpq for x in v):
        v = scale(1 / abs(v[nonzero_position(v) or 0]), v)
        if not all(type(x) is fmpq for x in v):
            return tuple(v)
    common = lcm(*[int(x.q) for x in v])
    return ray([int((x * common).p) for x in v])


def line(v: Sequence[Any]) -> tuple[int, Ray]:
    """(s, r) with v a positive multiple of s r, and r the same for v and -v. For v = 0, s is 0."""
    r = ray(v)
    lead = nonzero_position(r)
    if lead is None:
        return 0, r
    return (1, r) if r[lead] > 0 else (-1, tuple([-x for x in r]))


def side(u: Ray, v: Ray) -> int:
    """The sign of the inner product."""
    value = sum(map(mul, u, v))
    return (value > 0) - (value < 0) if type(value) is int else sign(value)


def modulo(v: Ray, pivot: Ray, k: int) -> list[Any]:
    """A positive multiple of v less the multiple of `pivot` that clears entry k; pivot[k] is positive."""
    a, b = pivot[k], v[k]
    return [a * x - b * y for x, y in zip(v, pivot, strict=True)]
