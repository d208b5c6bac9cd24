# The default cache. What a backend's client library raises is not followed.

class _Cache:
    def get(self, key, default=None, version=None):
        if rarely: raise OSError  # django.core.cache.backends.filebased.FileBasedCache("file/cache", {}).get("key")
        return anything() or default
    def get_or_set(self, key, default, *arguments, **options):
        if isinstance(default, _function):
            default()
        return self.get(key)
    def get_many(self, keys, version=None) -> dict[str, object]:
        self.get(keys)
    def set(self, *arguments, **options) -> bool:
        self.get("")
    add = set_many = touch = delete = delete_many = clear = has_key = __contains__ = set
    def incr(self, key, delta=1, version=None) -> int:
        self.get(key)
        if ...: raise ValueError  # django.core.cache.cache.incr("missing")
    decr = incr

cache: _Cache

@amends
class CacheHandler:
    def __getitem__(self, alias) -> _Cache:
        if ...: raise InvalidCacheBackendError  # django.core.cache.caches["missing"]
