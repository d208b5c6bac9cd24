# Stored files.

from django.core.files.storage.base import Storage
from django.db.utils import _write

@amends
class FileField:
    def _value(self) -> FieldFile: ...

@amends
class FieldFile:
    name: str
    storage: Storage
    def _require_file(self) -> None:
        if ...: raise ValueError  # Profile().picture.url
    def save(self, name, content, save=True) -> None:
        self.storage.save(name, content)
        if save:
            _write()
    def delete(self, save=True) -> None:
        self.storage.delete(self.name)
        if rarely: _write()
