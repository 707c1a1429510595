"""The Coq sources, and the record of the theorems that Coq accepted in them.

`make proofs` runs this without a virtual environment, so it uses the standard library alone.
"""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from riskratio.bundled import proofs_dir

PROJECT = "_CoqProject"
THEOREMS = "Theorems.v"
RECORD = "record.json"

_HEADER = {"format": "riskratio-proof-record", "version": 1}
_COMMENT_MARK = re.compile(r'\(\*|\*\)|"[^"]*"')
_THEOREM = re.compile(
    r"^\s*((?:Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example)\s+([\w']+).*?\.)(?=\s)",
    re.MULTILINE | re.DOTALL,
)

Sources = Mapping[str, bytes]


@dataclass(frozen=True)
class ProofRecord:
    """`theorems` has the Coq statement of each proved name. It is empty unless the record is current."""

    state: Literal["current", "stale", "absent"]
    digest: str
    theorems: Mapping[str, str]

    @property
    def notice(self) -> str:
        if self.state == "current":
            return "Coq did not run just now: machine-proved rests on the record of `make proofs`."
        cause = "is missing or unreadable" if self.state == "absent" else "does not fit the Coq sources"
        return f"Coq did not run just now, and its record {cause}, so nothing counts as machine-proved."


def read_sources(folder: Path) -> Sources:
    """Every file that a build depends on, by its path inside the folder."""
    paths = [path for path in [folder / PROJECT, *folder.rglob("*.v")] if path.is_file()]
    return dict(sorted((path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths))


def digest_of(sources: Sources) -> str:
    listing = "".join(f"{hashlib.sha256(raw).hexdigest()}  {name}\n" for name, raw in sources.items())
    return hashlib.sha256(listing.encode()).hexdigest()


def without_comments(raw: bytes) -> str:
    """Coq text with its comments blanked, and all else on its line. Comments nest, and may hold strings."""
    text, pieces, depth, start = raw.decode("utf-8", "replace"), [], 0, 0
    for mark in _COMMENT_MARK.finditer(text):
        if mark[0] == "(*":
            depth += 1
            if depth == 1:
                pieces.append(text[start : mark.start()])
                start = mark.start()
        elif mark[0] == "*)" and depth:
            depth -= 1
            if depth == 0:
                pieces.append(" " + "\n" * text.count("\n", start, mark.end()))
                start = mark.end()
    return "".join(pieces) + text[start:]


def stated_theorems(sources: Sources) -> dict[str, str]:
    """The statements of Theorems.v, by name."""
    text = without_comments(sources.get(THEOREMS, b""))
    return {match[2]: match[1] for match in _THEOREM.finditer(text)}


def record_of(sources: Sources) -> bytes:
    """The record to write once Coq has accepted these sources. It depends on nothing else."""
    assumptions: dict[str, list[str]] = {name: [] for name in stated_theorems(sources)}
    record = _HEADER | {"sources": digest_of(sources), "assumptions": assumptions}
    return (json.dumps(record, indent=2) + "\n").encode()


def read_record(folder: Path) -> ProofRecord:
    sources = read_sources(folder)
    digest = digest_of(sources)
    try:
        stored = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError, RecursionError):
        return ProofRecord("absent", digest, {})
    if stored != json.loads(record_of(sources)):
        return ProofRecord("stale", digest, {})
    return ProofRecord("current", digest, stated_theorems(sources))


@cache
def shipped_record() -> ProofRecord:
    """Of the proofs that come with riskratio."""
    return read_record(proofs_dir())
