//! Abstract values: what an expression can be, as a small set of atoms.

use smallvec::SmallVec;

use super::Project;
use super::classes::ClassId;
use super::context::ContextId;
use super::imports::ModuleId;
use super::intrinsic::Intrinsic;
use super::ir::{ArgumentKind, ExprId};

/// A value with more atoms than this keeps the first ones, and is unknown besides.
const MOST_ATOMS: usize = 64;
/// How deep values may hold each other. This is what keeps the number of contexts finite.
const DEEPEST_NESTING: u8 = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ValueId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ListId(u32);

/// A parameter of some function.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub(super) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// Using it runs code that is not known. If `shallow`, other atoms say what using it gives.
    Opaque {
        source: Source,
        shallow: bool,
    },
    /// `None`, or anything else that a well-typed program does nothing with.
    Inert,
    Module(ModuleId),
    /// Unless `exact`, it may be a subclass.
    Class {
        class: ClassId,
        exact: bool,
    },
    Instance(Instance),
    Tuple(ListId),
    Function(ContextId),
    /// A callable with its first argument.
    Method {
        function: ValueId,
        receiver: ValueId,
    },
    Partial {
        function: ValueId,
        arguments: ListId,
    },
    Wrapped(Wrapper, ValueId),
    Property {
        getter: ValueId,
        setter: ValueId,
    },
    /// A generator or coroutine that has not run.
    Suspended(ContextId),
    /// A generator expression that has not run.
    Lazy(ContextId, ExprId),
    /// What calling a `@contextmanager` function gives.
    Manager(ContextId),
    Super {
        after: ClassId,
        receiver: ValueId,
    },
    Intrinsic(Intrinsic),
    /// A generic class with the instances of its arguments: `list[int]`.
    Applied(ClassId, ListId),
    /// Any other type expression, with its instances.
    Type(ValueId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Unknown,
    /// Supplied from outside, by whoever made the object that holds it.
    Given,
    /// Supplied by each caller.
    Parameter(Slot),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub(super) class: ClassId,
    pub(super) exact: bool,
    pub(super) state: State,
}

/// What is known about an instance beyond its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum State {
    Any,
    /// A number or string that is written out in the source.
    Constant,
    /// It was reached from this parameter.
    Parameter(Slot),
    /// Its `__init__` ran in this context.
    Made(ContextId),
    /// A container's elements (and values), or a record's fields.
    Holds(ListId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Wrapper {
    Static,
    Class,
    ContextManager,
}

impl Atom {
    pub(super) const UNKNOWN: Atom = Atom::Opaque { source: Source::Unknown, shallow: false };
    pub(super) const GIVEN: Atom = Atom::Opaque { source: Source::Given, shallow: false };

    pub(super) fn exact(class: ClassId) -> Atom {
        Atom::Instance(Instance { class, exact: true, state: State::Any })
    }

    pub(super) fn constant(class: ClassId) -> Atom {
        Atom::Instance(Instance { class, exact: true, state: State::Constant })
    }

    /// Only models care whether a value is a constant.
    pub(super) fn variable(self) -> Atom {
        match self {
            Atom::Instance(Instance { class, state: State::Constant, .. }) => Atom::exact(class),
            other => other,
        }
    }

    pub(super) fn open(class: ClassId) -> Atom {
        Atom::Instance(Instance { class, exact: false, state: State::Any })
    }

    pub(super) fn is_opaque(&self) -> bool {
        matches!(self, Atom::Opaque { .. })
    }

    /// What using an opaque value gives.
    pub(super) fn derived(self) -> Option<Atom> {
        matches!(self, Atom::Opaque { shallow: false, .. }).then_some(self)
    }
}

/// Atoms stay in the order in which they were found. That order follows the text, while their numbers do not.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Value(SmallVec<[Atom; 2]>);

impl Value {
    pub(super) fn add(&mut self, atom: Atom) {
        let atom = if self.0.len() < MOST_ATOMS || self.0.contains(&atom) { atom } else { Atom::UNKNOWN };
        if !self.0.contains(&atom) {
            self.0.push(atom);
        }
    }

    pub(super) fn with(mut self, atoms: impl IntoIterator<Item = Atom>) -> Value {
        self.extend(atoms);
        self
    }

    /// Nothing found means nothing known, never that nothing is there.
    pub(super) fn or_unknown(self) -> Value {
        if self.is_empty() { Atom::UNKNOWN.into() } else { self }
    }

    pub(super) fn is_inert(&self) -> bool {
        self.iter().all(|atom| *atom == Atom::Inert)
    }
}

impl std::ops::Deref for Value {
    type Target = [Atom];

    fn deref(&self) -> &[Atom] {
        &self.0
    }
}

impl From<Atom> for Value {
    fn from(atom: Atom) -> Value {
        Value(smallvec::smallvec![atom])
    }
}

impl Extend<Atom> for Value {
    fn extend<T: IntoIterator<Item = Atom>>(&mut self, atoms: T) {
        atoms.into_iter().for_each(|atom| self.add(atom));
    }
}

impl FromIterator<Atom> for Value {
    fn from_iter<T: IntoIterator<Item = Atom>>(atoms: T) -> Value {
        Value::default().with(atoms)
    }
}

impl IntoIterator for Value {
    type Item = Atom;
    type IntoIter = smallvec::IntoIter<[Atom; 2]>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Values by position; a partial application's may also be by keyword.
pub(super) type List = Box<[(ArgumentKind, ValueId)]>;

impl Project {
    /// Joins the instances of one class. If there still are too many classes, the rest become unknown.
    pub(super) fn tidy(&self, value: Value) -> Value {
        if value.len() < 2 {
            return value;
        }
        let (mut atoms, mut instances) = (SmallVec::<[Atom; 8]>::new(), 0);
        for atom in value {
            if let Some((place, joined)) =
                atoms.iter().enumerate().find_map(|(at, it)| Some((at, self.join(*it, atom)?)))
            {
                atoms[place] = joined;
                continue;
            }
            instances += usize::from(self.has_source(atom));
            atoms.push(if instances > self.bounds.instances && self.has_source(atom) { Atom::UNKNOWN } else { atom });
        }
        atoms.into_iter().collect()
    }

    fn join(&self, one: Atom, other: Atom) -> Option<Atom> {
        let pairwise = |one, other| {
            let both =
                self.items(one).zip(self.items(other)).map(|(one, other)| one.clone().with(other.iter().copied()));
            (self.entries(one).len() == self.entries(other).len()).then(|| self.list(both))
        };
        match (one, other) {
            (Atom::Tuple(one), Atom::Tuple(other)) => pairwise(one, other).map(Atom::Tuple),
            (Atom::Instance(one), Atom::Instance(other)) if one.class == other.class => {
                let state = match (one.state, other.state) {
                    (State::Holds(one), State::Holds(other)) => pairwise(one, other).map_or(State::Any, State::Holds),
                    (State::Parameter(_), State::Parameter(_)) if one.state != other.state => return None,
                    _ if one.state == other.state => one.state,
                    _ => State::Any,
                };
                Some(Atom::Instance(Instance { class: one.class, exact: one.exact && other.exact, state }))
            }
            _ => None,
        }
    }

    pub(super) fn store(&self, value: Value) -> ValueId {
        let value = self.tidy(value);
        let is_deep = |atom: &Atom| self.nesting(*atom) >= DEEPEST_NESTING;
        let flatten = |atom: Atom| if is_deep(&atom) { self.flatten(atom) } else { atom };
        let value = if value.iter().any(is_deep) { value.into_iter().map(flatten).collect() } else { value };
        ValueId(
            self.tables.values.intern_with(value, |it| it.iter().map(|atom| self.nesting(*atom)).max().unwrap_or(0)),
        )
    }

    pub(super) fn stored(&self, value: ValueId) -> &Value {
        self.tables.values.get(value.0)
    }

    pub(super) fn value_nesting(&self, value: ValueId) -> u8 {
        *self.tables.values.extra(value.0)
    }

    pub(super) fn list(&self, values: impl IntoIterator<Item = Value>) -> ListId {
        self.keyed_list(values.into_iter().map(|value| (ArgumentKind::Positional, value)))
    }

    pub(super) fn keyed_list(&self, values: impl IntoIterator<Item = (ArgumentKind, Value)>) -> ListId {
        let list = values.into_iter().map(|(kind, value)| (kind, self.store(value))).collect();
        let nesting = |list: &List| list.iter().map(|(_, value)| self.value_nesting(*value)).max().unwrap_or(0);
        ListId(self.tables.lists.intern_with(list, nesting))
    }

    pub(super) fn entries(&self, list: ListId) -> &[(ArgumentKind, ValueId)] {
        self.tables.lists.get(list.0)
    }

    pub(super) fn items(&self, list: ListId) -> impl ExactSizeIterator<Item = &Value> {
        self.entries(list).iter().map(|(_, value)| self.stored(*value))
    }

    pub(super) fn container(&self, class: ClassId, held: impl IntoIterator<Item = Value>) -> Atom {
        Atom::Instance(Instance { class, exact: true, state: State::Holds(self.list(held)) })
    }

    fn nesting(&self, atom: Atom) -> u8 {
        let (value, list) = (|id| self.value_nesting(id), |id: ListId| *self.tables.lists.extra(id.0));
        match atom {
            Atom::Instance(Instance { state: State::Holds(id), .. }) | Atom::Tuple(id) | Atom::Applied(_, id) => {
                1 + list(id)
            }
            Atom::Instance(Instance { state: State::Made(id), .. })
            | Atom::Function(id)
            | Atom::Suspended(id)
            | Atom::Lazy(id, _)
            | Atom::Manager(id) => self.context_nesting(id),
            Atom::Method { function: one, receiver: other } | Atom::Property { getter: one, setter: other } => {
                1 + value(one).max(value(other))
            }
            Atom::Partial { function, arguments } => 1 + value(function).max(list(arguments)),
            Atom::Wrapped(_, id) | Atom::Super { receiver: id, .. } | Atom::Type(id) => 1 + value(id),
            _ => 0,
        }
    }

    /// The atom without what it holds.
    fn flatten(&self, atom: Atom) -> Atom {
        match atom {
            Atom::Instance(instance) => Atom::Instance(Instance { state: State::Any, ..instance }),
            Atom::Tuple(_) => Atom::exact(self.builtins().tuple),
            Atom::Applied(class, _) => Atom::Class { class, exact: true },
            Atom::Function(context) => Atom::Function(self.function_context(self.context(context).scope)),
            _ => Atom::UNKNOWN,
        }
    }

    /// Applies `change` to each atom, and to each that containers hold.
    pub(super) fn map_deep(&self, value: &Value, change: &impl Fn(Atom) -> Atom) -> Value {
        let inside = |list| {
            let mapped: SmallVec<[Value; 2]> = self.items(list).map(|item| self.map_deep(item, change)).collect();
            if mapped.iter().eq(self.items(list)) { list } else { self.list(mapped) }
        };
        let each = value.iter().map(|atom| match *atom {
            Atom::Tuple(list) => Atom::Tuple(inside(list)),
            Atom::Instance(it @ Instance { state: State::Holds(list), .. }) => {
                Atom::Instance(Instance { state: State::Holds(inside(list)), ..it })
            }
            other => change(other),
        });
        each.collect()
    }

    /// Whether `test` holds for some atom, or for one that a container holds.
    pub(super) fn any_deep(&self, value: &Value, test: &impl Fn(Atom) -> bool) -> bool {
        value.iter().any(|atom| match *atom {
            Atom::Tuple(list) | Atom::Instance(Instance { state: State::Holds(list), .. }) => {
                test(*atom) || self.items(list).any(|item| self.any_deep(item, test))
            }
            other => test(other),
        })
    }

    /// Marks what was given from outside as coming from `source`.
    pub(super) fn rooted(&self, value: &Value, source: Source) -> Value {
        self.map_deep(value, &|atom| match (atom, source) {
            (Atom::Opaque { source: Source::Given, shallow }, _) => Atom::Opaque { source, shallow },
            (Atom::Instance(it @ Instance { state: State::Any, .. }), Source::Parameter(slot))
                if self.has_source(atom) =>
            {
                Atom::Instance(Instance { state: State::Parameter(slot), ..it })
            }
            _ => atom,
        })
    }

    /// Whether this is an instance of a class whose methods are read from source.
    pub(super) fn has_source(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(instance) if !self.is_modelled(instance.class))
    }

    /// Whether a value is wholly made of modelled data, so that knowing more about it would change nothing.
    pub(super) fn is_plain(&self, value: &Value) -> bool {
        !self.any_deep(value, &|atom| match atom {
            Atom::Instance(it) => {
                !self.is_modelled(it.class) || self.is_subclass(it.class, self.builtins().base_exception)
            }
            Atom::Inert | Atom::Tuple(_) => false,
            _ => true,
        })
    }

    /// The class on which an atom's attributes and operators are looked up.
    pub(super) fn class_of(&self, atom: Atom) -> Option<Instance> {
        let builtins = self.builtins();
        let class = match atom {
            Atom::Instance(instance) => return Some(instance),
            Atom::Opaque { .. } | Atom::Inert | Atom::Super { .. } => return None,
            Atom::Class { class, .. } | Atom::Applied(class, _) => {
                self.class(class).metaclass.unwrap_or(builtins.type_)
            }
            Atom::Type(_) => builtins.type_,
            Atom::Module(_) => builtins.module,
            Atom::Tuple(_) => builtins.tuple,
            Atom::Suspended(_) | Atom::Lazy(..) => builtins.generator,
            Atom::Property { .. } => builtins.property,
            _ => builtins.function,
        };
        Some(Instance { class, exact: true, state: State::Any })
    }
}
