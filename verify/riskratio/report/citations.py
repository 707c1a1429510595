"""The graph of which statement's proof cites which, as SVG."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from statistics import fmean

from markupsafe import Markup

from riskratio.paper.standing import Theorem
from riskratio.report.markup import tag

_WIDTH, _ROW_HEIGHT = 1100, 84
_BOX_WIDTH, _BOX_HEIGHT = 62, 24
_SWEEPS = 6
_SHORT = {"Lemma": "Lem", "Theorem": "Thm", "Proposition": "Prop", "Corollary": "Cor", "Remark": "Rem"}


def citation_graph(theorems: Sequence[Theorem]) -> Markup:
    """Draw the graph, with each statement below all that it cites."""
    numbered = {t.label: t for t in theorems if t.number and t.route}
    uses = _citations(numbered)
    if not uses:
        return Markup()
    rows = _rows(uses)
    x = _columns(rows, uses)
    y = {label: _BOX_HEIGHT + depth * _ROW_HEIGHT for depth, row in enumerate(rows) for label in row}

    def edge(source: str, target: str) -> Markup:
        top, bottom = y[source] + _BOX_HEIGHT / 2, y[target] - _BOX_HEIGHT / 2
        middle = (top + bottom) / 2
        points = f"{x[source]:.0f},{middle:.0f} {x[target]:.0f},{middle:.0f} {x[target]:.0f},{bottom:.0f}"
        return tag("path", d=f"M{x[source]:.0f},{top:.0f} C{points}")

    def node(label: str) -> Markup:
        """A statement's box, with its own edges again, which show while a reader points at it."""
        theorem = numbered[label]
        kind, _, number = (theorem.number or "").partition(" ")
        name = f"not {kind}" if theorem.standing == "refuted" else f"{_SHORT.get(kind, kind)} {number}"
        own = [edge(source, label) for source in uses[label]]
        own += [edge(label, target) for target in uses if label in uses[target]]
        corner = {"x": x[label] - _BOX_WIDTH / 2, "y": y[label] - _BOX_HEIGHT / 2}
        return tag(
            "a",
            tag("title", f"{theorem.number}: {theorem.statement}"),
            *own,
            tag("rect", width=_BOX_WIDTH, height=_BOX_HEIGHT, rx=6, **corner),
            tag("text", name, x=x[label], y=y[label] + 4),
            href=f"#s-{label}",
            class_=f"route-{theorem.route}",
        )

    return tag(
        "svg",
        *(edge(source, target) for target in uses for source in uses[target]),
        *map(node, uses),
        viewBox=f"0 0 {_WIDTH} {max(y.values()) + _BOX_HEIGHT}",
        class_="citations",
        role="group",
        aria_label="Which statement's proof cites which",
    )


def _citations(theorems: dict[str, Theorem]) -> dict[str, list[str]]:
    """Which of these statements each cites. One with no citation either way is left out."""
    uses = {label: [x for x in t.uses if x in theorems] for label, t in theorems.items()}
    cited = {label for labels in uses.values() for label in labels}
    return {label: labels for label, labels in uses.items() if labels or label in cited}


def _rows(uses: Mapping[str, list[str]]) -> list[list[str]]:
    """Put the statements in rows.

    By the longest chain of citations. A statement that cites nothing stands just above its first user.
    """
    depth: dict[str, int] = {}
    for label in TopologicalSorter(uses).static_order():
        depth[label] = max((depth[source] + 1 for source in uses[label]), default=0)
    for label in uses:
        if not uses[label]:
            depth[label] = min(depth[user] for user in uses if label in uses[user]) - 1
    return [[label for label in uses if depth[label] == row] for row in range(max(depth.values()) + 1)]


def _columns(rows: list[list[str]], uses: Mapping[str, list[str]]) -> dict[str, float]:
    """Spread each row evenly, in the order of its neighbours' mean places, so that few edges cross."""
    neighbours: defaultdict[str, list[str]] = defaultdict(list)
    for target, sources in uses.items():
        for source in sources:
            neighbours[source].append(target)
            neighbours[target].append(source)

    def spread(row: list[str]) -> dict[str, float]:
        return {label: _WIDTH * (place + 0.5) / len(row) for place, label in enumerate(row)}

    x = {label: place for row in rows for label, place in spread(row).items()}
    for row in rows * _SWEEPS:
        x |= spread(sorted(row, key=lambda label: fmean(x[other] for other in neighbours[label])))
    return x
