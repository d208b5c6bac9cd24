# Password hashes, compiled.
# checked: bcrypt 5.1.0, bcrypt 4.3.0

def gensalt(rounds=12, prefix=b"2b") -> bytes:
    if rarely: raise ValueError  # bcrypt.gensalt(1)
def hashpw(password, salt) -> _ascii:
    if ...: raise ValueError  # bcrypt.hashpw(b"a", b"x")
    if rarely: raise TypeError  # bcrypt.hashpw("a", b"")
def checkpw(password, hashed_password) -> bool:
    if ...: raise ValueError  # bcrypt.checkpw(b"a", b"x")
    if rarely: raise TypeError  # bcrypt.checkpw("a", b"")
