//! Variables of other scopes, imports, and the built-in names.

use rustc_hash::FxHashSet;

use super::{Eval, Query};
use crate::flow::ScopeId;
use crate::python::context::{ContextId, Others};
use crate::python::imports::ModuleId;
use crate::python::incremental::Dependency;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Value};
use crate::source::FileId;

impl Eval<'_> {
    /// A name that no definition in its own scope reaches.
    pub(in crate::python) fn free(&mut self, context: ContextId, name: Symbol) -> Value {
        let project = self.project;
        let scope = project.context(context).scope;
        let mut candidate = Some(context);
        while let Some(owner) = candidate {
            let (owner_scope, outer) = (project.context(owner).scope, project.context(owner).outer);
            if project.scope(owner_scope).is_function() && self.code(owner_scope).bindings.contains_key(&name) {
                return self.binding(owner, name);
            }
            candidate = outer;
        }
        let top = ScopeId { index: 0, ..scope };
        let binds = |file: FileId| project.module(file).scopes[0].code.bindings.contains_key(&name);
        match project.model_of(scope.file).filter(|model| binds(*model)) {
            Some(model) => self.ask(Query::Binding(ScopeId { file: model, index: 0 }, name)),
            // The top level sees its own bindings only as they reach it: `open = wrap(open)`.
            None if binds(scope.file) && (scope != top || !self.is_ambient(top, name)) => {
                self.ask(Query::Binding(top, name)).or_unknown()
            }
            None if project.scope(top).code.star_imports.is_empty() => self.builtin(name),
            None => self.ask(Query::Ambient(top, name)),
        }
    }

    fn is_ambient(&self, top: ScopeId, name: Symbol) -> bool {
        let builtins = self.project.builtins().scope;
        top != builtins && self.project.scope(builtins).code.bindings.contains_key(&name)
    }

    fn builtin(&mut self, name: Symbol) -> Value {
        let builtins = self.project.builtins().scope;
        match self.project.scope(builtins).code.bindings.contains_key(&name) {
            true => self.ask(Query::Binding(builtins, name)),
            false => Atom::UNKNOWN.into(),
        }
    }

    pub(super) fn compute_ambient(&mut self, top: ScopeId, name: Symbol) -> Value {
        let starred = self.starred(top.file, name, &mut Vec::new());
        starred.unwrap_or_else(|| self.builtin(name))
    }

    /// What the last star import that has `name` gives.
    fn starred(&mut self, file: FileId, name: Symbol, seen: &mut Vec<FileId>) -> Option<Value> {
        let project = self.project;
        seen.push(file);
        let paths = project.module(file).scopes[0].code.star_imports.iter().rev();
        for module in paths.filter_map(|path| project.import(file, path)) {
            for source in project.module_files(module).into_iter().flatten() {
                let code = &project.module(source).scopes[0].code;
                // `__all__` may be longer than its literal part, so it only keeps a name from hiding a built-in one.
                let is_listed = code.exports.as_ref().is_none_or(|exports| exports.contains(&name));
                if seen.contains(&source) || (!is_listed && self.is_ambient(ScopeId { file, index: 0 }, name)) {
                    continue;
                }
                if code.bindings.contains_key(&name) {
                    return Some(self.ask(Query::Binding(ScopeId { file: source, index: 0 }, name)));
                }
                if let Some(found) = self.starred(source, name, seen) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// A variable of the context's scope, with all that other scopes assign to it or put into it.
    pub(super) fn binding(&mut self, context: ContextId, name: Symbol) -> Value {
        let project = self.project;
        let scope = project.context(context).scope;
        let Some(binding) = self.code(scope).bindings.get(&name) else { return Value::default() };
        let inferred = |this: &mut Self| {
            let mut value = this.union(context, binding.value);
            if binding.shared && !this.starved() {
                let assigned =
                    this.outer_stores(scope, name).into_iter().filter(|it| it.1.effect == StoreEffect::Assign);
                assigned.for_each(|(file, store)| value.extend(this.stored_value(file, store)));
            }
            if !value.iter().any(|atom| this.is_mutable(*atom)) || this.starved() {
                return value;
            }
            let value = this.fed_locally(context, name, value);
            let stores = this.outer_stores(scope, name);
            this.fed(value, &stores)
        };
        let Some(annotation) = binding.annotation else { return inferred(self) };
        let declared = self.declared(scope, annotation);
        self.refined(&declared, inferred)
    }

    /// The stores into a variable from inner scopes and, for a module's or class's, from other files.
    fn outer_stores(&mut self, scope: ScopeId, name: Symbol) -> Vec<(FileId, Store)> {
        let project = self.project;
        let kind = project.scope(scope).kind;
        let subclasses = if kind == ScopeKind::Class { project.descendants(project.class_id(scope)) } else { &[] };
        let homes = [scope.file].into_iter().chain(subclasses.iter().map(|it| project.class_scope(*it).file));
        let elsewhere =
            project.files_storing(name).take_while(|_| !project.scope(scope).is_function() && !project.is_model(scope));
        let mut stores = self.stores_named(name, homes.chain(elsewhere));
        stores.retain(|(file, store)| {
            let place = ScopeId { file: *file, index: store.scope };
            match (store.target, kind) {
                (StoreTarget::Outer, ScopeKind::Module) if *file == scope.file => true,
                (StoreTarget::Outer, ScopeKind::Module) => {
                    store.effect != StoreEffect::Assign && project.module(*file).imports(name)
                }
                (StoreTarget::Outer, ScopeKind::Function | ScopeKind::Lambda) => {
                    std::iter::successors(Some(place), |it| project.parent(*it)).any(|it| it == scope)
                }
                (StoreTarget::OwnAttribute(index), ScopeKind::Class) => {
                    project.is_subclass(project.class_id(ScopeId { index, ..place }), project.class_id(scope))
                }
                (StoreTarget::Attribute(_), ScopeKind::Module | ScopeKind::Class) => {
                    store.effect != StoreEffect::Assign
                }
                _ => false,
            }
        });
        stores
    }

    /// The stores under a name in `files`, which may repeat.
    pub(super) fn stores_named(&mut self, name: Symbol, files: impl Iterator<Item = FileId>) -> Vec<(FileId, Store)> {
        self.depend(Dependency::Name(name));
        let (mut stores, mut seen) = (Vec::new(), FxHashSet::default());
        for file in files {
            let found = self.project.module(file).index.stores.get(&name).filter(|_| seen.insert(file));
            stores.extend(found.into_iter().flatten().map(|store| (file, *store)));
        }
        stores
    }

    pub(super) fn stored_value(&mut self, file: FileId, store: Store) -> Value {
        self.value(self.project.uniform_context(ScopeId { file, index: store.scope }, Others::Callers), store.value)
    }

    pub(super) fn imported(&mut self, file: FileId, import: &Import) -> Value {
        let project = self.project;
        let module = match &import.takes {
            ImportTakes::TopPackage => {
                project.top_module(Some(file), import.path.dotted.split('.').next().unwrap_or(""))
            }
            _ => project.import(file, &import.path),
        };
        match (module, &import.takes) {
            (None, _) => Atom::UNKNOWN.into(),
            (Some(module), ImportTakes::Member(name)) => {
                // In a package's `__init__`, `from . import name` means the submodule, not the binding that it makes.
                let name = Symbol::of(name);
                let inside =
                    project.module_files(module).contains(&Some(file)).then(|| project.submodule(module, name));
                inside.flatten().map_or_else(|| self.export(module, name), |inner| Atom::Module(inner).into())
            }
            (Some(module), _) => Atom::Module(module).into(),
        }
    }

    pub(in crate::python) fn export(&mut self, module: ModuleId, name: Symbol) -> Value {
        self.ask(Query::Export(module, name)).or_unknown()
    }

    pub(super) fn compute_export(&mut self, module: ModuleId, name: Symbol) -> Value {
        let project = self.project;
        for file in project.module_files(module).into_iter().flatten() {
            if project.module(file).scopes[0].code.bindings.contains_key(&name) {
                let value = self.ask(Query::Binding(ScopeId { file, index: 0 }, name));
                // A variable that starts as `None` is there to be set from outside.
                return if value.is_inert() { Atom::UNKNOWN.into() } else { value };
            }
            if let Some(found) =
                self.starred(file, name, &mut Vec::new()).filter(|found| !found.iter().all(Atom::is_opaque))
            {
                return found;
            }
        }
        match project.submodule(module, name) {
            Some(inner) => Atom::Module(inner).into(),
            None if self.starved() => Atom::UNKNOWN.into(),
            None => self.member(project.builtins().module, true, name),
        }
    }
}
