"""Which Coq statements were compared with the paper and with our words for them, by their digests.

Coq cannot tell whether `F_3_4` says what its name promises. A reader did, once, and proofs/compared.json
keeps the digest of what they read. Versions of Coq print a few statements differently, so each has its own.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

COMPARED = "compared.json"

_HEADER = {"format": "riskratio-compared-statements", "version": 1}


@dataclass(frozen=True)
class Compared:
    """The statements that were compared.

    `digests` maps a theorem's name, and then a version of Coq, to the digest of its statement.
    """

    digests: Mapping[str, Mapping[str, str]]

    def has(self, name: str, statement: str) -> bool:
        return statement_digest(statement) in self.digests.get(name, {}).values()

    def renewed(self, statements: Mapping[str, str], version: str) -> "Compared":
        """A list of exactly these statements, as this version of Coq prints them."""
        digests: dict[str, Mapping[str, str]] = {}
        for name, statement in statements.items():
            known = self.digests.get(name, {})
            if self.has(name, statement):
                digests[name] = known
            elif version in known:
                # The statement itself changed, so what other versions printed is void.
                digests[name] = {version: statement_digest(statement)}
            else:
                digests[name] = {**known, version: statement_digest(statement)}
        return Compared(digests)

    def to_bytes(self) -> bytes:
        return (json.dumps(_HEADER | {"statements": self.digests}, indent=1) + "\n").encode()


def statement_digest(statement: str) -> str:
    return hashlib.sha256(" ".join(statement.split()).encode()).hexdigest()[:32]


def read_compared(folder: Path) -> Compared:
    """Read the folder's list. Nothing counts as compared if the file is absent or damaged."""
    try:
        stored = json.loads((folder / COMPARED).read_bytes())
        if all(stored[key] == value for key, value in _HEADER.items()):
            return Compared({name: dict(known.items()) for name, known in stored["statements"].items()})
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    return Compared({})
