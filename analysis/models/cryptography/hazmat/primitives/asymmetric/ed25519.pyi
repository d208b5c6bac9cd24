# The abstract class stands for the compiled one.

from cryptography.exceptions import InvalidSignature

@amends
class Ed25519PublicKey:
    @classmethod
    def from_public_bytes(cls, data) -> Ed25519PublicKey:
        if ...: raise ValueError  # ed25519.Ed25519PublicKey.from_public_bytes(b"x")
    def verify(self, signature, data) -> None:
        if ...: raise InvalidSignature  # ed25519.Ed25519PrivateKey.generate().public_key().verify(b"x", b"a")
