"""Keys as PKCS#12, and the PAdES signature that they put on a PDF. Nothing here uses the network."""

import io
import warnings
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from importlib import import_module
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.utils import CryptographyDeprecationWarning
from cryptography.x509.oid import NameOID

YEARS = 30
LEAST_RSA_BITS = 2048
_NAME_BYTES = 64  # the most that X.509 allows a common name
_SIGNATURE_BYTES = 4096  # ample for all but the certificates, which the bundle holds too
_CURVES = (ec.SECP256R1, ec.SECP384R1, ec.SECP521R1)


class UnusableKeyError(Exception):
    """The message is for the person who chose the file."""


@dataclass(frozen=True)
class Key:
    bundle: bytes  # PKCS#12 with no password, since the worker seals unattended

    @property
    def certificate(self) -> x509.Certificate:
        certificate = pkcs12.load_key_and_certificates(self.bundle, None)[1]
        assert certificate is not None
        return certificate

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(" ", 2).upper()


def make_key(name: str, now: datetime) -> Key:
    """A new key, with a certificate that it signs itself."""
    private = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    short = name.encode()[:_NAME_BYTES].decode(errors="ignore").strip() or "Heatlab"
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short)])
    certificate = (
        x509.CertificateBuilder(subject, subject, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=365.25 * YEARS))
        .add_extension(x509.KeyUsage(True, True, False, False, False, False, False, False, False), critical=True)
        .sign(private, hashes.SHA256())
    )
    return Key(pkcs12.serialize_key_and_certificates(None, private, certificate, None, serialization.NoEncryption()))


def read_key(content: bytes, password: str, now: datetime) -> Key:
    """An institution's own PKCS#12 file, if it can seal today."""
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        if content.startswith(b"\x30"):  # as all DER does
            raise UnusableKeyError("The password is wrong, or this is not a whole PKCS#12 file.") from None
        raise UnusableKeyError("This is not a PKCS#12 file. Choose one that ends in .p12 or .pfx.") from None
    if private is None:
        raise UnusableKeyError("This file has no private key. Export it again, with the key included.")
    if certificate is None:
        raise UnusableKeyError("This file has no certificate for its key. Export it again, with both.")
    if not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey) or not _widely_read(private):
        raise UnusableKeyError(f"The key must be RSA of {LEAST_RSA_BITS} bits or more, or P-256, P-384 or P-521.")
    _check_certificate(certificate, now)
    return Key(pkcs12.serialize_key_and_certificates(None, private, certificate, chain, serialization.NoEncryption()))


def _widely_read(private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey) -> bool:
    if isinstance(private, rsa.RSAPrivateKey):
        return private.key_size >= LEAST_RSA_BITS
    return isinstance(private.curve, _CURVES)


def _check_certificate(certificate: x509.Certificate, now: datetime) -> None:
    if now > certificate.not_valid_after_utc:
        raise UnusableKeyError(f"This certificate expired on {certificate.not_valid_after_utc:%-d %B %Y}.")
    if now < certificate.not_valid_before_utc:
        raise UnusableKeyError(f"This certificate is not valid until {certificate.not_valid_before_utc:%-d %B %Y}.")
    for extension in certificate.extensions:
        usage = extension.value
        if isinstance(usage, x509.KeyUsage) and not (usage.digital_signature or usage.content_commitment):
            raise UnusableKeyError("This certificate is not for signing. Ask its issuer for one that signs documents.")


def preload() -> None:
    """Load pyHanko now, so that no request waits for it."""
    with warnings.catch_warnings(action="ignore", category=CryptographyDeprecationWarning):  # of DSA, unused here
        import_module("pyhanko.sign.signers")
        import_module("pyhanko.pdf_utils.incremental_writer")


def sealed(pdf: bytes, key: Key) -> bytes:
    """PAdES B-B: with no timestamp or revocation data, which would need the network."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter  # slow to import
    from pyhanko.sign import fields, signers

    metadata = signers.PdfSignatureMetadata(field_name="Seal", subfilter=fields.SigSeedSubFilter.PADES)
    output = io.BytesIO()
    room = 2 * (len(key.bundle) + _SIGNATURE_BYTES)  # in hex. Otherwise pyHanko signs once more, to measure it.
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    signers.sign_pdf(writer, metadata, _signer(key), bytes_reserved=room, output=output)
    return output.getvalue()


@lru_cache(maxsize=1)
def _signer(key: Key) -> Any:
    """Loading an RSA key checks it, which is slow."""
    from pyhanko.sign import signers

    return signers.SimpleSigner.load_pkcs12_data(key.bundle, other_certs=[])
