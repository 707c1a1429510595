"""What the commands on a dataset share. All that could refuse their files does so before the work."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from riskratio.api.data import Dataset, wrap
from riskratio.api.results import Result, certificate, certificate_files, check_targets
from riskratio.api.values import Value, Values, internal
from riskratio.cli.display import print_table, with_decimal
from riskratio.cli.options import notice
from riskratio.cli.progress import working
from riskratio.cli.table_options import TableOptions, load_data
from riskratio.exact.functions import RationalFunction
from riskratio.exact.text import decimal, shorten, show
from riskratio.tables.columns import NamedDataset

if TYPE_CHECKING:
    from riskratio.certificates.keys import SigningKey


@dataclass(frozen=True)
class Job:
    table: NamedDataset
    data: Dataset
    certificate: Path | None
    key: SigningKey | None

    def certify(self, results: Sequence[Result], title: str | None = None) -> None:
        if self.certificate is None:
            return
        from riskratio.certificates.store import write_certificate

        with working("Checking the certificate"):
            write_certificate(self.certificate, certificate(results, title), self.key, notify=notice)
        notice(f"Wrote the certificate {self.certificate}.")

    def print_heading(self) -> None:
        data, parameter = self.data, self.table.data.parameter
        shape = f"{counted(data.size, 'row')}, {counted(data.dim, 'feature')}, rank {data.rank}"
        print(f"{shape}, for every {parameter}." if parameter else f"{shape}.")
        if not self.table.data.loss:
            print("The data is fitted exactly (L* = 0), so a ratio is either 1 or infinite.")
        print()

    def print_fit(self, title: str, vector: Values) -> None:
        print()
        print_values("feature", title, [shorten(name) for name in self.data.feature_names], vector)


def start(
    source: str, options: TableOptions, target: Path | None, key: Path | None, *outputs: Path | None
) -> Job:
    """Check the files to write, the certificate `target` among them, and read the data and the key."""
    inputs = [Path("/dev/stdin" if source == "-" else source), key]
    check_targets([*filter(None, outputs), *(certificate_files(target) if target else ())], inputs)
    with nullcontext() if source == "-" and sys.stdin and sys.stdin.isatty() else working("Reading"):
        table = load_data(source, options)
    signer = None
    if target:
        from riskratio.certificates.keys import load_key

        # After the data, or asking for a passphrase could take rows from standard input.
        signer = load_key(key, notify=notice)
    elif key:
        notice("--key signs nothing without --certificate.")
    return Job(table, wrap(table), target, signer)


@contextmanager
def printing() -> Iterator[None]:
    """The result leaves before any file is written. A reader that stops early does not cancel the files."""
    try:
        yield
        print(end="", flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def readable(x: Value, width: int = 48) -> str:
    return with_decimal(internal(x), _width(x, width))


def _width(x: Value, usual: int = 48) -> int:
    """A function of a parameter has no decimal to stand in for what is cut."""
    return 200 if isinstance(x, RationalFunction) else usual


def print_values(key: str, title: str, keys: Sequence[object], values: Values) -> None:
    pairs = zip(keys, values, map(internal, values), strict=True)
    rows = [(str(k), shorten(show(x), _width(value)), decimal(x, 9)) for k, value, x in pairs]
    print_table(rows, (key, title, "decimal" if any(row[2] for row in rows) else ""))
