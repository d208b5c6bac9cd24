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

def field(*, default=None, default_factory=None, **options):
    return default or element_of(_results(default_factory))
def fields(class_or_instance) -> tuple[Field, ...]: ...
def is_dataclass(obj) -> bool: ...
def asdict(obj, **options) -> dict[str, object]: ...
def astuple(obj, **options) -> tuple: ...
def replace(obj, /, **changes):
    special(obj, "__post_init__")
    return obj
