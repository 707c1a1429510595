"""`riskratio evaluate`."""

import re
from typing import Annotated

import typer

from riskratio.cli.display import notice, print_json
from riskratio.cli.options import Certificate, Json, Key
from riskratio.cli.table_options import Data, TableFlags, with_table_options
from riskratio.errors import InputError


@with_table_options
def evaluate(
    source: Data,
    rows: Annotated[
        str, typer.Option(metavar="I,J,...", help="The rows, by their numbers in the table, from 0.")
    ],
    weights: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="Their weights, such as 1/3,2/3. Default: equal.")
    ] = None,
    certificate: Certificate = None,
    key: Key = None,
    as_json: Json = False,
    *,
    table_options: TableFlags,
) -> None:
    """Give the output and the risk ratio of weights on some rows."""
    from riskratio.api import results, selections
    from riskratio.api.selection_notices import intercept_notice
    from riskratio.api.text import readable
    from riskratio.cli.job import print_values, printing, start
    from riskratio.cli.progress import working

    indices = _indices(rows)
    job = start(source, table_options, certificate, key)
    with working("Fitting"):
        result = selections.evaluate(job.data, indices, None if weights is None else _weights(weights))
    with printing():
        if as_json:
            print_json(results.as_json(result))
        else:
            job.print_heading()
            print(f"ratio  {readable(result.ratio)}\n")
            print_values("row", "weight", result.rows, result.weights)
            job.print_fit("output", result.output)
    used = [i for i, weight in zip(result.rows, result.weights, strict=True) if weight != 0]
    if text := intercept_notice(job.data, used):
        notice(text)
    job.certify([result])


def _weights(text: str) -> list[str]:
    """A comma inside brackets belongs to an expression, such as root([1, 0, -2], 1, 2)."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([") - (character in ")]")
        if character == "," and depth <= 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def _indices(text: str) -> list[int]:
    from riskratio.api.text import shorten

    parts = [part.strip() for part in text.split(",")]
    for part in parts:
        if not re.fullmatch(r"[0-9]{1,18}", part):
            raise InputError(f"--rows: {shorten(part)!r} is no row: count from 0, as in --rows 0,2")
    return list(map(int, parts))
