# The abstract classes stand for the compiled ones.

from cryptography.exceptions import InvalidSignature

@amends
class RSAPublicKey:
    def verify(self, *arguments, **options) -> None:
        if ...: raise InvalidSignature  # rsa.generate_private_key(3, 1024).public_key().verify(b"x", b"a", padding.PKCS1v15(), SHA256())
    def encrypt(self, plaintext, padding) -> bytes:
        if ...: raise ValueError  # rsa.generate_private_key(3, 1024).public_key().encrypt(bytes(999), padding.PKCS1v15())

@amends
class RSAPrivateKey:
    def public_key(self) -> RSAPublicKey: ...
    def decrypt(self, ciphertext, padding) -> bytes:
        if ...: raise ValueError  # rsa.generate_private_key(3, 1024).decrypt(b"x", padding.PKCS1v15())
