# The same names as `posixpath`.

from posixpath import *
