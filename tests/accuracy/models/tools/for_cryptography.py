"""Short names, and keys."""

from cryptography import x509
from cryptography.fernet import Fernet
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256

__all__ = ["AESGCM", "SHA256", "Fernet", "ec", "ed25519", "locked_key", "padding", "rsa", "serialization", "x509"]


def locked_key() -> bytes:
    lock = serialization.BestAvailableEncryption(b"a")
    key = ed25519.Ed25519PrivateKey.generate()
    return key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, lock)
