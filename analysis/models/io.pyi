# The public names of `_io`.

import _io
from _io import *

IOBase = _io._IOBase
RawIOBase = _io._RawIOBase
BufferedIOBase = _io._BufferedIOBase
TextIOBase = _io._TextIOBase
SEEK_SET: int
SEEK_CUR: int
SEEK_END: int
