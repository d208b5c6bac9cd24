# An upload.

@amends
class FileStorage:
    filename: str
    def read(self, size=-1) -> bytes: ...  # made at run time
    def save(self, dst, buffer_size=...) -> None:
        if ...: raise OSError  # werkzeug.datastructures.FileStorage().save("missing/file")
