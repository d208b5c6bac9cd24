# The default storage.

from django.core.files.storage.filesystem import FileSystemStorage

default_storage: FileSystemStorage
