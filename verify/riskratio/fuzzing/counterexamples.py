"""A failure as an instance file, with a signed certificate."""

import hashlib
import re
from contextlib import suppress
from pathlib import Path

from riskratio.certificates.store import SigningKey, write_certificate
from riskratio.certificates.verification import verify_instance
from riskratio.claims.instances import load_instance
from riskratio.claims.write import write_instance
from riskratio.errors import LimitError, ProofError, RiskRatioError
from riskratio.exact.numbers.scalars import ONE, Extended, Infinity
from riskratio.exact.numbers.text import show
from riskratio.fuzzing.checks import Claim, claim, geometry_of
from riskratio.fuzzing.tallies import Approach, Failure
from riskratio.geometry.anchors import anchor_costs
from riskratio.geometry.energies import plane_energies
from riskratio.optima.optimum import optimum
from riskratio.regression.dataset import ExactDataset

# Past these, a user's own data is saved without its geometry, or without an optimum.
_MOST_ROWS = 14
_OPTIMUM_SECONDS = 5


def save(name: str, failure: Failure, data: ExactDataset, folder: Path) -> Path:
    """Write the instance file. It is named after its content, so it never replaces another one."""
    claims = [{"id": f"violation.{i}"} | each for i, each in enumerate(failure.claims)] or _explain(
        data, failure.approach
    )
    arguments = "".join(f", {key} = {value}" for key, value in failure.example.items())
    opening = "Data met while fuzzing" if failure.fault else "A counterexample to"
    title = f"{opening} {name}{arguments}: {failure.reason}"
    content = repr((title, claims, show([data.features, data.labels, data.masses or (), data.metric or ()])))
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-")[:60] or "lemma"
    path = folder / f"{stem}-{hashlib.sha256(ascii(content).encode()).hexdigest()[:8]}.toml"
    write_instance(path, title, data, claims)
    return path


def certify(path: Path, key: SigningKey) -> Path:
    """Verify the file as `riskratio verify` does, and put its certificate beside it."""
    verified = verify_instance(load_instance(path))
    if not verified.holds:
        failed = [verdict.claim.id for verdict in verified.verdicts if not verdict.holds]
        raise ProofError(
            f"{path} was saved, but is not certified: {verified.refusal or f'{failed[0]} fails'}"
        )
    write_certificate(path.with_suffix(".json"), verified.certificate, key)
    return path.with_suffix(".json")


def _explain(data: ExactDataset, approach: Approach | None) -> list[Claim]:
    """The facts about the data, after one that equals the value and so is above the bound, if any does."""
    facts = _facts(data)
    claims = [
        {"id": name} | claim(relation="=", printed=value, **how) for name, (value, how) in facts.items()
    ]
    with suppress(RiskRatioError):
        claims += [
            {"id": each["kind"]} | each for each in (geometry_of(data) if data.size <= _MOST_ROWS else ())
        ]
    if approach is None or isinstance(approach.bound, Infinity):
        return claims
    for value, how in facts.values():
        if value == approach.value:
            return [{"id": "above-bound"} | claim(relation=">", printed=approach.bound, **how), *claims]
        if how["kind"] == "optimum" and not isinstance(value, Infinity) and value - 1 == approach.value:
            return [{"id": "above-bound"} | claim(relation=">", printed=1 + approach.bound, **how), *claims]
    return claims


def _facts(data: ExactDataset) -> dict[str, tuple[Extended, Claim]]:
    facts: dict[str, tuple[Extended, Claim]] = {}
    with suppress(RiskRatioError):
        for budget in range(1, 2 * data.rank):
            ratio = _optimum(data, budget, full_rank=False)
            facts[f"optimum.{budget}"] = ratio, {"kind": "optimum", "budget": budget}
            if budget >= data.rank and (spanning := _optimum(data, budget, full_rank=True)) != ratio:
                how: Claim = {"kind": "optimum", "budget": budget, "full_rank": True}
                facts[f"optimum.full-rank.{budget}"] = spanning, how
    if data.loss and data.size <= _MOST_ROWS:
        for size in range(1, min(3, data.rank) + 1):
            how = {"kind": "anchor-costs", "size": size, "quantity": "min(value)"}
            facts[f"least-anchor-cost.{size}"] = min(anchor_costs(data, size).values()), how
        if energies := plane_energies(data):
            facts["largest-plane-energy"] = (
                max(energies.values()),
                {"kind": "plane-energies", "quantity": "max(value)"},
            )
    return facts | {"loss": (data.loss, {"kind": "loss"}), "rank": (ONE * data.rank, {"kind": "rank"})}


def _optimum(data: ExactDataset, budget: int, *, full_rank: bool) -> Extended:
    ratio = optimum(data, budget, full_rank=full_rank, time_limit=_OPTIMUM_SECONDS).ratio
    if ratio is None:
        raise LimitError("the optimum takes too long")
    return ratio
