"""What the commands share: exit codes, options and the plainest printing."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

FAILED = 1
BAD_INPUT = 2
OUT_OF_TIME = 3

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Budget = Annotated[int, typer.Option("-n", "--budget", min=1, help="The most rows to select.")]
Certificate = Annotated[
    Path | None, typer.Option("--certificate", metavar="FILE", help="Write a signed certificate.")
]
Key = Annotated[
    Path | None,
    typer.Option("--key", metavar="FILE", help="The SSH key to sign with. Default: one made on first use."),
]


def printable(text: str) -> str:
    """Escape what is not printable. Text from a file must not move the cursor or fake a line of ours."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def notice(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def print_json(result: object) -> None:
    print(json.dumps(result, indent=2))
