//! What a call runs, and what it returns.

use smallvec::SmallVec;

use super::query::Query;
use super::{Arguments, Atom, ClassId, ContextId, Eval, Instance, Value, Wrapper};
use crate::python::bounds;
use crate::python::index::*;
use crate::python::modules::Side;

/// How many callable objects may stand between a call and its function.
const MOST_INDIRECTIONS: u8 = 6;

pub(crate) enum Target {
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
    /// The `__init__` that `dataclass` writes. The first argument is the instance.
    Initialiser(ClassId, Arguments),
    Intrinsic(Intrinsic, Arguments),
    Opaque(Atom),
}

type Targets = SmallVec<[Target; 1]>;

/// The depth of a call that may run too many functions to tell each of its arguments.
pub(super) const WIDE: u8 = u8::MAX;

/// The depth at which a call enters its targets, if its caller is at `depth`.
pub(crate) fn depth_of_call(depth: u8, targets: &[Target]) -> u8 {
    let functions = targets.iter().filter(|it| matches!(it, Target::Function { .. }));
    if functions.count() > bounds::WIDE_CALL { WIDE } else { depth }
}

impl Eval<'_> {
    pub(crate) fn targets(&mut self, callee: &Value, arguments: &Arguments) -> Targets {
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
        let db = self.db;
        let Some(room) = room.checked_sub(1) else { return targets.push(Target::Opaque(Atom::UNKNOWN)) };
        for atom in callee.iter().copied() {
            match atom {
                Atom::Function(function) => {
                    targets.push(Target::Function { function, arguments: arguments.clone(), overridable })
                }
                Atom::Class { class, exact } => {
                    targets.push(Target::Construct { class, exact, arguments: arguments.clone() })
                }
                Atom::Applied(class, _) => {
                    targets.push(Target::Construct { class, exact: true, arguments: arguments.clone() })
                }
                // Calling a `NewType` gives back the argument.
                Atom::Type(_) => targets.push(Target::Intrinsic(Intrinsic::First, arguments.clone())),
                Atom::Intrinsic(intrinsic) => targets.push(Target::Intrinsic(intrinsic, arguments.clone())),
                Atom::Opaque { .. } => targets.push(Target::Opaque(atom)),
                Atom::Initialiser(class) => targets.push(Target::Initialiser(class, arguments.clone())),
                _ if atom.is_inert() => {}
                Atom::Method { function, receiver } => {
                    let receiver = db.stored(receiver);
                    let is_open = |it: &Atom| match *it {
                        Atom::Instance(Instance { class, exact, .. }) | Atom::Class { class, exact } => {
                            !exact && !db.is_modelled(class)
                        }
                        _ => false,
                    };
                    let arguments = arguments.after([(ArgumentKind::Positional, receiver.clone())]);
                    let overridable = receiver.iter().any(is_open);
                    match db.stored(function)[..] {
                        [Atom::Function(function)] => {
                            targets.push(Target::Function { function, arguments, overridable })
                        }
                        _ => self.collect_targets(db.stored(function), &arguments, overridable, room, targets),
                    }
                }
                Atom::Partial { function, arguments: given } => {
                    let given = db.entries(given).iter().map(|(kind, value)| (*kind, db.stored(*value).clone()));
                    self.collect_targets(db.stored(function), &arguments.after(given), overridable, room, targets);
                }
                Atom::Wrapped(Wrapper::ContextManager, function) => {
                    targets.extend(self.targets(db.stored(function), arguments).into_iter().map(
                        |target| match target {
                            Target::Function { function, arguments, .. } => {
                                Target::Manager { generator: function, arguments }
                            }
                            other => other,
                        },
                    ));
                }
                Atom::Wrapped(_, function) => {
                    self.collect_targets(db.stored(function), arguments, overridable, room, targets)
                }
                _ => {
                    let method = self.overloads(&atom.into(), symbol!("__call__"));
                    // Modelled data that cannot be called is there only because the value is a union.
                    if !method.is_empty() || !db.is_plain(&atom.into()) || callee.len() == 1 {
                        self.collect_targets(&method.or_unknown(), arguments, overridable, room, targets);
                    }
                }
            }
        }
    }

    pub(crate) fn call_value(&mut self, caller: ContextId, callee: &Value, arguments: &Arguments) -> Value {
        let db = self.db;
        let mut result = Value::from_iter(callee.contains(&Atom::Unseen).then_some(Atom::Unseen));
        let mut targets = self.targets(callee, arguments);
        if targets.iter().filter(|it| matches!(it, Target::Function { .. })).count() > bounds::RESULTS {
            targets.truncate(1);
            result.add(Atom::UNKNOWN);
        }
        let depth = depth_of_call(db.context(caller).depth, &targets);
        for target in targets {
            match target {
                Target::Function { function, arguments, overridable } => {
                    let returned = self.function_result(depth, function, &arguments);
                    // An override that is out of sight may return another constant.
                    let is_unsure = overridable
                        && db.signature(db.context(function).scope).may_return
                        && returned.iter().any(|it| matches!(it, Atom::Constant(_)));
                    result.merge(returned.with(is_unsure.then_some(Atom::Unseen)));
                }
                Target::Initialiser(..) => result.add(Atom::NONE),
                Target::Manager { .. } | Target::Construct { .. } if self.starved() => result.add(Atom::UNKNOWN),
                Target::Manager { generator, arguments } => {
                    result.add(Atom::Manager(self.context_for_value(depth, generator, &arguments, u64::MAX)));
                }
                Target::Construct { class, exact, arguments } => {
                    result.merge(self.constructed(caller, class, exact, &arguments));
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
        let db = self.db;
        let scope = db.context(function).scope;
        let signature = self.db.signature(scope);
        let is_model = db.is_model(scope);
        if db.side(scope) == Side::Stub && !signature.is_async {
            return self.declared_result(scope).unwrap_or(Atom::UNKNOWN.into());
        }
        if !is_model && self.starved() {
            return Atom::UNKNOWN.into();
        }
        if signature.is_generator || signature.is_async {
            return Atom::Suspended(self.context_for_value(depth, function, arguments, u64::MAX)).into();
        }
        if is_model && db.scope(scope).code.returns.is_empty() {
            return self.declared_result(scope).unwrap_or(Atom::UNKNOWN.into());
        }
        if is_model {
            let context = self.context_for_value(depth, function, arguments, u64::MAX);
            return self.ask(Query::Returns(context));
        }
        if let Some(declared) = self.declared_result(scope).filter(|declared| db.is_plain(declared)) {
            return declared;
        }
        let general = db.as_declared(function);
        let answer = self.answer_to(Query::Returns(general));
        // Other arguments than the receiver cannot clear up what is unknown for other reasons.
        let of_receiver = answer.parameters & u64::from(signature.receiver != Receiver::None);
        let is_hopeless = (depth > 0 || signature.is_long) && answer.value.contains(&Atom::UNKNOWN);
        let wants_all = signature.is_short
            || of_receiver == answer.parameters
            || (!is_hopeless && self.has_more_fuel_than(bounds::SHORT_FUEL));
        let wanted = if wants_all { answer.parameters } else { of_receiver };
        // A function of the project that gives plain data for any call gives no more for this one.
        if wanted == 0 || (db.is_project(scope) && !answer.value.is_inert() && db.is_plain(&answer.value)) {
            return answer.value;
        }
        let context = self.context_for_value(depth, function, arguments, wanted);
        let context = db.without_callers(context);
        if context == general { answer.value } else { self.ask(Query::Returns(context)) }
    }

    pub(super) fn compute_returns(&mut self, context: ContextId) -> Value {
        let scope = self.db.context(context).scope;
        let returns = &self.db.code(scope).returns;
        let infer = |this: &mut Self| match returns.is_empty() {
            true if this.db.is_model(scope) => Atom::UNKNOWN.into(),
            true => Atom::NONE.into(),
            false => this.results(context, false),
        };
        match self.declared_result(scope) {
            Some(declared) => self.refined(&declared, infer),
            // A hook that does nothing is there to be replaced by one that returns something.
            None if self.db.signature(scope).body != BodyShape::Ordinary => Atom::ANY.into(),
            None => infer(self),
        }
    }

    /// Whether each way through the function ends in a `raise` or in such a call, whatever its arguments are.
    pub(crate) fn never_returns(&mut self, function: ContextId) -> bool {
        let signature = self.db.signature(self.db.context(function).scope);
        !signature.may_return
            || (signature.ends_in_calls && !self.starved() && self.answer_to(Query::NeverReturns(function)).flags != 0)
    }

    pub(super) fn compute_never_returns(&mut self, function: ContextId) -> bool {
        let db = self.db;
        let context = db.as_declared(function);
        let calls = db.code(db.context(function).scope).last_calls();
        calls.is_some_and(|calls| calls.into_iter().all(|call| self.call_never_returns(context, call).is_some()))
    }

    /// The functions that a call may run, if it is one and none of them ever returns.
    pub(crate) fn call_never_returns(&mut self, context: ContextId, call: ExprId) -> Option<Vec<ContextId>> {
        let db = self.db;
        let code = db.code(db.context(context).scope);
        let (call, is_awaited) =
            if let Expr::Await(inner, _) = code.expr(call) { (*inner, true) } else { (call, false) };
        let Expr::Call { callee, .. } = *code.expr(call) else { return None };
        // Only a callee that can be told without following values: a global, or a method of a parameter or a new instance.
        let mut root = callee;
        while let Expr::Attribute { object, .. } = *code.definition(root) {
            root = object;
        }
        let is_near = |root| match code.definition(root) {
            Expr::Free(_) | Expr::Import(_) | Expr::Function(_) => true,
            Expr::Parameter(_) | Expr::Call { .. } => {
                matches!(*code.expr(callee), Expr::Attribute { object, .. } if object == root)
            }
            _ => false,
        };
        let name = code.last_name(callee).filter(|_| db.is_project(db.context(context).scope));
        let callee = is_near(root).then(|| self.value(context, callee)).filter(|it| !it.contains(&Atom::Unseen))?;
        let targets = self.targets(&callee, &Arguments::default());
        let stops = |target| {
            let Target::Function { function, overridable, .. } = target else { return None };
            let scope = db.context(function).scope;
            let signature = db.signature(scope);
            let runs_now = !signature.is_generator && signature.is_async == is_awaited && db.side(scope) != Side::Stub;
            // An override that nobody here has seen may return, unless the annotation forbids it.
            let is_final = !overridable || self.declared_result(scope).is_some_and(|it| it.is_empty());
            (runs_now && is_final && self.never_returns(function)).then_some(function)
        };
        targets
            .into_iter()
            .map(stops)
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty() && !name.is_some_and(|it| db.is_replaced(it)))
    }
}
