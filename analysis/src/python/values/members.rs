//! What a class has under a name, with its overrides, and what that becomes when it is read through an object.

use smallvec::SmallVec;

use super::query::Query;
use super::{Access, Arguments, Atom, ClassId, Eval, Instance, Source, State, Value, Wrapper};
use crate::python::index::{BodyShape, Symbol};

impl Eval<'_> {
    /// Binds what the class of `receiver` has under `name`, or that class itself if it is one. Each override gets the
    /// receiver as an instance of its own class. Says whether there is any.
    pub(super) fn bind_members(&mut self, receiver: Atom, name: Symbol, access: &mut Access) -> bool {
        match receiver {
            Atom::Class { class, exact } => self.bind_in(class, exact, receiver, false, name, access),
            _ => self
                .db
                .class_of(receiver)
                .is_some_and(|it| self.bind_in(it.class, it.exact, receiver, true, name, access)),
        }
    }

    fn bind_in(
        &mut self,
        class: ClassId,
        exact: bool,
        receiver: Atom,
        is_instance: bool,
        name: Symbol,
        access: &mut Access,
    ) -> bool {
        let db = self.db;
        let is_open = !exact && !db.is_modelled(class);
        let mut classes: SmallVec<[ClassId; 4]> = SmallVec::from_slice(&[class]);
        let most = if is_open { db.most_overrides(class) } else { 0 };
        classes.extend(is_open.then(|| db.overriders(class, name).take(most + 1)).into_iter().flatten());
        if classes.len() > most + 1 {
            classes.truncate(1);
            access.value.add(Atom::UNKNOWN);
        }
        let (mut is_abstract, mut has_any) = (false, false);
        for subclass in classes {
            let receiver = if subclass == class { receiver } else { as_class(receiver, subclass) };
            for member in self.member(subclass, name) {
                if is_open && self.is_placeholder(member, db.class(subclass).is_protocol) {
                    is_abstract = true;
                } else if !self.is_field_marker(member) {
                    has_any = true;
                    self.bind(member, receiver, is_instance, access);
                }
            }
        }
        // A placeholder stands for its overrides. A protocol, or one with none in sight, stands for unknown code.
        if is_abstract && (!has_any || db.class(class).is_protocol) {
            self.bind(Atom::ANY, receiver, is_instance, access);
        }
        access.value.extend(is_abstract.then_some(Atom::Unseen));
        has_any || is_abstract
    }

    /// What a class-level `member` becomes when it is read through `receiver`, an instance or else the class.
    pub(super) fn bind(&mut self, member: Atom, receiver: Atom, is_instance: bool, access: &mut Access) {
        let db = self.db;
        let method = |function, receiver: Atom| Atom::Method { function, receiver: db.store(receiver.into()) };
        let class = || {
            let class = db.class_of(receiver).filter(|_| is_instance);
            class.map_or(receiver, |it| Atom::Class { class: it.class, exact: it.exact })
        };
        match member {
            Atom::Wrapped(Wrapper::Static, function) => access.value.extend(db.stored(function).clone()),
            Atom::Wrapped(Wrapper::Class, function) => access.value.add(method(function, class())),
            Atom::Function(it) => access.value.add(match &*db.scope(db.context(it).scope).name {
                "__new__" => member,
                "__init_subclass__" | "__class_getitem__" => method(db.stored_function(it), class()),
                _ if is_instance => method(db.stored_function(it), receiver),
                _ => member,
            }),
            Atom::Wrapped(Wrapper::ContextManager, _) | Atom::Intrinsic(_) | Atom::Initialiser(_) if is_instance => {
                access.value.add(method(db.store(member.into()), receiver));
            }
            Atom::Property([getter, ..]) if is_instance => {
                access.calls.push((method(getter, receiver).into(), Arguments::default()));
            }
            _ if self.is_descriptor(member) => {
                let getter = self.overloads(&member.into(), symbol!("__get__"));
                let instance = if is_instance { receiver } else { Atom::NONE };
                access.calls.push((getter, Arguments::of([instance.into(), class().into()])));
            }
            _ => match receiver {
                Atom::Instance(Instance { state: State::Parameter(slot), .. }) => {
                    access.value.extend(db.rooted(&member.into(), Source::Parameter(slot)));
                }
                _ => access.value.add(member),
            },
        }
    }

    /// `name: Mapped[str]`, where a model says that a metaclass makes a descriptor of such an annotation.
    pub(super) fn bind_declared(
        &mut self,
        declared: &Value,
        receiver: Atom,
        is_instance: bool,
        access: &mut Access,
    ) -> bool {
        let is_made = |atom: &&Atom| {
            matches!(atom, Atom::Instance(it @ Instance { state: State::Holds(_), .. })
                if self.db.has_source(**atom) && self.db.owner(it.class, symbol!("__made_by_annotation__")).is_some())
        };
        let descriptor = declared.iter().find(is_made).copied();
        descriptor.map(|it| self.bind(it, receiver, is_instance, access)).is_some()
    }

    pub(super) fn is_descriptor(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(it) if self.db.owner(it.class, symbol!("__get__")).is_some())
    }

    /// The bound special methods of `object`'s classes. Opaque values and classes without one add nothing.
    pub(crate) fn overloads(&mut self, object: &Value, name: Symbol) -> Value {
        let (db, mut access) = (self.db, Access::default());
        for atom in object.iter().copied().filter(|atom| !matches!(atom, Atom::Suspended(_) | Atom::Lazy(..))) {
            let Some(Instance { class, exact, .. }) = db.class_of(atom) else { continue };
            let has_override = || !exact && !db.is_modelled(class) && db.overriders(class, name).next().is_some();
            if db.owner(class, name).is_none() && !has_override() && !self.writes_initialiser(class, name) {
                continue;
            }
            if self.starved() {
                return Atom::UNKNOWN.into();
            }
            self.bind_in(class, exact, atom, true, name, &mut access);
        }
        self.accessed(access).into_iter().filter(|atom| !atom.is_inert()).collect()
    }

    pub(crate) fn first_method(&mut self, atom: Atom, names: &[Symbol]) -> Value {
        names.iter().map(|name| self.overloads(&atom.into(), *name)).find(|it| !it.is_empty()).unwrap_or_default()
    }

    /// What a class, or the first of its ancestors that does, binds under a name.
    pub(crate) fn member(&mut self, class: ClassId, name: Symbol) -> Value {
        let db = self.db;
        let owner = db.owner(class, name);
        let is_earlier = |it: &&ClassId| name == symbol!("__init__") && owner.is_none_or(|owner| owner.0 != **it);
        let mut earlier = db.class(class).order.iter().take_while(is_earlier);
        if let Some(record) = earlier.find(|it| self.writes_initialiser(**it, name)) {
            return Atom::Initialiser(*record).into();
        }
        let Some((owner, body)) = owner else { return self.inherited_from_object(class, name) };
        let is_hidden = db.class(class).before_unknown.as_ref().is_some_and(|before| !before.contains(&owner));
        self.ask(Query::Binding(body, name)).with((is_hidden && !db.is_model(body)).then_some(Atom::UNKNOWN))
    }

    fn is_placeholder(&mut self, member: Atom, in_protocol: bool) -> bool {
        match member {
            Atom::Function(function) => match self.db.signature(self.db.context(function).scope).body {
                BodyShape::Abstract => true,
                BodyShape::Empty => in_protocol,
                BodyShape::Ordinary => false,
            },
            Atom::Wrapped(_, inner) | Atom::Property([inner, ..]) => {
                self.db.stored(inner).iter().all(|it| self.is_placeholder(*it, in_protocol))
            }
            _ => false,
        }
    }

    pub(super) fn inherited_from_object(&mut self, class: ClassId, name: Symbol) -> Value {
        let object = self.db.builtins().object;
        match self.db.defines(object, name) {
            true if self.db.class(class).has_unknown_base() && name != symbol!("__new__") => Atom::UNKNOWN.into(),
            true => self.ask(Query::Binding(self.db.class(object).scope, name)),
            false => Value::default(),
        }
    }
}

/// An instance or a class, taken to be of one of its subclasses.
pub(super) fn as_class(atom: Atom, class: ClassId) -> Atom {
    match atom {
        Atom::Instance(instance) => Atom::Instance(Instance { class, ..instance }),
        Atom::Class { exact, .. } => Atom::Class { class, exact },
        other => other,
    }
}
