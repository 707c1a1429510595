"""A reviewer's signature, beside those that are already there."""

import re
from pathlib import Path

from riskratio.certificates.audit import Examination
from riskratio.certificates.folder import locked, protect, read_file, signature_path, write_if_changed
from riskratio.certificates.keys import Notify, SigningKey, to_stderr
from riskratio.certificates.signers import PRODUCER, add_signer
from riskratio.certificates.sshsig import signer_of
from riskratio.errors import InputError, ProofError
from riskratio.files import decode_text, remove_drafts
from riskratio.keywords import option

# No space, quote, comma or wildcard: each means something in an allowed_signers file.
_NAME = re.compile(r"\w[\w.@+-]{0,199}")


def signer_name(name: str | None, key_path: Path) -> str:
    """The name given, or else the comment of the key's .pub file."""
    if name is None:
        public = key_path if key_path.suffix == ".pub" else Path(f"{key_path}.pub")
        comment = "-".join(decode_text(read_file(public) or b"", lenient=True).split()[2:])
        return comment if _NAME.fullmatch(comment) and comment != PRODUCER else "reviewer"
    if name == PRODUCER:
        raise InputError(f"{option('name')}: {PRODUCER!r} is kept for the key that wrote the certificates")
    if not _NAME.fullmatch(name):
        raise InputError(f"{option('name')}: use letters, digits and . @ + - _ only, as in an email address")
    return name


def countersign(audit: Examination, key: SigningKey, name: str, notify: Notify = to_stderr) -> int:
    """Sign the bytes that were audited, all or none. Returns how many signatures are new."""
    faults = audit.mathematics_faults
    if audit.manifest and audit.manifest.raw is not None:
        faults += audit.manifest_faults
    if faults:
        raise ProofError("\n  ".join(["nothing was signed, since the audit fails:", *faults]))
    with locked(audit.folder):
        fresh = {}
        for file in audit.signed_files:
            path, raw = audit.folder / file.name, file.raw or b""
            if read_file(path) != raw:
                raise InputError(f"{path} changed while it was being checked, so nothing was signed")
            target = signature_path(path, key.public.tag)
            if signer_of(read_file(target), raw) != key.public:
                fresh[target] = key.sign(raw)
        remove_drafts(audit.folder)
        if fresh:
            protect(audit.folder, notify)
        add_signer(audit.folder, key.public, name)
        for target, signature in fresh.items():
            write_if_changed(target, signature)
    return len(fresh)
