"""Tables of 1 + Gamma, coloured by what is known of F(d,n)."""

from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup

from certrules.records import Part
from certrules.values import scalar
from riskratio.exact.numbers.scalars import Extended
from riskratio.exact.numbers.text import show
from riskratio.paper.cells import standing
from riskratio.report.drawing import Figure, statements
from riskratio.report.markup import tag
from riskratio.report.typeset import typeset
from riskratio.report.values import number_of

_STATUSES = {
    "proved": ("", "proved equal to F(d,n)"),
    "claimed": ("†", "claimed equal in later, unrefereed work"),
    "conjectured": ("?", "open: a proved lower bound, conjectured equal"),
}


def known_cells(largest: int) -> Markup:
    """Every budget from d to 2d, up to the dimension `largest`."""
    dimensions = range(1, largest + 1)
    return _table({(d, k): standing(d, d + k).value for d in dimensions for k in range(d + 1)})


def gamma_figures(parts: Sequence[Part]) -> Iterator[Figure]:
    """The cells that a certificate computes."""
    cells = {
        (s.d, s.k): number_of(scalar(s.value) + 1).near
        for part in parts
        for s in statements(part, "gamma")
        if s.d is not None and s.k is not None
    }
    dimensions, columns = {d for d, _ in cells}, {k for _, k in cells}
    if len(dimensions) > 1 and len(columns) > 1:
        kind = "gamma wide" if len(columns) > 7 else "gamma"
        caption = "The certificate proves the numbers, and not that they equal F(d,n)."
        yield Figure(kind, "1 + Γ at the budget n = d + k", caption, _table(cells))


def _table(cells: Mapping[tuple[int, int], Extended]) -> Markup:
    def cell(d: int, k: int) -> Markup:
        if (d, k) not in cells:
            return tag("td")
        known = standing(d, d + k)
        mark = tag("sup", _STATUSES[known.status][0], aria_hidden="true")
        spoken = tag("span", f" {known.status}", class_="unseen")
        return tag("td", typeset(show(cells[d, k])), mark, spoken, class_=known.status, title=known.source)

    dimensions, columns = sorted({d for d, _ in cells}), sorted({k for _, k in cells})
    header = tag("tr", *(tag("th", words, scope="col") for words in ("d \\ k", *columns)))
    rows = [tag("tr", tag("th", d, scope="row"), *(cell(d, k) for k in columns)) for d in dimensions]
    table = tag("table", tag("thead", header), tag("tbody", *rows), class_="gamma")
    legend = [
        tag("li", tag("span", mark, class_=f"chip {status}"), words)
        for status, (mark, words) in _STATUSES.items()
    ]
    return tag("div", table, class_="scroll", tabindex=0) + tag("ul", *legend, class_="legend")
