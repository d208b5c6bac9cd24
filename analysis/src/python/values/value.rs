//! Abstract values: what an expression can be, as a small set of atoms.

use smallvec::SmallVec;

use super::{ClassId, ContextId, Values};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::{ArgumentKind, ExprId, Intrinsic};
use crate::python::modules::ModuleId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ListId(u32);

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
pub(crate) struct TextId(u32);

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
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Value(SmallVec<[Atom; 2]>);

impl Value {
    pub(crate) fn add(&mut self, atom: Atom) {
        let atom = if self.0.len() < bounds::ATOMS || self.0.contains(&atom) { atom } else { Atom::UNKNOWN };
        if !self.0.contains(&atom) {
            self.0.push(atom);
        }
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
            false => self.iter().copied().filter(|atom| !atom.is_inert()).collect(),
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
pub(crate) type List = Box<[(ArgumentKind, ValueId)]>;

impl Values {
    /// Joins what can be joined without mixing up objects. If there still are too many, the rest lose what they hold.
    pub(crate) fn tidy(&self, value: Value) -> Value {
        if value.len() < 2 {
            return value;
        }
        let count = |test: &dyn Fn(&Atom) -> bool| value.iter().filter(|it| test(it)).count() > bounds::INSTANCES;
        let (has_many_constants, has_many_objects) = match value.len() > bounds::INSTANCES {
            true => (count(&|it| matches!(it, Atom::Constant(_))), count(&|it| self.has_source(*it))),
            false => (false, false),
        };
        let (mut atoms, mut instances) = (SmallVec::<[Atom; 8]>::new(), 0);
        for atom in value {
            let atom = if has_many_constants { self.some_constant(atom) } else { atom };
            let join = |(at, it): (usize, &Atom)| Some((at, self.join(*it, atom, has_many_objects)?));
            if let Some((place, joined)) = atoms.iter().enumerate().find_map(join) {
                atoms[place] = joined;
                continue;
            }
            let has_source = has_many_objects && self.has_source(atom);
            instances += usize::from(has_source);
            atoms.push(if has_source && instances > bounds::INSTANCES { Atom::UNKNOWN } else { atom });
        }
        atoms.into_iter().collect()
    }

    fn join(&self, one: Atom, other: Atom, is_forced: bool) -> Option<Atom> {
        let pairwise = |one, other| {
            let both =
                self.items(one).zip(self.items(other)).map(|(one, other)| one.clone().with(other.iter().copied()));
            (self.entries(one).len() == self.entries(other).len()).then(|| self.list(both))
        };
        match (one, other) {
            _ if one == other => Some(one),
            (Atom::Tuple(one), Atom::Tuple(other)) => pairwise(one, other).map(Atom::Tuple),
            (Atom::Instance(one), Atom::Instance(other)) if one.class == other.class => {
                let state = match (one.state, other.state) {
                    _ if one.state == other.state => one.state,
                    (State::Holds(one), State::Holds(other)) => pairwise(one, other).map_or(State::Any, State::Holds),
                    (State::Fields(one), State::Fields(other)) => {
                        pairwise(one, other).map_or(State::Bare, State::Fields)
                    }
                    (State::Parameter(_), State::Parameter(_)) => return None,
                    (State::Made(_), State::Made(_)) | (State::Unique(_), State::Unique(_)) if !is_forced => {
                        return None;
                    }
                    (State::Made(_) | State::Bare, State::Made(_) | State::Bare) => State::Bare,
                    _ => State::Any,
                };
                Some(Atom::Instance(Instance { class: one.class, exact: one.exact && other.exact, state }))
            }
            _ => None,
        }
    }

    pub(crate) fn text(&self, text: TextId) -> &str {
        self.texts.get(text.0)
    }

    pub(super) fn string(&self, text: &str) -> Atom {
        Atom::Constant(Constant::Str(TextId(self.texts.intern_text(text))))
    }

    /// A constant, without which string or number it is.
    pub(super) fn some_constant(&self, atom: Atom) -> Atom {
        match (atom, self.class_of(atom)) {
            (Atom::Constant(Constant::Int(0)), Some(instance)) => Atom::Instance(instance),
            (Atom::Constant(Constant::Int(_) | Constant::Str(_)), Some(it)) => Atom::Constant(Constant::Of(it.class)),
            _ => atom,
        }
    }

    /// A constant as any instance of its class.
    pub(super) fn variable(&self, atom: Atom) -> Atom {
        self.class_of(atom).filter(|_| matches!(atom, Atom::Constant(_))).map_or(atom, Atom::Instance)
    }

    pub(crate) fn store(&self, value: Value) -> ValueId {
        let value = self.tidy(value);
        let is_deep = |atom: &Atom| self.nesting(*atom) >= bounds::NESTING;
        let flatten = |atom: Atom| if is_deep(&atom) { self.flatten(atom) } else { atom };
        let value = if value.iter().any(is_deep) { value.into_iter().map(flatten).collect() } else { value };
        ValueId(self.values.intern_with(&value, |it| it.iter().map(|atom| self.nesting(*atom)).max().unwrap_or(0)))
    }

    pub(crate) fn stored(&self, value: ValueId) -> &Value {
        self.values.get(value.0)
    }

    pub(crate) fn value_nesting(&self, value: ValueId) -> u8 {
        *self.values.extra(value.0)
    }

    pub(crate) fn list(&self, values: impl IntoIterator<Item = Value>) -> ListId {
        self.keyed_list(values.into_iter().map(|value| (ArgumentKind::Positional, value)))
    }

    pub(crate) fn keyed_list(&self, values: impl IntoIterator<Item = (ArgumentKind, Value)>) -> ListId {
        let list = values.into_iter().map(|(kind, value)| (kind, self.store(value))).collect();
        let nesting = |list: &List| list.iter().map(|(_, value)| self.value_nesting(*value)).max().unwrap_or(0);
        ListId(self.lists.intern_with(&list, nesting))
    }

    pub(crate) fn entries(&self, list: ListId) -> &[(ArgumentKind, ValueId)] {
        self.lists.get(list.0)
    }

    pub(crate) fn items(&self, list: ListId) -> impl ExactSizeIterator<Item = &Value> {
        self.entries(list).iter().map(|(_, value)| self.stored(*value))
    }

    pub(crate) fn container(&self, class: ClassId, held: impl IntoIterator<Item = Value>) -> Atom {
        let held = held.into_iter().map(|value| value.into_iter().map(|atom| self.some_constant(atom)).collect());
        Atom::Instance(Instance { class, exact: true, state: State::Holds(self.list(held)) })
    }

    /// The dictionary that a `**kwargs` is, without which value goes with which key.
    pub(super) fn plain_keywords(&self, atom: Atom) -> Atom {
        let Atom::Keywords(entries) = atom else { return atom };
        let builtins = self.builtins();
        self.container(
            builtins.dict,
            [Atom::open(builtins.str).into(), self.items(entries).cloned().flatten().collect()],
        )
    }

    pub(super) fn nesting(&self, atom: Atom) -> u8 {
        let (value, list) = (|id| self.value_nesting(id), |id: ListId| *self.lists.extra(id.0));
        match atom {
            Atom::Instance(Instance { state: State::Holds(id) | State::Fields(id), .. })
            | Atom::Tuple(id)
            | Atom::Keywords(id)
            | Atom::Applied(_, id) => 1 + list(id),
            Atom::Instance(Instance { state: State::Made(id), .. })
            | Atom::Function(id)
            | Atom::Suspended(id)
            | Atom::Lazy(id, _)
            | Atom::Manager(id) => self.context_nesting(id),
            Atom::Method { function, receiver } => 1 + value(function).max(value(receiver)),
            Atom::Property(parts) => 1 + parts.map(value).into_iter().max().unwrap_or(0),
            Atom::Partial { function, arguments } => 1 + value(function).max(list(arguments)),
            Atom::Wrapped(_, id) | Atom::Super { receiver: id, .. } | Atom::Type(id) => 1 + value(id),
            _ => 0,
        }
    }

    /// The atom without what it holds.
    pub(super) fn flatten(&self, atom: Atom) -> Atom {
        match atom {
            Atom::Instance(it) if self.is_modelled(it.class) => Atom::Instance(Instance { state: State::Any, ..it }),
            Atom::Instance(instance) => Atom::Instance(Instance { state: State::Bare, ..instance }),
            Atom::Keywords(_) => Atom::exact(self.builtins().dict),
            Atom::Tuple(_) => Atom::exact(self.builtins().tuple),
            Atom::Applied(class, _) => Atom::Class { class, exact: true },
            Atom::Function(context) => Atom::Function(self.function_context(self.context(context).scope)),
            _ => Atom::UNKNOWN,
        }
    }

    /// Applies `change` to each atom, and to each that containers hold.
    pub(crate) fn map_deep(&self, value: &Value, change: &impl Fn(Atom) -> Atom) -> Value {
        let inside = |list| {
            let mapped: SmallVec<[Value; 2]> = self.items(list).map(|item| self.map_deep(item, change)).collect();
            let kinds = self.entries(list).iter().map(|(kind, _)| *kind);
            if mapped.iter().eq(self.items(list)) { list } else { self.keyed_list(kinds.zip(mapped)) }
        };
        let each = value.iter().map(|atom| match *atom {
            Atom::Tuple(list) => Atom::Tuple(inside(list)),
            Atom::Keywords(list) => Atom::Keywords(inside(list)),
            Atom::Instance(it @ Instance { state: State::Holds(list), .. }) => {
                change(Atom::Instance(Instance { state: State::Holds(inside(list)), ..it }))
            }
            other => change(other),
        });
        each.collect()
    }

    /// Whether `test` holds for some atom, or for one that a container holds.
    pub(crate) fn any_deep(&self, value: &Value, test: &impl Fn(Atom) -> bool) -> bool {
        value.iter().any(|atom| match *atom {
            Atom::Tuple(list) | Atom::Keywords(list) | Atom::Instance(Instance { state: State::Holds(list), .. }) => {
                test(*atom) || self.items(list).any(|item| self.any_deep(item, test))
            }
            other => test(other),
        })
    }

    /// Marks what was given from outside as coming from `source`.
    pub(crate) fn rooted(&self, value: &Value, source: Source) -> Value {
        self.map_deep(value, &|atom| match (atom, source) {
            (Atom::Opaque { source: Source::Declared, shallow }, _) => Atom::Opaque { source, shallow },
            (Atom::Instance(it @ Instance { state: State::Any, .. }), Source::Parameter(slot))
                if self.has_source(atom) =>
            {
                Atom::Instance(Instance { state: State::Parameter(slot), ..it })
            }
            _ => atom,
        })
    }

    /// Whether this is an instance of a class whose methods are read from source.
    pub(crate) fn has_source(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(instance) if !self.is_modelled(instance.class))
    }

    /// Whether it is a tuple or a modelled container, which matters only by what it holds.
    pub(super) fn is_sequence(&self, atom: Atom) -> bool {
        let holds = matches!(atom, Atom::Instance(Instance { state: State::Holds(_), .. }));
        matches!(atom, Atom::Tuple(_) | Atom::Keywords(_)) || (holds && !self.has_source(atom))
    }

    /// Whether it is a function, a generator or an exception class, or an object that was made with one.
    pub(super) fn is_callback(&self, atom: Atom) -> bool {
        let holds = |value| self.any_deep(self.stored(value), &|it| self.is_callback(it));
        match atom {
            Atom::Function(_) | Atom::Method { .. } | Atom::Partial { .. } | Atom::Suspended(_) | Atom::Lazy(..) => {
                true
            }
            Atom::Manager(_) => true,
            Atom::Class { class, .. } => self.is_exception(class),
            Atom::Instance(Instance { state: State::Made(init), .. }) => {
                self.context(init).arguments.iter().any(|it| holds(it.1))
            }
            Atom::Instance(Instance { state: State::Fields(fields), .. }) => {
                self.entries(fields).iter().any(|it| holds(it.1))
            }
            _ => false,
        }
    }

    /// Whether a value is wholly made of modelled data, so that knowing more about it would change nothing.
    pub(crate) fn is_plain(&self, value: &Value) -> bool {
        !self.any_deep(value, &|atom| match atom {
            Atom::Instance(it) => !self.is_modelled(it.class) || self.is_exception(it.class),
            Atom::Unseen | Atom::Constant(_) | Atom::Tuple(_) | Atom::Keywords(_) => false,
            _ => true,
        })
    }

    /// The class on which an atom's attributes and operators are looked up.
    pub(crate) fn class_of(&self, atom: Atom) -> Option<Instance> {
        let builtins = self.builtins();
        let class = match atom {
            Atom::Instance(instance) => return Some(instance),
            Atom::Opaque { .. } | Atom::Unseen | Atom::Super { .. } => return None,
            Atom::Constant(constant) => match constant {
                Constant::None | Constant::Ellipsis => return None,
                Constant::Bool(_) => builtins.bool,
                Constant::Int(_) => builtins.int,
                Constant::Str(_) => builtins.str,
                Constant::Of(class) => class,
            },
            Atom::Keywords(_) => builtins.dict,
            Atom::Manager(_) => builtins.manager,
            Atom::Class { class, .. } | Atom::Applied(class, _) => {
                self.class(class).metaclass.unwrap_or(builtins.type_)
            }
            Atom::Type(_) => builtins.type_,
            Atom::Module(_) => builtins.module,
            Atom::Tuple(_) => builtins.tuple,
            Atom::Suspended(_) | Atom::Lazy(..) => builtins.generator,
            Atom::Property(_) => builtins.property,
            _ => builtins.function,
        };
        Some(Instance { class, exact: true, state: State::Any })
    }
}
