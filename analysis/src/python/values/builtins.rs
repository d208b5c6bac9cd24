//! The built-in classes that the language itself produces or raises.

use super::{Atom, ClassId, Instance, State, Value, Values};
use crate::flow::ScopeId;
use crate::python::index::ScopeKind;

macro_rules! builtins {
    ($($field:ident = $name:literal,)*) => {
        pub(crate) struct Builtins {
            $(pub(crate) $field: ClassId,)*
        }

        impl Values {
            pub(crate) fn builtins(&self) -> &Builtins {
                self.builtins.get_or_init(|| {
                    let file = self.builtins_scope().file;
                    let class = |name: &str| {
                        let mut scopes = self.module(file).scopes.iter();
                        let index = scopes.position(|it| it.kind == ScopeKind::Class && *it.name == *name);
                        self.class_id(ScopeId { file, index: index.expect("the model has this class") as u32 })
                    };
                    Builtins { $($field: class($name),)* }
                })
            }
        }
    };
}

impl Values {
    /// A `*args`, or a `**kwargs`, that has no annotation.
    pub(super) fn any_spread(&self, has_keywords: bool) -> Atom {
        self.spreads.get_or_init(|| {
            let (builtins, any) = (self.builtins(), Value::from(Atom::ANY));
            let held =
                [(builtins.tuple, vec![any.clone()]), (builtins.dict, vec![Atom::open(builtins.str).into(), any])];
            held.map(|(class, held)| {
                Atom::Instance(Instance { class, exact: false, state: State::Holds(self.list(held)) })
            })
        })[usize::from(has_keywords)]
    }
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
    manager = "_manager",
    property = "_property",
    module = "_module",
    callable = "_callable",
    base_exception = "BaseException",
    exception = "Exception",
    base_exception_group = "BaseExceptionGroup",
    exception_group = "ExceptionGroup",
    assertion_error = "AssertionError",
    attribute_error = "AttributeError",
    index_error = "IndexError",
    key_error = "KeyError",
    runtime_error = "RuntimeError",
    stop_iteration = "StopIteration",
    stop_async_iteration = "StopAsyncIteration",
    warning = "Warning",
    value_error = "ValueError",
    zero_division_error = "ZeroDivisionError",
}
