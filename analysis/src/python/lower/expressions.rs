//! What evaluating each kind of expression can do.

use ruff_python_ast::CmpOp;

use super::{Lowering, Mode, Pattern, Steps, prominence};
use crate::flow::{Flow, NodeId, Signal};
use crate::python::index::*;
use crate::python::values::{Action, Arguments, Atom, ClassId, Instance, Operand, Protocol, Source, State, Value};
use crate::report::EscapeKind;

impl Lowering<'_> {
    pub(super) fn run_all(&mut self, exprs: impl IntoIterator<Item = ExprId>, steps: &mut Steps) {
        exprs.into_iter().for_each(|expr| self.run(expr, steps));
    }

    pub(super) fn perhaps(&mut self, exprs: impl IntoIterator<Item = ExprId>) -> Option<NodeId> {
        let mut steps = Steps::new();
        self.run_all(exprs, &mut steps);
        self.sequence(steps)
    }

    /// Code that cannot run keeps the nodes of its constructs, with no way to them.
    fn skip(&mut self, exprs: impl IntoIterator<Item = ExprId>) {
        if self.is_shown {
            self.perhaps(exprs);
        }
    }

    pub(super) fn decide(&mut self, test: ExprId) -> Option<bool> {
        (!self.proves_warnings || !self.inlining.is_empty()).then(|| self.eval.decide(self.frame.context, test))?
    }

    pub(super) fn run(&mut self, id: ExprId, steps: &mut Steps) {
        if self.is_outline {
            return self.outline_expression(id, steps);
        }
        let (db, context, code) = (self.db, self.frame.context, self.frame.code);
        let (operation, site) = match *code.expr(id) {
            Expr::Call { callee, ref arguments, is_guarded, site } => {
                let mut parts = Steps::new();
                self.run_operand(callee, &mut parts);
                self.run_all(arguments.iter().map(|it| it.value), &mut parts);
                let is_replaced = || code.last_name(callee).is_some_and(|name| db.is_replaced(name));
                self.assumptions +=
                    u32::from(db.is_project(self.frame.scope) && self.assumptions == 0 && is_replaced());
                let callee = self.operands(callee);
                let operation = self.eval.call_operation(context, &callee, arguments);
                let call = self.shared(operation, |this| this.call(&callee, &Arguments::written(context, arguments)));
                let misses = || {
                    Pattern::of(
                        [db.builtins().key_error, db.builtins().index_error, db.builtins().value_error],
                        Mode::KnownOnly,
                    )
                };
                let is_data = || {
                    callee.iter().all(|it| matches!(it, Atom::Method { receiver, .. } if !db.stored(*receiver).iter().any(|it| db.has_source(*it))))
                };
                parts.extend(
                    call.map(|call| if is_guarded && is_data() { self.intercept(call, misses(), None) } else { call }),
                );
                return steps.extend(self.construct(parts, site));
            }
            Expr::Decorate { decorator, function, site } => {
                self.run_all([decorator, function], steps);
                let decorator = self.operands(decorator);
                (self.call(&decorator, &Arguments::from_operands([Operand::Written(context, function)])), site)
            }
            Expr::Attribute { .. } => return self.read_attribute(id, false, steps),
            Expr::SetAttribute { object, name, site, .. } | Expr::DeleteAttribute { object, name, site } => {
                let object = self.run_for_value(object, steps);
                let value = if let Expr::SetAttribute { value, .. } = code.expr(id) { Some(*value) } else { None };
                self.eval.spell(context, site);
                (self.assign(&object, name, value.map(|value| Operand::Written(context, value))), site)
            }
            Expr::Subscript { object, index, is_guarded, site } => {
                self.run_all([object, index], steps);
                let rarity = self.rarity_of_miss(object, index);
                (
                    self.with_rarity(rarity, |this| {
                        this.subscript(object, symbol!("__getitem__"), &[index], is_guarded)
                    }),
                    site,
                )
            }
            Expr::SetItem { object, index, value, site } => {
                self.run_all([object, index], steps);
                (self.subscript(object, symbol!("__setitem__"), &[index, value], false), site)
            }
            Expr::Delete { object, index, is_guarded, site } => {
                self.run_all([object, index], steps);
                (self.subscript(object, symbol!("__delitem__"), &[index], is_guarded), site)
            }
            Expr::Binary { left, operator, in_place, right, site } => {
                self.run_all([left, right], steps);
                let operation =
                    self.eval.operator_operation(context, Action::Binary { operator, in_place }, [left, right]);
                (self.shared(operation, |this| this.binary(left, operator, in_place, right)), site)
            }
            Expr::Compare { left, operator, right, site } => {
                self.run_all([left, right], steps);
                let runs_code = !matches!(operator, CmpOp::Is | CmpOp::IsNot);
                let operation =
                    runs_code.then(|| self.eval.operator_operation(context, Action::Compare(operator), [left, right]));
                (self.shared(operation.flatten(), |this| this.compare(left, operator, right)), site)
            }
            Expr::Special { object, .. } if self.frame.is_model => return self.run(object, steps),
            Expr::Special { object, method, site } => {
                let object = self.run_for_value(object, steps);
                let takes_one = [symbol!("__format__"), symbol!("__getitem__"), symbol!("get")].contains(&method);
                (self.special(&object, method, &Arguments::of(takes_one.then(|| Atom::UNKNOWN.into()))), site)
            }
            Expr::Interpolate { values, by_key, site } => {
                let is_written_out = matches!(code.expr(values), Expr::Display(Collection::Dict, ..));
                let mut values = self.run_for_value(values, steps);
                if by_key && is_written_out {
                    values = self.eval.contents(&values, 1);
                }
                (self.interpolate(&values, by_key && !is_written_out), site)
            }
            Expr::Not(inner) => return self.run(inner, steps),
            Expr::Starred(iterable, site) | Expr::YieldFrom(iterable, site) => {
                self.run(iterable, steps);
                self.frame.yields += u32::from(matches!(code.expr(id), Expr::YieldFrom(..)));
                return self.iterate(iterable, Protocol::Iterate, site, steps);
            }
            Expr::Await(awaitable, site) => {
                // Whoever drives a bare generator can throw anything into it.
                let is_coroutine =
                    |atom: &Atom| matches!(atom, Atom::Suspended(it) if db.signature(db.context(*it).scope).is_async);
                self.assumptions += u32::from(!self.run_for_value(awaitable, steps).iter().all(is_coroutine));
                return self.iterate(awaitable, Protocol::Await, site, steps);
            }
            Expr::DoubleStarred(mapping, site) => {
                self.run(mapping, steps);
                (self.spread_mapping(mapping), site)
            }
            Expr::Unpack { value, count, starred, site } => (self.unpack(value, count as usize, starred), site),
            Expr::Display(collection @ (Collection::Set | Collection::Dict), ref parts, site) => {
                self.run_all(parts.iter().copied(), steps);
                let keys = parts.iter().step_by(if collection == Collection::Dict { 2 } else { 1 });
                let keys = keys.filter(|key| {
                    !matches!(code.expr(**key), Expr::Text(_) | Expr::Literal(_) | Expr::DoubleStarred(..))
                });
                let keys = keys.flat_map(|key| self.value(*key)).collect();
                (self.hash(&keys), site)
            }
            Expr::Slice(ref parts) | Expr::Then { ref parts, .. } | Expr::Display(_, ref parts, _) => {
                return self.run_all(parts.iter().copied(), steps);
            }
            Expr::Either { ref operands, is_or } => return self.either(operands, is_or, steps),
            Expr::Conditional { test, then, otherwise } => {
                self.run(test, steps);
                let Some(holds) = self.decide(test) else {
                    let sides = [self.perhaps([then]), self.perhaps([otherwise])];
                    return steps.extend(self.branch(sides));
                };
                self.skip([if holds { otherwise } else { then }]);
                return self.run(if holds { then } else { otherwise }, steps);
            }
            Expr::Comprehension(ref it) => {
                self.run_all(it.clauses.first().map(|first| first.iterable), steps);
                // A generator expression runs where it is iterated. Here its constructs only get their nodes.
                let is_eager = it.collection != Collection::Generator;
                let rest = if is_eager || self.is_shown { self.comprehension(it) } else { None };
                return steps.extend(rest.filter(|_| is_eager));
            }
            Expr::Yield(value) => {
                self.run_all(value, steps);
                self.frame.yields += 1;
                let is_thrown_at = self.frame.at_yield.is_none()
                    && db.is_project(self.frame.scope)
                    && db.calls_in(self.frame.scope.file, symbol!("throw")).next().is_some();
                steps.extend(is_thrown_at.then(|| self.opaque(Atom::UNKNOWN)).flatten());
                return steps.extend(self.frame.at_yield);
            }
            Expr::Class(index, ref keywords) => return self.create_class(index, keywords, steps),
            Expr::Import(ref import) => {
                // A module's own code has run by now, or else its failure is a fault of the installation.
                self.assumptions += 1;
                let is_missing = db.import(self.frame.scope.file, &import.path).is_none();
                return steps.extend(is_missing.then(|| self.opaque(Atom::UNKNOWN)).flatten());
            }
            _ => return,
        };
        steps.extend(self.place(operation.into_iter().collect(), site));
    }

    /// A program fills its own tables, so it knows their keys better than those of what it is given.
    fn rarity_of_miss(&mut self, table: ExprId, key: ExprId) -> Rarity {
        if !self.db.is_project(self.frame.scope) {
            return Rarity::Usual;
        }
        let code = self.frame.code;
        let has_receiver = self.db.signature(self.frame.scope).receiver != Receiver::None;
        let is_capital = |it: char| it.is_ascii_uppercase() || it == '_';
        let is_setting = matches!(code.expr(key), Expr::Text(text) if text.len() > 3 && text.chars().all(is_capital));
        let rarity = match *code.definition(table) {
            Expr::Display(Collection::Dict, ..) | Expr::Comprehension(_) => Rarity::Local,
            Expr::Attribute { object, .. } if has_receiver && *code.definition(object) == Expr::Parameter(0) => {
                if matches!(code.expr(key), Expr::Text(_)) { Rarity::Local } else { Rarity::Nearby }
            }
            // `settings["THEME"]`, but not `os.environ["HOME"]`.
            _ if is_setting && code.last_name(table) != Some(symbol!("environ")) => Rarity::Local,
            _ => return Rarity::Usual,
        };
        if self.value(table).iter().any(|it| self.db.has_source(*it)) { Rarity::Usual } else { rarity }
    }

    pub(super) fn with_rarity<T>(&mut self, rarity: Rarity, lower: impl FnOnce(&mut Self) -> T) -> T {
        let fading = self.frame.fading;
        if rarity != Rarity::Usual {
            self.frame.fading = prominence::compose(prominence::of_rarity(rarity), fading);
        }
        let lowered = lower(self);
        self.frame.fading = fading;
        lowered
    }

    fn either(&mut self, operands: &[ExprId], is_or: bool, steps: &mut Steps) {
        self.run_all(operands.first().copied(), steps);
        let mut arms = vec![None];
        for (position, pair) in operands.windows(2).enumerate() {
            // As a value, `a or b` asks for the truth of `a` too.
            if !self.frame.is_model
                && !matches!(
                    self.frame.code.expr(pair[0]),
                    Expr::Special { .. } | Expr::Compare { .. } | Expr::Not(_) | Expr::Either { .. }
                )
            {
                let objects = self.value(pair[0]).into_iter().filter(|it| !it.is_opaque()).collect();
                arms.push(self.special(&objects, symbol!("__bool__"), &Arguments::default()));
            }
            if !self.frame.is_model && self.decide(pair[0]) == Some(is_or) {
                self.skip(operands[position + 1..].iter().copied());
                break;
            }
            arms.push(self.perhaps([pair[1]]));
        }
        steps.extend(self.branch(arms));
    }

    /// If its value `is_wanted` anyway, the attribute is looked up once for both.
    fn read_attribute(&mut self, id: ExprId, is_wanted: bool, steps: &mut Steps) {
        let Expr::Attribute { object, name, site } = *self.frame.code.expr(id) else { return self.run(id, steps) };
        let (object, context) = (self.run_for_value(object, steps), self.frame.context);
        self.assume_plain(&object);
        if !(is_wanted && self.eval.is_plain_read(context, id)) {
            self.eval.spell(context, site);
            let access = self.eval.access(&object, name, false);
            let reading = self.read(&object, access);
            steps.extend(self.place(reading.into_iter().collect(), site));
        }
    }

    /// Runs an expression whose value is asked for next.
    fn run_operand(&mut self, expr: ExprId, steps: &mut Steps) {
        self.read_attribute(expr, true, steps);
    }

    fn run_for_value(&mut self, expr: ExprId, steps: &mut Steps) -> Value {
        self.run_operand(expr, steps);
        self.value(expr)
    }

    /// What is called, iterated, subscripted or entered. An empty value is unknown, but for a model's `*arguments`.
    pub(super) fn operands(&mut self, expr: ExprId) -> Value {
        let value = self.value(expr);
        self.assumptions += u32::from(value.contains(&Atom::Unseen));
        if value.is_empty() && self.frame.is_model { value } else { value.operands() }
    }

    /// Notes that an operation on `value` is taken to run no code, though that is not known.
    pub(super) fn assume_plain(&mut self, value: &Value) {
        let is_unsure = |atom: &Atom| match atom {
            Atom::Instance(it) => {
                self.db.class(it.class).has_unknown_base() || (!it.exact && self.db.has_source(*atom))
            }
            other => other.is_opaque(),
        };
        self.assumptions += u32::from(value.is_empty() || value.iter().any(is_unsure));
    }

    pub(super) fn may_raise(&mut self, class: ClassId) -> Option<NodeId> {
        let level = self.frame.fading.of(prominence::of_operation(self.db, self.frame.scope, class));
        Some(self.push(Flow::MayEscape(self.db.implicit(class, level))))
    }

    pub(super) fn opaque_signal(&self, source: Source) -> Signal {
        match source {
            Source::Parameter(slot) => Signal::new(EscapeKind::Parameter, slot.0),
            _ => self.frame.fading.apply(Signal::UNKNOWN.at(prominence::of_unknown(self.db, self.frame.scope))),
        }
    }

    /// Running code that is not known.
    pub(super) fn opaque(&mut self, atom: Atom) -> Option<NodeId> {
        let source = match atom {
            Atom::Opaque { source, .. } => source,
            Atom::Instance(Instance { state: State::Parameter(slot), .. }) => Source::Parameter(slot),
            _ => Source::Unknown,
        };
        self.assumptions += 1;
        Some(self.push(Flow::MayEscape(self.opaque_signal(source))))
    }

    /// Any of these calls, or none.
    pub(super) fn some_of(&mut self, calls: Vec<(Value, Arguments)>) -> Option<NodeId> {
        if calls.is_empty() {
            return None;
        }
        let arms: Vec<_> = calls.iter().map(|(callee, arguments)| self.call(callee, arguments)).chain([None]).collect();
        self.branch(arms)
    }
}
