# Permissions. The backends are not followed.

from django.db.utils import _read

@amends
class PermissionsMixin:
    def has_perm(self, perm, obj=None) -> bool:
        _read()
    has_perms = has_module_perms = has_perm
    def get_all_permissions(self, obj=None) -> set[str]:
        _read()
    get_user_permissions = get_group_permissions = get_all_permissions

@amends
class UserManager:
    def create_user(self, username, email=None, password=None, **fields):
        if ...: raise ValueError  # django.contrib.auth.models.User.objects.create_user("")
        return self.create()
    create_superuser = create_user
