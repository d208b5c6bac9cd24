//! Which context a call enters.

use std::cell::{LazyCell, RefCell};

use smallvec::SmallVec;

use super::arguments::{Arguments, Spread, address};
use super::passing::Known;
use super::{Atom, Context, ContextId, Eval, Instance, OpenParameters, Slot, Source, State, Value};
use crate::python::bounds;
use crate::python::index::*;

/// How a call enters its callee.
pub(crate) struct Entry {
    pub(crate) context: ContextId,
    /// What each parameter that the context leaves open is for the caller.
    pub(crate) forwards: Vec<(Slot, Source)>,
    /// The callee reads attributes of, or applies operators to, an argument that is not known.
    pub(crate) has_unknown: bool,
}

impl Eval<'_> {
    /// What a call passes for a parameter, unless its annotation says all that matters. Also that annotation.
    fn passed(
        &mut self,
        function: ContextId,
        given: &Spread,
        index: usize,
        tested: Tested,
    ) -> Option<(Value, Option<Value>)> {
        let db = self.db;
        let scope = db.context(function).scope;
        let (declared, is_model) = (self.declared_parameter(scope, index), db.is_model(scope));
        let is_plain = declared.as_ref().is_some_and(|it| db.is_plain(it)) && !(is_model && index == 0);
        // A value annotated as a built-in container may be of the project's own subclass of it.
        let may_be_subclass = || declared.iter().flat_map(|it| it.iter()).any(|it| self.is_container(*it));
        if is_plain && tested == Tested::No && !may_be_subclass() {
            return None;
        }
        let value = self.argument(function, given, index);
        let value = match &declared {
            Some(declared) if !is_model => self.constrained(&value, declared),
            _ => value,
        };
        let value = self.widened(&value, tested, is_model);
        let is_news =
            !is_plain || (tested > Tested::No && value.is_sure()) || value.iter().any(|it| db.has_source(*it));
        is_news.then_some((value, declared))
    }

    /// The context in which to evaluate a call's result. It has the arguments whose bits are in `wanted`.
    pub(crate) fn context_for_value(
        &mut self,
        depth: u8,
        function: ContextId,
        arguments: &Arguments,
        wanted: u64,
    ) -> ContextId {
        let db = self.db;
        let scope = db.context(function).scope;
        let (given, mut known) = (self.spread(arguments), Known::default());
        // An object must not get lost in `def same(value): return value`, however deep the call is.
        let depth = if depth == bounds::DEPTH && db.signature(scope).is_short { depth - 1 } else { depth };
        for index in (0..db.signature(scope).parameters.len()).filter(|index| wanted & (1 << index.min(&63)) != 0) {
            let tested = self.tested(function, index);
            if db.is_model(scope) {
                let value = self.argument(function, &given, index);
                let value = if tested == Tested::No {
                    value.into_iter().map(|it| db.some_constant(it)).collect()
                } else {
                    value
                };
                known.arguments.push((index as u32, db.store(value)));
            } else if let Some((value, declared)) = self.passed(function, &given, index, tested)
                && let value = self.faded(value, depth, scope)
                && declared.is_none_or(|declared| declared != value)
                && value[..] != [Atom::ANY]
                && self.is_worth_passing(&value, depth, scope, index, tested, &mut known)
            {
                known.arguments.push((index as u32, db.store(value)));
            }
        }
        self.enter(depth, function, &given, known, OpenParameters::Declared)
    }

    /// The context whose body a call runs.
    pub(crate) fn entry(&mut self, depth: u8, function: ContextId, arguments: &Arguments) -> Entry {
        let db = self.db;
        let scope = db.context(function).scope;
        let parameters = &db.signature(scope).parameters;
        let matters = |it: &Parameter| it.usage != Usage::None || it.tested != Tested::No;
        let has_use = parameters.iter().any(|it| matters(it) || it.asks_presence);
        let given = if has_use { self.spread(arguments) } else { Spread::default() };
        let (mut known, mut forwards, mut has_unknown) = (Known::default(), Vec::new(), false);
        let first = LazyCell::new(|| db.slot(scope, 0));
        for (index, parameter) in parameters.iter().enumerate().filter(|(_, it)| matters(it)) {
            let tested = self.tested(function, index);
            let Some((value, declared)) = self.passed(function, &given, index, tested) else { continue };
            // What only has its attributes read hardly ever raises because of what it was made with.
            let mut value =
                self.faded(value, if parameter.usage == Usage::Operated { depth } else { bounds::DEPTH }, scope);
            has_unknown |= parameter.usage != Usage::None && db.any_deep(&value, &|atom| atom.is_opaque());
            let decides = tested > Tested::No && value.is_sure();
            let has_hooks =
                |atom: Atom| atom.is_opaque() || db.class_of(atom).is_some_and(|it| !db.is_modelled(it.class));
            // A model's container runs nothing of what it holds by being touched itself.
            let is_container = index == 0 && db.is_model(scope) && db.signature(scope).receiver != Receiver::None;
            let runs_code = |value: &Value| {
                if is_container { value.iter().any(|it| has_hooks(*it)) } else { db.any_deep(value, &has_hooks) }
            };
            let is_switch =
                |it: &Atom| it.is_inert() || matches!(it, Atom::Instance(it) if it.class == db.builtins().bool);
            let is_news = match parameter.usage {
                _ if decides => true,
                Usage::None => false,
                // All data is alike here, and differs from the general case only if that may run some code.
                _ if !db.is_model(scope) && value.iter().all(is_switch) && !value.is_inert() => false,
                Usage::Touched if !runs_code(&value) => {
                    value = Atom::open(db.builtins().object).into();
                    db.any_deep(&declared.unwrap_or_else(|| self.usual_instances(scope, index as u32)), &|it| {
                        db.has_source(it)
                    })
                }
                _ => !self.is_general_case(&value, declared.as_ref()),
            };
            let slot = first.beside(index);
            let is_passed = is_news
                && (db.is_model(scope) || self.is_worth_passing(&value, depth, scope, index, tested, &mut known));
            let sources = match is_passed {
                true => {
                    let (own, sources) = self.rebased(&value, slot);
                    known.arguments.push((index as u32, db.store(own)));
                    sources
                }
                false => self.sources(&value),
            };
            for source in sources {
                if !forwards.contains(&(slot, source)) {
                    forwards.push((slot, source));
                }
            }
        }
        Entry { context: self.enter(depth, function, &given, known, OpenParameters::Symbolic), forwards, has_unknown }
    }

    /// Whatever is open about an argument becomes the callee's own parameter, so that callers share a body. Also
    /// returns where the open parts came from.
    fn rebased(&self, value: &Value, slot: Slot) -> (Value, SmallVec<[Source; 2]>) {
        let sources = RefCell::new(SmallVec::new());
        let own = self.db.map_deep(value, &|atom| {
            let (source, own) = match atom {
                Atom::Opaque { source, shallow } => (source, Atom::Opaque { source: Source::Parameter(slot), shallow }),
                Atom::Instance(it @ Instance { state: State::Parameter(outer), .. }) => {
                    (Source::Parameter(outer), Atom::Instance(Instance { state: State::Parameter(slot), ..it }))
                }
                _ => return atom,
            };
            sources.borrow_mut().push(source);
            own
        });
        (own, sources.into_inner())
    }

    fn enter(
        &mut self,
        depth: u8,
        function: ContextId,
        given: &Spread,
        known: Known,
        open: OpenParameters,
    ) -> ContextId {
        let db = self.db;
        let Context { scope, outer, .. } = *db.context(function);
        let mut missing = 0;
        for (index, parameter) in
            db.signature(scope).parameters.iter().enumerate().take(32).filter(|it| it.1.asks_presence)
        {
            let (position, name) = address(parameter, index);
            missing |= u32::from(given.find(position, name).is_none()) << index;
        }
        let (omitted, perhaps_omitted) = if given.has_more() { (0, missing) } else { (missing, 0) };
        let depth = match db.is_model(scope) {
            true => u8::from(!known.arguments.is_empty()),
            false if known.has_object && db.signature(scope).is_short => bounds::DEPTH.min(depth.saturating_add(1)),
            false if known.has_object => bounds::DEPTH,
            _ => 0,
        };
        db.context_id(Context { scope, outer, arguments: known.arguments, omitted, perhaps_omitted, open, depth })
    }

    /// What the unknown code in `value` is for the caller: its own parameters, or just unknown.
    fn sources(&self, value: &Value) -> SmallVec<[Source; 2]> {
        let (db, mut sources) = (self.db, SmallVec::<[Source; 2]>::new());
        for atom in value.iter().copied().filter(|atom| !atom.is_inert()) {
            match atom {
                Atom::Opaque { source, .. } => sources.push(source),
                Atom::Instance(Instance { state: State::Parameter(slot), .. }) => sources.push(Source::Parameter(slot)),
                Atom::Instance(Instance { state: State::Holds(items), .. }) if !db.has_source(atom) => {
                    sources
                        .extend(db.items(items).filter(|item| !db.is_plain(item)).flat_map(|item| self.sources(item)));
                }
                _ if db.is_plain(&atom.into()) && value.iter().any(Atom::is_opaque) => {}
                _ => sources.push(Source::Unknown),
            }
        }
        sources.dedup();
        if sources.is_empty() { smallvec::smallvec![Source::Unknown] } else { sources }
    }
}
