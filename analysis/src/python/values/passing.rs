//! How much a callee is told of an argument. Each difference makes a copy of it, so this decides what the analysis costs.

use super::calls::WIDE;
use super::context::KnownArguments;
use super::{Atom, Constant, Eval, Instance, Source, State, Value};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::*;

/// The arguments that a callee is told of.
#[derive(Default)]
pub(super) struct Known {
    pub(super) arguments: KnownArguments,
    /// One of them counts towards [`bounds::DEPTH`].
    pub(super) has_object: bool,
}

impl Eval<'_> {
    /// `value`, without what no condition of the callee asks about, so that more calls share a context.
    pub(super) fn widened(&self, value: &Value, tested: Tested, is_model: bool) -> Value {
        let db = self.db;
        let tested = if value.is_sure() { tested } else { Tested::No };
        let plainly = |atom: Atom| match if is_model { db.some_constant(atom) } else { db.variable(atom) } {
            Atom::Constant(Constant::Bool(_)) => Atom::Constant(Constant::Of(db.builtins().bool)),
            Atom::Instance(it) => {
                let state = if matches!(it.state, State::Unique(_)) { State::Any } else { it.state };
                Atom::Instance(Instance { exact: it.exact && !db.is_modelled(it.class), state, ..it })
            }
            other => other,
        };
        let inside = |list| {
            let entries = db.entries(list).iter();
            db.keyed_list(entries.map(|(kind, value)| (*kind, self.widened(db.stored(*value), tested, is_model))))
        };
        let widened = value.mapped(|atom| match (atom, tested) {
            (Atom::Tuple(items), _) => Atom::Tuple(inside(items)),
            (Atom::Keywords(_), Tested::No) if db.is_plain(&atom.into()) => {
                db.map_deep(&db.plain_keywords(atom).into(), &plainly)[0]
            }
            (Atom::Keywords(entries), _) => Atom::Keywords(inside(entries)),
            (Atom::Instance(Instance { state: State::Holds(_), .. }), Tested::No) => {
                db.map_deep(&atom.into(), &plainly)[0]
            }
            // A test of a container says nothing of what it holds.
            (Atom::Instance(it @ Instance { state: State::Holds(items), .. }), _) if !is_model => {
                let items = db.list(db.items(items).map(|it| self.widened(it, Tested::No, false)));
                Atom::Instance(Instance { state: State::Holds(items), ..it })
            }
            (_, Tested::No) => plainly(atom),
            (Atom::Constant(Constant::Int(_) | Constant::Str(_) | Constant::Of(_)), Tested::Kind) if !is_model => {
                db.variable(atom)
            }
            _ => atom,
        });
        if tested > Tested::No || widened.len() < 2 || !widened.iter().any(Atom::is_inert) {
            return widened;
        }
        widened.iter().copied().filter(|atom| !atom.is_inert()).chain([Atom::Unseen]).collect()
    }

    /// Far from where it was made, and in a long function, an object keeps its class and its callbacks, and forgets
    /// its other arguments. As part of a very large value, it forgets them all.
    pub(super) fn faded(&self, value: Value, depth: u8, callee: ScopeId) -> Value {
        let db = self.db;
        let is_made = |it| matches!(it, Atom::Instance(Instance { state: State::Made(_) | State::Fields(_), .. }));
        if !db.any_deep(&value, &is_made) {
            return value;
        }
        let is_large = !db.is_model(callee) && db.is_larger_than(&value, bounds::ARGUMENT_SIZE);
        let is_handed = |atom| matches!(atom, Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } if db.is_project(db.class(class).scope));
        let holds_handed = |it: Instance| matches!(it.state, State::Made(init) if db.context(init).arguments.iter().any(|it| db.any_deep(db.stored(it.1), &is_handed)));
        let is_kept = |it| db.is_callback(Atom::Instance(it)) || (!db.is_project(callee) && holds_handed(it));
        let fade = |atom| match atom {
            Atom::Instance(it) if is_made(atom) && (is_large || !is_kept(it)) => {
                Atom::Instance(Instance { state: State::Any, ..it })
            }
            other => other,
        };
        let is_near = depth < bounds::DEPTH && !db.signature(callee).is_long;
        if is_near && !is_large { value } else { db.map_deep(&value, &fade) }
    }

    /// Whether an argument tells the callee nothing that it would not assume anyway.
    pub(super) fn is_general_case(&self, value: &Value, declared: Option<&Value>) -> bool {
        let db = self.db;
        let anonymous = db.map_deep(value, &|atom| match atom {
            Atom::Opaque { shallow, .. } => Atom::Opaque { source: Source::Declared, shallow },
            Atom::Instance(it @ Instance { state: State::Any | State::Parameter(_), .. }) if db.has_source(atom) => {
                let exact = it.exact && !db.descendants(it.class).is_empty();
                Atom::Instance(Instance { class: it.class, exact, state: State::Any })
            }
            _ => atom,
        });
        let unannotated = Value::from(Atom::ANY);
        let declared = declared.unwrap_or(&unannotated);
        let within = |one: &Value, other: &Value| one.iter().all(|atom| atom.is_inert() || other.contains(atom));
        within(&anonymous, declared) && within(declared, &anonymous)
    }

    /// Whether a callee should get a context of its own for an argument. Its receiver, callables, what decides its
    /// conditions and what the project hands to a library always do. For the rest, precision is traded for time.
    pub(super) fn is_worth_passing(
        &self,
        value: &Value,
        depth: u8,
        function: ScopeId,
        index: usize,
        tested: Tested,
        known: &mut Known,
    ) -> bool {
        let db = self.db;
        let is_callback = |atom| db.is_callback(atom);
        let class_of = |atom| match atom {
            Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } => Some(class),
            _ => None,
        };
        let width =
            value.iter().filter(|it| !it.is_inert() && !is_callback(**it) && !matches!(it, Atom::Constant(_))).count();
        if width > bounds::ARGUMENT_WIDTH {
            return false;
        }
        let signature = db.signature(function);
        let is_handed = |atom| class_of(atom).is_some_and(|class| db.is_project(db.class(class).scope));
        if index == 0 && signature.receiver != Receiver::None {
            let has_arguments =
                |atom| matches!(atom, Atom::Instance(Instance { state: State::Made(_) | State::Fields(_), .. }));
            let is_vast = |atom| class_of(atom).is_some_and(|it| db.is_vast(it));
            let is_limited = value.iter().any(|it| (has_arguments(*it) && !is_callback(*it)) || is_vast(*it));
            known.has_object |= is_limited;
            return (depth == 0 && signature.is_short) || !value.iter().any(|it| is_vast(*it));
        }
        if db.is_larger_than(value, bounds::ARGUMENT_SIZE) {
            return false;
        }
        let is_switch = value.iter().all(|it| matches!(it, Atom::Constant(_)));
        let is_nested = || value.iter().any(|it| db.nesting(*it) > bounds::ARGUMENT_NESTING);
        if db.is_project(function) && ((depth == WIDE && !is_switch) || is_nested()) {
            return false;
        }
        if (tested > Tested::No && value.is_sure() && db.is_plain(value))
            || value.iter().all(|it| matches!(it, Atom::Instance(Instance { state: State::Unique(_), .. })))
            || (!db.is_project(function) && db.any_deep(value, &is_handed))
        {
            return true;
        }
        let widest = if depth == 0 { bounds::FAMILY } else { bounds::FAMILY / 4 };
        let has_wide_family =
            |atom| class_of(atom).is_some_and(|it| db.family_size(it) > widest && !db.is_exception(it));
        if db.any_deep(value, &has_wide_family) {
            return false;
        }
        // A long function is copied for a callback, but not for each thing that has one somewhere inside.
        let is_callable = |it: &Atom| is_callback(*it) && !db.has_source(*it);
        let looks_inside = !signature.is_long || !db.is_project(function);
        if value.iter().any(is_callable) || (looks_inside && db.any_deep(value, &is_callback)) {
            return true;
        }
        // Data that may be anything besides leaves the callee as much in the dark as no argument does.
        let is_object = |atom| db.has_source(atom) || matches!(atom, Atom::Class { .. } | Atom::Module(_));
        let is_vague = match signature.is_short {
            true => value.iter().any(Atom::is_opaque),
            false => db.any_deep(value, &|it| it.is_opaque()),
        };
        if signature.is_long || (is_vague && !db.any_deep(value, &is_object)) {
            return false;
        }
        let is_costly = depth > 0 && db.any_deep(value, &|atom| atom == Atom::UNKNOWN);
        let is_worth = depth < bounds::DEPTH && !is_costly;
        known.has_object |= is_worth;
        is_worth
    }
}
