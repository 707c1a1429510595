"""From the best peak of a kind to an instance file and its certificate. Only here is anything proved."""

from dataclasses import dataclass
from pathlib import Path

from riskratio.certificates.document import instance_certificate
from riskratio.certificates.store import SigningKey, write_certificate
from riskratio.claims.instances import load_instance
from riskratio.claims.run import check_instance
from riskratio.claims.write import write_instance
from riskratio.errors import InputError, located
from riskratio.exact.numbers.scalars import Extended, Scalar
from riskratio.exact.numbers.text import decimal, show
from riskratio.hunt.configurations import checked_rays
from riskratio.hunt.evolution import polished
from riskratio.hunt.journal import Journal
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.matroid import as_vectors
from riskratio.hunt.records import Kind
from riskratio.hunt.rounding import rounded
from riskratio.optima.optimum import optimum


@dataclass(frozen=True)
class CertifiedPeak:
    """A dataset with the exact optimum `ratio`, which floats had put at `estimate`."""

    ratio: Extended
    estimate: float
    instance: Path
    certificate: Path


def certify(journal: Journal, kind: Kind, bound: Scalar, key: SigningKey) -> CertifiedPeak:
    """Write the best dataset of a kind beside the journal, with a certificate that the checker accepts."""
    dim, budget = journal.settings.dim, journal.settings.budget
    peak = polished(journal.peaks[kind], _landscape(journal, kind))
    data = rounded(peak, budget, float(decimal(bound, 17)))
    ratio = optimum(data, budget).upper

    name = f"search-{dim}-{budget}-{kind}"
    side = ">" if ratio > bound else "<="
    claims = [
        {"id": f"{name}-optimum", "quantity": "ratio", "relation": "=", "printed": show(ratio)},
        {"id": f"{name}-bound", "quantity": "ratio", "relation": side, "printed": show(bound)},
    ]
    title = f"A {kind} dataset for (d,n) = ({dim},{budget}), found by search"
    instance = journal.path.with_name(f"{journal.path.stem}-{kind}.toml")
    write_instance(instance, title, data, claims, {"ratio": {"kind": "optimum", "budget": budget}})
    # From the file as written, so that `riskratio verify` makes the same certificate of it.
    certificate = instance.with_suffix(".json")
    write_certificate(certificate, instance_certificate(title, check_instance(load_instance(instance))), key)
    return CertifiedPeak(ratio, peak.ratio, instance, certificate)


def _landscape(journal: Journal, kind: Kind) -> Landscape:
    """The landscape of the best peak, checked. A journal is a file that anyone may have edited."""
    peak, settings = journal.peaks[kind], journal.settings
    with located(f"{journal.path}, the best {kind} configuration"):
        rays = checked_rays(as_vectors(peak.rays), settings.dim, settings.budget)
        landscape = Landscape(rays, settings.budget)
        sizes = len(peak.masses), len(peak.flows)
        if (rays, kind, sizes) != (peak.rays, landscape.kind, (len(rays), len(landscape.circuits))):
            raise InputError("its rays do not fit its kind, masses or flows. Delete that line")
    return landscape
