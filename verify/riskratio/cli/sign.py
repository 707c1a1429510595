"""`riskratio sign`."""

from pathlib import Path
from typing import Annotated

import typer

from riskratio.cli.audit import Folder
from riskratio.cli.display import notice, printable


def sign(
    folder: Folder,
    key: Annotated[
        Path,
        typer.Option("--key", metavar="FILE", help="Your SSH key, or its .pub file if an agent holds it."),
    ],
    name: Annotated[
        str | None,
        typer.Option(
            "--name", metavar="NAME", help="Your name in allowed_signers. Default: the key's comment."
        ),
    ] = None,
) -> None:
    """Countersign with your own SSH key, if the mathematics passes.

    Earlier signatures stay. A passphrase is asked for on the terminal, or else read from standard input.
    """
    from riskratio.api import auditing

    signed = auditing.sign(folder, key, name)
    for fault in (*signed.before.faults["signatures"], *signed.before.faults["manifest"]):
        notice(f"Before you signed: {printable(fault)}")
    print(f"Mathematics: {signed.before.summary['mathematics']}.")
    print(f"Signed as {signed.name}, with the key {signed.fingerprint}.")
    print(f"New signatures: {signed.new_signatures}, named FILE.{signed.tag}.sig.")
