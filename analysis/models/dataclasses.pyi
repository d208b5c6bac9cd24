# Records.

dataclass = intrinsic("dataclass")
InitVar = intrinsic("first")
KW_ONLY = MISSING = anything()

class FrozenInstanceError(AttributeError): ...

class Field:
    name: str
    init: bool
    repr: bool
    compare: bool
    kw_only: bool
    metadata: dict

# What `field` leaves in the class. The constructor calls `__default__` if it is not given the field.
class _Field:
    __holds__ = True
    def __default__(self):
        return element_of(self)()

def field(*, default=None, default_factory=..., **options):
    if default_factory is ...:
        return holding(_Field, lambda: default)
    return holding(_Field, default_factory)
def fields(class_or_instance) -> tuple[Field, ...]: ...
def is_dataclass(obj) -> bool: ...
def asdict(obj, **options) -> dict[str, object]: ...
def astuple(obj, **options) -> tuple: ...
def replace(obj, /, **changes):
    special(obj, "__post_init__")
    return obj
