"""OpenSSH's lists of patterns, such as `*@example.org,!eve@*` (ssh_config(5), PATTERNS).

A name matches if it fits some pattern, and none of those that start with `!`. `*` stands for any run of
bytes, and `?` for one byte.
"""

from typing import TypeAlias

from riskratio.errors import LimitError

MAX_STEPS = 200_000

# OpenSSH matches nothing against a list with a pattern of this length.
_TOO_LONG = 1023
_STAR, _ANY = b"*?"
# A byte that no pattern spells out.
_FRESH = -1

# The places, as (which pattern, how far), that the bytes read so far can lead to.
_Places: TypeAlias = frozenset[tuple[int, int]]


def matches(patterns: str, name: str) -> bool:
    """
    >>> matches("r*,!git", "riskratio"), matches("*,!r*", "riskratio")
    (True, False)
    """
    wanted, unwanted = _split(patterns)
    return _fits(wanted, name.encode()) and not _fits(unwanted, name.encode())


def matches_some_name(patterns: str) -> bool:
    """
    >>> matches_some_name("a*,!a"), matches_some_name("a*,!a,!a?*"), matches_some_name("!b")
    (True, False, False)
    """
    wanted, unwanted = _split(patterns)
    # Spell a name along a wanted pattern. Under a wildcard a fresh byte is best, since an unwanted pattern
    # that takes it would take any other byte too.
    start = _start(unwanted)
    pending = [(place, start) for place in _start(wanted)]
    seen, steps = set(pending), 0
    while pending:
        (k, at), places = pending.pop()
        if at == len(wanted[k]):
            if not _is_complete(unwanted, places):
                return True
            continue
        steps += len(places) + 1
        if steps > MAX_STEPS:
            raise LimitError(f"comparing its patterns takes more than {MAX_STEPS:,} steps, the limit")
        byte = _FRESH if wanted[k][at] in (_STAR, _ANY) else wanted[k][at]
        following = _step(unwanted, places, byte)
        new = {(place, following) for place in _step(wanted, frozenset([(k, at)]), byte)} - seen
        seen |= new
        pending += sorted(new, key=lambda state: state[0])
    return False


def _split(patterns: str) -> tuple[list[bytes], list[bytes]]:
    parts = patterns.encode().removesuffix(b",").split(b",") if patterns else []
    if any(len(part.removeprefix(b"!")) >= _TOO_LONG for part in parts):
        return [], []
    return [p for p in parts if p[:1] != b"!"], [p[1:] for p in parts if p[:1] == b"!"]


def _fits(patterns: list[bytes], name: bytes) -> bool:
    places = _start(patterns)
    for byte in name:
        places = _step(patterns, places, byte)
    return _is_complete(patterns, places)


def _start(patterns: list[bytes]) -> _Places:
    return _past_stars(patterns, {(k, 0) for k in range(len(patterns))})


def _step(patterns: list[bytes], places: _Places, byte: int) -> _Places:
    following = set()
    for k, at in places:
        sign = patterns[k][at] if at < len(patterns[k]) else None
        if sign == _STAR:
            following.add((k, at))
        elif sign in (_ANY, byte):
            following.add((k, at + 1))
    return _past_stars(patterns, following)


def _past_stars(patterns: list[bytes], places: set[tuple[int, int]]) -> _Places:
    """Add the places that follow stars, since a star may also stand for nothing."""
    for k, at in list(places):
        while patterns[k][at : at + 1] == b"*" and (k, at + 1) not in places:
            at += 1
            places.add((k, at))
    return frozenset(places)


def _is_complete(patterns: list[bytes], places: _Places) -> bool:
    return any(at == len(patterns[k]) for k, at in places)
