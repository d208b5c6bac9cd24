//! Names that a person typed: on the command line, in a contract or in a docstring.

use super::Project;
use super::classes::ClassId;
use super::context::Others;
use super::eval::Eval;
use super::ir::ScopeKind;
use super::symbol::Symbol;
use super::value::{Atom, Value};
use crate::flow::ScopeId;

impl Project {
    /// The function, class or module that `package.module.Class.method` stands for.
    pub(super) fn scope_named(&self, dotted: &str) -> Option<ScopeId> {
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
        found
    }

    /// The scopes with source in which a module's or class's names are defined.
    fn containers(&self, value: &Value) -> Vec<ScopeId> {
        let scopes = value.iter().flat_map(|atom| match *atom {
            Atom::Class { class, .. } => self.class(class).order.iter().map(|it| self.class_scope(*it)).collect(),
            _ => Vec::from_iter(self.source_of(&(*atom).into()).filter(|scope| scope.index == 0)),
        });
        scopes.filter(|scope| !self.is_model(*scope)).collect()
    }

    fn child_named(&self, parent: ScopeId, name: &str) -> Option<ScopeId> {
        let mut scopes = self.module(parent.file).scopes.iter();
        let index = scopes
            .rposition(|it| it.parent == Some(parent.index) && it.kind != ScopeKind::Lambda && *it.name == *name)?;
        Some(ScopeId { index: index as u32, ..parent })
    }

    fn source_of(&self, value: &Value) -> Option<ScopeId> {
        let scope = |atom: &Atom| match *atom {
            Atom::Module(module) => self.module_files(module)[1].map(|file| ScopeId { file, index: 0 }),
            Atom::Class { class, .. } => Some(self.class_scope(class)),
            Atom::Function(context) => Some(self.context(context).scope),
            Atom::Method { function, .. } | Atom::Wrapped(_, function) | Atom::Partial { function, .. } => {
                self.source_of(self.stored(function))
            }
            _ => None,
        };
        value.iter().filter_map(scope).find(|scope| !self.is_model(*scope))
    }

    /// Whether `class` or an ancestor is what `name` means in `scope`, or is printed as `name` or ends in it.
    pub(super) fn derives_from_named(&self, class: ClassId, scope: ScopeId, name: &str) -> bool {
        let is_printed = |ancestor: &ClassId| {
            self.class(*ancestor).name.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        let (mut eval, mut names) = (Eval::new(self), name.split('.').map(Symbol::of));
        let context = self.uniform_context(scope, Others::Declared);
        let first = names.next().map(|first| eval.free(context, first)).unwrap_or_default();
        let meant = names.fold(first, |value, name| eval.attribute(&value, name));
        self.class(class).order.iter().any(is_printed)
            || meant
                .iter()
                .any(|atom| matches!(atom, Atom::Class { class: base, .. } if self.is_subclass(class, *base)))
    }
}
