# Sessions.

from django.db.utils import _read

@amends
class SessionBase:
    def get(self, key, default=None):
        _read()
        return anything() or default
    setdefault = get
    def __getitem__(self, key):
        if ...: raise KeyError  # session()["missing"]
        return self.get(key)
    __delitem__ = __getitem__
    def pop(self, key, default=...):
        if default is ...:
            if ...: raise KeyError  # session().pop("missing")
        return self.get(key, default)
    def __contains__(self, key) -> bool:
        _read()
    def __setitem__(self, *arguments) -> None:
        _read()
    update = clear = flush = cycle_key = set_expiry = __setitem__
