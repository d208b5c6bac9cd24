# Error numbers.

EACCES: int
EADDRINUSE: int
EAGAIN: int
EBADF: int
EBUSY: int
ECONNABORTED: int
ECONNREFUSED: int
ECONNRESET: int
EEXIST: int
EINPROGRESS: int
EINTR: int
EINVAL: int
EIO: int
EISDIR: int
ELOOP: int
ENOENT: int
ENOSPC: int
ENOSYS: int
ENOTCONN: int
ENOTDIR: int
ENOTEMPTY: int
EPERM: int
EPIPE: int
ESRCH: int
ETIMEDOUT: int
EWOULDBLOCK: int
EXDEV: int
errorcode: dict[int, str]
