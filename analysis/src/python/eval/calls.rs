//! What a call runs, and what it returns.

use smallvec::SmallVec;

use super::{Arguments, Eval, Operand, Query};
use crate::python::classes::ClassId;
use crate::python::context::{Context, ContextId, Others};
use crate::python::intrinsic::Intrinsic;
use crate::python::ir::{ArgumentKind, BodyShape};
use crate::python::value::{Atom, Instance, State, Value, Wrapper};

/// How many callable objects may stand between a call and its function.
const MOST_INDIRECTIONS: u8 = 6;

pub(in crate::python) enum Target {
    Function {
        function: ContextId,
        arguments: Arguments,
        /// It was found through an object whose class may be a subclass that nobody here has seen.
        overridable: bool,
    },
    Manager {
        generator: ContextId,
        arguments: Arguments,
    },
    Construct {
        class: ClassId,
        exact: bool,
        arguments: Arguments,
    },
    Intrinsic(Intrinsic, Arguments),
    Opaque(Atom),
}

type Targets = SmallVec<[Target; 1]>;

impl Eval<'_> {
    pub(in crate::python) fn targets(&mut self, callee: &Value, arguments: &Arguments) -> Targets {
        let mut targets = Targets::new();
        self.collect_targets(callee, arguments, false, MOST_INDIRECTIONS, &mut targets);
        targets
    }

    fn collect_targets(
        &mut self,
        callee: &Value,
        arguments: &Arguments,
        overridable: bool,
        room: u8,
        targets: &mut Targets,
    ) {
        let project = self.project;
        let Some(room) = room.checked_sub(1) else { return targets.push(Target::Opaque(Atom::UNKNOWN)) };
        for atom in callee.iter().copied() {
            let arguments = arguments.clone();
            match atom {
                Atom::Function(function) => targets.push(Target::Function { function, arguments, overridable }),
                Atom::Class { class, exact } => targets.push(Target::Construct { class, exact, arguments }),
                Atom::Applied(class, _) => targets.push(Target::Construct { class, exact: true, arguments }),
                // Calling a `NewType` gives back the argument.
                Atom::Type(_) => targets.push(Target::Intrinsic(Intrinsic::First, arguments)),
                Atom::Intrinsic(intrinsic) => targets.push(Target::Intrinsic(intrinsic, arguments)),
                Atom::Opaque { .. } => targets.push(Target::Opaque(atom)),
                Atom::Inert => {}
                Atom::Method { function, receiver } => {
                    let receiver = project.stored(receiver);
                    let is_open = |it: &Atom| {
                        matches!(it, Atom::Instance(Instance { exact: false, .. }) | Atom::Class { exact: false, .. })
                    };
                    let arguments = arguments.after([(ArgumentKind::Positional, receiver.clone())]);
                    self.collect_targets(
                        project.stored(function),
                        &arguments,
                        receiver.iter().any(is_open),
                        room,
                        targets,
                    );
                }
                Atom::Partial { function, arguments: given } => {
                    let given =
                        project.entries(given).iter().map(|(kind, value)| (*kind, project.stored(*value).clone()));
                    self.collect_targets(project.stored(function), &arguments.after(given), overridable, room, targets);
                }
                Atom::Wrapped(Wrapper::ContextManager, function) => {
                    targets.extend(self.targets(project.stored(function), &arguments).into_iter().map(|target| {
                        match target {
                            Target::Function { function, arguments, .. } => {
                                Target::Manager { generator: function, arguments }
                            }
                            other => other,
                        }
                    }));
                }
                Atom::Wrapped(_, function) => {
                    self.collect_targets(project.stored(function), &arguments, overridable, room, targets)
                }
                _ => {
                    let method = self.overloads(&atom.into(), symbol!("__call__"));
                    // Modelled data that cannot be called is there only because the value is a union.
                    if !method.is_empty() || !project.is_plain(&atom.into()) || callee.len() == 1 {
                        self.collect_targets(&method.or_unknown(), &arguments, overridable, room, targets);
                    }
                }
            }
        }
    }

    pub(in crate::python) fn call_value(&mut self, caller: ContextId, callee: &Value, arguments: &Arguments) -> Value {
        let depth = self.project.context(caller).depth;
        let mut result = Value::default();
        let mut targets = self.targets(callee, arguments);
        if targets.iter().filter(|it| matches!(it, Target::Function { .. })).count() > self.project.bounds.results {
            targets.truncate(1);
            result.add(Atom::UNKNOWN);
        }
        for target in targets {
            match target {
                Target::Function { function, arguments, .. } => {
                    result.extend(self.function_result(depth, function, &arguments))
                }
                Target::Manager { .. } | Target::Construct { .. } if self.starved() => result.add(Atom::UNKNOWN),
                Target::Manager { generator, arguments } => {
                    result.add(Atom::Manager(self.context_for_value(depth, generator, &arguments, u64::MAX)));
                }
                Target::Construct { class, exact, arguments } => {
                    result.extend(self.constructed(caller, class, exact, &arguments))
                }
                Target::Intrinsic(intrinsic, arguments) => result.extend(self.intrinsic(caller, intrinsic, &arguments)),
                Target::Opaque(atom) => {
                    // A caller that knows this callee may find that the result depends on any argument.
                    self.answer.parameters |= if self.answer.parameters == 0 { 0 } else { u64::MAX };
                    result.extend(atom.derived());
                }
            }
        }
        result
    }

    fn function_result(&mut self, depth: u8, function: ContextId, arguments: &Arguments) -> Value {
        let project = self.project;
        let scope = project.context(function).scope;
        let signature = self.signature(scope);
        let is_model = project.is_model(scope);
        if !is_model && self.starved() {
            return Atom::UNKNOWN.into();
        }
        if signature.is_generator || signature.is_async {
            return Atom::Suspended(self.context_for_value(depth, function, arguments, u64::MAX)).into();
        }
        if is_model && project.scope(scope).code.returns.is_empty() {
            return self.declared_result(scope).unwrap_or(Atom::UNKNOWN.into());
        }
        if is_model {
            let context = self.context_for_value(depth, function, arguments, u64::MAX);
            return self.compute_returns(context);
        }
        if let Some(declared) = self.declared_result(scope).filter(|declared| project.is_plain(declared)) {
            return declared;
        }
        let general = project.context_id(Context { others: Others::Declared, ..project.context(function).clone() });
        let answer = self.answer_to(Query::Returns(general));
        // Arguments cannot clear up what is unknown for other reasons.
        if answer.parameters == 0 || ((depth > 0 || signature.is_long) && answer.value.contains(&Atom::UNKNOWN)) {
            return answer.value;
        }
        let context = self.context_for_value(depth, function, arguments, answer.parameters);
        if context == general { answer.value } else { self.ask(Query::Returns(context)) }
    }

    pub(super) fn returned(&mut self, context: ContextId) -> Value {
        match self.project.is_model(self.project.context(context).scope) {
            true => self.compute_returns(context),
            false => self.ask(Query::Returns(context)),
        }
    }

    pub(super) fn compute_returns(&mut self, context: ContextId) -> Value {
        let scope = self.project.context(context).scope;
        let returns = &self.code(scope).returns;
        let infer = |this: &mut Self| match returns.is_empty() {
            true => Atom::Inert.into(),
            false => this.results(context, false),
        };
        match self.declared_result(scope) {
            Some(declared) => self.refined(&declared, infer),
            // A hook that does nothing is there to be replaced by one that returns something.
            None if self.signature(scope).body != BodyShape::Ordinary => Atom::GIVEN.into(),
            None => infer(self),
        }
    }

    /// The instance that calling a class gives.
    pub(in crate::python) fn constructed(
        &mut self,
        caller: ContextId,
        class: ClassId,
        exact: bool,
        arguments: &Arguments,
    ) -> Value {
        let project = self.project;
        let plain = Instance { class, exact: exact || project.is_modelled(class), state: State::Any };
        if project.is_modelled(class) {
            let new = self.member(class, true, symbol!("__new__"));
            let arguments =
                arguments.clone().after([(ArgumentKind::Positional, Atom::Class { class, exact: true }.into())]);
            return self.call_value(caller, &new, &arguments).or_unknown();
        }
        let state = if self.takes_fields(class) {
            let (fields, given) = (self.record_fields(class), self.spread(arguments));
            let values: Vec<_> = (fields.iter().enumerate())
                .map(|(index, name)| self.argument_for(&given, Some(index), Some(*name)).0)
                .collect();
            State::Holds(project.list(values))
        } else if let [Atom::Function(init)] = self.member(class, true, symbol!("__init__"))[..]
            && !project.is_model(project.context(init).scope)
            && !project.is_subclass(class, project.builtins().base_exception)
        {
            let arguments = arguments.clone().after([(ArgumentKind::Positional, Atom::Instance(plain).into())]);
            let context = self.context_for_value(project.context(caller).depth, init, &arguments, u64::MAX);
            let has_news = project.context(context).arguments.iter().any(|(index, _)| *index > 0);
            if has_news { State::Made(context) } else { State::Any }
        } else {
            State::Any
        };
        Atom::Instance(Instance { state, ..plain }).into()
    }

    /// Whether the class's `__init__` is one that `dataclass` or `NamedTuple` wrote.
    pub(in crate::python) fn takes_fields(&self, class: ClassId) -> bool {
        let project = self.project;
        let has_init = |it: ClassId| project.defines(it, symbol!("__init__"));
        let first = project.class(class).order.iter().find(|it| has_init(**it) || project.class(**it).is_record);
        first.is_some_and(|it| !has_init(*it))
    }

    pub(in crate::python) fn operand(&mut self, operand: &Operand) -> Value {
        match operand {
            Operand::Known(value) => value.clone(),
            Operand::Written(context, expr) => self.value(*context, *expr),
        }
    }
}
