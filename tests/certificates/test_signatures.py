"""The signature format, keys and allowed_signers, each against the real ssh-keygen."""

import base64
import os
import stat
from hashlib import sha256

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from certificates.signing import certificate, needs_openssh, new_key, openssh_accepts, ssh_key, ssh_keygen
from riskratio.certificates import keys, sshsig
from riskratio.certificates.signers import parse_signers
from riskratio.certificates.store import write_certificate
from riskratio.errors import InputError

KINDS = ["-t ed25519", "-t ecdsa -b 256", "-t ecdsa -b 384", "-t ecdsa -b 521", "-t rsa -b 1024"]


@needs_openssh
@pytest.mark.parametrize("kind", [*KINDS, "-t ecdsa -m PEM", "-t rsa -b 1024 -m PKCS8"])
def test_both_directions(tmp_path, kind):
    path, file = ssh_key(tmp_path / "key", *kind.split()), tmp_path / "out" / "a.json"
    write_certificate(file, certificate(), path)
    assert openssh_accepts(file)
    assert openssh_accepts(file.with_name("MANIFEST"))
    file.write_bytes(certificate("1/3"))
    assert not openssh_accepts(file)
    for algorithm in ("sha256", "sha512"):
        options = ["-n", "riskratio", "-O", f"hashalg={algorithm}", "-f", path]
        theirs = ssh_keygen("-Y", "sign", *options, message=b"text").stdout
        assert sshsig.verify(theirs, b"text").fingerprint in ssh_keygen("-lf", f"{path}.pub").stdout.decode()
        assert sshsig.signer_of(theirs, b"other") is None


@needs_openssh
def test_ed25519_signatures_are_those_of_openssh_byte_for_byte(tmp_path):
    path = ssh_key(tmp_path / "key", "-t", "ed25519")
    theirs = ssh_keygen("-Y", "sign", "-n", "riskratio", "-f", path, message=b"text").stdout
    assert keys.load_key(path).sign(b"text") == theirs
    assert keys.load_key(tmp_path / "key.pub").sign(b"text") == theirs
    with pytest.raises(sshsig.BadSignature, match="namespace"):
        sshsig.verify(ssh_keygen("-Y", "sign", "-n", "git", "-f", path, message=b"text").stdout, b"text")
    path.unlink()
    with pytest.raises(InputError, match="this is a public key"):
        keys.load_key(tmp_path / "key.pub")


@needs_openssh
def test_the_signature_of_a_hardware_token(tmp_path):
    """The token is simulated, and ssh-keygen vouches that the simulation is right."""

    def strings(*parts):
        return b"".join(len(part).to_bytes(4) + part for part in parts)

    token, kind, flags = Ed25519PrivateKey.generate(), b"sk-ssh-ed25519@openssh.com", b"\1\0\0\0\7"
    public = sshsig.PublicKey(strings(kind, token.public_key().public_bytes_raw(), b"ssh:"))
    header = strings(b"riskratio", b"", b"sha256")
    data = b"SSHSIG" + header + strings(sha256(b"text").digest())
    signature = strings(kind, token.sign(sha256(b"ssh:").digest() + flags + sha256(data).digest())) + flags
    blob = b"SSHSIG\0\0\0\1" + strings(public.blob) + header + strings(signature)
    armoured = b"-----BEGIN SSH SIGNATURE-----\n%s-----END SSH SIGNATURE-----\n" % base64.encodebytes(blob)
    (tmp_path / "a").write_bytes(b"text")
    (tmp_path / "a.sig").write_bytes(armoured)
    (tmp_path / "allowed_signers").write_text(f"riskratio {public}\n")
    assert openssh_accepts(tmp_path / "a")
    assert sshsig.signer_of(armoured, b"text") == public and not sshsig.signer_of(armoured, b"other")


def test_no_byte_of_a_signature_can_be_changed_or_dropped():
    first, *body, last = new_key().sign(b"text").splitlines()
    blob = base64.b64decode(b"".join(body))

    def signer(blob):
        return sshsig.signer_of(b"\n".join([first, base64.b64encode(blob), last]), b"text")

    assert signer(blob)
    assert not signer(blob + b"\0")
    for i in range(len(blob)):
        assert not signer(blob[:i])
        assert not signer(blob[:i] + bytes([blob[i] ^ 1]) + blob[i + 1 :])


@needs_openssh
@pytest.mark.parametrize("kind", ["-t ed25519", "-t ecdsa -m PEM"])
def test_passphrase(tmp_path, monkeypatch, kind):
    path = ssh_key(tmp_path / "key", *kind.split(), passphrase="sésame ouvre")
    for typed, cause in (("wrong", "wrong passphrase"), ("", "needs a passphrase")):
        monkeypatch.setattr("getpass.getpass", lambda prompt, typed=typed: typed)
        with pytest.raises(InputError, match=cause):
            keys.load_key(path)
    monkeypatch.setattr("getpass.getpass", lambda prompt: "sésame ouvre")
    write_certificate(tmp_path / "a.json", certificate(), path)
    assert openssh_accepts(tmp_path / "a.json")


def test_the_default_key_is_private_and_announced_once(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    notices = []
    first, second = keys.load_key(notify=notices.append), keys.load_key(notify=notices.append)
    path = tmp_path / "riskratio" / "signing_key"
    assert first.public == second.public
    assert len(notices) == 1 and str(path) in notices[0] and first.public.fingerprint in notices[0]
    if os.name == "posix":
        assert [stat.S_IMODE(p.stat().st_mode) for p in (path, path.parent)] == [0o600, 0o700]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_key_and_a_list_saved_on_windows(tmp_path, encoding):
    public = keys.load_key(notify=print).public
    (tmp_path / "key").write_text(keys.default_key_path().read_text(), encoding, newline="\r\n")
    assert keys.load_key(tmp_path / "key").public == public
    assert [s.key for s in parse_signers(f"# mine\r\nme {public}\r\n".encode(encoding))] == [public]


@pytest.mark.parametrize(
    "content", [b"", b"hello", b"\xff\0" * 9, b"-----BEGIN OPENSSH PRIVATE KEY-----\nAA"]
)
def test_a_file_that_is_no_key(tmp_path, content):
    (tmp_path / "key").write_bytes(content)
    with pytest.raises(InputError, match="key: not an SSH private key"):
        keys.load_key(tmp_path / "key")


@needs_openssh
@pytest.mark.parametrize(
    ("options", "allowed"),
    [
        ("", True),
        ('namespaces="git,risk*"', True),
        ('namespaces="git"', False),
        ('namespaces="*,!riskratio"', False),
        ("cert-authority", False),
        ('valid-after="20200101",valid-before="29990101Z"', True),
        ('valid-before="20200101"', False),
        ('valid-after="29990101"', False),
    ],
)
def test_options_of_allowed_signers_mean_what_they_mean_to_openssh(tmp_path, options, allowed):
    key = new_key()
    write_certificate(tmp_path / "a.json", certificate(), key)
    line = f"riskratio {options} {key.public} a comment\n".encode()
    (tmp_path / "allowed_signers").write_bytes(line)
    assert bool(parse_signers(line)) == openssh_accepts(tmp_path / "a.json") == allowed


def test_no_home_folder(monkeypatch, tmp_path):
    def homeless():
        raise RuntimeError("Could not determine home directory.")

    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "file"))
    with pytest.raises(InputError, match=r"cannot be written .* key="):
        keys.load_key()
    monkeypatch.delenv("XDG_DATA_HOME")
    monkeypatch.setattr(keys.Path, "home", homeless)
    with pytest.raises(InputError, match=r"no home folder\. Give your own with key="):
        keys.load_key()
