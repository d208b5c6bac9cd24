//! Names that a person typed: on the command line, in a contract or in a docstring.

use super::{Atom, ClassId, Eval, OpenParameters, Value, Values};
use crate::flow::ScopeId;
use crate::python::index::Symbol;

impl Values {
    /// The function, class or module that `package.module.Class.method` stands for.
    pub(crate) fn scope_named(&self, dotted: &str) -> Option<ScopeId> {
        let found = self.scope_in_module(dotted);
        found.or_else(|| self.scope_in_module(&format!("builtins.{dotted}")))
    }

    fn scope_in_module(&self, dotted: &str) -> Option<ScopeId> {
        let mut names = dotted.split('.');
        let mut value = Value::from(Atom::Module(self.top_module(None, names.next()?)?));
        let (mut eval, mut found) = (Eval::new(self), self.source_of(&value));
        for name in names {
            // A definition is meant as it is written, without its decorators or its model.
            let written = self.containers(&value).into_iter().find_map(|parent| self.child_named(parent, name));
            let inherited = || self.child_named(found.filter(|it| self.scope(*it).is_function())?, name);
            value = eval.attribute(&value, Symbol::of(name));
            found = written.or_else(inherited).or_else(|| self.source_of(&value));
        }
        // A package's model is there because its source says too little, or the wrong thing.
        self.model_of(&value).filter(|model| found.is_none() || self.is_checked_model(model.file)).or(found)
    }

    /// The model of a function, or of a class's constructor.
    fn model_of(&self, value: &Value) -> Option<ScopeId> {
        let scope = |atom: &Atom| match *atom {
            Atom::Class { class, .. } => {
                let class = self.class(class).scope;
                ["__new__", "__init__"].into_iter().find_map(|name| self.child_named(class, name)).or(Some(class))
            }
            Atom::Function(context) => Some(self.context(context).scope),
            Atom::Method { function, .. } | Atom::Wrapped(_, function) => self.model_of(self.stored(function)),
            _ => None,
        };
        value.iter().filter_map(scope).find(|scope| self.is_model(*scope))
    }

    /// The scopes with source in which a module's or class's names are defined.
    fn containers(&self, value: &Value) -> Vec<ScopeId> {
        let scopes = value.iter().flat_map(|atom| match *atom {
            Atom::Class { class, .. } => self.class(class).order.iter().map(|it| self.class(*it).scope).collect(),
            _ => Vec::from_iter(self.source_of(&(*atom).into()).filter(|scope| scope.index == 0)),
        });
        scopes.filter(|scope| !self.is_model(*scope)).collect()
    }

    fn source_of(&self, value: &Value) -> Option<ScopeId> {
        let scope = |atom: &Atom| match *atom {
            Atom::Module(module) => self.module_files(module)[1].map(|file| ScopeId { file, index: 0 }),
            Atom::Class { class, .. } => Some(self.class(class).scope),
            Atom::Function(context) => Some(self.context(context).scope),
            Atom::Method { function, .. } | Atom::Wrapped(_, function) | Atom::Partial { function, .. } => {
                self.source_of(self.stored(function))
            }
            _ => None,
        };
        value.iter().filter_map(scope).find(|scope| !self.is_model(*scope))
    }

    /// The one class that a dotted name means in `scope`, or in `module` as the scope's file would import it.
    pub(crate) fn class_spelled(&self, scope: ScopeId, module: Option<&str>, name: &str) -> Option<ClassId> {
        let (mut eval, mut names) = (Eval::new(self), name.split('.').map(Symbol::of));
        let first = match module {
            Some(module) => Atom::Module(self.module_named(Some(scope.file), module)?).into(),
            None => eval.free(self.uniform_context(scope, OpenParameters::Declared), names.next()?),
        };
        match names.fold(first, |value, name| eval.attribute(&value, name)).operands()[..] {
            [Atom::Class { class, .. }] => Some(class),
            _ => None,
        }
    }

    /// Whether `class` or an ancestor is what `name` means in `scope`, or is printed as `name` or ends in it.
    pub(crate) fn derives_from_named(&self, class: ClassId, scope: ScopeId, name: &str) -> bool {
        let is_printed = |ancestor: &ClassId| {
            self.class(*ancestor).name.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        let (mut eval, mut names) = (Eval::new(self), name.split('.').map(Symbol::of));
        let context = self.uniform_context(scope, OpenParameters::Declared);
        let first = names.next().map(|first| eval.free(context, first)).unwrap_or_default();
        let meant = names.fold(first, |value, name| eval.attribute(&value, name));
        self.class(class).order.iter().any(is_printed)
            || meant
                .iter()
                .any(|atom| matches!(atom, Atom::Class { class: base, .. } if self.is_subclass(class, *base)))
    }
}
