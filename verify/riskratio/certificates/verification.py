"""From instance files to verdicts, and to certificates that the independent checker has seen."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import certcheck
from riskratio.bundled import certificates_dir, instances_dir
from riskratio.certificates.checkers import Checker, check_here, checker
from riskratio.certificates.document import instance_certificate
from riskratio.certificates.folder import certificate_names, read_file
from riskratio.certificates.keys import Notify, load_key, to_stderr
from riskratio.certificates.missing_signs import missing_cuts
from riskratio.certificates.store import write_folder
from riskratio.claims.instances import Instance, load_instance
from riskratio.claims.run import CheckedCase, check_case, check_instance
from riskratio.claims.verdicts import Verdict
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.numbers.work import shared_allowance


@dataclass(frozen=True)
class Verified:
    """One instance with its verdicts and its certificate.

    `refusal` is the checker's reason for refusing the certificate, other than a failed claim. No claim of a
    refused certificate holds, and it is not written.
    """

    instance: Instance
    cases: list[CheckedCase]
    certificate: bytes
    refusal: str | None

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for case in self.cases for verdict in case.verdicts]

    @property
    def name(self) -> str:
        return certificate_name(self.instance.path)

    @property
    def holds(self) -> bool:
        return self.refusal is None and all(verdict.holds for verdict in self.verdicts)


@dataclass(frozen=True)
class Run:
    """The verdicts on all the instances.

    `stale` says how the stored certificates differ, or is None if they were not compared.
    """

    results: list[Verified]
    stale: list[str] | None

    @property
    def holds(self) -> bool:
        return not self.stale and all(result.holds for result in self.results)


def verify_files(
    paths: Sequence[Path],
    out: Path | None,
    key: Path | None,
    notify: Notify = to_stderr,
    *,
    parallel: bool = False,
) -> Run:
    """Verify instance files, and write their certificates to `out`.

    With no paths, the paper's instances, whose certificates must equal the stored ones or replace them.
    """
    instances = load_instances(paths or [instances_dir()])
    signer = load_key(key, notify=notify) if out else None
    with checker(parallel=parallel and len(instances) > 1) as submit:
        started = [_start(instance, submit) for instance in instances]
        results = [finish() for finish in started]
    certificates = {result.name: result.certificate for result in results}
    refresh = out is not None and os.path.realpath(out) == os.path.realpath(certificates_dir())
    run = Run(results, None if paths or refresh else list(differences(certificates, certificates_dir())))
    if refresh and not run.holds:
        notify(f"{out} was left as it is, since not everything holds.")
    elif out and (accepted := _accepted(results, out, notify)):
        write_folder(out, accepted, signer, keep_others=bool(paths), notify=notify)
    return run


def _accepted(results: Sequence[Verified], out: Path, notify: Notify) -> dict[str, bytes]:
    """The certificates that the checker accepts, by name. Each of the others gets a notice."""
    for result in results:
        if result.refusal is not None:
            notify(f"{out / result.name} was not written, since the checker refuses it.")
    return {result.name: result.certificate for result in results if result.refusal is None}


def certificate_name(path: Path) -> str:
    return f"{path.stem}.json"


def load_instances(paths: Iterable[Path]) -> list[Instance]:
    """Read the instance files at these paths.

    Every file is read before any is computed, so that a malformed one is reported at once.
    """
    files: dict[str, Path] = {}
    for file in (file for path in paths for file in _instance_files(path)):
        other = files.setdefault(certificate_name(file).casefold(), file)
        if not os.path.samefile(file, other):
            raise InputError(f"{other} and {file} would share the certificate {certificate_name(file)}")
    if not files:
        raise InputError("there is no instance file to verify")
    return list(map(load_instance, files.values()))


def _instance_files(path: Path) -> list[Path]:
    if path.suffix.lower() == ".json" and not path.is_dir():
        raise InputError(f"{path}: expected an instance file (TOML); `riskratio audit` checks certificates")
    if not path.is_dir():
        return [path]
    files = sorted(f for f in path.iterdir() if f.suffix.lower() == ".toml" and not f.name.startswith("."))
    if not files:
        raise InputError(f"{path}: the folder has no instance file (*.toml), so nothing was checked")
    return files


def verify_instance(instance: Instance) -> Verified:
    return _start(instance, check_here)()


def _start(instance: Instance, submit: Checker) -> Callable[[], Verified]:
    checked = check_instance(instance)
    raw = _certificate(instance, checked)
    return partial(_finish, instance, checked, raw, submit(raw))


def _certificate(instance: Instance, checked: list[CheckedCase]) -> bytes:
    with located(str(instance.path)):
        return instance_certificate(instance.title, checked)


def _finish(
    instance: Instance, checked: list[CheckedCase], raw: bytes, check: Callable[[], object]
) -> Verified:
    while True:
        result = Verified(instance, checked, raw, None)
        try:
            check()
        except certcheck.ClaimsFailed as error:
            return _refused(result, error) if result.holds else result
        except certcheck.NoSign as error:
            with located(str(instance.path)), shared_allowance():
                finer = _with_more_cuts(checked, raw, error)
            if finer is None:
                return _refused(result, error)
            checked, raw = finer, _certificate(instance, finer)
            check = check_here(raw)
        except certcheck.PastLimit as error:
            raise LimitError(f"{instance.path}: the checker cannot finish its certificate: {error}") from None
        except certcheck.Refused as error:
            return _refused(result, error)
        else:
            return result


def _refused(result: Verified, refusal: certcheck.Refused) -> Verified:
    """A claim holds only if the checker agrees."""

    def unconfirmed(verdict: Verdict) -> Verdict:
        reason = "the independent checker refuses the certificate"
        return replace(verdict, status="undecided", reason=reason) if verdict.holds else verdict

    cases = [replace(case, verdicts=list(map(unconfirmed, case.verdicts))) for case in result.cases]
    return replace(result, cases=cases, refusal=str(refusal))


def _with_more_cuts(
    checked: list[CheckedCase], raw: bytes, refusal: certcheck.NoSign
) -> list[CheckedCase] | None:
    refused, points = missing_cuts(raw, refusal)
    if not points:
        return None
    # Ids are unique in a file, so one of them tells the case.
    claim_id = refused.get("pieces", [refused])[0]["claims"][0]["id"]
    return [
        check_case(each.case, each, points) if any(c.id == claim_id for c in each.case.claims) else each
        for each in checked
    ]


def differences(certificates: Mapping[str, bytes], folder: Path) -> Iterator[str]:
    """How the JSON files of a folder differ from these, byte for byte."""
    stored = certificate_names(folder) if folder.is_dir() else []
    for name in sorted({*certificates, *stored}):
        if name not in stored:
            yield f"{folder / name} is missing"
        elif name not in certificates:
            yield f"{folder / name} belongs to no instance"
        elif read_file(folder / name) != certificates[name]:
            yield f"{folder / name} differs from the certificate just computed"
