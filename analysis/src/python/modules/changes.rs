//! What an edit has changed: the new IR of each file, compared with the old one scope by scope.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::project::top_imports;
use super::{Cache, Modules};
use crate::cancel::drop_aside;
use crate::flow::ScopeId;
use crate::python::dependencies::Input;
use crate::python::index::{Module, Scope, ScopeKind, Store, StoreTarget, Symbol};
use crate::source::FileId;

impl Modules {
    /// Builds the files anew. `None` if nothing that was computed can be kept.
    pub(crate) fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Option<Vec<Input>> {
        // A file that was read as someone else's, or a removed one that may still be imported from the disk.
        let changes_side = |file: &FileId| self.files.slot(*file).get().is_some_and(|it| !it.is_own);
        let starts_over = !self.expects_edits || self.project.members.is_empty() || changed.iter().any(changes_side);
        let has_new_layout = !removed.is_empty() || changed.iter().any(|file| !self.is_own(*file));
        let before: Vec<_> = changed.iter().chain(removed).map(|file| self.files.take(*file)).collect();
        self.project.members.extend(changed);
        removed.iter().for_each(|file| _ = self.project.members.remove(file));
        changed.par_iter().zip(&before).for_each(|(file, old)| {
            _ = self.files.slot(*file).set(self.build(*file, old.as_ref().map(|old| &*old.module)));
        });
        if has_new_layout {
            self.cache = Cache::default();
            self.survey();
        }
        if starts_over || !removed.is_empty() {
            self.forget_locations();
            return None;
        }
        let (mut inputs, mut has_new_imports) = (Vec::from_iter(has_new_layout.then_some(Input::Layout)), false);
        for (file, old) in changed.iter().zip(&before) {
            self.note_mentions(*file);
            let (old, new) = (old.as_ref().map(|old| &*old.module), self.module(*file));
            has_new_imports |= old.is_some_and(|old| !top_imports(old).eq(top_imports(new)));
            compare(*file, old, new, &mut inputs);
        }
        if has_new_imports && self.survey_imports() {
            inputs.push(Input::Layout);
        }
        drop_aside(before);
        Some(inputs)
    }

    fn forget_locations(&mut self) {
        (self.locations, self.cache) = Default::default();
    }
}

fn compare(file: FileId, old: Option<&Module>, new: &Module, inputs: &mut Vec<Input>) {
    for (index, after) in (0..).zip(&new.scopes) {
        let scope = ScopeId { file, index };
        let identity = |it: &Scope| (it.kind, it.parent, Symbol::of(&it.name));
        let earlier = old.and_then(|old| old.scopes.get(index as usize));
        let before = earlier.filter(|before| identity(before) == identity(after));
        let has_new_code = before.is_none_or(|it| it.code != after.code);
        inputs.extend(has_new_code.then_some(Input::Code(scope)));
        inputs.extend(before.is_none_or(|it| it.signature != after.signature).then_some(Input::Signature(scope)));
        inputs.extend(before.is_none_or(|it| it.header != after.header).then_some(Input::Header(scope)));
        if has_new_code {
            let sides = [(earlier, before.map(|_| after)), (Some(after), before)];
            for (one, other) in sides.into_iter().filter_map(|(one, other)| Some((one?, other))) {
                let shape = |it: &Scope, name| {
                    it.code.bindings.get(name).map(|it| (it.value.is_some(), it.annotation.is_some()))
                };
                let names = one.code.bindings.keys().filter(|_| one.kind == ScopeKind::Class);
                let differing = names.filter(|name| other.is_none_or(|other| shape(one, name) != shape(other, name)));
                inputs.extend(differing.map(|name| Input::Members(*name)));
            }
        }
    }
    // Whoever reads the expression of a store or a call depends on its scope's code, so only the lists count here.
    let store = |store: &Store| {
        let class = if let StoreTarget::OwnAttribute(class) = store.target { class } else { 0 };
        (store.scope, store.effect, store.is_sure, std::mem::discriminant(&store.target), class)
    };
    inputs.extend(changed_names(old.map(|it| &it.index.stores), &new.index.stores, store).map(Input::Stores));
    inputs
        .extend(changed_names(old.map(|it| &it.index.calls), &new.index.calls, |(scope, _)| *scope).map(Input::Calls));
}

fn changed_names<'a, T, K: PartialEq>(
    old: Option<&'a FxHashMap<Symbol, Vec<T>>>,
    new: &'a FxHashMap<Symbol, Vec<T>>,
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = Symbol> {
    let differs = move |name: &Symbol| {
        let [before, after] =
            [old, Some(new)].map(|lists| lists.and_then(|it| it.get(name)).into_iter().flatten().map(&key));
        !before.eq(after)
    };
    old.into_iter()
        .flat_map(|old| old.keys().filter(|name| !new.contains_key(name)))
        .chain(new.keys())
        .copied()
        .filter(differs)
}
