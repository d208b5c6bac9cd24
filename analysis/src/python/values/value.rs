//! Abstract values: what an expression can be, as a small set of atoms.

use smallvec::SmallVec;

use super::{ClassId, ContextId};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::{ArgumentKind, ExprId, Intrinsic};
use crate::python::modules::ModuleId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(pub(super) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ListId(pub(super) u32);

/// A parameter of some function.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot(pub(crate) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// Using it runs code that is not known. If `shallow`, other atoms say what using it gives.
    Opaque {
        source: Source,
        shallow: bool,
    },
    /// Something that was stored out of sight, and is taken to behave as the other atoms do. With it, a value decides
    /// no condition and proves no warning. Alone, it is unknown.
    Unseen,
    Constant(Constant),
    Module(ModuleId),
    /// Unless `exact`, it may be a subclass.
    Class {
        class: ClassId,
        exact: bool,
    },
    Instance(Instance),
    Tuple(ListId),
    /// A `**kwargs` all of whose keys are known.
    Keywords(ListId),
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
    /// The getter, the setter and the deleter.
    Property([ValueId; 3]),
    /// The `__init__` that `dataclass` writes for this class.
    Initialiser(ClassId),
    /// A generator or coroutine that has not run.
    Suspended(ContextId),
    /// A generator expression that has not run.
    Lazy(ContextId, ExprId),
    /// What calling a `@contextmanager` function gives.
    Manager(ContextId),
    Super {
        /// The class body in which `super()` stands.
        after: ScopeId,
        receiver: ValueId,
    },
    Intrinsic(Intrinsic),
    /// A generic class with the instances of its arguments: `list[int]`.
    Applied(ClassId, ListId),
    /// Any other type expression, with its instances.
    Type(ValueId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    None,
    Ellipsis,
    Bool(bool),
    Int(i32),
    Str(TextId),
    /// Some string, bytes or number other than zero that is written out in the source.
    Of(ClassId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TextId(pub(super) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Unknown,
    /// Anything that a declaration allows. Whoever made the object that holds it supplies it.
    Declared,
    /// Supplied by each caller.
    Parameter(Slot),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Instance {
    pub(crate) class: ClassId,
    /// It was made as this very class. Otherwise an annotation says so, or it may be of a subclass.
    pub(crate) exact: bool,
    pub(crate) state: State,
}

/// What is known about an instance beyond its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum State {
    /// Any instance: its attributes may be whatever some call of the class passes.
    Any,
    /// One instance, of whose arguments nothing is known. What other calls of the class pass says nothing of it.
    Bare,
    /// A sentinel or a member of an enumeration, which `is` tells from all others.
    Unique(u32),
    /// It was reached from this parameter.
    Parameter(Slot),
    /// Its `__init__` ran in this context.
    Made(ContextId),
    /// A container's elements, or its keys and values.
    Holds(ListId),
    /// A record's fields.
    Fields(ListId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Wrapper {
    Static,
    Class,
    ContextManager,
}

impl Atom {
    pub(crate) const UNKNOWN: Atom = Atom::Opaque { source: Source::Unknown, shallow: false };
    pub(crate) const ANY: Atom = Atom::Opaque { source: Source::Declared, shallow: false };

    pub(crate) fn exact(class: ClassId) -> Atom {
        Atom::Instance(Instance { class, exact: true, state: State::Any })
    }

    pub(crate) const NONE: Atom = Atom::Constant(Constant::None);

    /// Whether a well-typed program does nothing with it.
    pub(crate) fn is_inert(&self) -> bool {
        matches!(self, Atom::Unseen | Atom::Constant(Constant::None | Constant::Ellipsis))
    }

    /// Whether it is just what it says, so that a test on it can be decided.
    pub(crate) fn is_sure(&self) -> bool {
        match self {
            Atom::Opaque { .. } | Atom::Unseen | Atom::Type(_) => false,
            Atom::Instance(Instance { exact, .. }) | Atom::Class { exact, .. } => *exact,
            _ => true,
        }
    }

    pub(crate) fn open(class: ClassId) -> Atom {
        Atom::Instance(Instance { class, exact: false, state: State::Any })
    }

    pub(crate) fn is_opaque(&self) -> bool {
        matches!(self, Atom::Opaque { .. })
    }

    /// What using an opaque value gives.
    pub(crate) fn derived(self) -> Option<Atom> {
        matches!(self, Atom::Opaque { shallow: false, .. }).then_some(self)
    }
}

/// Atoms stay in the order in which they were found. That order follows the text, while their numbers do not.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Value(SmallVec<[Atom; 2]>);

/// The derived one would push the atoms one by one.
impl Clone for Value {
    #[inline]
    fn clone(&self) -> Value {
        match self[..] {
            [only] => only.into(),
            [first, second] => Value(SmallVec::from_buf([first, second])),
            _ => Value(SmallVec::from_slice(self)),
        }
    }
}

impl Value {
    pub(crate) fn add(&mut self, atom: Atom) {
        if self.holds(atom) {
            return;
        }
        match self.0.len() < bounds::ATOMS {
            true => self.0.push(atom),
            false => self.0.extend((!self.0.contains(&Atom::UNKNOWN)).then_some(Atom::UNKNOWN)),
        }
    }

    /// Most atoms differ in their kind or their class, which is quicker told than all the rest.
    #[inline]
    fn holds(&self, atom: Atom) -> bool {
        match atom {
            Atom::Instance(one) => self.iter().any(|it| matches!(it, Atom::Instance(other) if *other == one)),
            _ => self.iter().any(|it| std::mem::discriminant(it) == std::mem::discriminant(&atom) && *it == atom),
        }
    }

    /// The value with `change` applied to each atom. Mostly that changes none.
    pub(crate) fn mapped(&self, mut change: impl FnMut(Atom) -> Atom) -> Value {
        for (at, &atom) in self.iter().enumerate() {
            let changed = change(atom);
            if changed != atom {
                let rest = self[at + 1..].iter().map(|&atom| change(atom));
                return Value(SmallVec::from_slice(&self[..at])).with([changed]).with(rest);
            }
        }
        self.clone()
    }

    /// Like [`extend`](Extend::extend), but the atoms of a value are known to differ from each other.
    pub(crate) fn merge(&mut self, other: Value) {
        if self.is_empty() { *self = other } else { self.extend(other) }
    }

    pub(crate) fn joined(mut self, other: Value) -> Value {
        self.merge(other);
        self
    }

    pub(crate) fn with(mut self, atoms: impl IntoIterator<Item = Atom>) -> Value {
        self.extend(atoms);
        self
    }

    /// Nothing found means nothing known, never that nothing is there.
    pub(crate) fn or_unknown(self) -> Value {
        if self.is_empty() { Atom::UNKNOWN.into() } else { self }
    }

    pub(crate) fn is_inert(&self) -> bool {
        self.iter().all(Atom::is_inert)
    }

    pub(crate) fn is_sure(&self) -> bool {
        !self.is_empty() && self.iter().all(Atom::is_sure)
    }

    /// The atoms that an operation applies to. If only something out of sight can have given any, that is unknown.
    pub(crate) fn operands(&self) -> Value {
        match self.is_inert() && (self.is_empty() || self.contains(&Atom::Unseen)) {
            true => Atom::UNKNOWN.into(),
            false => Value(self.iter().copied().filter(|atom| !atom.is_inert()).collect()),
        }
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
        Value(SmallVec::from_buf_and_len([atom; 2], 1))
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
pub(crate) type List = Box<[(ArgumentKind, ValueId)]>;
