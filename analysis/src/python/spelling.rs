//! Which class a name would mean if a code action wrote it.

use super::Project;
use super::classes::ClassId;
use super::context::Others;
use super::eval::Eval;
use super::symbol::Symbol;
use super::value::Atom;
use crate::flow::ScopeId;

impl Project {
    /// The one class that a dotted name means in `scope`, or in `module` as the scope's file would import it.
    pub(super) fn class_spelled(&self, scope: ScopeId, module: Option<&str>, name: &str) -> Option<ClassId> {
        let (mut eval, mut names) = (Eval::new(self), name.split('.').map(Symbol::of));
        let first = match module.map(|module| module.split('.')) {
            Some(mut path) => {
                let top = self.top_module(Some(scope.file), path.next()?)?;
                Atom::Module(path.try_fold(top, |module, name| self.submodule(module, Symbol::of(name)))?).into()
            }
            None => eval.free(self.uniform_context(scope, Others::Declared), names.next()?),
        };
        match names.fold(first, |value, name| eval.attribute(&value, name))[..] {
            [Atom::Class { class, .. }] => Some(class),
            _ => None,
        }
    }
}
