# Tokens.

class Fernet:
    def __init__(self, key, backend=None) -> None:
        if ...: raise ValueError  # Fernet("x")
    @classmethod
    def generate_key(cls) -> bytes: ...
    def encrypt(self, data) -> bytes:
        if rarely: raise TypeError  # Fernet(Fernet.generate_key()).encrypt("a")
    def decrypt(self, token, ttl=None) -> bytes:
        if ...: raise InvalidToken  # Fernet(Fernet.generate_key()).decrypt(b"x")
        if rarely: raise TypeError  # Fernet(Fernet.generate_key()).decrypt(None)

class MultiFernet:
    def __init__(self, fernets) -> None:
        if rarely: raise ValueError  # cryptography.fernet.MultiFernet([])
    def encrypt(self, msg) -> bytes:
        holding(Fernet).encrypt(msg)
    def decrypt(self, msg, ttl=None) -> bytes:
        holding(Fernet).decrypt(msg)
    rotate = decrypt
