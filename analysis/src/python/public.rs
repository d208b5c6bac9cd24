//! How an exception class is presented: the name that users import, and the bases that it shares with its relatives.

use super::values::{ClassId, Values};

impl Values {
    /// `httpx.ReadTimeout` for `httpx._exceptions.ReadTimeout`: the shortest path that leads to the same class. The
    /// project's classes are named by their own modules, unless those are private.
    pub(super) fn public_name(&self, class: ClassId) -> String {
        let (scope, full) = (self.class(class).scope, &*self.class(class).name);
        let parts: Vec<&str> = full.split('.').collect();
        if self.is_own(scope.file) && !parts.iter().any(|part| part.starts_with('_')) {
            return full.to_owned();
        }
        // The compiled halves of `csv` and `pydantic` are `_csv` and `pydantic_core`.
        let front = parts[0].split('_').find(|word| !word.is_empty()).filter(|&word| word != parts[0]);
        let modules = front.map(|word| (word.to_owned(), 1)).into_iter();
        let modules: Vec<_> = modules.chain((1..parts.len()).map(|end| (parts[..end].join("."), end))).collect();
        let mut paths = (1..parts.len()).rev().flat_map(|start| {
            let name = parts[start..].join(".");
            modules.iter().filter(move |(_, end)| *end <= start).map(move |(module, _)| (module, name.clone()))
        });
        let is_it = |(module, name): &(&String, String)| {
            self.class_spelled(scope, Some(module), name).is_some_and(|found| *self.class(found).name == *full)
        };
        paths.find(is_it).map_or_else(|| full.to_owned(), |(module, name)| format!("{module}.{name}"))
    }

    /// Nearest first, and within the project and one package: two libraries' classes are no family just because they
    /// are all an `OSError`. Of the built-in classes, only that one has a family which is handled as one.
    pub(super) fn family_bases(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let package = |class: ClassId| self.class(class).name.split_once('.').map(|(package, _)| package);
        let order = self.class(class).order.iter().copied();
        let mut exceptions = order.filter(|&it| self.is_subclass(it, self.builtins().base_exception));
        let library = exceptions.clone().find(|&it| !self.is_own(self.class(it).scope.file)).and_then(package);
        let is_system = |class: ClassId| self.class(class).order.iter().any(|&it| &*self.class(it).name == "OSError");
        exceptions.next();
        exceptions.filter(move |&base| match package(base) {
            None => package(class).is_none() && is_system(base),
            found => found == library || self.is_own(self.class(base).scope.file),
        })
    }
}
