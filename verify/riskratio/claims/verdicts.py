"""The verdict on a claim, from its comparisons on all the pieces. A false one gets a place where it fails."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from random import Random

from flint import fmpq

from riskratio.claims.cases import Case, WrittenClaim
from riskratio.claims.evaluation import Comparison, Evaluation, Status
from riskratio.claims.relations import holds
from riskratio.errors import InputError
from riskratio.exact.expressions.pieces import Piece, merged
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.text import show
from riskratio.exact.numbers.work import metered

_TRIES_FOR_SYMBOLS = 20
_SHORT = 60


@dataclass(frozen=True)
class Verdict:
    """The verdict on one claim.

    `computed` and `expected` are None if there is no value, or no one formula for all the `pieces`. `reason`
    says why the claim is undecided, or that it is false at the values in `breaks_at`.
    """

    claim: WrittenClaim
    scope: str
    quantity: str
    status: Status
    computed: Value | None
    expected: Value | None
    reason: str = ""
    breaks_at: dict[str, Scalar] = field(default_factory=dict)
    pieces: tuple[tuple[Piece, Value], ...] = ()

    @property
    def holds(self) -> bool:
        return self.status == "holds"


def verdict_on(case: Case, claim: WrittenClaim, found: Sequence[tuple[Piece | None, Comparison]]) -> Verdict:
    """Judge a claim by its comparisons on all the pieces.

    It is false if it is false anywhere, and holds if it holds everywhere.
    """
    first = found[0][1]
    verdict = Verdict(claim, case.scope, first.quantity, "holds", first.computed, first.expected)
    if len(found) > 1:
        pieces = _formulas([(piece, each.computed) for piece, each in found])
        printed = _formulas([(piece, each.expected) for piece, each in found])
        computed, expected = (values[0][1] if len(values) == 1 else None for values in (pieces, printed))
        verdict = replace(
            verdict, computed=computed, expected=expected, pieces=pieces if computed is None else ()
        )
    # An open piece comes first, since it has a rational point to show.
    for piece, each in [*found[::2], *found[1::2]]:
        if each.status == "false":
            places = _places(piece, claim, each) if piece else _assignments(case, claim)
            return _refuted(verdict, next(places, None))
    for piece, each in found:
        if each.status == "undecided":
            is_local = len(found) > 1 and not each.about_whole_interval
            reason = f"where {piece}: {each.reason}" if is_local else each.reason
            return replace(verdict, status="undecided", reason=reason)
    return verdict


def _formulas(values: Sequence[tuple[Piece | None, Value | None]]) -> tuple[tuple[Piece, Value], ...]:
    known = [(piece, value) for piece, value in values if piece and value is not None]
    return tuple((piece, value) for piece, value, _ in merged(known)) if len(known) == len(values) else ()


# The values of the parameter or the symbols, with the computed and the printed value there.
_Place = tuple[dict[str, Scalar], Value | None, Value | None]


def _places(piece: Piece, claim: WrittenClaim, found: Comparison) -> Iterator[_Place]:
    """Two different functions agree at a few points only, so this soon finds one."""
    for point in piece.points():
        computed, expected = (
            point.restrict_all(() if v is None else v) for v in (found.computed, found.expected)
        )
        with metered():
            is_true = holds(computed, claim.relation, expected, claim.printed)
        if not is_true:
            yield {piece.parameter.name: point.variable()}, computed, expected


def _assignments(case: Case, claim: WrittenClaim) -> Iterator[_Place]:
    draw = Random(0)
    for attempt in range(_TRIES_FOR_SYMBOLS if case.symbols else 0):
        numbers: dict[str, Scalar] = {
            name: fmpq(1 + int(draw.random() * 3 * (1 + attempt))) for name in case.symbols
        }
        try:
            found = Evaluation(case, numbers=numbers).compare(claim)
        except InputError:
            continue
        if found.status == "false":
            yield numbers, found.computed, found.expected


def _refuted(verdict: Verdict, place: _Place | None) -> Verdict:
    if place is None:
        return replace(verdict, status="false")
    values, computed, expected = place
    reason = "it is false at " + ", ".join(f"{name} = {value}" for name, value in values.items())
    if max(len(show(computed)), len(show(expected))) <= _SHORT:
        reason += f", where the quantity is {show(computed)} and the printed value is {show(expected)}"
    return replace(verdict, status="false", reason=reason, breaks_at=values)
