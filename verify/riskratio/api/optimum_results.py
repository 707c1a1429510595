"""What `riskratio.optimum` returns, made from the brackets of the search."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from riskratio.api.data import Dataset, numbers_of, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.values import Value, Values, public, publics
from riskratio.exact.expressions.pieces import Piecewise
from riskratio.exact.numbers.scalars import Extended
from riskratio.optima.optimum import Bracket
from riskratio.optima.piecewise import Solved, Stretch, solve_by_pieces, solved, stretches
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class OptimumPiece:
    """The optimum at the point `at`, or else from `above` to `below`, where None is an infinite end.

    `where` says that in words. `rows` and `weights` are empty unless one selection serves the whole piece.
    """

    where: str
    above: Value | None
    below: Value | None
    at: Value | None
    ratio: Value
    attained: bool | None
    rows: tuple[int, ...]
    weights: Values


@dataclass(frozen=True, repr=False)
class Optimum(Result):
    """The optimum lies from `lower` to `upper`. If these differ, time ran out and `ratio` is None.

    `weights` on `rows` have the ratio `weights_ratio`. That is `upper`, or within the tolerance of it where
    `upper` is only a limit. `attained` says whether any weights reach the optimum, and is None if unknown.

    Under a parameter, `pieces` has each interval or point with its ratio. If there are several, then no one
    formula holds, and `ratio`, `lower` and `upper` are None.
    """

    budget: int
    full_rank: bool
    ratio: Value | None
    lower: Value | None
    upper: Value | None
    attained: bool | None
    rows: tuple[int, ...]
    weights: Values
    weights_ratio: Value | None
    pieces: tuple[OptimumPiece, ...] | None = None

    @property
    def is_complete(self) -> bool:
        """Whether the search ran to its end."""
        return self.ratio is not None or self.pieces is not None


def result_of(data: Dataset, found: Bracket) -> Optimum:
    fields = _fields(data, solved(unwrap(data), found))
    return Optimum(**fields)._with_proof(
        Proof(_title(found), data, partial(_statements, unwrap(data), found))
    )


def piecewise_result(data: Dataset, search: Callable[..., Bracket], seconds: float | None) -> Optimum:
    """The optimum of data with a parameter. `search` takes a dataset and a `time_limit`."""
    deadline = None if seconds is None else time.monotonic() + seconds

    def in_time(part: ExactDataset) -> Bracket:
        return search(part, time_limit=None if deadline is None else max(0, deadline - time.monotonic()))

    found = solve_by_pieces(unwrap(data), in_time)
    parts, first = stretches(unwrap(data), found), found[0][1]
    pieces = tuple(_piece(data, part) for part in parts)
    fields = _fields(data, first)
    if len(found) > 1:
        only = pieces[0] if len(pieces) == 1 else None
        attained = {piece.attained for piece in pieces}
        fields |= dict.fromkeys(("ratio", "lower", "upper"), only.ratio if only else None) | {
            "attained": attained.pop() if len(attained) == 1 else None,
            "rows": only.rows if only else (),
            "weights": only.weights if only else (),
            "weights_ratio": only.ratio if only and only.rows else None,
        }
    statements = partial(_piecewise_statements, unwrap(data), search, found)
    return Optimum(**fields, pieces=pieces)._with_proof(Proof(_title(first.bracket), data, statements))


def _title(found: Bracket) -> str:
    kind = "full-rank optimum" if found.full_rank else "optimum"
    return f"{'The' if found.ratio is not None else 'Bounds on the'} {kind} at budget {found.budget}"


def _public_or_none(x: Extended | None) -> Value | None:
    return None if x is None else public(x)


def _fields(data: Dataset, done: Solved) -> dict[str, Any]:
    found, chosen = done.bracket, done.bracket.selection
    return {
        "budget": found.budget,
        "full_rank": found.full_rank,
        "ratio": _public_or_none(found.ratio),
        "lower": public(found.lower),
        "upper": public(found.upper),
        "attained": found.attained,
        "rows": numbers_of(data, chosen.rows) if chosen else (),
        "weights": publics(chosen.weights) if chosen else (),
        "weights_ratio": _public_or_none(done.reached),
    }


def _piece(data: Dataset, stretch: Stretch) -> OptimumPiece:
    piece, chosen, interval = stretch.piece, stretch.selection, stretch.piece.parameter.interval
    return OptimumPiece(
        where=str(piece),
        above=_public_or_none(interval.above if piece.at is None else None),
        below=_public_or_none(interval.below if piece.at is None else None),
        at=_public_or_none(piece.at),
        ratio=public(stretch.ratio),
        attained=stretch.attained,
        rows=numbers_of(data, chosen.rows) if chosen else (),
        weights=publics(chosen.weights) if chosen else (),
    )


def _statements(data: ExactDataset, found: Bracket) -> list[dict[str, Any]]:
    from riskratio.claims.statements import optimum_statements

    return optimum_statements(data, found)


def _piecewise_statements(
    data: ExactDataset, search: Callable[..., Bracket], found: Piecewise[Solved]
) -> list[dict[str, Any]]:
    from riskratio.certificates.document import dataset_certificate, in_pieces
    from riskratio.certificates.missing_signs import cuts_wanted

    while True:
        statements = in_pieces([(piece, _statements(each.data, each.bracket)) for piece, each in found])
        cuts = cuts_wanted(dataset_certificate("", data, statements))
        if not cuts:
            return statements
        found = solve_by_pieces(data, search, found, cuts)
