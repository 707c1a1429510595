"""Keys, certificates and the real ssh-keygen, for the tests of signing."""

import json
import shutil
import subprocess
from functools import partial

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from riskratio.certificates import sshsig
from riskratio.certificates.keys import SigningKey

needs_openssh = pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="ssh-keygen is not installed")


def new_key():
    private = Ed25519PrivateKey.generate()
    return SigningKey(sshsig.PublicKey.of(private), partial(sshsig.sign, private))


def certificate(value="1/2", printed=None, holds=True):
    claim = {"id": "half", "where": "eq:half", "lines": [3], "quantity": value, "relation": "="}
    claim |= {"printed": printed or value, "computed": value, "holds": holds}
    case = {"label": "", "scope": "instance", "statements": [], "claims": [claim]}
    return json.dumps(
        {"format": "riskratio-certificate", "version": 1, "title": "T", "cases": [case]}
    ).encode()


def snapshot(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def ssh_keygen(*arguments, message=b""):
    command = ["ssh-keygen", *map(str, arguments)]
    return subprocess.run(command, input=message, capture_output=True, timeout=60)


def ssh_key(path, *options, passphrase=""):
    made = ssh_keygen("-q", "-a", "1", "-N", passphrase, "-C", "ref@example.org", "-f", path, *options)
    assert made.returncode == 0, made.stderr
    return path


def openssh_accepts(path, signature=None, name="riskratio"):
    options = ["-f", path.parent / "allowed_signers", "-I", name, "-n", "riskratio"]
    return not ssh_keygen(
        "-Y", "verify", *options, "-s", signature or f"{path}.sig", message=path.read_bytes()
    ).returncode
