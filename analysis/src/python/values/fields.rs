//! Instance attributes: what is declared for them, and what is assigned to them anywhere in sight.
//!
//! Each assignment is evaluated with `self` as the instance at hand, so in
//!
//! ```python
//! def __init__(self, func): self.real = func
//! def __set_name__(self, owner, name): self.func = self.real
//! ```
//!
//! every instance has its own `func`, and no other's.

use super::query::Query;
use super::{Arguments, Atom, ClassId, ContextId, Eval, Instance, OpenParameters, Source, State, Target, Value};
use crate::flow::ScopeId;
use crate::python::bounds::SITES;
use crate::python::dependencies::Input;
use crate::python::index::*;

#[derive(Default)]
pub(super) struct Field {
    pub(super) value: Value,
    /// Something in sight assigns it.
    pub(super) is_assigned: bool,
    /// Its own class does, and not only some user of the object.
    pub(super) is_own: bool,
    /// It is assigned whenever an instance is made.
    pub(super) is_surely_assigned: bool,
    /// Nothing in sight assigns it once the instance is made.
    pub(super) is_stable: bool,
}

impl Eval<'_> {
    pub(super) fn field(&mut self, instance: Instance, name: Symbol) -> Field {
        let state = match instance.state {
            State::Parameter(_) | State::Unique(_) => State::Any,
            State::Holds(_) if self.db.is_modelled(instance.class) => State::Any,
            other => other,
        };
        let answer = self.answer_to(Query::Field(Instance { state, ..instance }, name));
        let value = match instance.state {
            State::Parameter(slot) => self.db.rooted(&answer.value, Source::Parameter(slot)),
            _ => answer.value,
        };
        let [is_assigned, is_surely_assigned, is_stable, is_own] = [1, 2, 4, 8].map(|bit| answer.flags & bit != 0);
        Field { value, is_assigned, is_own, is_surely_assigned, is_stable }
    }

    pub(super) fn compute_field(&mut self, instance: Instance, name: Symbol) -> Value {
        let db = self.db;
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let subclasses = if instance.exact { &[] } else { db.descendants(instance.class) };
        let (stores, has_others) = self.field_stores(instance, subclasses, name);
        self.answer.flags = self.field_flags(instance, name, &stores, has_others);
        let in_body = |body: ScopeId| {
            db.depend(body.file, Input::Members(name));
            db.scope(body).code.bindings.get(&name)?.annotation?;
            Some((body, db.code(body).bindings.get(&name)?.annotation?))
        };
        let declarations = stores.iter().filter(|(_, store)| store.effect == StoreEffect::Declare);
        let mut annotations: Vec<_> =
            db.lineage(instance.class).filter_map(|(_, body)| in_body(body)).take(1).collect();
        annotations.extend(declarations.map(|(place, store)| (*place, store.value)));
        if annotations.is_empty() {
            annotations.extend(subclasses.iter().filter_map(|it| in_body(db.class(*it).scope)).take(SITES));
        }
        // What a model declares is all there is to know.
        let is_contract = annotations.first().is_some_and(|(scope, _)| db.is_model(*scope));
        annotations.truncate(if is_contract { 1 } else { SITES });
        let mut declared = Value::default();
        for &(scope, annotation) in &annotations {
            declared.extend(self.declared(scope, annotation));
        }
        let is_switch = matches!(instance.state, State::Made(_) | State::Fields(_)) && db.is_plain(&declared);
        match annotations.is_empty() {
            true => self.assigned(instance, name, &stores),
            false if is_contract => declared,
            false if is_switch => {
                Some(self.assigned(instance, name, &stores)).filter(Value::is_sure).unwrap_or(declared)
            }
            false => self.refined(&declared, |this| this.assigned(instance, name, &stores)),
        }
    }

    fn field_flags(&mut self, instance: Instance, name: Symbol, stores: &[(ScopeId, Store)], has_others: bool) -> u64 {
        let db = self.db;
        let is_in = |place: ScopeId, method: &str| *db.scope(place).name == *method;
        let is_inherited = |store: &Store, place: ScopeId| match store.target {
            StoreTarget::OwnAttribute(index) => db.is_subclass(instance.class, db.class_id(ScopeId { index, ..place })),
            _ => false,
        };
        let assignments = || stores.iter().filter(|(_, store)| store.effect == StoreEffect::Assign);
        let is_own = assignments().any(|(_, store)| matches!(store.target, StoreTarget::OwnAttribute(_)))
            || self.record_fields(instance.class).contains(&name);
        let is_assigned = is_own || assignments().next().is_some();
        let is_sure = assignments().any(|(place, store)| {
            is_inherited(store, *place)
                && (is_in(*place, "__set_name__") || (store.is_sure && is_in(*place, "__init__")))
        });
        // The project may assign to a library's object, which the library cannot see. Only what it was made with holds.
        let is_argument = |(place, store): &(ScopeId, Store)| {
            db.is_project(*place) || matches!(db.code(*place).definition(store.value), Expr::Parameter(_))
        };
        let is_stable = instance.exact
            && !has_others
            && (!is_assigned || matches!(instance.state, State::Made(_) | State::Fields(_)))
            && assignments().all(|it| is_inherited(&it.1, it.0) && is_in(it.0, "__init__") && is_argument(it))
            && self.field_stores(instance, &[], Index::ANY_NAME).0.is_empty();
        u64::from(is_assigned) | u64::from(is_sure) << 1 | u64::from(is_stable) << 2 | u64::from(is_own) << 3
    }

    /// The stores that may reach this attribute of this instance, and whether there are others of that name.
    fn field_stores(
        &mut self,
        instance: Instance,
        subclasses: &[ClassId],
        name: Symbol,
    ) -> (Vec<(ScopeId, Store)>, bool) {
        let db = self.db;
        let class = db.class(instance.class);
        let homes = class.order.iter().chain(subclasses).map(|class| db.class(*class).scope.file);
        let elsewhere =
            (db.is_project(class.scope) && name != Index::ANY_NAME).then(|| db.files_storing(name).take(SITES));
        let mut stores = self.stores_named(name, homes.chain(elsewhere.into_iter().flatten()));
        // An object that is altered where it is made does not remember its arguments, so this one is another.
        let is_unaltered = matches!(instance.state, State::Made(_) | State::Fields(_));
        stores.retain(|(_, store)| !(is_unaltered && matches!(store.target, StoreTarget::Fresh(_))));
        let is_related =
            |other: ClassId| class.order.contains(&other) || (!instance.exact && db.is_subclass(other, instance.class));
        let foreign = stores
            .iter()
            .filter(|(_, store)| !matches!(store.target, StoreTarget::OwnAttribute(_) | StoreTarget::Outer));
        let foreign = foreign.count();
        stores.retain(|&(place, store)| match store.target {
            StoreTarget::OwnAttribute(index) => is_related(db.class_id(ScopeId { index, ..place })),
            StoreTarget::Attribute(object) | StoreTarget::Fresh(object)
                if foreign <= SITES / 4 && name != Index::ANY_NAME =>
            {
                self.value(db.uniform_context(place, OpenParameters::Declared), object).iter().any(|atom| match atom {
                    Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } => is_related(*class),
                    _ => false,
                })
            }
            _ => false,
        });
        (stores, foreign > 0)
    }

    fn assigned(&mut self, instance: Instance, name: Symbol, stores: &[(ScopeId, Store)]) -> Value {
        let db = self.db;
        let (receiver, mut initialisers) = (db.store(Atom::Instance(instance).into()), Vec::new());
        if let State::Made(context) = instance.state {
            self.initialisers(db.with_receiver(context, receiver), &mut initialisers);
        }
        let mut value = self.record_field(instance, name);
        let assignments = stores.iter().filter(|(_, store)| store.effect == StoreEffect::Assign);
        for (count, &(place, store)) in assignments.enumerate().take(SITES + 1) {
            let is_made_here = instance.state != State::Any && *db.scope(place).name == *"__init__";
            let general =
                db.uniform_context(place, if is_made_here { OpenParameters::Declared } else { OpenParameters::Passed });
            let context = match (initialisers.iter().find(|it| db.context(**it).scope == place), store.target) {
                (Some(context), _) => *context,
                (None, StoreTarget::OwnAttribute(index))
                    if db.signature(place).receiver == Receiver::Instance
                        && db.is_subclass(instance.class, db.class_id(ScopeId { index, ..place })) =>
                {
                    db.with_receiver(general, receiver)
                }
                _ => general,
            };
            value.extend(if count == SITES { Atom::UNKNOWN.into() } else { self.value(context, store.value) });
        }
        self.fed(value, stores)
    }

    /// `context`, and those of the base classes' `__init__` that it calls.
    fn initialisers(&mut self, context: ContextId, found: &mut Vec<ContextId>) {
        let db = self.db;
        let scope = db.context(context).scope;
        if found.iter().any(|it| db.context(*it).scope == scope) {
            return;
        }
        found.push(context);
        let code = db.code(scope);
        for call in &code.initialisers {
            let Expr::Call { callee, arguments, .. } = code.expr(*call) else { continue };
            let callee = self.value(context, *callee);
            for target in self.targets(&callee, &Arguments::written(context, arguments)) {
                if let Target::Function { function, arguments, .. } = target {
                    let inner = self.context_for_value(0, function, &arguments, u64::MAX);
                    self.initialisers(inner, found);
                }
            }
        }
    }
}
