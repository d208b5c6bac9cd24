# Loading keys. A key is taken to have the methods of an RSA key.

from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey, RSAPublicKey

def load_pem_private_key(data, password, *arguments, **options) -> RSAPrivateKey:
    if ...: raise ValueError  # serialization.load_pem_private_key(b"x", None)
    if ...: raise TypeError  # serialization.load_pem_private_key(locked_key(), None)
load_der_private_key = load_pem_private_key
def load_pem_public_key(data, backend=None) -> RSAPublicKey:
    if ...: raise ValueError  # serialization.load_pem_public_key(b"x")
load_der_public_key = load_pem_public_key
