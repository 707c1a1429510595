"""docs/statements.md, which `make statements` writes from the same source as `riskratio theorems`."""

import sys
from collections.abc import Iterable

from riskratio.paper.standing import MEANINGS, Theorem, judge, shipped_claims
from riskratio.paper.statements import listed_statements
from riskratio.proof_record import shipped_record

_OPENING = """\
# The paper's statements

Every numbered statement of Zhang (2026) in our words, and then the theorems that we add. `riskratio theorems`
prints the same, and `make statements` writes this page, so do not edit it.

| Standing | Meaning |
|---|---|
"""
_COLUMNS = """
A standing is derived from the evidence. **Coq** names a theorem of [Theorems.v](../proofs/Theorems.v). Those
[proofs](proofs.md) take another route than the paper's, so they say nothing of its lemmas. **Claims** are
exact values in the [instance files](instances.md) named, which `make verify` checks. **Properties** are names
for [`riskratio fuzz`](fuzzing.md).

| Number | Label | What it says | Standing | Coq | Claims | Properties |
|---|---|---|---|---|---|---|
"""


def _line(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


def _row(theorem: Theorem) -> str:
    stems = [name.removesuffix(".json") for name in theorem.certificates]
    return _line(
        [
            theorem.number or "added",
            f"`{theorem.label}`",
            theorem.statement,
            f"{theorem.standing}: {theorem.part}" if theorem.part else theorem.standing,
            f"`{theorem.proof}`" if theorem.proof else "",
            ", ".join(f"[{stem}](../instances/{stem}.toml)" for stem in stems),
            ", ".join(f"`{name}`" for name in theorem.properties),
        ]
    )


def statements_page() -> str:
    claims = shipped_claims()
    theorems = [judge(statement, shipped_record(), claims) for statement in listed_statements()]
    return _OPENING + "".join(map(_line, MEANINGS.items())) + _COLUMNS + "".join(map(_row, theorems))


if __name__ == "__main__":
    sys.stdout.buffer.write(statements_page().encode())
