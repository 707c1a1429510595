"""The numbers and main theorems of a paper's source, against the claims and the proofs."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from riskratio.bundled import instances_dir
from riskratio.certificates.verification import load_instances
from riskratio.coq.record import shipped_record
from riskratio.errors import located
from riskratio.paper.constants import StatedTheorem, compare_theorems
from riskratio.paper.coverage import Placement, PrintedNumber, coverage
from riskratio.paper.digests import compare_statements
from riskratio.paper.source import read_source


@dataclass(frozen=True)
class PaperCoverage:
    """What the claims cover of a paper. The fields are the JSON keys of `riskratio coverage`."""

    holds: bool
    covered: list[PrintedNumber]
    uncovered: list[PrintedNumber]
    misplaced: list[Placement]
    claims: list[Placement]
    theorems: list[StatedTheorem]
    not_read: list[str]
    statements: list[StatedTheorem]


def cover(paper: Path, paths: Sequence[Path]) -> PaperCoverage:
    """Compare a paper's source with the claims of some instances.

    The default instances are the paper's. Only with all of those is the source read for its theorems.
    """
    source, instances = read_source(paper), load_instances(paths or [instances_dir()])
    ours = {path.name for path in instances_dir().glob("*.toml")}
    with located(str(paper)):
        found = coverage(source, instances)
        is_the_paper = ours <= {each.path.name for each in instances}
        theorems = compare_theorems(source, shipped_record()) if is_the_paper else []
        statements = compare_statements(source) if is_the_paper else []
    misplaced = [claim for claim in found.claims if claim.status == "misplaced"]
    return PaperCoverage(
        holds=not misplaced and all(each.status == "same" for each in theorems + statements),
        covered=[number for number in found.numbers if number.claims],
        uncovered=[number for number in found.numbers if not number.claims],
        misplaced=misplaced,
        claims=found.claims,
        theorems=theorems,
        not_read=source.inputs,
        statements=statements,
    )
