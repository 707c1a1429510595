"""Detached OpenSSH signatures, as `ssh-keygen -Y sign` makes them (OpenSSH's PROTOCOL.sshsig).

Only the envelope is written here. The arithmetic is the `cryptography` package's.
"""

import base64
import hashlib
import re
from dataclasses import dataclass
from typing import TypeAlias

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa, utils

from riskratio.errors import RiskRatioError

NAMESPACE = "riskratio"
MAX_SIGNATURE_BYTES = 64_000

PrivateKey: TypeAlias = ed25519.Ed25519PrivateKey | ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey

_MAGIC = b"SSHSIG"
_BEGIN, _END = b"-----BEGIN SSH SIGNATURE-----", b"-----END SSH SIGNATURE-----"
_ARMOUR = re.compile(_BEGIN + rb"\r?\n([A-Za-z0-9+/=\r\n]*)" + _END + rb"\s*")
_CURVE_HASHES = {256: hashes.SHA256(), 384: hashes.SHA384(), 521: hashes.SHA512()}
# OpenSSH refuses SHA-1 here, and short moduli everywhere.
_RSA_HASHES = {b"rsa-sha2-256": hashes.SHA256(), b"rsa-sha2-512": hashes.SHA512()}
_LEAST_RSA_BITS = 1024
_HARDWARE_TYPES = ("sk-ssh-ed25519@openssh.com", "sk-ecdsa-sha2-nistp256@openssh.com")
KEY_TYPES = ("ssh-ed25519", "ssh-rsa", *(f"ecdsa-sha2-nistp{n}" for n in _CURVE_HASHES), *_HARDWARE_TYPES)


class BadSignature(RiskRatioError):
    """The signature is malformed, or is not one of these bytes."""


class _WireReader:
    """The SSH wire format: each string follows its length."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    def take(self, count: int) -> bytes:
        if count > len(self.data):
            raise BadSignature("it is cut off")
        taken, self.data = self.data[:count], self.data[count:]
        return taken

    def string(self) -> bytes:
        return self.take(int.from_bytes(self.take(4)))

    def finish(self) -> None:
        if self.data:
            raise BadSignature("it has bytes left over")


def _strings(*parts: bytes) -> bytes:
    return b"".join(len(part).to_bytes(4) + part for part in parts)


@dataclass(frozen=True)
class PublicKey:
    blob: bytes

    @classmethod
    def of(cls, key: PrivateKey) -> "PublicKey":
        line = key.public_key().public_bytes(
            serialization.Encoding.OpenSSH, serialization.PublicFormat.OpenSSH
        )
        return cls(base64.b64decode(line.split()[1]))

    @classmethod
    def parse(cls, kind: str, encoded: str) -> "PublicKey | None":
        """The key of a `.pub` line, or None if the two words are not one."""
        try:
            key = cls(base64.b64decode(encoded, validate=True))
            named = key.kind == kind or (key.kind == "ssh-rsa" and kind.encode() in _RSA_HASHES)
            # OpenSSH takes only the one spelling of these bytes.
            return key if named and base64.b64encode(key.blob).decode() == encoded else None
        except (ValueError, BadSignature):
            return None

    @property
    def kind(self) -> str:
        return _WireReader(self.blob).string().decode("ascii", "replace")

    @property
    def fingerprint(self) -> str:
        """The fingerprint, as `ssh-keygen -l` prints it."""
        return "SHA256:" + base64.b64encode(hashlib.sha256(self.blob).digest()).decode().rstrip("=")

    @property
    def tag(self) -> str:
        """The fingerprint's start in hexadecimal, fit for a file name."""
        return hashlib.sha256(self.blob).hexdigest()[:16]

    def __str__(self) -> str:
        return f"{self.kind} {base64.b64encode(self.blob).decode()}"


def _signed_data(message: bytes, algorithm: bytes) -> bytes:
    digest = hashlib.new(algorithm.decode(), message).digest()
    return _MAGIC + _strings(NAMESPACE.encode(), b"", algorithm, digest)


def sign(key: PrivateKey, message: bytes) -> bytes:
    public, data = PublicKey.of(key), _signed_data(message, b"sha512")
    if isinstance(key, rsa.RSAPrivateKey):
        signature = _strings(b"rsa-sha2-512", key.sign(data, padding.PKCS1v15(), hashes.SHA512()))
    elif isinstance(key, ec.EllipticCurvePrivateKey):
        pair = utils.decode_dss_signature(key.sign(data, ec.ECDSA(_CURVE_HASHES[key.key_size])))
        integers = _strings(*(n.to_bytes(n.bit_length() // 8 + 1) for n in pair))
        signature = _strings(public.kind.encode(), integers)
    else:
        signature = _strings(public.kind.encode(), key.sign(data))
    blob = _MAGIC + (1).to_bytes(4) + _strings(public.blob, NAMESPACE.encode(), b"", b"sha512", signature)
    text = base64.b64encode(blob)
    return b"\n".join([_BEGIN, *(text[i : i + 70] for i in range(0, len(text), 70)), _END, b""])


def _unwrap(armoured: bytes) -> list[bytes]:
    """The key, the namespace, a reserved field, the name of the hash and the signature proper."""
    match = _ARMOUR.fullmatch(armoured) if len(armoured) <= MAX_SIGNATURE_BYTES else None
    try:
        reader = _WireReader(base64.b64decode(b"".join(match[1].split()), validate=True) if match else b"")
    except ValueError:
        reader = _WireReader(b"")
    if not reader.data.startswith(_MAGIC):
        raise BadSignature("it is not an OpenSSH signature")
    if reader.take(10) != _MAGIC + (1).to_bytes(4):
        raise BadSignature("its version is unknown")
    fields = [reader.string() for _ in range(5)]
    reader.finish()
    return fields


def named_key(armoured: bytes | None) -> PublicKey | None:
    """The key that a signature names. That proves nothing."""
    try:
        return PublicKey(_unwrap(armoured or b"")[0])
    except BadSignature:
        return None


def verify(armoured: bytes, message: bytes) -> PublicKey:
    """The key that signed these bytes in our namespace. Whose key it is, is another question."""
    blob, namespace, _reserved, algorithm, signature = _unwrap(armoured)
    if namespace != NAMESPACE.encode():
        raise BadSignature(f"it was made for another namespace than {NAMESPACE}")
    if algorithm not in (b"sha256", b"sha512"):
        raise BadSignature("its hash is neither sha256 nor sha512")
    key = PublicKey(blob)
    if key.kind not in KEY_TYPES:
        raise BadSignature(f"keys of type {key.kind[:60]} are not supported")
    try:
        _verify_data(key, _WireReader(signature), _signed_data(message, algorithm))
    except InvalidSignature:
        raise BadSignature("it does not match the file") from None
    except (ValueError, UnsupportedAlgorithm, NotImplementedError):
        raise BadSignature("its key is malformed") from None
    return key


def signer_of(armoured: bytes | None, message: bytes) -> PublicKey | None:
    try:
        return None if armoured is None else verify(armoured, message)
    except BadSignature:
        return None


def _verify_data(key: PublicKey, reader: _WireReader, data: bytes) -> None:
    public = serialization.load_ssh_public_key(str(key).encode())
    method, signature = reader.string(), reader.string()
    if key.kind in _HARDWARE_TYPES:
        # A FIDO token signs its application, flags and counter too (OpenSSH's PROTOCOL.u2f).
        fields = _WireReader(key.blob)
        application = [fields.string() for _ in range(4 if "ecdsa" in key.kind else 3)][-1]
        data = hashlib.sha256(application).digest() + reader.take(5) + hashlib.sha256(data).digest()
    reader.finish()
    if isinstance(public, rsa.RSAPublicKey):
        if method not in _RSA_HASHES or public.key_size < _LEAST_RSA_BITS:
            raise BadSignature(f"RSA needs SHA-2 and at least {_LEAST_RSA_BITS} bits")
        padded = signature.rjust((public.key_size + 7) // 8, b"\0")
        public.verify(padded, data, padding.PKCS1v15(), _RSA_HASHES[method])
    elif method != key.kind.encode():
        raise BadSignature("its method does not fit its key")
    elif isinstance(public, ec.EllipticCurvePublicKey):
        pair = _WireReader(signature)
        encoded = utils.encode_dss_signature(int.from_bytes(pair.string()), int.from_bytes(pair.string()))
        pair.finish()
        public.verify(encoded, data, ec.ECDSA(_CURVE_HASHES[public.key_size]))
    elif isinstance(public, ed25519.Ed25519PublicKey):
        public.verify(signature, data)
    else:
        raise BadSignature("its key is malformed")
