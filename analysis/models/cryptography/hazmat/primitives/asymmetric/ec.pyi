# The abstract class stands for the compiled one.

from cryptography.exceptions import InvalidSignature

@amends
class EllipticCurvePublicKey:
    def verify(self, signature, data, signature_algorithm) -> None:
        if ...: raise InvalidSignature  # ec.generate_private_key(ec.SECP256R1()).public_key().verify(b"x", b"a", ec.ECDSA(SHA256()))
