//! Which context a call enters, and what a parameter is in a context.

use smallvec::SmallVec;

use super::arguments::{Arguments, Operand, Spread, address};
use super::{Eval, Query};
use crate::flow::{ScopeId, Signal};
use crate::python::context::{Context, ContextId, Others};
use crate::python::exceptions::opaque_signal;
use crate::python::flags::{Flag, Flags};
use crate::python::ir::*;
use crate::python::value::{Atom, Instance, Source, State, Value, ValueId};

/// An argument that can be more things than this is not passed on.
const WIDEST_ARGUMENT: usize = 3;

/// How a call enters its callee.
pub(in crate::python) struct Entry {
    pub(in crate::python) context: ContextId,
    /// What each parameter that the context leaves open is for the caller.
    pub(in crate::python) forwards: Vec<(u32, Signal)>,
    /// The callee reads attributes of, or applies operators to, an argument that is not known.
    pub(in crate::python) assumes: bool,
}

impl Eval<'_> {
    /// What a parameter's annotation, or its place as a method's first, says about it.
    fn declared_parameter(&mut self, function: ScopeId, index: usize) -> Option<Value> {
        let (project, builtins) = (self.project, self.project.builtins());
        let (signature, parent) = (&project.scope(function).signature, project.parent(function)?);
        let parameter = &signature.parameters[index];
        let declared = parameter.annotation.map(|annotation| self.declared(parent, annotation));
        let each = || declared.clone().unwrap_or(Atom::GIVEN.into());
        Some(match (parameter.kind, signature.receiver) {
            (ParameterKind::Rest, _) => project.container(builtins.tuple, [each()]).into(),
            (ParameterKind::Keywords, _) => {
                project.container(builtins.dict, [Atom::exact(builtins.str).into(), each()]).into()
            }
            (_, Receiver::Instance) if index == 0 => Atom::open(project.class_id(parent)).into(),
            (_, Receiver::Class) if index == 0 => Atom::Class { class: project.class_id(parent), exact: false }.into(),
            _ => return declared.filter(|declared| !declared.is_empty()),
        })
    }

    pub(super) fn parameter(&mut self, context: ContextId, index: u32) -> Value {
        let project = self.project;
        let Context { scope, ref arguments, others, .. } = *project.context(context);
        if matches!(self.query, Some(Query::Returns(asked)) if asked == context) {
            self.answer.parameters |= 1 << index.min(63);
        }
        if let Some((_, value)) = arguments.iter().find(|(position, _)| *position == index) {
            return project.stored(*value).clone();
        }
        let signature = self.signature(scope);
        let Some(parameter) = signature.parameters.get(index as usize) else { return Atom::UNKNOWN.into() };
        let declared = self.declared_parameter(scope, index as usize);
        // `kind: type[Error]` is there to be raised, and which subclass it is decides who catches it.
        let is_raised = |atom: &Atom| matches!(atom, Atom::Class { class, .. } if project.is_subclass(*class, project.builtins().base_exception));
        let names_exception = (index > 0 || signature.receiver == Receiver::None)
            && declared.iter().flat_map(|it| it.iter()).any(is_raised);
        let is_vague =
            names_exception || declared.as_ref().is_none_or(|it| project.any_deep(it, &|atom| atom.is_opaque()));
        let mut value = declared.clone().unwrap_or(Atom::GIVEN.into());
        if is_vague && !project.is_model(scope) && !self.starved() {
            let default = self.union(project.parent_context(context), parameter.default);
            value.extend(default.into_iter().filter(|atom| *atom != Atom::Inert));
            match others {
                Others::Callers | Others::Captured => value.extend(self.ask(Query::Passed(scope, index))),
                Others::Parameters if declared.is_none() || names_exception => {
                    value.extend(self.usual_instances(scope, index))
                }
                _ => {}
            }
        }
        match others {
            Others::Parameters | Others::Captured if !self.starved() => {
                project.rooted(&value, Source::Parameter(project.slot(scope, index)))
            }
            _ => value,
        }
    }

    /// The classes that callers pass for a parameter without annotation: the annotation that it might have had.
    fn usual_instances(&mut self, function: ScopeId, index: u32) -> Value {
        let project = self.project;
        let usual = |atom| match atom {
            Atom::Instance(it) if project.has_source(atom) => {
                Some(Atom::Instance(Instance { state: State::Any, ..it }))
            }
            Atom::Class { class, .. } if project.is_subclass(class, project.builtins().base_exception) => Some(atom),
            _ => None,
        };
        self.ask(Query::Passed(function, index)).into_iter().filter_map(usual).collect()
    }

    /// The context in which to evaluate a call's result. It has the arguments whose bits are in `wanted`.
    pub(in crate::python) fn context_for_value(
        &mut self,
        depth: u8,
        function: ContextId,
        arguments: &Arguments,
        wanted: u64,
    ) -> ContextId {
        let project = self.project;
        let scope = project.context(function).scope;
        let given = self.spread(arguments);
        let mut known = Vec::new();
        for index in (0..self.signature(scope).parameters.len()).filter(|index| wanted & (1 << index.min(&63)) != 0) {
            if project.is_model(scope) {
                known.push((index as u32, project.store(self.argument(function, &given, index))));
                continue;
            }
            let declared = self.declared_parameter(scope, index);
            if declared.as_ref().is_some_and(|declared| project.is_plain(declared)) {
                continue;
            }
            let value = self.argument(function, &given, index);
            let value = declared.as_ref().map_or(value.clone(), |declared| self.constrained(&value, declared));
            let is_news = declared.is_none_or(|declared| declared != value) && value[..] != [Atom::GIVEN];
            if is_news && self.is_worth_passing(&value, depth, scope, index) {
                known.push((index as u32, project.store(value)));
            }
        }
        self.enter(depth, function, &given, known, Others::Declared)
    }

    /// The context whose body a call runs.
    pub(in crate::python) fn entry(&mut self, depth: u8, function: ContextId, arguments: &Arguments) -> Entry {
        let project = self.project;
        let scope = project.context(function).scope;
        let parameters = &self.signature(scope).parameters;
        let has_use = parameters.iter().any(|it| it.usage != Usage::None || it.presence_matters || it.is_flag);
        let given = if has_use { self.spread(arguments) } else { Spread::default() };
        let (mut known, mut forwards, mut assumes) = (Vec::new(), Vec::new(), false);
        for (index, parameter) in parameters.iter().enumerate().filter(|(_, it)| it.usage != Usage::None) {
            let declared = self.declared_parameter(scope, index);
            let is_modelled_receiver = index == 0 && project.is_model(scope);
            if !is_modelled_receiver && declared.as_ref().is_some_and(|declared| project.is_plain(declared)) {
                continue;
            }
            let value = self.argument(function, &given, index);
            let mut value = match declared.as_ref().filter(|_| !project.is_model(scope)) {
                Some(declared) => self.constrained(&value, declared),
                None => value,
            };
            assumes |= value.iter().any(Atom::is_opaque);
            let is_news = if parameter.usage == Usage::Touched
                && !value.iter().any(|atom| project.has_source(*atom) || atom.is_opaque())
            {
                // All data is alike here, and differs from the general case only if that expects some class.
                value = Atom::Inert.into();
                let expected = declared.unwrap_or_else(|| self.usual_instances(scope, index as u32));
                expected.iter().any(|atom| project.has_source(*atom))
            } else {
                !self.is_general_case(&value, declared.as_ref())
            };
            let slot = project.slot(scope, index as u32);
            let signals = if is_news && (project.is_model(scope) || self.is_worth_passing(&value, depth, scope, index))
            {
                // Whatever is open about the argument becomes the callee's own parameter, so that callers share a body.
                let signals = std::cell::RefCell::new(SmallVec::new());
                let anonymous = project.map_deep(&value, &|atom| {
                    let (source, own) = match atom {
                        Atom::Opaque { source, shallow } => {
                            (source, Atom::Opaque { source: Source::Parameter(slot), shallow })
                        }
                        Atom::Instance(it @ Instance { state: State::Parameter(outer), .. }) => {
                            (Source::Parameter(outer), Atom::Instance(Instance { state: State::Parameter(slot), ..it }))
                        }
                        _ => return atom,
                    };
                    signals.borrow_mut().push(opaque_signal(source));
                    own
                });
                known.push((index as u32, project.store(anonymous)));
                signals.into_inner()
            } else {
                self.sources(&value)
            };
            for signal in signals {
                if !forwards.contains(&(slot.0, signal)) {
                    forwards.push((slot.0, signal));
                }
            }
        }
        Entry { context: self.enter(depth, function, &given, known, Others::Parameters), forwards, assumes }
    }

    fn enter(
        &mut self,
        depth: u8,
        function: ContextId,
        given: &Spread,
        known: Vec<(u32, ValueId)>,
        others: Others,
    ) -> ContextId {
        let project = self.project;
        let Context { scope, outer, .. } = *project.context(function);
        let (mut omitted, mut flags, signature) = (0, Flags::default(), &project.scope(scope).signature);
        let will_run = others == Others::Parameters || signature.is_generator || signature.is_async;
        for (index, parameter) in signature.parameters.iter().enumerate().take(32) {
            let (position, name) = address(parameter, index);
            let operand = given.find(position, name);
            omitted |= u32::from(parameter.presence_matters && operand.is_none()) << index;
            let written = match operand {
                _ if !(parameter.is_flag && will_run) => None,
                Some(Operand::Written(context, expr)) => Some((*context, *expr)),
                None if !given.has_more => parameter.default.map(|it| (project.parent_context(function), it)),
                _ => None,
            };
            // A required argument is data, and would give a body for each literal.
            let is_switch = |flag: &Flag| *flag != Flag::Other || parameter.default.is_some();
            if let Some(flag) = written.and_then(|(context, expr)| self.flag(context, expr)).filter(is_switch) {
                flags.set(index as u32, flag);
            }
        }
        let depth = match (known.is_empty(), project.is_model(scope)) {
            (true, _) => 0,
            (false, true) => depth,
            (false, false) => self.project.bounds.depth.min(depth + 1),
        };
        project.context_id(Context { scope, outer, arguments: known.into(), omitted, flags, others, depth })
    }

    /// Whether an argument tells the callee nothing that it would not assume anyway.
    fn is_general_case(&self, value: &Value, declared: Option<&Value>) -> bool {
        let project = self.project;
        let anonymous = project.map_deep(value, &|atom| match atom {
            Atom::Opaque { shallow, .. } => Atom::Opaque { source: Source::Given, shallow },
            Atom::Instance(it @ Instance { state: State::Any | State::Parameter(_), .. })
                if project.has_source(atom) =>
            {
                let exact = it.exact && !project.descendants(it.class).is_empty();
                Atom::Instance(Instance { class: it.class, exact, state: State::Any })
            }
            _ => atom,
        });
        let unannotated = Value::from(Atom::GIVEN);
        let declared = declared.unwrap_or(&unannotated);
        let within = |one: &Value, other: &Value| one.iter().all(|atom| *atom == Atom::Inert || other.contains(atom));
        within(&anonymous, declared) && within(declared, &anonymous)
    }

    /// Whether a callee should get a context of its own for an argument. Callbacks always do. For the rest, this is
    /// where precision is traded for time.
    fn is_worth_passing(&self, value: &Value, depth: u8, function: ScopeId, index: usize) -> bool {
        let project = self.project;
        let is_callback = |atom| {
            matches!(
                atom,
                Atom::Function(_) | Atom::Method { .. } | Atom::Partial { .. } | Atom::Suspended(_) | Atom::Lazy(..)
            )
        };
        let widest = if depth == 0 { self.project.bounds.family } else { self.project.bounds.family / 4 };
        let has_wide_family = |atom| match atom {
            Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } => {
                project.family_size(class) > widest && !project.is_subclass(class, project.builtins().base_exception)
            }
            _ => false,
        };
        let signature = &project.scope(function).signature;
        let is_receiver = index == 0 && signature.receiver != Receiver::None;
        if depth > 0 && (signature.is_long || project.any_deep(value, &|atom| atom == Atom::UNKNOWN)) {
            return false;
        }
        let is_narrow = |callbacks_count: bool| {
            let counted = value.iter().filter(|it| **it != Atom::Inert && (callbacks_count || !is_callback(**it)));
            counted.count() <= WIDEST_ARGUMENT && !project.any_deep(value, &has_wide_family)
        };
        match !is_receiver && project.any_deep(value, &is_callback) {
            true => is_narrow(false),
            false => depth < self.project.bounds.depth && is_narrow(true),
        }
    }

    /// What the unknown code in `value` is for the caller: its own parameters, or just unknown.
    fn sources(&self, value: &Value) -> SmallVec<[Signal; 2]> {
        let mut signals = SmallVec::new();
        for atom in value.iter().copied() {
            let found = match atom {
                Atom::Inert => continue,
                Atom::Opaque { source, .. } => smallvec::smallvec![opaque_signal(source)],
                Atom::Instance(Instance { state: State::Parameter(slot), .. }) => {
                    smallvec::smallvec![opaque_signal(Source::Parameter(slot))]
                }
                Atom::Instance(Instance { state: State::Holds(items), .. }) if !self.project.has_source(atom) => {
                    let items = self.project.items(items).filter(|item| !self.project.is_plain(item));
                    items.flat_map(|item| self.sources(item)).collect()
                }
                _ if self.project.is_plain(&atom.into()) && value.iter().any(Atom::is_opaque) => continue,
                _ => smallvec::smallvec![Signal::UNKNOWN],
            };
            let found: SmallVec<[Signal; 2]> = found;
            signals.extend(found);
        }
        signals.dedup();
        if signals.is_empty() { smallvec::smallvec![Signal::UNKNOWN] } else { signals }
    }
}
