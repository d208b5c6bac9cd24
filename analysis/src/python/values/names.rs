//! Variables of other scopes, imports, and the built-in names.

use super::query::Query;
use super::{Arguments, Atom, Constant, ContextId, Eval, Instance, OpenParameters, State, Value};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::*;
use crate::python::modules::{Global, ModuleId};
use crate::source::FileId;

impl Eval<'_> {
    /// A name that no definition in its own scope reaches.
    pub(crate) fn free(&mut self, context: ContextId, name: Symbol) -> Value {
        let db = self.db;
        let scope = db.context(context).scope;
        for owner in std::iter::successors(Some(context), |it| db.context(*it).outer) {
            let owner_scope = db.context(owner).scope;
            if db.scope(owner_scope).is_function() && db.code(owner_scope).bindings.contains_key(&name) {
                return self.binding(owner, name);
            }
        }
        // The top level sees its own bindings only as they reach it: `open = wrap(open)`.
        if scope.index == 0 && scope != db.builtins_scope() && db.is_builtin(name) {
            return db.ambient(scope.file, name).map(|top| self.ask(Query::Binding(top, name))).unwrap_or_default();
        }
        self.ask(Query::Global(scope.file, name))
    }

    pub(super) fn compute_global(&mut self, file: FileId, name: Symbol) -> Value {
        self.db.global(file, name).map(|top| self.ask(Query::Binding(top, name))).unwrap_or_default().or_unknown()
    }

    /// A variable of the context's scope, with all that other scopes assign to it or put into it.
    pub(super) fn binding(&mut self, context: ContextId, name: Symbol) -> Value {
        let db = self.db;
        let scope = db.context(context).scope;
        let code = db.code(scope);
        let Some(binding) = code.bindings.get(&name) else { return Value::default() };
        let Some(annotation) = binding.annotation else { return self.inferred_binding(context, name, binding) };
        // `timeout: int = Setting()` is a descriptor, whatever it gives.
        if db.scope(scope).kind == ScopeKind::Class
            && binding.value.is_some_and(|it| matches!(code.expr(it), Expr::Call { .. }))
        {
            let inferred = self.inferred_binding(context, name, binding);
            if inferred.iter().any(|it| self.is_descriptor(*it) || self.is_field_marker(*it)) {
                return inferred;
            }
        }
        let declared = self.declared(scope, annotation);
        self.refined(&declared, |this| this.inferred_binding(context, name, binding))
    }

    fn inferred_binding(&mut self, context: ContextId, name: Symbol, binding: &Binding) -> Value {
        let db = self.db;
        let scope = db.context(context).scope;
        let (kind, mut value) = (db.scope(scope).kind, self.union(context, binding.value));
        let is_mutable = value.iter().any(|atom| self.is_mutable(*atom));
        // A variable that starts as `None` is there to be set from outside.
        let is_placeholder = kind == ScopeKind::Module && db.is_project(scope) && value.is_inert();
        if (binding.shared || is_mutable || is_placeholder) && !self.starved() {
            let stores = self.outer_stores(scope, name, is_mutable || is_placeholder);
            for (place, store) in stores.iter().filter(|it| it.1.effect == StoreEffect::Assign).take(bounds::SITES) {
                value.extend(self.stored_value(*place, *store));
            }
            value = self.fed_locally(context, name, value);
            value = self.fed(value, &stores);
        }
        if db.scope(scope).is_function() {
            return value;
        }
        match (&value[..], binding.value.map(|it| db.code(scope).definition(it))) {
            _ if binding.shared => value.with([Atom::Unseen]),
            (
                &[Atom::Instance(it @ Instance { exact: true, state: State::Any, .. })],
                Some(Expr::Call { arguments, .. }),
            ) if arguments.is_empty()
                && !db.has_source_for(it.class, symbol!("__init__"))
                && !db.class(it.class).is_container =>
            {
                Atom::Instance(Instance { state: State::Unique(name.and(Symbol::number(scope.file.0)).short()), ..it })
                    .into()
            }
            // A switch is there to be thrown, however it is spelt. A class's is judged where it is read.
            ([Atom::Constant(Constant::Int(_) | Constant::Str(_))], _) if binding.is_capital => value,
            _ if kind == ScopeKind::Module
                && !db.is_model(scope)
                && value.iter().any(|it| matches!(it, Atom::Constant(_))) =>
            {
                value.with([Atom::Unseen])
            }
            _ => value,
        }
    }

    /// The stores into a variable from inner scopes and, for a module's or class's, from the project's other files.
    fn outer_stores(&mut self, scope: ScopeId, name: Symbol, looks_far: bool) -> Vec<(ScopeId, Store)> {
        let db = self.db;
        let kind = db.scope(scope).kind;
        let subclasses = if kind == ScopeKind::Class { db.descendants(db.class_id(scope)) } else { &[] };
        let homes = [scope.file].into_iter().chain(subclasses.iter().map(|it| db.class(*it).scope.file));
        let elsewhere =
            (looks_far && db.is_project(scope) && !db.scope(scope).is_function()).then(|| db.files_storing(name));
        let mut stores = self.stores_named(name, homes.chain(elsewhere.into_iter().flatten()));
        stores.retain(|&(place, store)| match (store.target, kind) {
            (StoreTarget::Outer, ScopeKind::Module) if place.file == scope.file => true,
            (StoreTarget::Outer, ScopeKind::Module) => {
                let code = db.code(ScopeId { index: 0, ..place });
                let value = code.bindings.get(&name).and_then(|it| it.value);
                store.effect != StoreEffect::Assign && value.is_some_and(|it| matches!(code.expr(it), Expr::Import(_)))
            }
            (StoreTarget::Outer, ScopeKind::Function | ScopeKind::Lambda) => {
                std::iter::successors(Some(place), |it| db.parent(*it)).any(|it| it == scope)
            }
            (StoreTarget::OwnAttribute(index), ScopeKind::Class) => {
                store.effect != StoreEffect::Assign
                    && db.is_subclass(db.class_id(ScopeId { index, ..place }), db.class_id(scope))
            }
            (StoreTarget::Attribute(object), ScopeKind::Module) => {
                let is_it =
                    |atom: &Atom| matches!(atom, Atom::Module(it) if db.module_files(*it).contains(&Some(scope.file)));
                self.value(db.uniform_context(place, OpenParameters::Declared), object).iter().any(is_it)
            }
            (StoreTarget::Attribute(_), ScopeKind::Class) => store.effect != StoreEffect::Assign,
            _ => false,
        });
        stores
    }

    /// The stores under a name in `files`, which may repeat.
    pub(super) fn stores_named(&self, name: Symbol, files: impl Iterator<Item = FileId>) -> Vec<(ScopeId, Store)> {
        let (mut stores, mut seen) = (Vec::new(), Vec::new());
        for file in files {
            let mut found = self.db.stores_in(file, name).peekable();
            if found.peek().is_some() && !seen.contains(&file) {
                seen.push(file);
                stores.extend(found);
            }
        }
        stores
    }

    pub(super) fn stored_value(&mut self, place: ScopeId, store: Store) -> Value {
        self.value(self.db.uniform_context(place, OpenParameters::Passed), store.value)
    }

    pub(super) fn import_value(&mut self, file: FileId, import: &Import) -> Value {
        match self.db.imported(file, import) {
            Some((module, Some(name))) => self.attribute(&Atom::Module(module).into(), name),
            Some((module, None)) => Atom::Module(module).into(),
            None => Atom::UNKNOWN.into(),
        }
    }

    /// Empty if the module has no such name.
    pub(super) fn export(&mut self, module: ModuleId, name: Symbol) -> Value {
        self.ask(Query::Export(module, name))
    }

    pub(super) fn compute_export(&mut self, module: ModuleId, name: Symbol) -> Value {
        let db = self.db;
        let value = match db.export(module, name) {
            Some(Global::Binding(top)) => self.ask(Query::Binding(top, name)).or_unknown(),
            Some(Global::Module(inner)) => Atom::Module(inner).into(),
            None if db.defines(db.builtins().module, name) => self.member(db.builtins().module, name),
            None => Value::default(),
        };
        // What the source makes in a way that is not followed, its stub may declare.
        let stub = (value[..] == [Atom::UNKNOWN]).then(|| db.stub_of(module)).flatten();
        let declared = stub.map(|file| self.ask(Query::Binding(ScopeId { file, index: 0 }, name)));
        declared.filter(|it| !it.is_empty()).unwrap_or(value)
    }

    /// The call that reading a name which a module lacks makes.
    pub(super) fn module_fallback(&mut self, module: ModuleId, name: Symbol) -> Option<(Value, Arguments)> {
        let hook = Some(self.export(module, symbol!("__getattr__"))).filter(|hook| !hook.is_empty())?;
        Some((hook, Arguments::of([self.name_value(name)])))
    }
}
