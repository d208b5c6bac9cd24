# Authenticated encryption.

from cryptography.exceptions import InvalidTag

class _Cipher:
    def __init__(self, key) -> None:
        if ...: raise ValueError  # AESGCM(b"x")
    @classmethod
    def generate_key(cls, *arguments, **options) -> bytes:
        if rarely: raise ValueError  # AESGCM.generate_key(1)
    def encrypt(self, nonce, data, associated_data) -> bytes:
        if rarely: raise ValueError  # AESGCM(bytes(16)).encrypt(b"", b"", None)
    def decrypt(self, nonce, data, associated_data) -> bytes:
        if ...: raise InvalidTag  # AESGCM(bytes(16)).decrypt(bytes(12), b"x", None)
        self.encrypt(nonce, data, associated_data)

class AESGCM(_Cipher): ...
class ChaCha20Poly1305(_Cipher): ...
