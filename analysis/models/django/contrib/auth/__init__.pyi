# Signing in and out. The backends are not followed.

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import User
from django.db.utils import _read

def get_user_model():
    return class_named("*", AbstractBaseUser, User)
def authenticate(request=None, **credentials):
    _read()
    return holding(get_user_model()) or None
def get_user(request):
    return authenticate()
def login(request, user, backend=None) -> None:
    _read()
def logout(request, *arguments) -> None:
    _read()
update_session_auth_hash = logout
def get_permission_codename(action, opts) -> str: ...
