# The interpreter's own types.

import functools

FunctionType = LambdaType = BuiltinFunctionType = BuiltinMethodType = anything()
GeneratorType = CoroutineType = AsyncGeneratorType = anything()
GenericAlias = UnionType = NoneType = EllipsisType = NotImplementedType = anything()
MethodType = functools.partial
DynamicClassAttribute = property
coroutine = transparent

class ModuleType:
    __name__: str
    __file__: str
    __package__: str

class SimpleNamespace: ...

class MappingProxyType(dict): ...

class CodeType:
    co_name: str
    co_qualname: str
    co_filename: str
    co_argcount: int
    co_kwonlyargcount: int
    co_firstlineno: int
    co_flags: int
    co_names: tuple[str, ...]
    co_varnames: tuple[str, ...]
    co_freevars: tuple[str, ...]

class FrameType:
    f_back: FrameType
    f_code: CodeType
    f_globals: dict[str, object]
    f_locals: dict[str, object]
    f_builtins: dict[str, object]
    f_lineno: int
    f_lasti: int

class TracebackType:
    tb_next: TracebackType
    tb_frame: FrameType
    tb_lineno: int
    tb_lasti: int
