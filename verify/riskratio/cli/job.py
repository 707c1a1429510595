"""What the commands on a dataset share. All that could refuse their files does so before the work."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from riskratio.api.data import Dataset
from riskratio.api.inspection import parameter_of
from riskratio.api.results import PendingCertificate, Result
from riskratio.api.saving import certificate_files, certificate_obstacle, check_targets
from riskratio.api.text import brief_text, decimal_text, shorten
from riskratio.api.values import Values
from riskratio.cli.display import notice, print_table
from riskratio.cli.progress import working
from riskratio.cli.table_options import TableFlags, load_data


@dataclass(frozen=True)
class Job:
    data: Dataset
    certificate: PendingCertificate | None

    def certify(self, results: Sequence[Result], title: str | None = None) -> None:
        if self.certificate is None:
            return
        with working("Checking the certificate"):
            self.certificate.write(results, title)
        notice(f"Wrote the certificate {self.certificate.path}.")

    def print_heading(self) -> None:
        data, parameter = self.data, parameter_of(self.data)
        shape = f"{counted(data.size, 'row')}, {counted(data.dim, 'feature')}, rank {data.rank}"
        print(f"{shape}, for every {parameter}." if parameter else f"{shape}.")
        if not data.loss:
            print("The data is fitted exactly (L* = 0), so a ratio is either 1 or infinite.")
        print()

    def print_fit(self, title: str, vector: Values) -> None:
        print()
        print_values("feature", title, [shorten(name) for name in self.data.feature_names], vector)


def start(
    source: str, options: TableFlags, target: Path | None, key: Path | None, *outputs: Path | None
) -> Job:
    """Check the files to write, the certificate `target` among them, and read the data and the key."""
    inputs = [Path("/dev/stdin" if source == "-" else source), key]
    check_targets([*filter(None, outputs), *(certificate_files(target) if target else ())], inputs)
    with nullcontext() if source == "-" and sys.stdin and sys.stdin.isatty() else working("Reading"):
        data = load_data(source, options)
        obstacle = certificate_obstacle(data) if target else None
    if obstacle:
        notice(f"The result will have no certificate, since {obstacle}.")
    if key and not target:
        notice("--key signs nothing without --certificate.")
    # The key comes after the data, or asking for a passphrase could take rows from standard input.
    return Job(data, PendingCertificate(target, key, notice) if target else None)


@contextmanager
def printing() -> Iterator[None]:
    """Flush what the block prints, so that the result leaves before any file is written."""
    yield
    sys.stdout.flush()


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def print_values(key: str, title: str, keys: Sequence[object], values: Values) -> None:
    rows = []
    for name, value in zip(keys, values, strict=True):
        brief, rounded = brief_text(value), decimal_text(value)
        rows.append((str(name), brief, "" if brief == f"about {rounded}" else rounded))
    print_table(rows, (key, title, "decimal" if any(row[2] for row in rows) else ""))
