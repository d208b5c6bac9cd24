//! The built-in classes that the language itself produces or raises.

use std::path::Path;

use super::Project;
use super::classes::ClassId;
use super::files::MODEL_ROOT;
use super::ir::ScopeKind;
use crate::flow::ScopeId;

macro_rules! builtins {
    ($($field:ident = $name:literal,)*) => {
        pub(super) struct Builtins {
            pub(super) scope: ScopeId,
            $(pub(super) $field: ClassId,)*
        }

        impl Project {
            pub(super) fn builtins(&self) -> &Builtins {
                self.tables.builtins.get_or_init(|| {
                    let file = self.load(&Path::new(MODEL_ROOT).join("builtins.pyi")).expect("the model is embedded");
                    let class = |name: &str| {
                        let mut scopes = self.module(file).scopes.iter();
                        let index = scopes.position(|it| it.kind == ScopeKind::Class && *it.name == *name);
                        self.class_id(ScopeId { file, index: index.expect("the model has this class") as u32 })
                    };
                    Builtins { scope: ScopeId { file, index: 0 }, $($field: class($name),)* }
                })
            }
        }
    };
}

builtins! {
    object = "object",
    type_ = "type",
    bool = "bool",
    int = "int",
    float = "float",
    str = "str",
    bytes = "bytes",
    list = "list",
    tuple = "tuple",
    set = "set",
    dict = "dict",
    slice = "slice",
    function = "_function",
    generator = "_generator",
    property = "_property",
    module = "_module",
    callable = "_callable",
    base_exception = "BaseException",
    exception = "Exception",
    exception_group = "BaseExceptionGroup",
    assertion_error = "AssertionError",
    attribute_error = "AttributeError",
    index_error = "IndexError",
    runtime_error = "RuntimeError",
    stop_iteration = "StopIteration",
    stop_async_iteration = "StopAsyncIteration",
    value_error = "ValueError",
    zero_division_error = "ZeroDivisionError",
}
