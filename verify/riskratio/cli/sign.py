from pathlib import Path
from typing import Annotated

import typer

from riskratio.cli.audit import Folder
from riskratio.cli.options import notice, printable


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
    from riskratio.certificates.audit import audit
    from riskratio.certificates.countersign import countersign, signer_name
    from riskratio.certificates.keys import load_key

    name = signer_name(name, key)
    signing_key = load_key(key)
    result = audit(folder)
    new = countersign(result, signing_key, name)
    for fault in (*result.signature_faults, *result.manifest_faults):
        notice(f"Before you signed: {printable(fault)}")
    print(f"Mathematics: {result.summary()['mathematics']}.")
    print(f"Signed as {name}, with the key {signing_key.public.fingerprint}.")
    print(f"New signatures: {new}, named FILE.{signing_key.public.tag}.sig.")
