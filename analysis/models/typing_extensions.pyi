# The same names as `typing`.

from typing import *

deprecated = transparent
