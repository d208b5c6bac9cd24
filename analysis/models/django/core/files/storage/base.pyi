# Storages, as the one on the file system behaves.

from django.core.exceptions import SuspiciousFileOperation
from django.core.files.base import File

@amends
class Storage:
    def _locate(self) -> None:
        if ...: raise SuspiciousFileOperation  # django.core.files.storage.default_storage.open("../file")
    def open(self, name, mode="rb") -> File:
        self._locate()
        open(name, "rb")
    def save(self, name, content, max_length=None) -> str:
        self._locate()
        open(name, "wb")
