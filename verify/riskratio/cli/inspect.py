"""`riskratio inspect`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json
from riskratio.cli.options import Certificate, Json, Key
from riskratio.cli.table_options import Data, TableFlags, with_table_options

if TYPE_CHECKING:
    from riskratio.api.inspection import Inspection
    from riskratio.cli.job import Job


@with_table_options
def inspect(
    source: Data,
    circuits: Annotated[
        bool, typer.Option("--circuits", help="List the positive circuits of the gradients.")
    ] = False,
    anchors: Annotated[
        int | None, typer.Option(metavar="K", min=1, help="List the anchor cost of each set of K rows.")
    ] = None,
    planes: Annotated[
        bool, typer.Option("--planes", help="List the energy of each plane of a positive triangle.")
    ] = False,
    certificate: Certificate = None,
    key: Key = None,
    as_json: Json = False,
    *,
    table_options: TableFlags,
) -> None:
    """Give the exact fit, and the geometry of its gradients."""
    from riskratio.api import inspection, results
    from riskratio.cli.job import printing, start
    from riskratio.cli.progress import working

    job = start(source, table_options, certificate, key)
    with working("Inspecting"):
        undefined = (anchors is not None or planes) and not job.data.loss
        if undefined:
            anchors, planes = None, False
        result = inspection.inspect(job.data, circuits=circuits, anchors=anchors, planes=planes)
    with printing():
        if as_json:
            print_json(results.as_json(result))
        else:
            _print(job, result, anchors)
    if undefined:
        notice("Anchor costs and energies are undefined: they are shares of L*, and here L* = 0.")
    job.certify([result])


def _print(job: Job, result: Inspection, size: int | None) -> None:
    from riskratio.api.text import readable
    from riskratio.cli.job import counted, print_values

    job.print_heading()
    print(f"mean loss L*  {readable(result.loss)}")
    job.print_fit("minimizer", result.minimizer)
    if result.circuits is not None:
        print(f"\n{counted(len(result.circuits), 'positive circuit')} of the gradients")
        for circuit in result.circuits:
            print(_listed(circuit))
    for title, column, entries in (
        (f"anchor set{{}} of size {size}", "cost", result.anchors),
        ("plane{} with a positive triangle", "energy", result.planes),
    ):
        if entries is not None:
            plural = "" if len(entries) == 1 else "s"
            print(f"\n{len(entries):,} {title.format(plural)}")
        if entries:
            print_values("rows", column, [_listed(e[0]) for e in entries], tuple(e[1] for e in entries))


def _listed(rows: Sequence[int]) -> str:
    """Row numbers, in the form that --rows takes."""
    return ",".join(map(str, rows))
