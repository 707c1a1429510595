"""The key that signs: the user's own, or one made on first use."""

import getpass
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from riskratio.certificates import sshsig
from riskratio.certificates.folder import locked
from riskratio.certificates.sshsig import PrivateKey, PublicKey
from riskratio.errors import InputError
from riskratio.files import decode_text, write_atomic
from riskratio.keywords import option

MAX_KEY_BYTES = 64_000

Notify: TypeAlias = Callable[[str], None]


@dataclass(frozen=True)
class SigningKey:
    public: PublicKey
    sign: Callable[[bytes], bytes]


def to_stderr(text: str) -> None:
    print(text, file=sys.stderr)


def default_key_path() -> Path:
    home = Path(os.environ.get("XDG_DATA_HOME", ""))
    if not home.is_absolute():
        try:
            home = Path.home() / ".local" / "share"
        except RuntimeError:
            raise _no_place_for_key("there is no home folder") from None
    return home / "riskratio" / "signing_key"


def _no_place_for_key(cause: str) -> InputError:
    return InputError(
        f"no signing key can be kept, since {cause}. "
        f"Give your own with {option('key')}, or set XDG_DATA_HOME to the full path of a folder for one"
    )


def load_key(key: SigningKey | Path | None = None, *, notify: Notify = to_stderr) -> SigningKey:
    """Call it before long work: a bad key fails here, and a passphrase is asked for here, once."""
    if isinstance(key, SigningKey):
        return key
    path = _default_key(notify) if key is None else key
    with path.open("rb") as file:
        raw = file.read(MAX_KEY_BYTES)
    # A key pasted from a mail or saved on Windows is still that key.
    text = decode_text(raw, lenient=True).strip()
    words = text.split()
    public = PublicKey.parse(words[0], words[1]) if len(words) > 1 else None
    if public is not None:
        return _through_ssh_keygen(path, public)
    private = _private_key(path, f"{text}\n".encode())
    loaded = SigningKey(PublicKey.of(private), partial(sshsig.sign, private))
    if sshsig.signer_of(loaded.sign(b""), b"") is None:
        raise InputError(f"{path}: OpenSSH would refuse the signatures of this key")
    return loaded


def _default_key(notify: Notify) -> Path:
    path = default_key_path()
    try:
        if not path.exists():
            _make_key(path, notify)
    except OSError as error:
        raise _no_place_for_key(f"{path.parent} cannot be written ({error.strerror})") from None
    return path


def _make_key(path: Path, notify: Notify) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with locked(path.parent):
        if not path.exists():
            key = Ed25519PrivateKey.generate()
            secret = key.private_bytes(
                serialization.Encoding.PEM, serialization.PrivateFormat.OpenSSH, serialization.NoEncryption()
            )
            write_atomic(path.with_suffix(".pub"), f"{PublicKey.of(key)}\n".encode())
            write_atomic(path, secret, mode=0o600)
            notify(
                f"Made a signing key, readable by you alone: {path} ({PublicKey.of(key).fingerprint}). "
                f"Use {option('key')} to sign with another."
            )


def _private_key(path: Path, raw: bytes) -> PrivateKey:
    load: Callable[[bytes, bytes | None], object] = (
        serialization.load_ssh_private_key if b"BEGIN OPENSSH" in raw else serialization.load_pem_private_key
    )
    cause = "not an SSH private key"
    try:
        with warnings.catch_warnings():
            # A DSA key is refused below, and needs no warning first.
            warnings.simplefilter("ignore")
            try:
                key = load(raw, None)
            except (TypeError, ValueError) as error:
                # Older releases of `cryptography` raise ValueError for a missing passphrase.
                if isinstance(error, ValueError) and "password-protected" not in str(error):
                    raise
                passphrase, cause = _ask_passphrase(path), "wrong passphrase"
                key = load(raw, passphrase)
        if isinstance(key, PrivateKey):
            PublicKey.of(key)
            return key
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{path}: {cause}") from None
    except (UnsupportedAlgorithm, NotImplementedError):
        pass
    raise InputError(
        f"{path}: not an Ed25519, ECDSA or RSA key that can be read directly. "
        "Give its .pub file instead, and ssh-keygen will sign."
    )


def _ask_passphrase(path: Path) -> bytes:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", getpass.GetPassWarning)
            passphrase = getpass.getpass(f"Passphrase for {path}: ")
    except getpass.GetPassWarning:
        passphrase = sys.stdin.readline().rstrip("\r\n") if sys.stdin else ""
    except EOFError:
        passphrase = ""
    if not passphrase:
        raise InputError(f"{path}: the key needs a passphrase; with no terminal, give it on standard input")
    return os.fsencode(passphrase)


def _through_ssh_keygen(path: Path, public: PublicKey) -> SigningKey:
    """A key that signs by calling ssh-keygen.

    The private half is in an agent or a hardware token, which OpenSSH knows how to reach.
    """
    program = shutil.which("ssh-keygen")
    if program is None:
        raise InputError(f"{path}: a public key signs only through ssh-keygen, which is not installed")

    def sign(message: bytes) -> bytes:
        command = [program, "-Y", "sign", "-n", sshsig.NAMESPACE, "-f", str(path.absolute())]
        result = subprocess.run(command, input=message, capture_output=True, check=False)
        if sshsig.signer_of(result.stdout, message) != public:
            cause = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise InputError(f"{path}: this is a public key, and ssh-keygen could not sign with it: {cause}")
        return result.stdout

    sign(b"")
    return SigningKey(public, sign)
