//! Which context a call enters, and what a parameter is in a context.

use std::cell::{LazyCell, RefCell};

use smallvec::SmallVec;

use super::arguments::{Arguments, Spread, address};
use super::calls::WIDE;
use super::query::Query;
use super::value::ValueId;
use super::{Atom, Constant, Context, ContextId, Eval, Instance, OpenParameters, Slot, Source, State, Value};
use crate::flow::ScopeId;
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

/// The arguments that a callee is told of.
#[derive(Default)]
struct Known {
    arguments: Vec<(u32, ValueId)>,
    /// One of them counts towards [`bounds::DEPTH`].
    has_object: bool,
}

impl Eval<'_> {
    /// What a parameter's annotation, or its place as a method's first, says about it.
    pub(super) fn declared_parameter(&mut self, function: ScopeId, index: usize) -> Option<Value> {
        let (db, builtins) = (self.db, self.db.builtins());
        let (signature, parent) = (db.signature(function), db.parent(function)?);
        let parameter = signature.parameters.get(index)?;
        let mut declared = || parameter.is_annotated.then(|| self.ask(Query::Declared(function, Some(index as u32))));
        let open = |class, held: &[Value]| {
            Atom::Instance(Instance { class, exact: false, state: State::Holds(db.list(held.iter().cloned())) }).into()
        };
        Some(match (parameter.kind, signature.receiver) {
            (ParameterKind::Rest | ParameterKind::Keywords, _) if !parameter.is_annotated => {
                db.any_spread(parameter.kind == ParameterKind::Keywords).into()
            }
            (ParameterKind::Rest, _) => open(builtins.tuple, &[declared()?]),
            (ParameterKind::Keywords, _) => open(builtins.dict, &[Atom::open(builtins.str).into(), declared()?]),
            (_, Receiver::Instance) if index == 0 => Atom::open(db.class_id(parent)).into(),
            (_, Receiver::Class) if index == 0 => Atom::Class { class: db.class_id(parent), exact: false }.into(),
            _ => return declared().filter(|declared| !declared.is_empty()),
        })
    }

    pub(crate) fn parameter(&mut self, context: ContextId, index: u32) -> Value {
        let db = self.db;
        let Context { scope, ref arguments, open, .. } = *db.context(context);
        if matches!(self.query, Some(Query::Returns(asked)) if asked == context) {
            self.answer.parameters |= 1 << index.min(63);
        }
        if let Some((_, value)) = arguments.iter().find(|(position, _)| *position == index) {
            return db.stored(*value).clone();
        }
        let signature = db.signature(scope);
        let Some(parameter) = signature.parameters.get(index as usize) else { return Atom::UNKNOWN.into() };
        let declared = self.declared_parameter(scope, index as usize);
        // `kind: type[Error]` is there to be raised, and which subclass it is decides who catches it.
        let is_raised = |atom: &Atom| matches!(atom, Atom::Class { class, .. } if db.is_exception(*class));
        let names_exception = (index > 0 || signature.receiver == Receiver::None)
            && declared.iter().flat_map(|it| it.iter()).any(is_raised);
        let is_vague = names_exception || declared.as_ref().is_none_or(|it| db.any_deep(it, &|atom| atom.is_opaque()));
        let mut value = declared.clone().unwrap_or(Atom::ANY.into());
        if is_vague && !db.is_model(scope) && !self.starved() {
            let default = parameter.has_default.then(|| self.ask(Query::Default(db.function_context(scope), index)));
            value
                .extend(default.into_iter().flatten().filter(|atom| !matches!(atom, Atom::Constant(_) | Atom::Unseen)));
            // Whoever reads the function itself has no call at hand, so its call sites stand in for an annotation.
            let is_read = || {
                parameter.usage != Usage::None
                    && arguments.is_empty()
                    && db.is_project(scope)
                    && context == db.general_context(scope)
            };
            match open {
                OpenParameters::Passed | OpenParameters::Captured => {
                    value.extend(self.ask(Query::Passed(scope, index)))
                }
                OpenParameters::Symbolic if names_exception || (declared.is_none() && is_read()) => {
                    value.extend(self.usual_instances(scope, index));
                }
                _ => {}
            }
        }
        match open {
            OpenParameters::Symbolic | OpenParameters::Captured => {
                db.rooted(&value, Source::Parameter(db.slot(scope, index)))
            }
            _ => value,
        }
    }

    /// The classes that callers pass for a parameter without annotation: the annotation that it might have had.
    fn usual_instances(&mut self, function: ScopeId, index: u32) -> Value {
        let db = self.db;
        let usual = |atom| match atom {
            Atom::Instance(it) if db.has_source(atom) => Some(Atom::Instance(Instance { state: State::Any, ..it })),
            Atom::Class { class, .. } if db.is_exception(class) => Some(atom),
            _ => None,
        };
        self.ask(Query::Passed(function, index)).into_iter().filter_map(usual).collect()
    }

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
        let each = value.iter().flat_map(|&atom| match (atom, tested) {
            (Atom::Tuple(items), _) => Atom::Tuple(inside(items)).into(),
            (Atom::Keywords(_), Tested::No) if db.is_plain(&atom.into()) => {
                db.map_deep(&db.plain_keywords(atom).into(), &plainly)
            }
            (Atom::Keywords(entries), _) => Atom::Keywords(inside(entries)).into(),
            (Atom::Instance(Instance { state: State::Holds(_), .. }), Tested::No) => {
                db.map_deep(&atom.into(), &plainly)
            }
            (_, Tested::No) => plainly(atom).into(),
            (Atom::Constant(Constant::Int(_) | Constant::Str(_) | Constant::Of(_)), Tested::Kind) if !is_model => {
                db.variable(atom).into()
            }
            _ => Value::from(atom),
        });
        let widened: Value = each.collect();
        if tested > Tested::No || widened.len() < 2 || !widened.iter().any(Atom::is_inert) {
            return widened;
        }
        widened.iter().copied().filter(|atom| !atom.is_inert()).chain([Atom::Unseen]).collect()
    }

    /// Far from where it was made, an object keeps its class and its callbacks, and forgets its other arguments.
    fn faded(&self, value: Value, depth: u8, callee: ScopeId) -> Value {
        let db = self.db;
        let is_handed = |atom| matches!(atom, Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } if db.is_project(db.class(class).scope));
        let fade = |atom| match atom {
            Atom::Instance(it @ Instance { state: State::Made(_) | State::Fields(_), .. }) if !db.is_callback(atom) => {
                let holds_handed = matches!(it.state, State::Made(init) if db.context(init).arguments.iter().any(|it| db.any_deep(db.stored(it.1), &is_handed)));
                if holds_handed && !db.is_project(callee) {
                    atom
                } else {
                    Atom::Instance(Instance { state: State::Any, ..it })
                }
            }
            other => other,
        };
        let is_made = |it| matches!(it, Atom::Instance(Instance { state: State::Made(_) | State::Fields(_), .. }));
        if depth < bounds::DEPTH || !db.any_deep(&value, &is_made) { value } else { db.map_deep(&value, &fade) }
    }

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
        db.context_id(Context {
            scope,
            outer,
            arguments: known.arguments.into(),
            omitted,
            perhaps_omitted,
            open,
            depth,
        })
    }

    /// Whether an argument tells the callee nothing that it would not assume anyway.
    fn is_general_case(&self, value: &Value, declared: Option<&Value>) -> bool {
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
    fn is_worth_passing(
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
