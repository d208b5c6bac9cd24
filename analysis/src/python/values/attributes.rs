//! Attribute lookup: on instances, classes and modules, through `super()` and `__getattr__`.

use smallvec::SmallVec;

use super::fields::Field;
use super::members::as_class;
use super::query::Query;
use super::{Arguments, Atom, ClassId, Constant, ContextId, Eval, Instance, Source, State, Value};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::{SiteId, Symbol};

/// An attribute read: the values that are simply there, and the calls that compute the others.
#[derive(Default)]
pub(crate) struct Access {
    pub(crate) value: Value,
    pub(crate) calls: Vec<(Value, Arguments)>,
    /// A metaclass or a base that was not read may have put anything there, a property too.
    pub(crate) is_unknown: bool,
    /// The class has a `__getattr__`, to which an `AttributeError` from the other calls would go.
    pub(crate) fallback: Option<(Value, Arguments)>,
}

/// Where the text of an attribute's name is.
#[derive(Clone, Copy)]
pub(super) enum Spelling<'p> {
    At(ContextId, SiteId),
    Text(&'p str),
}

impl Eval<'_> {
    pub(crate) fn attribute(&mut self, object: &Value, name: Symbol) -> Value {
        let access = self.access(object, name, true);
        self.accessed(access)
    }

    pub(super) fn accessed(&mut self, Access { mut value, calls, .. }: Access) -> Value {
        for (callee, arguments) in calls {
            value.merge(self.call_value(self.db.outermost_context(), &callee, &arguments));
        }
        value
    }

    /// Notes how the attribute at a site is spelt.
    pub(crate) fn spell(&mut self, context: ContextId, site: SiteId) {
        self.spelling = Some(Spelling::At(context, site));
    }

    /// An attribute's name as the string that a hook gets.
    pub(super) fn name_value(&self, name: Symbol) -> Value {
        let db = self.db;
        let text = self.spelling.and_then(|spelling| match spelling {
            Spelling::Text(text) => Some(text),
            Spelling::At(context, site) => {
                let scope = db.context(context).scope;
                let anchor = db.scope(scope).sites.get(site as usize)?.anchor;
                db.module(scope.file).text.get(std::ops::Range::<usize>::from(anchor))
            }
        });
        text.filter(|text| Symbol::of(text) == name).map_or(Atom::open(db.builtins().str), |it| db.string(it)).into()
    }

    /// The same for `__getattr__`. A class that keeps its state in `__dict__` would get a context for each private name.
    fn public_name_value(&self, name: Symbol) -> Value {
        match self.name_value(name)[..] {
            [Atom::Constant(Constant::Str(text))] if self.db.text(text).starts_with('_') => {
                Atom::open(self.db.builtins().str).into()
            }
            ref spelt => spelt.iter().copied().collect(),
        }
    }

    /// Without `fields`, only the calls are complete.
    pub(crate) fn access(&mut self, object: &Value, name: Symbol, fields: bool) -> Access {
        let db = self.db;
        let (mut access, spelling) = (Access::default(), self.spelling);
        for atom in object.iter().copied() {
            self.spelling = spelling;
            match atom {
                Atom::Opaque { .. } | Atom::Unseen => access.value.add(atom),
                _ if atom.is_inert() => {}
                Atom::Module(module) => match self.export(module, name) {
                    value if !value.is_empty() => access.value.merge(value),
                    _ if self.starved() => access.value.add(Atom::UNKNOWN),
                    _ => match self.module_fallback(module, name) {
                        Some(call) => access.calls.push(call),
                        None => access.value.add(Atom::UNKNOWN),
                    },
                },
                Atom::Class { class, .. } if self.starved() => {
                    let bound = db.owner(class, name).map(|(_, body)| self.ask(Query::Binding(body, name)));
                    access.value.extend(bound.unwrap_or_default().or_unknown());
                }
                _ if self.starved() => access.value.add(Atom::UNKNOWN),
                Atom::Class { class, exact } => self.class_access(class, exact, name, &mut access),
                Atom::Applied(class, _) => self.class_access(class, true, name, &mut access),
                Atom::Super { after, receiver } => self.super_access(after, db.stored(receiver), name, &mut access),
                _ => self.instance_access(atom, name, fields, &mut access),
            }
        }
        access
    }

    fn instance_access(&mut self, atom: Atom, name: Symbol, fields: bool, access: &mut Access) {
        let db = self.db;
        let Some(instance) = db.class_of(atom) else { return };
        if name == symbol!("__class__") {
            return access.value.add(Atom::Class { class: instance.class, exact: instance.exact });
        }
        let (mut found, spelling) = (Access::default(), self.spelling);
        let has_members = self.bind_members(atom, name, &mut found);
        let class = db.class(instance.class);
        // A method is what it is, unless its own file or the class's assigns to that name.
        let is_stored = |file| db.stores_in(file, name).next().is_some();
        let is_method = || {
            !found.value.is_empty()
                && found.value.iter().all(|it| matches!(it, Atom::Method { .. }))
                && !is_stored(class.scope.file)
                && db.owner(instance.class, name).is_some_and(|(_, body)| !is_stored(body.file))
                && !db.has_source_for(instance.class, symbol!("__getattribute__"))
        };
        if has_members && (db.is_modelled(instance.class) || is_method()) {
            access.value.merge(found.value);
            return access.calls.extend(found.calls);
        }
        let mut hook = |this: &mut Self, hook| {
            let methods = this.overloads(&atom.into(), hook);
            this.spelling = spelling;
            let name =
                if hook == symbol!("__getattr__") { this.public_name_value(name) } else { this.name_value(name) };
            access.calls.extend((!methods.is_empty()).then(|| (methods.clone(), Arguments::of([name]))));
            !methods.is_empty()
        };
        if db.has_source_for(instance.class, symbol!("__getattribute__")) {
            hook(self, symbol!("__getattribute__"));
        }
        let is_open = class.has_unknown_base() || class.metaclass.is_some_and(|it| !db.is_modelled(it));
        let may_be_missing = !has_members && (is_open || db.owner(instance.class, symbol!("__getattr__")).is_some());
        let is_computed = !found.calls.is_empty() && found.value.is_inert();
        let field =
            if (fields && !is_computed) || may_be_missing { self.field(instance, name) } else { Field::default() };
        // A model's hook is for what is not declared.
        let is_declared = !field.value.is_empty() && !db.has_source_for(instance.class, symbol!("__getattr__"));
        let is_hooked = may_be_missing && !field.is_own && !is_declared && hook(self, symbol!("__getattr__"));
        if !has_members && self.bind_declared(&field.value, atom, true, access) {
            return;
        }
        access.is_unknown |= may_be_missing && !is_hooked && field.value.is_empty();
        access.calls.append(&mut found.calls);
        if !access.calls.is_empty() && db.has_source_for(instance.class, symbol!("__getattr__")) {
            let methods = self.overloads(&atom.into(), symbol!("__getattr__"));
            self.spelling = spelling;
            access.fallback = Some((methods, Arguments::of([self.public_name_value(name)])));
        }
        if is_computed || !fields {
            return access.value.merge(found.value);
        }
        // What `__init__` surely assigns hides what the class binds.
        let value = if field.is_surely_assigned { field.value } else { found.value.joined(field.value) };
        // A switch of a class of the project is as written, unless something in sight may throw it.
        let is_settled = field.is_stable && (field.is_assigned || (db.is_project(class.scope) && instance.exact));
        match instance.state {
            _ if is_hooked => access.value.extend(value),
            _ if value.is_empty() => access.value.add(Atom::UNKNOWN),
            // Nothing in sight gives it a value, so whoever made the object does.
            State::Parameter(slot) if value.is_inert() => {
                access.value.add(Atom::Opaque { source: Source::Parameter(slot), shallow: false });
            }
            _ => {
                let is_callable = |it: &Atom| matches!(it, Atom::Method { .. } | Atom::Opaque { .. });
                access.value.extend((!is_settled && !value.iter().all(is_callable)).then_some(Atom::Unseen));
                access.value.merge(value);
            }
        }
    }

    fn class_access(&mut self, class: ClassId, exact: bool, name: Symbol, access: &mut Access) {
        let db = self.db;
        let atom = Atom::Class { class, exact };
        if db.has_source_for(class, name)
            && db.owner(class, symbol!("__members_are_instances__")).is_some()
            && db.is_plain(&self.member(class, name))
        {
            return access.value.add(Atom::Instance(Instance {
                class,
                exact: true,
                state: State::Unique(name.short()),
            }));
        }
        let mut found = Access::default();
        self.bind_members(atom, name, &mut found);
        let is_placeholder = found.calls.is_empty() && found.value.is_inert();
        access.value.extend(found.value.iter().any(|it| matches!(it, Atom::Constant(_))).then_some(Atom::Unseen));
        access.value.extend(found.value.iter().copied());
        access.calls.extend(found.calls);
        if is_placeholder {
            match self.field(Instance { class, exact, state: State::Any }, name).value {
                declared if self.bind_declared(&declared, atom, false, access) => {}
                declared if !declared.is_inert() => access.value.extend(declared),
                _ if found.value.is_empty() => self.metaclass_access(atom, name, access),
                _ => {}
            }
        }
    }

    fn metaclass_access(&mut self, class: Atom, name: Symbol, access: &mut Access) {
        let (db, spelling) = (self.db, self.spelling);
        let (Some(metaclass), Atom::Class { class: id, .. }) = (db.class_of(class), class) else { return };
        let members = self.member(metaclass.class, name);
        if !members.is_empty() {
            return members.into_iter().for_each(|member| self.bind(member, class, true, access));
        }
        let (field, hook) = (self.field(metaclass, name).value, self.overloads(&class.into(), symbol!("__getattr__")));
        self.spelling = spelling;
        match field.is_empty() && !hook.is_empty() {
            true => access.calls.push((hook, Arguments::of([self.name_value(name)]))),
            false => {
                access.is_unknown |=
                    field.is_empty() && (!db.is_modelled(metaclass.class) || db.class(id).has_unknown_base());
                access.value.extend(field.or_unknown());
            }
        }
    }

    fn super_access(&mut self, after: ScopeId, receivers: &Value, name: Symbol, access: &mut Access) {
        let db = self.db;
        let home = db.class_id(after);
        for receiver in receivers.iter().copied() {
            // In a metaclass's method, the receiver is a class and yet an instance.
            let is_class = matches!(receiver, Atom::Class { class, .. } if db.is_subclass(class, home));
            let (class, exact) = match receiver {
                Atom::Instance(Instance { class, exact, .. }) | Atom::Class { class, exact } => (class, exact),
                _ => (home, true),
            };
            let class = if db.class(class).order.contains(&home) { class } else { home };
            // In a subclass with several bases, the next class may be one that `after` does not derive from.
            let subclasses = if exact { &[] } else { db.descendants(class) };
            let mut seen = SmallVec::<[_; 2]>::new();
            for &subclass in [class].iter().chain(subclasses.iter().take(bounds::OVERRIDES)) {
                let mut rest = db.lineage(subclass).skip_while(|(_, body)| *body != after).skip(1);
                let next =
                    rest.find(|&(owner, body)| db.binds_member(body, name) || self.writes_initialiser(owner, name));
                if seen.contains(&next) || (next.is_none() && subclass != class) {
                    continue;
                }
                seen.push(next);
                let members = match next {
                    Some((_, body)) if db.binds_member(body, name) => self.ask(Query::Binding(body, name)),
                    Some((owner, _)) => Atom::Initialiser(owner).into(),
                    None if db.is_subclass(class, db.builtins().type_) => {
                        self.inherited_from_object(db.builtins().type_, name)
                    }
                    None => self.inherited_from_object(class, name),
                };
                let receiver = if subclass == class { receiver } else { as_class(receiver, subclass) };
                members.or_unknown().into_iter().for_each(|member| self.bind(member, receiver, !is_class, access));
            }
        }
    }

    /// The calls that assigning an attribute makes, without their last argument; or those that deleting it makes.
    pub(crate) fn setters(&mut self, object: &Value, name: Symbol, deletes: bool) -> Vec<(Value, Arguments)> {
        let (db, mut calls, spelling) = (self.db, Vec::new(), self.spelling);
        let (hook, method) = match deletes {
            true => (symbol!("__delattr__"), symbol!("__delete__")),
            false => (symbol!("__setattr__"), symbol!("__set__")),
        };
        for atom in object.iter().copied() {
            let Some(instance) = db.class_of(atom) else { continue };
            let hook = self.overloads(&atom.into(), hook);
            self.spelling = spelling;
            calls.extend((!hook.is_empty()).then(|| (hook, Arguments::of([self.name_value(name)]))));
            let is_open = !instance.exact && !db.is_modelled(instance.class);
            let overriders = is_open.then(|| db.overriders(instance.class, name).take(bounds::OVERRIDES));
            for class in [instance.class].into_iter().chain(overriders.into_iter().flatten()) {
                let receiver = if class == instance.class { atom } else { as_class(atom, class) };
                for member in self.member(class, name) {
                    let callee = match member {
                        Atom::Property(parts) => db.stored(parts[1 + usize::from(deletes)]).clone(),
                        Atom::Instance(_) => self.overloads(&member.into(), method),
                        _ => continue,
                    };
                    calls.push((callee, Arguments::of([receiver.into()])));
                }
            }
        }
        calls.retain(|(callee, _)| !callee.is_inert());
        calls
    }
}
