# The same names as `sqlite3`.

from sqlite3 import *
