//! Keeps values, lists and texts under numbers, and within the bounds on their size and nesting.

use smallvec::SmallVec;

use super::value::{Atom, Constant, Instance, ListId, State, TextId, Value, ValueId};
use super::{ClassId, Values};
use crate::python::bounds;
use crate::python::index::ArgumentKind;

impl Values {
    /// Joins what can be joined without mixing up objects. If there still are too many, the rest lose what they hold.
    #[inline]
    pub(crate) fn tidy(&self, value: Value) -> Value {
        if value.len() < 2 { value } else { self.tidy_several(value) }
    }

    fn tidy_several(&self, value: Value) -> Value {
        let may_join = |one: &Atom, other: &Atom| match (one, other) {
            (Atom::Tuple(_), Atom::Tuple(_)) => true,
            (Atom::Instance(one), Atom::Instance(other)) => one.class == other.class,
            _ => false,
        };
        let is_vast = |it: &&Atom| matches!(it, Atom::Instance(it) if self.is_vast_in_project(it.class));
        if value.len() <= bounds::INSTANCES
            && value.iter().enumerate().all(|(at, one)| !value[..at].iter().any(|other| may_join(one, other)))
            && (value.iter().filter(|it| matches!(it, Atom::Instance(_))).count() < 2
                || value.iter().filter(is_vast).nth(1).is_none())
        {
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
            if one == other {
                return Some(one);
            }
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
            // Among the thousand kinds of a library's expressions or entities, each union would be a new one.
            (Atom::Instance(one), Atom::Instance(other)) => {
                let is_one_parameter = one.state == other.state && matches!(one.state, State::Parameter(_));
                let state = if is_one_parameter { one.state } else { State::Any };
                Some(Atom::Instance(Instance {
                    class: self.vast_ancestor(one.class, other.class)?,
                    exact: false,
                    state,
                }))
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
        let entries: SmallVec<[_; 4]> = values.into_iter().map(|(kind, value)| (kind, self.store(value))).collect();
        self.list_id(&entries)
    }

    pub(super) fn list_id(&self, entries: &[(ArgumentKind, ValueId)]) -> ListId {
        let nesting = || entries.iter().map(|(_, value)| self.value_nesting(*value)).max().unwrap_or(0);
        ListId(self.lists.find_or_add(entries, || (entries.into(), nesting())))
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
}
