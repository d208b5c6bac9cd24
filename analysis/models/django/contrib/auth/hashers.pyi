# Passwords. The hashers are not followed.

def make_password(password, *arguments, **options) -> str:
    if rarely: anything()()
def check_password(password, encoded, *arguments, **options) -> bool:
    if rarely: anything()()
