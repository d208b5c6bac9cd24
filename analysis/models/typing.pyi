from collections.abc import *

Any = anything()
Self = anything()
Union = intrinsic("union")
Optional = intrinsic("union")
Annotated = intrinsic("first")
ClassVar = intrinsic("first")
Final = intrinsic("first")
Literal = intrinsic("literal")
NoReturn = intrinsic("never")
Never = intrinsic("never")
Generic = intrinsic("generic")
Protocol = intrinsic("protocol")
cast = intrinsic("cast")
overload = transparent
final = transparent
TYPE_CHECKING = False

List = list
Dict = dict
Set = set
Tuple = tuple
Type = type

def TypeVar(name, *constraints, bound=Any, **options):
    return bound

@intrinsic("dataclass")
class NamedTuple(tuple): ...
