# The same records as `attr`.

from attr import asdict, astuple, define, evolve, field, fields, frozen, has, mutable, validate, validators
