# The same contracts as `posixpath`.

from posixpath import *
