//! Attribute lookup: resolution order, overrides, descriptors, `super()` and `__getattr__`.

use super::{Arguments, Eval, Query};
use crate::python::classes::ClassId;
use crate::python::context::Others;
use crate::python::ir::BodyShape;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, Source, State, Value, Wrapper};

/// An attribute read: the values that are simply there, and the calls that compute the others.
#[derive(Default)]
pub(in crate::python) struct Access {
    pub(in crate::python) value: Value,
    pub(in crate::python) calls: Vec<(Value, Arguments)>,
}

impl Eval<'_> {
    pub(in crate::python) fn attribute(&mut self, object: &Value, name: Symbol) -> Value {
        let Access { mut value, calls } = self.access(object, name, true);
        for (callee, arguments) in calls {
            let context = self.project.uniform_context(self.project.builtins().scope, Others::Declared);
            value.extend(self.call_value(context, &callee, &arguments));
        }
        value
    }

    /// Without `fields`, only the calls are complete.
    pub(in crate::python) fn access(&mut self, object: &Value, name: Symbol, fields: bool) -> Access {
        let project = self.project;
        let mut access = Access::default();
        for atom in object.iter().copied() {
            match atom {
                Atom::Opaque { .. } => access.value.add(atom),
                Atom::Inert => {}
                Atom::Module(module) if fields => access.value.extend(self.export(module, name)),
                Atom::Module(_) => {}
                Atom::Class { class, .. } if self.starved() => {
                    access.value.extend(self.ask(Query::Binding(project.class_scope(class), name)).or_unknown());
                }
                _ if self.starved() => access.value.add(Atom::UNKNOWN),
                Atom::Class { class, exact } => self.class_access(class, exact, name, &mut access),
                Atom::Applied(class, _) => self.class_access(class, true, name, &mut access),
                Atom::Super { after, receiver } => {
                    self.super_access(after, project.stored(receiver), name, &mut access)
                }
                _ => self.instance_access(atom, name, fields, &mut access),
            }
        }
        access
    }

    fn instance_access(&mut self, atom: Atom, name: Symbol, fields: bool, access: &mut Access) {
        let project = self.project;
        let Some(instance) = project.class_of(atom) else { return };
        if name == symbol!("__class__") {
            return access.value.add(Atom::Class { class: instance.class, exact: instance.exact });
        }
        let members = self.member(instance.class, instance.exact, name);
        let calls = access.calls.len();
        self.bind_members(&members, atom, access);
        if !project.has_source(atom) && !members.is_empty() {
            return;
        }
        let fallback =
            if members.is_empty() { self.overloads(&atom.into(), symbol!("__getattr__")) } else { Value::default() };
        if access.calls.len() > calls || (!fields && fallback.is_empty()) {
            return;
        }
        let field = self.field(instance, name);
        if field.is_empty() && !fallback.is_empty() {
            access.calls.push((fallback, Arguments::of([Atom::exact(project.builtins().str).into()])));
        } else if field.is_inert() && members.is_inert() {
            // Nothing in sight gives it a value, so something out of sight does.
            let source =
                if let State::Parameter(slot) = instance.state { Source::Parameter(slot) } else { Source::Unknown };
            let is_hook = !(field.is_empty() && members.is_empty());
            let is_known_empty = is_hook && matches!(instance.state, State::Made(_) | State::Holds(_));
            let unseen = Atom::Opaque { source: if is_hook { source } else { Source::Unknown }, shallow: false };
            access.value.add(if is_known_empty { Atom::Inert } else { unseen });
        } else {
            access.value.extend(field);
        }
    }

    fn class_access(&mut self, class: ClassId, exact: bool, name: Symbol, access: &mut Access) {
        let project = self.project;
        let atom = Atom::Class { class, exact };
        let members = self.member(class, exact, name);
        let is_enum = project.owner(class, symbol!("__members_are_instances__")).is_some();
        if is_enum
            && project.owner(class, name).is_some_and(|it| !project.is_modelled(it))
            && project.is_plain(&members)
        {
            return access.value.add(Atom::exact(class));
        }
        self.bind_members(&members, atom, access);
        if members.is_inert() {
            let declared = self.field(Instance { class, exact, state: State::Any }, name);
            if declared.is_inert() {
                return self.instance_access(atom, name, true, access);
            }
            access.value.extend(declared);
        }
    }

    fn super_access(&mut self, after: ClassId, receivers: &Value, name: Symbol, access: &mut Access) {
        let project = self.project;
        for receiver in receivers.iter().copied() {
            let (Atom::Instance(Instance { class, exact, .. }) | Atom::Class { class, exact }) = receiver else {
                access.value.add(Atom::UNKNOWN);
                continue;
            };
            let class = if project.class(class).order.contains(&after) { class } else { after };
            // In a subclass with several bases, the next class may be one that `after` does not derive from.
            let subclasses = if exact { &[] } else { project.descendants(class) };
            let mut owners = Vec::new();
            for class in [class].iter().chain(subclasses.iter().take(self.project.bounds.overrides)) {
                let mut rest = project.class(*class).order.iter().skip_while(|it| **it != after).skip(1);
                owners.extend(rest.find(|it| project.defines(**it, name)).filter(|it| !owners.contains(it)));
            }
            let mut members = Value::default();
            for owner in owners {
                members.extend(self.ask(Query::Binding(project.class_scope(*owner), name)));
            }
            if members.is_empty() {
                members = self.inherited_from_object(class, name).or_unknown();
            }
            self.bind_members(&members, receiver, access);
        }
    }

    /// What class-level `members` become when they are read through `receiver`, an instance or the class.
    fn bind_members(&mut self, members: &Value, receiver: Atom, access: &mut Access) {
        let project = self.project;
        let method = |function, receiver: Atom| Atom::Method { function, receiver: project.store(receiver.into()) };
        let through_class = matches!(receiver, Atom::Class { .. });
        for member in members.iter().copied() {
            // A metaclass's methods take a class as their instance.
            let is_bound = !through_class || self.is_metaclass_member(member, receiver);
            match member {
                Atom::Wrapped(Wrapper::Static, function) => access.value.extend(project.stored(function).clone()),
                Atom::Wrapped(Wrapper::Class, function) => {
                    let class = project.class_of(receiver).filter(|_| !through_class);
                    access.value.add(method(
                        function,
                        class.map_or(receiver, |it| Atom::Class { class: it.class, exact: it.exact }),
                    ));
                }
                Atom::Function(it) if *project.scope(project.context(it).scope).name == *"__new__" => {
                    access.value.add(member)
                }
                Atom::Function(_) | Atom::Wrapped(Wrapper::ContextManager, _) | Atom::Intrinsic(_) if is_bound => {
                    access.value.add(method(project.store(member.into()), receiver));
                }
                Atom::Property { getter, .. } if is_bound => {
                    access.calls.push((method(getter, receiver).into(), Arguments::default()));
                }
                Atom::Instance(it) if project.owner(it.class, symbol!("__get__")).is_some() => {
                    let getter = self.overloads(&member.into(), symbol!("__get__"));
                    let instance = if through_class { Atom::Inert } else { receiver };
                    let class = project.class_of(receiver).filter(|_| !through_class);
                    let class = class.map_or(receiver, |it| Atom::Class { class: it.class, exact: it.exact });
                    access.calls.push((getter, Arguments::of([instance.into(), class.into()])));
                }
                _ => match receiver {
                    Atom::Instance(Instance { state: State::Parameter(slot), .. }) => {
                        access.value.extend(project.rooted(&member.into(), Source::Parameter(slot)));
                    }
                    _ => access.value.add(member),
                },
            }
        }
    }

    fn is_metaclass_member(&self, member: Atom, class: Atom) -> bool {
        let project = self.project;
        let function = match member {
            Atom::Property { getter, .. } => project.stored(getter).first().copied(),
            other => Some(other),
        };
        let (Some(Atom::Function(function)), Some(metaclass)) = (function, project.class_of(class)) else {
            return false;
        };
        let owner = project.parent(project.context(function).scope);
        project.class(metaclass.class).order.iter().any(|it| Some(project.class_scope(*it)) == owner)
    }

    /// The bound special methods of `object`'s classes. Opaque values and classes without one add nothing.
    pub(in crate::python) fn overloads(&mut self, object: &Value, name: Symbol) -> Value {
        let mut access = Access::default();
        for atom in object.iter().copied().filter(|atom| !matches!(atom, Atom::Opaque { .. } | Atom::Inert)) {
            if self.starved() {
                return Atom::UNKNOWN.into();
            }
            if matches!(atom, Atom::Suspended(_) | Atom::Lazy(..)) {
                continue;
            }
            let Some(instance) = self.project.class_of(atom) else { continue };
            if (instance.exact || self.project.overriders(instance.class, name).is_empty())
                && self.project.owner(instance.class, name).is_none()
            {
                continue;
            }
            let members = self.member(instance.class, instance.exact, name);
            self.bind_members(&members, atom, &mut access);
        }
        access.value.into_iter().filter(|atom| *atom != Atom::Inert).collect()
    }

    /// The calls that assigning `value` to an attribute makes.
    pub(in crate::python) fn setters(&mut self, object: &Value, name: Symbol) -> Vec<(Value, Arguments)> {
        let project = self.project;
        let mut calls = Vec::new();
        for atom in object.iter().copied().filter(|atom| project.has_source(*atom)) {
            let Atom::Instance(instance) = atom else { continue };
            calls.push((
                self.overloads(&atom.into(), symbol!("__setattr__")),
                Arguments::of([Atom::exact(project.builtins().str).into()]),
            ));
            for member in self.member(instance.class, instance.exact, name) {
                calls.push(match member {
                    Atom::Property { setter, .. } => (project.stored(setter).clone(), Arguments::of([atom.into()])),
                    Atom::Instance(_) => {
                        (self.overloads(&member.into(), symbol!("__set__")), Arguments::of([atom.into()]))
                    }
                    _ => continue,
                });
            }
        }
        calls.retain(|(callee, _)| !callee.is_inert());
        calls
    }

    pub(in crate::python) fn member(&mut self, class: ClassId, exact: bool, name: Symbol) -> Value {
        self.ask(Query::Member(class, exact || self.project.is_modelled(class), name))
    }

    pub(super) fn compute_member(&mut self, class: ClassId, exact: bool, name: Symbol) -> Value {
        let project = self.project;
        let mut owners: Vec<_> = project.owner(class, name).into_iter().collect();
        let mut members = if owners.is_empty() { self.inherited_from_object(class, name) } else { Value::default() };
        match if exact { &[] } else { project.overriders(class, name) } {
            many if many.len() > self.project.bounds.overrides => members.add(Atom::UNKNOWN),
            few => {
                // A base that a subclass mixes in counts only where it comes first.
                let is_used = |owner: &&ClassId| {
                    project.is_subclass(**owner, class)
                        || project.descendants(class).iter().any(|it| project.owner(*it, name) == Some(**owner))
                };
                owners.extend(few.iter().filter(is_used));
            }
        }
        let mut is_abstract = false;
        for owner in owners {
            for member in self.ask(Query::Binding(project.class_scope(owner), name)) {
                match !exact && self.is_placeholder(member, project.class(owner).is_protocol) {
                    true => is_abstract = true,
                    false => members.add(member),
                }
            }
        }
        // A placeholder stands for its overrides. A protocol, or one with none in sight, stands for unknown code.
        if is_abstract && (members.is_empty() || project.class(class).is_protocol) {
            members.add(Atom::GIVEN);
        }
        members
    }

    fn is_placeholder(&mut self, member: Atom, in_protocol: bool) -> bool {
        match member {
            Atom::Function(function) => match self.signature(self.project.context(function).scope).body {
                BodyShape::Abstract => true,
                BodyShape::Empty => in_protocol,
                BodyShape::Ordinary => false,
            },
            Atom::Wrapped(_, inner) | Atom::Property { getter: inner, .. } => {
                self.project.stored(inner).iter().all(|it| self.is_placeholder(*it, in_protocol))
            }
            _ => false,
        }
    }

    fn inherited_from_object(&mut self, class: ClassId, name: Symbol) -> Value {
        let object = self.project.builtins().object;
        match self.project.defines(object, name) {
            true if self.project.class(class).has_unknown_base && name != symbol!("__new__") => Atom::UNKNOWN.into(),
            true => self.ask(Query::Binding(self.project.class_scope(object), name)),
            false => Value::default(),
        }
    }
}
