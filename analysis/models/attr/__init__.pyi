# The records of the attrs package, with their converters and validators.

s = attrs = define = frozen = mutable = dataclass = intrinsic("dataclass")

class _Check:
    __holds__ = True
    def run(self, instance) -> None:
        held(self, 0)(instance, anything(), anything())

# It holds what makes its default, and what is run on each value that it is given.
class _Field:
    __holds__ = True
    def __default__(self):
        return held(self, 0)()
    def __set__(self, instance, value) -> None:
        held(self, 1)(instance, value)
        if ...: members_of(instance, _Check).run(instance)
    def validator(self, method):
        return holding(_Check, method)
    def default(self, method):
        return holding(_Check, method)

def _each(functions):
    if functions is None:
        return None
    return element_of(functions) if isinstance(functions, (list, tuple)) else functions
def field(default=None, validator=None, *, factory=None, converter=None, **options):
    def assign(instance, value):
        _each(converter)(value)
        _each(validator)(instance, anything(), value)
    return holding(_Field, (lambda: default) if factory is None else factory, assign)
ib = attr = attrib = field

def asdict(inst, recurse=..., filter=..., dict_factory=..., **options) -> dict[str, object]: ...
def astuple(inst, recurse=..., filter=..., tuple_factory=..., **options) -> tuple: ...
def fields(cls) -> tuple: ...
def has(cls) -> bool: ...
def validate(inst) -> None:
    members_of(inst, _Field).__set__(inst, anything())
def evolve(inst, /, **changes):
    validate(inst)
    special(inst, "__attrs_post_init__")
    return inst
