# The same records as `attr`.

from attr import asdict, astuple, define, evolve, fields, frozen, has, mutable
