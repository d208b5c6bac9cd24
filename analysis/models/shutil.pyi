# Operations on files and trees.

import os

class Error(OSError): ...
class SameFileError(Error): ...

def copy(src, dst, **options) -> str:
    if ...: raise OSError  # shutil.copy("missing", "new")
def copy2(src, dst, **options) -> str:
    if ...: raise OSError  # shutil.copy2("missing", "new")
def copyfile(src, dst, **options) -> str:
    if ...: raise OSError  # shutil.copyfile("missing", "new")
def move(src, dst, copy_function=...) -> str:
    if ...: raise OSError  # shutil.move("missing", "new")
def copymode(src, dst, **options) -> None:
    if ...: raise OSError  # shutil.copymode("missing", "new")
def copystat(src, dst, **options) -> None:
    if ...: raise OSError  # shutil.copystat("missing", "new")
def copytree(src, dst, symlinks=False, ignore=None, copy_function=None, *more, **options) -> str:
    if ...: raise OSError  # shutil.copytree("missing", "new")
    if ...:
        ignore("", [""])
        copy_function("", "")
def rmtree(path, ignore_errors=False, onerror=None, *, onexc=None, dir_fd=None) -> None:
    if ...: raise OSError  # shutil.rmtree("missing")
    if ...:
        (onerror or onexc)(os.unlink, "", anything())
def copyfileobj(fsrc, fdst, length=0) -> None:
    fdst.write(fsrc.read(length))
def disk_usage(path) -> tuple[int, int, int]:
    if ...: raise OSError  # shutil.disk_usage("missing")
def which(cmd, mode=..., path=...) -> str: ...
def get_terminal_size(fallback=...) -> os.terminal_size: ...
