//! Looks into a value: what it holds, and what kind of thing each atom is.

use smallvec::SmallVec;

use super::Values;
use super::value::{Atom, Constant, Instance, List, Source, State, Value};

impl Values {
    /// Applies `change` to each atom, and to each that containers hold.
    pub(crate) fn map_deep(&self, value: &Value, change: &impl Fn(Atom) -> Atom) -> Value {
        let inside = |list| {
            let mut changed = SmallVec::<[_; 2]>::new();
            for (position, item) in self.items(list).enumerate() {
                let mapped = self.map_deep(item, change);
                changed.extend((mapped != *item).then(|| (position, self.store(mapped))));
            }
            if changed.is_empty() {
                return list;
            }
            let mut entries: List = self.entries(list).into();
            changed.into_iter().for_each(|(position, value)| entries[position].1 = value);
            self.list_id(&entries)
        };
        value.mapped(|atom| match atom {
            Atom::Tuple(list) => Atom::Tuple(inside(list)),
            Atom::Keywords(list) => Atom::Keywords(inside(list)),
            Atom::Instance(it @ Instance { state: State::Holds(list), .. }) => {
                change(Atom::Instance(Instance { state: State::Holds(inside(list)), ..it }))
            }
            other => change(other),
        })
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

    /// Whether it is made of more than `room` atoms, counting what they hold and what objects were made with.
    pub(super) fn is_larger_than(&self, value: &Value, mut room: usize) -> bool {
        !self.fits(value, &mut room)
    }

    fn fits(&self, value: &Value, room: &mut usize) -> bool {
        value.iter().filter(|atom| !atom.is_inert()).all(|atom| {
            let Some(rest) = room.checked_sub(1) else { return false };
            *room = rest;
            match *atom {
                Atom::Tuple(list)
                | Atom::Keywords(list)
                | Atom::Instance(Instance { state: State::Holds(list) | State::Fields(list), .. }) => {
                    self.items(list).all(|item| self.fits(item, room))
                }
                Atom::Instance(Instance { state: State::Made(init), .. }) => {
                    self.context(init).arguments.iter().all(|(_, value)| self.fits(self.stored(*value), room))
                }
                _ => true,
            }
        })
    }

    /// Whether it holds a generator expression, whose elements are evaluated where they are used.
    pub(super) fn holds_lazy(&self, value: &Value) -> bool {
        self.any_deep(value, &|atom| matches!(atom, Atom::Lazy(..)))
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
    pub(crate) fn is_callback(&self, atom: Atom) -> bool {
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
