"""What an accepted file proves, in words: in full, and as a summary."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from certrules.records import (
    Case,
    Certificate,
    Dataset,
    Expression,
    Interval,
    Part,
    Point,
    Selection,
    Statement,
)
from certrules.scalars.rationals import NUMBER, Real
from certrules.values import Value
from certwords.exact import field_of
from certwords.pieces import changing_selections
from certwords.values import (
    WIDTH,
    claim_text,
    decimal_text,
    list_text,
    quoted,
    reads_alike,
    rows_text,
    shown,
    written,
)

LINE = 150  # characters that a summary packs into a line
FEW = 3  # optima, which get a line each
BRIEF = 60  # characters of an exact number in a summary
ALONE = {"instance": "for this case alone", "finite-range": "for this case alone, as one sample of a family"}
IN_SUMMARY = {"instance": "of a single instance", "finite-range": "from a finite range of a family"}
FINDINGS = {"optimum": "optimum", "lower-bound": "optimum at least", "ratio": "a selection with ratio"}

# What each kind of statement says, up to its value.
WEIGHTED = "rows {rows}, weighted {weights},"
AMONG = "among {vectors},"
SENTENCES = {
    "rank": "the rank of the features of rows {rows} is",
    "minimizer": "the minimiser of least norm is",
    "residuals": "the residuals at the minimiser are",
    "loss": "the least mean loss is",
    "moment": f"the moment matrix of {WEIGHTED} is",
    "output": f"{WEIGHTED} have the output",
    "ratio": f"{WEIGHTED} have the ratio",
    "held-out": "the residuals and ratios with each row held out are",
    "energy": "the energy of the flat of rows {rows} is",
    "plane-energies": "all planes of positive circuits, with their energies, are",
    "anchor-costs": "all sets of {size} row(s), with their anchor costs, are",
    "circuits": f"{AMONG} all positive circuits are",
    "spanning-sets": f"{AMONG} all smallest positively spanning sets are",
    "generated": f"{AMONG} all strictly generated vectors are",
    "extreme": f"{AMONG} all extreme vectors are",
    "independent": f"{AMONG} all independent sets of size {{size}} are",
    "incidence": f"{AMONG} the numbers of flats of positive circuits through each vector are",
    "overlaps": f"{AMONG} the ranks of all pairs of overlapping positive circuits are",
    "cover": f"{AMONG} the least number and dimension of covering flats of positive circuits are",
    "formula": "{expression} equals",
    "root": "the only zero of {expression} in the interval is",
    "harmonic": "the least sum of 1/r over partitions of {d} into {s} part(s) is",
    "gamma": "Gamma({d}, {k}) is",
    "phi": "Phi({parts}, {k}) is",
    "phi-max": "the largest Phi(r, {k}) over partitions r of {d} is",
    "allocation": "the best allocation to {parts} less {k} part(s) is",
    "linear-program": "{goal} {objective} on {variables} >= 0, {constraints} is",
    "optimum": "the least ratio over {selections} of <= {budget} rows is",
    "lower-bound": "{selections} of <= {budget} rows have a ratio of at least",
}


def sentences(certificate: Certificate) -> list[str]:
    """A line for each case, piece, statement and claim."""
    return [line for case in certificate.cases for line in case_lines(case)]


def case_lines(case: Case) -> Iterator[str]:
    first, scope = case.parts[0], scope_text(case) or ALONE[case.scope]
    field = "" if case.in_pieces else field_text(first)
    yield f"In the case {quoted(case.label)}, {scope}{field}{data_text(first.data)}:"
    for part in case.parts:
        if case.in_pieces:
            yield f" On the piece{condition_text(case, part)}{field_text(part)}:"
        for statement in part.statements:
            yield f"  {statement_text(statement, part.data)}"
        for claim in part.claims:
            yield f"  claim {quoted(claim.id)}: {claim_text(claim)}."


def summary(certificate: Certificate) -> list[str]:
    """The counts, the scopes, what a reader might miss, and the optima or else the ratios."""
    cases = certificate.cases
    statements = counted(sum(len(case.parts[0].statements) for case in cases), "statement")
    claims = counted(sum(len(case.parts[0].claims) for case in cases), "claim")
    tally = Counter(scope_text(case) or IN_SUMMARY[case.scope] for case in cases)
    scopes = [f"{counted(count, 'case')} {scope}" for scope, count in tally.items()]
    scopes[0] = f"{statements} and {claims}. Scope: {scopes[0]}"
    remarks = dict.fromkeys(note for case in cases for note in notes(case))
    found = findings(certificate, "optimum", "lower-bound") or findings(certificate, "ratio")
    return [*packed(scopes), *remarks, *(found if len(found) <= FEW else packed(found))]


def notes(case: Case) -> Iterator[str]:
    data = case.parts[0].data
    if data is not None and data.row_numbers is not None:
        yield "Rows of the source table were left out. The key row_numbers lists those kept."
    for name in changing_selections(case):
        yield f"The statement {quoted(name)} has other rows or weights on some pieces."


def findings(certificate: Certificate, *kinds: str) -> list[str]:
    """The statements of these kinds, in order and once each."""
    found = (
        finding_text(statement, part.data) + condition_text(case, part) + named_field_text(statement.value)
        for case in certificate.cases
        for part in case.parts
        for statement in part.statements
        if statement.kind in kinds and part.data is not None
    )
    return list(dict.fromkeys(found))


def finding_text(statement: Statement, data: Dataset) -> str:
    which = "full-rank " if statement.full_rank else ""
    setting = f"{len(data.rows)} x {data.dim}, budget {statement.budget}"
    return f"{setting}: {which}{FINDINGS[statement.kind]} {brief(statement.value)}"


def named_field_text(a: Value) -> str:
    """The meaning of the field's name, where `brief` could not do without it."""
    field = field_of(a) if isinstance(a, Real) and a.sort > NUMBER else None
    return f", where {field.theta_name} is {brief(field.theta)}" if field else ""


def brief(a: Value) -> str:
    """A number without the name of its field, which means nothing outside its own case or piece."""
    if not isinstance(a, Real) or a.sort > NUMBER:
        return shown(a)
    return decimal_text(a) if field_of(a) else shown(a, BRIEF)


def scope_text(case: Case) -> str:
    """The values of the parameter or the symbols that a case speaks of, or "" if it has neither."""
    if case.parameter is not None:
        return f"for {interval_text(*case.parameter)}"
    if not case.symbols:
        return ""
    everything = f"for all real {list_text(case.symbols, case.symbols)}"
    if case.nonzero is None:
        return f"{everything} that make no divisor zero"
    conditions = [f"{shown(polynomial)} != 0" for polynomial in case.nonzero]
    return f"{everything} with {' and '.join(conditions)}" if conditions else everything


def condition_text(case: Case, part: Part) -> str:
    if case.parameter is None or part.where is None:
        return ""
    if isinstance(part.where, Point):
        return f" for {case.parameter.name} = {brief(part.where.value)}"
    return f" for {interval_text(case.parameter.name, part.where)}"


def interval_text(name: str, interval: Interval) -> str:
    above = "-inf" if interval.above is None else brief(interval.above.value)
    below = "inf" if interval.below is None else brief(interval.below.value)
    return f"every {name} with {above} < {name} < {below}"


def field_text(part: Part) -> str:
    if part.field is None:
        return ""
    name, coefficients = part.field.theta_name, shown(list(part.field.zero.polynomial.coefficients))
    return f", where {name} is {brief(part.field.theta)}, a zero of the polynomial {coefficients}"


def data_text(data: Dataset | None) -> str:
    """Entries as written, to be compared with their source. A long one is given by its value."""
    if data is None:
        return ""

    def entry(a: Expression) -> str:
        return written(a.source) if len(a.source) <= WIDTH else shown(a.value)

    def row(entries: Sequence[Expression]) -> str:
        return list_text(map(entry, entries), entries)

    count = range(len(data.rows))
    parts = [f"rows {list_text((row(data.row(i)) for i in count), count)}"]
    if data.masses is not None:
        parts.append(f"masses {list_text((entry(data.mass(i)) for i in count), count)}")
    if data.metric is not None:
        parts.append(f"metric {list_text(map(row, data.metric), data.metric)}")
    if data.row_numbers is not None:
        parts.append(f"which are said to be the rows {rows_text(data.row_numbers)} of a table")
    return f", on the data of {len(count)} row(s) with {', '.join(parts)}"


def statement_text(s: Statement, data: Dataset | None) -> str:
    if s.entries is None:
        found = shown(s.value)
    else:
        found = list_text((f"[{rows_text(rows)}, {shown(value)}]" for rows, value in s.entries), s.entries)
    if s.kind == "formula" and s.expression and reads_alike(written(s.expression.source), found):
        return f"{s.name}: stands for {found}."
    ending = ""
    if s.kind == "optimum":
        ending = ", which is attained" if isinstance(s.upper, Selection) else ", as an infimum"
    return f"{s.name}: {SENTENCES[s.kind].format(**s._asdict() | key_texts(s, data))} {found}{ending}."


def key_texts(s: Statement, data: Dataset | None) -> dict[str, str]:
    """The keys of a statement that are more than one number or word."""
    constraints = s.constraints or ()
    return {
        "rows": selected_rows_text(s, data),
        "weights": "by their masses scaled to sum to 1" if s.weights is None else shown(list(s.weights)),
        "selections": "all full-rank selections" if s.full_rank else "all selections",
        "vectors": "the gradients" if s.vectors is None else written(s.vectors.source),
        "expression": "" if s.expression is None else written(s.expression.source),
        "parts": rows_text(s.parts or ()),
        "objective": written(s.objective or ""),
        "variables": list_text(s.variables or (), s.variables or ()),
        "constraints": list_text((f"{written(a)} <= {written(b)}" for a, b in constraints), constraints),
    }


def selected_rows_text(s: Statement, data: Dataset | None) -> str:
    if s.rows is None:
        return "(all)"
    if data is None or data.row_numbers is None:
        return rows_text(s.rows)
    return f"{rows_text(s.rows)} (in the table, {rows_text([data.row_numbers[i] for i in s.rows])})"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def packed(items: Iterable[str]) -> list[str]:
    """As many whole items on each line as fit."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < LINE:
            lines[-1] += f"; {item}"
        else:
            lines.append(item)
    return lines
