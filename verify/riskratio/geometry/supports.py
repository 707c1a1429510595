"""Many small sets at once. A set is a row of 64-bit words."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

import numpy as np

from riskratio.errors import LimitError
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Rows

MAX_CIRCUITS = 2_000_000
MAX_COMPARISONS = 4_000_000_000
_BLOCK = 1 << 17
# To look up one subset costs about as much as this many comparisons of two sets.
_COMPARISONS_A_KEY = 80
_MOST_KEYS = 20_000_000


def check_count(count: int) -> None:
    if count > MAX_CIRCUITS:
        raise LimitError(f"listing the positive circuits takes more than {MAX_CIRCUITS:,} sets, the limit")


def _check_work(comparisons: int) -> None:
    if comparisons > MAX_COMPARISONS:
        raise LimitError(
            f"listing the positive circuits takes more than {MAX_COMPARISONS:,} comparisons, the limit"
        )


def singletons(positions: Sequence[int], words: int) -> Array:
    masks = np.zeros((len(positions), words), dtype=np.uint64)
    for row, i in enumerate(positions):
        masks[row, i // 64] = 1 << i % 64
    return masks


def sizes_of(masks: Array) -> Array:
    sizes: Array = np.bitwise_count(masks).sum(axis=1, dtype=np.intp)
    return sizes


def _blocks(count: int, width: int) -> Iterator[slice]:
    step = max(1, _BLOCK // max(1, width))
    return (slice(start, start + step) for start in range(0, count, step))


def _members(masks: Array, size: int) -> Array:
    """The members of sets of one size: a row of the least members, a row of the next, and so on."""
    members = np.empty((size, len(masks)), np.intp)
    for block in _blocks(len(masks), 8 * masks.shape[1]):
        bits = np.unpackbits(masks[block].astype("<u8").view(np.uint8), axis=1, bitorder="little")
        members[:, block] = (np.flatnonzero(bits.view(bool)) % bits.shape[1]).reshape(-1, size).T
    return members


def unpacked(masks: Array, copies: Sequence[Sequence[int]] | None = None) -> list[Rows]:
    """The sets as tuples.

    In lexicographic order. With `copies`, each member is replaced by each of its copies in turn.
    """
    sizes = sizes_of(masks)
    sets: list[Rows] = []
    for size in np.unique(sizes):
        rows = _members(masks[sizes == size], size)
        if copies is not None:
            rows = _with_copies(rows, copies, len(sets))
        # Narrow integers sort several times faster.
        rows = rows.astype(np.min_scalar_type(rows.max()))
        sets.extend(zip(*rows[:, np.lexsort(rows[::-1])].tolist(), strict=True))
    return sorted(sets)


def _with_copies(members: Array, copies: Sequence[Sequence[int]], earlier: int) -> Array:
    counts, every = np.array(list(map(len, copies))), np.concatenate(copies)
    starts = np.cumsum(counts) - counts
    for place in range(len(members)):
        own = members[place]
        check_count(earlier + int(counts[own].sum()))
        members = np.repeat(members, counts[own], axis=1)
        members[place] = every[_runs(starts[own], counts[own])]
    return np.sort(members, axis=0)


def near_pairs(left: Array, right: Array, most: int) -> tuple[Array, Array]:
    """The positions of the pairs whose union has at most `most` members."""
    if len(left) * len(right) <= _BLOCK:
        return _by_comparison(left, right, most)
    found = [np.zeros((2, 0), np.intp)]
    left_sizes, right_sizes = sizes_of(left), sizes_of(right)
    for s in np.unique(left_sizes).tolist():
        for t in np.unique(right_sizes).tolist():
            i, j = np.flatnonzero(left_sizes == s), np.flatnonzero(right_sizes == t)
            shared = max(0, s + t - most)
            keys = len(i) * comb(s, shared) + len(j) * comb(t, shared)
            if shared and keys <= min(_MOST_KEYS, len(i) * len(j) // _COMPARISONS_A_KEY):
                a, b = _by_subsets(left[i], right[j], s, t, shared)
            else:
                a, b = _by_comparison(left[i], right[j], most)
            found.append(np.array([i[a], j[b]]))
            check_count(sum(pairs.size for pairs in found) * left.shape[1] // 8)
    first, second = np.hstack(found)
    return first, second


def _by_comparison(left: Array, right: Array, most: int) -> tuple[Array, Array]:
    words = left.shape[1]
    _check_work(len(left) * len(right) * words)
    columns = np.ascontiguousarray(right.T)
    found, count = [np.zeros(0, dtype=np.intp)], 0
    for block in _blocks(len(left), len(right)):
        sizes = np.bitwise_count(left[block, :1] | columns[0])
        for word in range(1, words):
            sizes = sizes + np.bitwise_count(left[block, word, None] | columns[word]).astype(np.uint16)
        found.append(np.flatnonzero(sizes <= most) + block.start * len(right))
        count += len(found[-1])
        check_count(count * words // 4)
    return np.divmod(np.concatenate(found), max(1, len(right)))


def _by_subsets(left: Array, right: Array, s: int, t: int, shared: int) -> tuple[Array, Array]:
    """Sets of s and t members with a common subset of `shared` members, found by sorting its hashes."""
    (left_keys, i), (right_keys, j) = _subset_keys(left, s, shared), _subset_keys(right, t, shared)
    starts = np.searchsorted(right_keys, left_keys)
    counts = np.searchsorted(right_keys, left_keys, side="right") - starts
    check_count(int(counts.sum()) * left.shape[1] // 8)
    i, j = np.repeat(i, counts), j[_runs(starts, counts)]
    # The sets themselves decide, so hashes that collide do no harm.
    common = sizes_of(left[i] & right[j]) >= shared
    pairs = np.sort(i[common] * len(right) + j[common])
    return np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(right))


def _subset_keys(masks: Array, size: int, count: int) -> tuple[Array, Array]:
    """The sorted hashes of all subsets of `count` members, and the position of the set that each is from."""
    place_bits = MAX_CIRCUITS.bit_length()
    hashes = np.random.default_rng(0).integers(1 << 62 - place_bits, size=64 * masks.shape[1]) << place_bits
    members = hashes[_members(masks, size)]
    whole = np.bitwise_xor.reduce(members) | np.arange(len(masks))
    dropped = combinations(range(size), size - count)
    keys = np.concatenate([whole ^ np.bitwise_xor.reduce(members[list(rows)]) for rows in dropped])
    keys.sort()
    return keys >> place_bits, keys & (1 << place_bits) - 1


def _runs(starts: Array, counts: Array) -> Array:
    """The ranges of these starts and lengths, one after another."""
    return np.asarray(np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum()))


def count_inside(unions: Array, masks: Array) -> Array:
    """For each union, the number of sets that it holds."""
    counts = np.zeros(len(unions), dtype=np.intp)
    pending, work = [(np.arange(len(unions)), unions, masks, 0)], 0
    while pending:
        places, outer, inner, member = pending.pop()
        if len(outer) * len(inner) <= _BLOCK or member == 64 * masks.shape[1]:
            work += len(outer) * inner.size
            _check_work(work)
            counts[places] += _count_by_comparison(outer, inner)
            continue
        # A union without this member holds no set with it.
        word, bit = divmod(member, 64)
        has, needs = (table[:, word] >> bit & 1 == 1 for table in (outer, inner))
        pending.append((places[~has], outer[~has], inner[~needs], member + 1))
        pending.append((places[has], outer[has], inner, member + 1))
    return counts


def _count_by_comparison(unions: Array, masks: Array) -> Array:
    counts = np.zeros(len(unions), dtype=np.intp)
    outside, columns = ~unions, np.ascontiguousarray(masks.T)
    for block in _blocks(len(unions), len(masks)):
        spill = outside[block, :1] & columns[0]
        for word in range(1, len(columns)):
            spill |= outside[block, word, None] & columns[word]
        counts[block] = np.bincount(np.flatnonzero(spill == 0) // max(1, len(masks)), minlength=len(spill))
    return counts
