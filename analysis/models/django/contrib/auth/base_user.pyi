# Passwords. The hashers are not followed.

@amends
class AbstractBaseUser:
    def get_username(self) -> str: ...
    def set_password(self, raw_password) -> None:
        if rarely: anything()()
    def check_password(self, raw_password) -> bool:
        if rarely: anything()()
    def set_unusable_password(self) -> None: ...
    def has_usable_password(self) -> bool: ...
    def save(self, *arguments, **options) -> None:
        models.Model.save(self)
