//! Instance attributes: what is declared for them, and what is assigned to them anywhere.

use super::{Arguments, Eval, Query};
use crate::flow::ScopeId;
use crate::python::classes::ClassId;
use crate::python::context::{ContextId, Others};
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, Source, State, Value};
use crate::source::FileId;

/// An attribute that is assigned in more places than this is unknown besides.
const MOST_STORES: usize = 32;
/// Assignments through other objects than `self` are followed only for names that have at most this many.
const MOST_FOREIGN_STORES: usize = 8;

impl Eval<'_> {
    pub(super) fn field(&mut self, instance: Instance, name: Symbol) -> Value {
        let general = Instance { state: State::Any, ..instance };
        match instance.state {
            State::Parameter(slot) => {
                self.project.rooted(&self.ask(Query::Field(general, name)), Source::Parameter(slot))
            }
            State::Holds(_) if !self.project.class(instance.class).is_record => self.ask(Query::Field(general, name)),
            _ => self.ask(Query::Field(instance, name)),
        }
    }

    pub(super) fn compute_field(&mut self, instance: Instance, name: Symbol) -> Value {
        let project = self.project;
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let stores = self.field_stores(instance, name);
        let order = project.class(instance.class).order.iter();
        let subclasses = if instance.exact { &[] } else { project.descendants(instance.class) };
        let in_body = |class: &ClassId| {
            let scope = project.class_scope(*class);
            Some((scope, project.scope(scope).code.bindings.get(&name)?.annotation?))
        };
        let declarations = stores.iter().filter(|(_, store)| store.effect == StoreEffect::Declare);
        let declarations = declarations.map(|(file, store)| (ScopeId { file: *file, index: store.scope }, store.value));
        let mut annotations: Vec<_> = order.filter_map(in_body).take(1).chain(declarations).collect();
        if annotations.is_empty() {
            annotations.extend(subclasses.iter().filter_map(in_body).take(MOST_STORES));
        }
        if annotations.is_empty() {
            return self.assigned(instance, name, &stores);
        }
        let mut declared = Value::default();
        for (scope, annotation) in annotations {
            declared.extend(self.declared(scope, annotation));
        }
        self.refined(&declared, |this| this.assigned(instance, name, &stores))
    }

    /// The stores that may reach this attribute of this instance.
    fn field_stores(&mut self, instance: Instance, name: Symbol) -> Vec<(FileId, Store)> {
        let project = self.project;
        let order = &project.class(instance.class).order;
        let subclasses = if instance.exact { &[] } else { project.descendants(instance.class) };
        let homes = order.iter().chain(subclasses).map(|class| project.class_scope(*class).file);
        let is_foreign = |store: &Store| matches!(store.target, StoreTarget::Attribute(_));
        let has_foreign = |file: &FileId| {
            project.module(*file).index.stores.get(&name).is_some_and(|stores| stores.iter().any(is_foreign))
        };
        let elsewhere = project.files_storing(name).take_while(|_| !project.is_modelled(instance.class));
        let mut stores =
            self.stores_named(name, homes.chain(elsewhere.filter(has_foreign).take(MOST_FOREIGN_STORES + 1)));
        let is_related =
            |class: ClassId| order.contains(&class) || (!instance.exact && project.is_subclass(class, instance.class));
        let foreign = stores.iter().filter(|(_, store)| is_foreign(store)).count();
        stores.retain(|(file, store)| match store.target {
            StoreTarget::OwnAttribute(index) => is_related(project.class_id(ScopeId { file: *file, index })),
            StoreTarget::Attribute(object) if foreign <= MOST_FOREIGN_STORES => {
                let context = project.uniform_context(ScopeId { file: *file, index: store.scope }, Others::Declared);
                self.value(context, object).iter().any(|atom| match atom {
                    Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } => is_related(*class),
                    _ => false,
                })
            }
            _ => false,
        });
        stores
    }

    fn assigned(&mut self, instance: Instance, name: Symbol, stores: &[(FileId, Store)]) -> Value {
        let project = self.project;
        let mut initialisers = Vec::new();
        if let State::Made(context) = instance.state {
            self.initialisers(context, &mut initialisers);
        }
        let mut value = self.record_field(instance, name);
        let assignments = stores.iter().filter(|(_, store)| store.effect == StoreEffect::Assign);
        for (count, (file, store)) in assignments.enumerate().take(MOST_STORES + 1) {
            let scope = ScopeId { file: *file, index: store.scope };
            value.extend(match initialisers.iter().find(|it| project.context(**it).scope == scope) {
                _ if count == MOST_STORES => Atom::UNKNOWN.into(),
                Some(context) => self.value(*context, store.value),
                None => self.stored_value(*file, *store),
            });
        }
        if value.iter().any(|atom| self.is_mutable(*atom)) { self.fed(value, stores) } else { value }
    }

    /// `context`, and those of the base classes' `__init__` that it calls.
    fn initialisers(&mut self, context: ContextId, found: &mut Vec<ContextId>) {
        let scope = self.project.context(context).scope;
        if found.iter().any(|it| self.project.context(*it).scope == scope) {
            return;
        }
        found.push(context);
        let code = self.code(scope);
        for call in &code.initialisers {
            let Expr::Call { callee, arguments, .. } = code.expr(*call) else { continue };
            let callee = self.value(context, *callee);
            for target in self.targets(&callee, &Arguments::written(context, arguments)) {
                if let super::Target::Function { function, arguments, .. } = target {
                    let inner = self.context_for_value(0, function, &arguments, u64::MAX);
                    self.initialisers(inner, found);
                }
            }
        }
    }

    /// The fields of a dataclass or named tuple, in the order of its constructor's parameters.
    pub(in crate::python) fn record_fields(&self, class: ClassId) -> Vec<Symbol> {
        let project = self.project;
        let mut fields = Vec::new();
        for record in project.class(class).order.iter().rev().filter(|it| project.class(**it).is_record) {
            for field in &project.scope(project.class_scope(*record)).code.fields {
                if !fields.contains(field) {
                    fields.push(*field);
                }
            }
        }
        fields
    }

    fn record_field(&mut self, instance: Instance, name: Symbol) -> Value {
        let Some(position) = self.record_fields(instance.class).iter().position(|field| *field == name) else {
            return Value::default();
        };
        match instance.state {
            State::Holds(fields) => self.project.items(fields).nth(position).cloned().unwrap_or_default(),
            _ => Atom::GIVEN.into(),
        }
    }
}
