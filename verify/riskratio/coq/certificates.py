"""The second step of `make proofs`: have Coq prove the stored certificates, and write their record.

python -m riskratio.coq.certificates proofs build/proofs certificates
"""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from riskratio.certificates.folder import certificate_names
from riskratio.coq import proving, questions
from riskratio.coq.certified import RECORD, Proved, digest_of, record_of
from riskratio.coq.export.reading import Claim, under
from riskratio.coq.library import build_checker
from riskratio.coq.toolchain import ask
from riskratio.errors import ProofError, RiskRatioError, located
from riskratio.files import write_atomic


def prove_folder(folder: Path, build: Path, certificates: Path) -> None:
    """Raise if Coq refuses a statement. One that is not covered is recorded as such."""
    files = {}
    with ThreadPoolExecutor(1) as pool:
        # The witnesses need no Coq, so they are sought while it builds.
        building = pool.submit(build_checker, folder, build)
        for name in certificate_names(certificates):
            with located(name):
                files[name] = proving.load((certificates / name).read_bytes())
            _add_bare_claims(files[name])
            proving.find_witnesses(files[name], None)
        sources = building.result()
    print(f"Coq is checking {len(files)} certificates.", flush=True)
    proving.ask_coq(list(files.values()), build, None)
    _check_assumptions(list(files.values()), build)
    entries = {name: _entry(name, file) for name, file in files.items()}
    write_atomic(folder / RECORD, record_of(sources, entries))
    for name, entry in entries.items():
        for other in entry.other_statements:
            print(f"{name}: {other}")
    proved = sum(len(entry.claims) for entry in entries.values())
    total = proved + sum(len(entry.other_claims) for entry in entries.values())
    print(f"Coq proves the statements under {proved} of {total} claims, with no assumption.")


def _name_of(claim: Claim) -> str:
    return f"the quantity of {claim.id}"


def _add_bare_claims(file: proving.File) -> None:
    """A claim that names no statement would have Coq under it for nothing. So its quantity becomes one."""
    for case in file.certificate.cases:
        for body in case.bodies:
            bare = [claim for claim in body.claims if not under(body, claim.quantity)]
            body.statements.extend(
                {
                    "name": _name_of(claim),
                    "kind": "formula",
                    "expression": claim.quantity,
                    "value": claim.computed,
                }
                for claim in bare
            )


def _check_assumptions(files: list[proving.File], build: Path) -> None:
    """Each generated theorem applies these lemmas to numbers, so it assumes what they assume."""
    rules = {each.theorem.goal.rule for file in files for each in file.attempts if each.theorem}
    modules = " ".join(map(questions.module_of, proving.needed_files(files)))
    everything = "".join(f"let _ := @{rule} in\n" for rule in ["by_checking_numbers", *sorted(rules)])
    answer = ask(
        f"Require Import {modules}.\nDefinition all := {everything} tt.\nPrint Assumptions all.\n", build
    )
    if answer.returncode or answer.stdout.strip() != "Closed under the global context":
        raise ProofError(f"the checker rests on an assumption:\n{answer.stdout}{answer.stderr}")


def _entry(name: str, file: proving.File) -> Proved:
    verdicts = list(proving.verdicts(file))
    others = {(each.case, each.name): each for each in verdicts if each.status != "proved"}
    for each in others.values():
        if each.status == "refused":
            raise ProofError(f"{name}, case {each.case}, {each.name}: {each.reason}")
    standing: dict[str, bool] = {}
    for n, case in enumerate(file.certificate.cases):
        for body in case.bodies:
            for claim in body.claims:
                needed = under(body, claim.quantity, claim.printed) | {_name_of(claim)}
                is_proved = all((n, statement) not in others for statement in needed)
                standing[claim.id] = standing.get(claim.id, True) and is_proved
    return Proved(
        sha256=digest_of(file.raw),
        statements=len(verdicts) - len(others),
        other_statements=tuple(f"case {each.case}, {each.name}: {each.reason}" for each in others.values()),
        claims=tuple(claim for claim, is_proved in standing.items() if is_proved),
        other_claims=tuple(claim for claim, is_proved in standing.items() if not is_proved),
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="make proofs")
    for name in "folder", "build", "certificates":
        parser.add_argument(name, type=Path)
    arguments = parser.parse_args()
    try:
        prove_folder(arguments.folder, arguments.build, arguments.certificates)
    except (RiskRatioError, OSError) as error:
        sys.exit(f"make proofs: {error}")


if __name__ == "__main__":
    main()
