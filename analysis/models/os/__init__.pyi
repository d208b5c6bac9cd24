# System calls. Each fails with the subclass of `OSError` that the system's answer selects.

import posixpath as path
from _io import BufferedRandom, TextIOWrapper

error = OSError
name: str
sep: str
altsep: str
extsep: str
pathsep: str
linesep: str
curdir: str
pardir: str
devnull: str
defpath: str
F_OK: int
R_OK: int
W_OK: int
X_OK: int
O_RDONLY: int
O_WRONLY: int
O_RDWR: int
O_APPEND: int
O_CREAT: int
O_EXCL: int
O_TRUNC: int
SEEK_SET: int
SEEK_CUR: int
SEEK_END: int
environ: dict[str, str]
environb: dict[bytes, bytes]

class PathLike:
    __stands_for__ = object

class stat_result:
    st_mode: int
    st_ino: int
    st_dev: int
    st_nlink: int
    st_uid: int
    st_gid: int
    st_size: int
    st_atime_ns: int
    st_mtime_ns: int
    st_ctime_ns: int
    st_atime: float
    st_mtime: float
    st_ctime: float
    def __getitem__(self, index) -> int: ...

class terminal_size:
    columns: int
    lines: int
    def __iter__(self) -> list[int]: ...

class uname_result:
    sysname: str
    nodename: str
    release: str
    version: str
    machine: str
    def __getitem__(self, index) -> str: ...

class DirEntry:
    name: str
    path: str
    def is_dir(self, **options) -> bool: ...
    def is_file(self, **options) -> bool: ...
    def is_symlink(self) -> bool: ...
    def inode(self) -> int: ...
    def stat(self, **options) -> stat_result:
        if ...: raise OSError  # [entry.stat() for entry in os.scandir()]

class _entries(_iterator):
    def __enter__(self):
        return self
    def __exit__(self, *arguments, **keywords) -> None: ...
    def close(self, *arguments, **keywords) -> None: ...

def fspath(path) -> str:
    special(path, "__fspath__")
def fsdecode(filename) -> str: ...
def strerror(code) -> str: ...
def getenv(key, default=...) -> str: ...
def fsencode(filename) -> bytes: ...
def urandom(size) -> bytes: ...
def getpid() -> int: ...
def getppid() -> int: ...
def getuid() -> int: ...
def geteuid() -> int: ...
def getgid() -> int: ...
def getegid() -> int: ...
def getpgrp() -> int: ...
def umask(mask) -> int: ...
def cpu_count() -> int: ...
def WEXITSTATUS(status) -> int: ...
def WTERMSIG(status) -> int: ...
def system(command) -> int: ...
def access(path, mode, **options) -> bool: ...
def isatty(fd) -> bool: ...
def WIFEXITED(status) -> bool: ...
def WIFSIGNALED(status) -> bool: ...
def uname() -> uname_result: ...
def get_exec_path(env=...) -> list[str]: ...
def register_at_fork(*arguments) -> None: ...
def _exit(status):
    while True: pass
def abort():
    while True: pass
def walk(top, topdown=True, onerror=None, followlinks=False):
    if ...:
        onerror(OSError())
    yield "", [""], [""]
def getcwd() -> str:
    if ...: raise OSError  # leave_no_folder(); os.getcwd()
def stat(path, **options) -> stat_result:
    if ...: raise OSError  # os.stat("missing")
def lstat(path, **options) -> stat_result:
    if ...: raise OSError  # os.lstat("missing")
def fstat(fd) -> stat_result:
    if ...: raise OSError  # os.fstat(-1)
def listdir(path=...) -> list[str]:
    if ...: raise OSError  # os.listdir("missing")
def scandir(path=...) -> _entries[DirEntry]:
    if ...: raise OSError  # os.scandir("missing")
def readlink(path, **options) -> str:
    if ...: raise OSError  # os.readlink("missing")
def chdir(path) -> None:
    if ...: raise OSError  # os.chdir("missing")
def remove(path, **options) -> None:
    if ...: raise OSError  # os.remove("missing")
def unlink(path, **options) -> None:
    if ...: raise OSError  # os.unlink("missing")
def rmdir(path, **options) -> None:
    if ...: raise OSError  # os.rmdir("missing")
def removedirs(name) -> None:
    if ...: raise OSError  # os.removedirs("missing")
def utime(*arguments) -> None:
    if ...: raise OSError  # os.utime("missing")
def mkdir(path, mode=..., **options) -> None:
    if ...: raise OSError  # os.mkdir("file")
def makedirs(name, mode=..., exist_ok=...) -> None:
    if ...: raise OSError  # os.makedirs("file")
def mkfifo(path, mode=..., **options) -> None:
    if ...: raise OSError  # os.mkfifo("file")
def rename(src, dst, **options) -> None:
    if ...: raise OSError  # os.rename("missing", "new")
def renames(old, new) -> None:
    if ...: raise OSError  # os.renames("missing", "new")
def replace(src, dst, **options) -> None:
    if ...: raise OSError  # os.replace("missing", "new")
def link(src, dst, **options) -> None:
    if ...: raise OSError  # os.link("missing", "new")
def symlink(src, dst, target_is_directory=..., **options) -> None:
    if ...: raise OSError  # os.symlink("file", "file")
def chmod(path, mode, **options) -> None:
    if ...: raise OSError  # os.chmod("missing", 0)
def truncate(path, length) -> None:
    if ...: raise OSError  # os.truncate("missing", 0)
def chown(path, uid, gid, **options) -> None:
    if ...: raise OSError  # os.chown("missing", -1, -1)
def open(path, flags, mode=..., **options) -> int:
    if ...: raise OSError  # os.open("missing", 0)
def fdopen(fd, mode=..., buffering=..., encoding=..., *arguments, **options) -> TextIOWrapper | BufferedRandom:
    if ...: raise OSError  # os.fdopen(999)
def close(fd) -> None:
    if ...: raise OSError  # os.close(999)
def fsync(fd) -> None:
    if ...: raise OSError  # os.fsync(999)
def fchmod(fd, mode) -> None:
    if ...: raise OSError  # os.fchmod(999, 0)
def ftruncate(fd, length) -> None:
    if ...: raise OSError  # os.ftruncate(999, 0)
def set_blocking(fd, blocking) -> None:
    if ...: raise OSError  # os.set_blocking(999, 0)
def set_inheritable(fd, inheritable) -> None:
    if ...: raise OSError  # os.set_inheritable(999, 0)
def dup(fd) -> int:
    if ...: raise OSError  # os.dup(999)
def dup2(fd, fd2, inheritable=...) -> int:
    if ...: raise OSError  # os.dup2(999, 998)
def get_blocking(fd) -> bool:
    if ...: raise OSError  # os.get_blocking(999)
def get_inheritable(fd) -> bool:
    if ...: raise OSError  # os.get_inheritable(999)
def read(fd, length) -> bytes:
    if ...: raise OSError  # os.read(999, 1)
def write(fd, data) -> int:
    if ...: raise OSError  # os.write(999, b"x")
def lseek(fd, position, whence) -> int:
    if ...: raise OSError  # os.lseek(999, 0, 0)
def pipe() -> tuple[int, int]:
    if ...: raise OSError  # leave_no_descriptors(); os.pipe()
def get_terminal_size(*arguments) -> terminal_size:
    if ...: raise OSError  # os.get_terminal_size(999)
def ttyname(fd) -> str:
    if ...: raise OSError  # os.ttyname(999)
def kill(pid, signal) -> None:
    if ...: raise OSError  # os.kill(os.getpid(), 999)
def waitpid(pid, options) -> tuple[int, int]:
    if ...: raise OSError  # os.waitpid(os.getpid(), 0)
def putenv(name, value) -> None:
    if ...: raise ValueError  # os.putenv("a=", "")
def unsetenv(name) -> None:
    if ...: raise OSError  # os.unsetenv("")
def execv(path, argv) -> None:
    if ...: raise OSError  # os.execv("./missing", ["missing"])
def execvp(file, args) -> None:
    if ...: raise OSError  # os.execvp("./missing", ["missing"])
def execve(path, argv, env) -> None:
    if ...: raise OSError  # os.execve("./missing", ["missing"], {})
def execvpe(file, args, env) -> None:
    if ...: raise OSError  # os.execvpe("./missing", ["missing"], {})
def confstr(name) -> str:
    if ...: raise ValueError  # os.confstr("missing")
def sysconf(name) -> int:
    if ...: raise ValueError  # os.sysconf("missing")
