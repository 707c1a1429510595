"""The record of `make proofs`: what Coq said of each theorem, tied to the digest of the sources.

`make proofs` builds the theorems without a virtual environment, so this uses the standard library alone.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from riskratio.bundled import proofs_dir
from riskratio.coq.compared import Compared, read_compared
from riskratio.coq.sources import digest_of, read_sources

RECORD = "record.json"

_FORMAT = "riskratio-proof-record"
_VERSION = 2


@dataclass(frozen=True)
class Recorded:
    """One theorem that Coq accepted with no assumption.

    `statement` is as Coq prints it. `uses` has the recorded theorems that the proof calls, itself or through
    lemmas. `general` is true if our general upper bounds lie anywhere under it.
    """

    file: str
    statement: str
    uses: tuple[str, ...] = ()
    general: bool = False


@dataclass(frozen=True)
class ProofRecord:
    """What Coq said of the theorems. Both tables are empty unless the record is current.

    `accepted` has every theorem, and `proved` those whose statement is the one that was compared with the
    paper. A standing may rest on `proved` alone: a name by itself says nothing.
    """

    state: Literal["current", "stale", "absent"]
    digest: str
    accepted: Mapping[str, Recorded]
    proved: Mapping[str, Recorded]

    @property
    def notice(self) -> str:
        if self.state != "current":
            cause = "is missing or unreadable" if self.state == "absent" else "does not fit the Coq sources"
            return f"Coq did not run just now, and its record {cause}, so nothing counts as machine-proved."
        notice = "Coq did not run just now: machine-proved rests on the record of `make proofs`."
        if others := [name for name in self.accepted if name not in self.proved]:
            notice += f" These do not count, as nobody compared their statements: {', '.join(others)}."
        return notice

    def beneath(self, name: str) -> set[str]:
        """The recorded theorems that this one rests on, at any depth."""
        found: set[str] = set()
        pending = list(self.accepted[name].uses)
        while pending:
            used = pending.pop()
            if used in self.accepted and used not in found:
                found.add(used)
                pending += self.accepted[used].uses
        return found


def record_of(digest: str, theorems: Mapping[str, Recorded]) -> bytes:
    entries = {
        name: {
            "file": theorem.file,
            "statement": theorem.statement.splitlines(),
            "assumptions": [],
            "uses": theorem.uses,
            "general": theorem.general,
        }
        for name, theorem in theorems.items()
    }
    record = {"format": _FORMAT, "version": _VERSION, "sources": digest, "theorems": entries}
    return (json.dumps(record, indent=1) + "\n").encode()


def read_record(folder: Path) -> ProofRecord:
    digest = digest_of(read_sources(folder))
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        theorems = _theorems_in(stored)
        fits = stored["sources"] == digest
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return ProofRecord("absent", digest, {}, {})
    if not fits:
        return ProofRecord("stale", digest, {}, {})
    return ProofRecord("current", digest, theorems, _compared(theorems, read_compared(folder)))


def _theorems_in(stored: Any) -> dict[str, Recorded]:
    """The theorems with no assumption. Version 1 has their names, and no statements."""
    if stored["format"] != _FORMAT or stored["version"] not in (1, _VERSION):
        raise ValueError("another format")
    if stored["version"] == 1:
        closed = [name for name, assumed in stored["assumptions"].items() if assumed == []]
        return {name: Recorded("Theorems.v", "") for name in closed}
    return {
        name: Recorded(
            str(entry["file"]),
            "\n".join(entry["statement"]),
            tuple(map(str, entry["uses"])),
            entry["general"] is not False,
        )
        for name, entry in stored["theorems"].items()
        if entry["assumptions"] == []
    }


def _compared(theorems: Mapping[str, Recorded], compared: Compared) -> dict[str, Recorded]:
    return {name: theorem for name, theorem in theorems.items() if compared.has(name, theorem.statement)}


@cache
def shipped_record() -> ProofRecord:
    """The record of the proofs that come with riskratio."""
    return read_record(proofs_dir())
