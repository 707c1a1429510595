"""What the commands share: exit codes and options."""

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
