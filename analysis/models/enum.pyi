# Enumerations.

class EnumType(type):  # since 3.11
    def __call__(cls, value, *names, **options):
        if ...:
            cls._missing_(value)
        if ...: raise ValueError  # enum.Enum("E", "A")(9)
        return holding(cls)
    def __getitem__(cls, name):
        if ...: raise KeyError  # enum.Enum("E", "A")["B"]
        return holding(cls)
    def __iter__(cls):
        return [holding(cls)]
    @property
    def __members__(cls):
        return {"": holding(cls)}

EnumMeta = EnumType

class Enum(metaclass=EnumType):
    __members_are_instances__ = True
    name: str
    @classmethod
    def _missing_(cls, value) -> None: ...

class IntEnum(Enum, int):
    def __new__(cls, *arguments):
        return holding(cls)
    value: int

class StrEnum(Enum, str):  # since 3.11
    value: str

class Flag(Enum):
    def __or__(self, other):
        return self
    __and__ = __xor__ = __or__
    def __invert__(self):
        return self
    def __iter__(self):
        return [self]
    value: int

class IntFlag(Flag, IntEnum): ...

def auto() -> int: ...
unique = transparent
verify = global_enum = member = nonmember = transparent  # since 3.11
