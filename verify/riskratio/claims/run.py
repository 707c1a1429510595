"""Recomputing every claim of an instance."""

from collections.abc import Iterable
from dataclasses import dataclass

from riskratio.claims.cases import Case
from riskratio.claims.instances import Instance
from riskratio.claims.needs import Needs
from riskratio.claims.sheets import Comparison, Worksheet
from riskratio.claims.verdicts import Verdict, verdict_on
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.pieces import Piece, Piecewise, by_pieces
from riskratio.exact.scalars import Scalar
from riskratio.exact.values import Value
from riskratio.exact.work import shared_allowance


@dataclass(frozen=True)
class CheckedCase:
    """There is a sheet for each piece, or just one. Each stands with its comparison for every claim."""

    case: Case
    sheets: list[tuple[Worksheet, list[Comparison]]]
    verdicts: list[Verdict]

    @property
    def nonzero(self) -> list[str]:
        """The polynomials in the symbols that must not vanish."""
        sheet, comparisons = self.sheets[0]
        held = [each.needs for each in comparisons if each.status == "holds"]
        return list(Needs.of_all([*sheet.needs.values(), *held]).nonzero)


def check_instance(instance: Instance) -> list[CheckedCase]:
    with located(str(instance.path)), shared_allowance():
        for case in instance.cases:
            if not case.claims:
                what = f"the case {case.label!r}" if len(instance.cases) > 1 else "the file"
                raise InputError(f"{what} has no claims, so there is nothing to verify")
        return list(map(check_case, instance.cases))


def check_case(case: Case, earlier: CheckedCase | None = None, cuts: Iterable[Scalar] = ()) -> CheckedCase:
    """The parameter's interval is cut wherever a claim needs it. Further `cuts` refine an `earlier` check."""
    done = [(each[0].piece, each) for each in earlier.sheets if each[0].piece] if earlier else []
    known: dict[str, Piecewise[Value]] = {}

    def work(piece: Piece | None) -> tuple[Worksheet, list[Comparison]]:
        sheet = Worksheet(case, piece, known=known)
        if case.data is not None and not case.symbols:
            sheet.dataset()
        return sheet, list(map(sheet.compare, case.claims))

    try:
        sheets = (
            [each for _, each in by_pieces(case.parameter, work, done, cuts)]
            if case.parameter
            else [work(None)]
        )
        verdicts = [
            verdict_on(case, claim, [(sheet.piece, comparisons[i]) for sheet, comparisons in sheets])
            for i, claim in enumerate(case.claims)
        ]
    except RecursionError:
        raise LimitError("names and expressions are nested too deep") from None
    except InputError as error:
        raise type(error)(f"{error} (in the case {case.label})" if case.label else str(error)) from None
    return CheckedCase(case, sheets, verdicts)
