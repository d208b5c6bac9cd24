//! What evaluating an expression can do: operators, attributes, subscripts and iteration.

use ruff_python_ast::Operator;

use super::{Detail, Lowering, Steps, Unit};
use crate::flow::{Call, Flow, NodeId, Signal};
use crate::python::classes::ClassId;
use crate::python::context::ContextId;
use crate::python::eval::{Arguments, Operand};
use crate::python::exceptions::{Mode, Pattern, opaque_signal};
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, Source, State, Value};

impl Lowering<'_> {
    pub(super) fn run_all(&mut self, exprs: impl IntoIterator<Item = ExprId>, steps: &mut Steps) {
        exprs.into_iter().for_each(|expr| self.run(expr, steps));
    }

    fn perhaps(&mut self, exprs: impl IntoIterator<Item = ExprId>) -> Option<NodeId> {
        let mut steps = Steps::new();
        self.run_all(exprs, &mut steps);
        self.sequence(steps)
    }

    pub(super) fn run(&mut self, id: ExprId, steps: &mut Steps) {
        if self.is_sketch {
            return self.sketch_expression(id, steps);
        } else if self.assumptions > self.tolerance {
            return;
        }
        let (project, context, code) = (self.project, self.frame.context, self.frame.code);
        let (operation, site) = match *code.expr(id) {
            Expr::Call { callee, ref arguments, site } => {
                let mut parts = Steps::new();
                self.run_all([callee].into_iter().chain(arguments.iter().map(|it| it.value)), &mut parts);
                if self.assumptions > self.tolerance {
                    return;
                }
                let callee = self.value(callee);
                parts.extend(self.call(&callee, &Arguments::written(context, arguments)));
                return steps.extend(self.construct(parts, site));
            }
            Expr::Decorate { decorator, function, site } => {
                self.run_all([decorator, function], steps);
                let decorator = self.value(decorator);
                (self.call(&decorator, &Arguments::from_operands([Operand::Written(context, function)])), site)
            }
            Expr::Attribute { object, name, site } => {
                let object = self.run_for_value(object, steps);
                self.assume_plain(&object);
                let calls = self.eval.access(&object, name, false).calls;
                (self.some_of(calls), site)
            }
            Expr::SetAttribute { object, name, value, site } => {
                let object = self.run_for_value(object, steps);
                self.assume_plain(&object);
                let mut calls = self.eval.setters(&object, name);
                calls
                    .iter_mut()
                    .for_each(|(_, it)| it.0.push((ArgumentKind::Positional, Operand::Written(context, value))));
                (self.some_of(calls), site)
            }
            Expr::Subscript { object, index, site } => {
                (self.subscript(object, symbol!("__getitem__"), &[index], steps), site)
            }
            Expr::SetItem { object, index, value, site } => {
                (self.subscript(object, symbol!("__setitem__"), &[index, value], steps), site)
            }
            Expr::Delete { object, index, site } => {
                (self.subscript(object, symbol!("__delitem__"), &[index], steps), site)
            }
            Expr::Binary { left, operator, in_place, right, site } => {
                self.run_all([left, right], steps);
                (self.binary(left, operator, in_place, right), site)
            }
            Expr::Special { object, method, operand, site } => {
                let object = self.run_for_value(object, steps);
                let arguments = Arguments::from_operands(operand.map(|operand| Operand::Written(context, operand)));
                (self.special(&object, method, &arguments), site)
            }
            Expr::Starred(iterable, site) | Expr::Await(iterable, site) | Expr::YieldFrom(iterable, site) => {
                self.run(iterable, steps);
                self.frame.yields += u32::from(matches!(code.expr(id), Expr::YieldFrom(..)));
                if let Expr::Await(..) = code.expr(id) {
                    // Whoever drives a bare generator can throw anything into it.
                    let is_coroutine = |atom: &Atom| matches!(atom, Atom::Suspended(it) if project.scope(project.context(*it).scope).signature.is_async);
                    self.assumptions += u32::from(!self.value(iterable).iter().all(is_coroutine));
                }
                return self.iterate(iterable, site, steps);
            }
            Expr::Unpack { value, count, starred, site } => (self.unpack(value, count as usize, starred), site),
            Expr::Slice(ref parts) | Expr::Then { ref parts, .. } | Expr::Display(_, ref parts) => {
                return self.run_all(parts.iter().copied(), steps);
            }
            Expr::Either { ref operands, .. } => {
                self.run_all(operands.first().copied(), steps);
                let rest: Vec<_> =
                    operands.iter().skip(1).map(|operand| self.perhaps([*operand])).chain([None]).collect();
                return steps.extend(self.branch(rest));
            }
            Expr::Conditional { test, then, otherwise } => {
                self.run(test, steps);
                let sides = [self.perhaps([then]), self.perhaps([otherwise])];
                return steps.extend(self.branch(sides));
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
                return steps.extend(self.frame.at_yield);
            }
            Expr::Class(index) => return steps.push(self.resume(project.defined_in(context, index), Detail::Whole)),
            Expr::Import(ref import) => {
                // A module's own code has run by now, or else its failure is a fault of the installation.
                self.assumptions += 1;
                let is_missing = project.import(self.frame.scope.file, &import.path).is_none();
                return steps.extend(is_missing.then(|| self.push(Flow::MayEscape(Signal::UNKNOWN))));
            }
            _ => return,
        };
        steps.extend(self.place(operation.into_iter().collect(), site));
    }

    fn run_for_value(&mut self, expr: ExprId, steps: &mut Steps) -> Value {
        self.run(expr, steps);
        self.value(expr)
    }

    /// Notes that an operation on `value` is taken to run no code, though that is not known.
    fn assume_plain(&mut self, value: &Value) {
        let is_unsure = |atom: &Atom| match atom {
            Atom::Instance(it) => self.project.class(it.class).has_unknown_base,
            other => other.is_opaque(),
        };
        self.assumptions += u32::from(value.iter().any(is_unsure));
    }

    pub(super) fn may_raise(&mut self, class: ClassId) -> Option<NodeId> {
        Some(self.push(Flow::MayEscape(self.project.implicit(class))))
    }

    /// Running code that is not known.
    pub(super) fn opaque(&mut self, atom: Atom) -> Option<NodeId> {
        let source = match atom {
            Atom::Opaque { source, .. } => source,
            Atom::Instance(Instance { state: State::Parameter(slot), .. }) => Source::Parameter(slot),
            _ => Source::Unknown,
        };
        self.assumptions += 1;
        Some(self.push(Flow::MayEscape(opaque_signal(source))))
    }

    /// Runs a generator, a coroutine, a generator expression or a class body.
    pub(super) fn resume(&mut self, context: ContextId, detail: Detail) -> NodeId {
        let target = self.project.body_id(Unit { context, detail });
        self.push(Flow::Call(Call { keeps_parameters: true, ..Call::to(target) }))
    }

    /// Any of these calls, or none.
    pub(super) fn some_of(&mut self, calls: Vec<(Value, Arguments)>) -> Option<NodeId> {
        let arms: Vec<_> = calls.iter().map(|(callee, arguments)| self.call(callee, arguments)).chain([None]).collect();
        self.branch(arms)
    }

    /// A truth test, comparison or formatting: it runs code only in a class that has source for it.
    pub(super) fn special(&mut self, object: &Value, method: Symbol, arguments: &Arguments) -> Option<NodeId> {
        self.assume_plain(object);
        let fallback = match method {
            _ if method == symbol!("__bool__") => symbol!("__len__"),
            _ if method == symbol!("__ne__") => symbol!("__eq__"),
            _ if method == symbol!("__str__") => symbol!("__repr__"),
            _ => method,
        };
        let mut arms = vec![None];
        for atom in object.iter().copied() {
            if self.project.has_source(atom) {
                let methods = self.eval.first_method(atom, [method, fallback]);
                arms.push(self.call(&methods, arguments));
            } else if method == symbol!("__contains__") && matches!(atom, Atom::Suspended(_) | Atom::Lazy(..)) {
                arms.push(self.iterate_atom(atom));
            }
        }
        self.branch(arms)
    }

    fn binary(&mut self, left: ExprId, operator: Operator, in_place: bool, right: ExprId) -> Option<NodeId> {
        let (project, builtins) = (self.project, self.project.builtins());
        let (one, other) = (self.value(left), self.value(right));
        self.assume_plain(&one);
        self.assume_plain(&other);
        let methods = self.eval.operator_methods(&one, operator, in_place, &other).into_iter();
        let calls = methods.filter(|(methods, _)| !methods.is_empty());
        let calls = self.some_of(calls.map(|(methods, operand)| (methods, Arguments::of([operand]))).collect());

        let is_divisor = !matches!(self.frame.code.definition(right), Expr::Literal(it) if !matches!(it, Literal::Int(0) | Literal::Float { is_zero: true }));
        let may_be_number = |atom: &Atom| match project.class_of(*atom) {
            Some(it) => [builtins.int, builtins.float].iter().any(|number| project.is_subclass(it.class, *number)),
            None => true,
        };
        let divides = matches!(operator, Operator::Div | Operator::FloorDiv | Operator::Mod)
            && is_divisor
            && one.iter().any(may_be_number)
            && other.iter().any(may_be_number);
        let by_zero = if divides { self.may_raise(builtins.zero_division_error) } else { None };
        let is_list = |atom: &Atom| matches!(atom, Atom::Instance(it) if it.class == builtins.list);
        let extension = if in_place && operator == Operator::Add && one.iter().any(is_list) {
            self.iterate_value(&other)
        } else {
            None
        };
        self.sequence([calls, by_zero, extension].into_iter().flatten().collect())
    }

    /// Reads, assigns or deletes an item. The first of `operands` is the index.
    fn subscript(&mut self, object: ExprId, method: Symbol, operands: &[ExprId], steps: &mut Steps) -> Option<NodeId> {
        let object = self.run_for_value(object, steps);
        self.run(operands[0], steps);
        let index = self.frame.code.definition(operands[0]);
        let arguments = Arguments::from_operands(operands.iter().map(|it| Operand::Written(self.frame.context, *it)));
        let mut arms = Vec::new();
        for atom in object {
            let is_type = matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
            let methods = self.eval.overloads(&atom.into(), method);
            arms.push(match index {
                Expr::Literal(Literal::Int(position)) if self.eval.fixed_item(atom, *position).is_some() => None,
                Expr::Slice(_) if !self.project.has_source(atom) && !atom.is_opaque() => None,
                _ if !methods.is_empty() => self.call(&methods, &arguments),
                _ if is_type || self.project.is_plain(&atom.into()) => None,
                _ => self.opaque(atom),
            });
        }
        self.branch(arms)
    }

    fn unpack(&mut self, value: ExprId, count: usize, starred: bool) -> Option<NodeId> {
        let value = self.value(value);
        let fits = |atom: &Atom| match *atom {
            Atom::Tuple(items) => {
                self.project.entries(items).len() == count
                    || (starred && self.project.entries(items).len() + 1 >= count)
            }
            Atom::Instance(it) => {
                self.project.class(it.class).is_record && self.eval.record_fields(it.class).len() == count
            }
            other => other == Atom::Inert,
        };
        // If the value is opaque, iterating it says so already.
        let may_misfit = !(starred && count == 1) && value.iter().any(|atom| !fits(atom) && !atom.is_opaque());
        let iteration = self.iterate_value(&value);
        let misfit = if may_misfit { self.may_raise(self.project.builtins().value_error) } else { None };
        self.sequence(iteration.into_iter().chain(misfit).collect())
    }

    /// All of a comprehension but the evaluation of its first iterable.
    pub(super) fn comprehension(&mut self, comprehension: &Comprehension) -> Option<NodeId> {
        let mut inner = self.perhaps(comprehension.results.iter().copied());
        for (index, clause) in comprehension.clauses.iter().enumerate().rev() {
            let mut steps = Steps::new();
            self.run_all(Some(clause.iterable).filter(|_| index > 0), &mut steps);
            self.iterate(clause.iterable, clause.site, &mut steps);
            let round = self.perhaps(clause.each.iter().copied()).into_iter().chain(inner).collect();
            let round = self.sequence(round);
            steps.extend(self.branch([round, None]));
            inner = self.sequence(steps);
        }
        inner
    }

    /// Iterates or awaits the value of `iterable`, which has been run.
    pub(super) fn iterate(&mut self, iterable: ExprId, site: SiteId, steps: &mut Steps) {
        if self.is_sketch {
            return;
        }
        let iterable = self.value(iterable);
        let iteration = self.iterate_value(&iterable);
        steps.extend(self.place(iteration.into_iter().collect(), site));
    }

    fn iterate_value(&mut self, iterable: &Value) -> Option<NodeId> {
        let arms: Vec<_> = iterable.iter().map(|atom| self.iterate_atom(*atom)).collect();
        self.branch(arms)
    }

    fn iterate_atom(&mut self, atom: Atom) -> Option<NodeId> {
        let start = self.eval.iterator_method(atom);
        if start.is_empty() {
            return self.advance(atom, true);
        }
        let mut steps = Vec::from_iter(self.call(&start, &Arguments::default()));
        let iterators = self.eval.call_value(self.frame.context, &start, &Arguments::default());
        let arms: Vec<_> = iterators.into_iter().map(|iterator| self.advance(iterator, false)).collect();
        steps.extend(self.branch(arms));
        self.sequence(steps)
    }

    /// Takes elements from an iterator, or from something that has no `__iter__`.
    fn advance(&mut self, iterator: Atom, is_bare: bool) -> Option<NodeId> {
        let (project, builtins) = (self.project, self.project.builtins());
        let run = match iterator {
            Atom::Suspended(context) => {
                let resumed = Some(self.resume(context, Detail::Whole));
                // A generator hands out elements long before its end, which it may never reach.
                if !self.eval.signature(project.context(context).scope).is_generator {
                    return resumed;
                }
                resumed
            }
            Atom::Lazy(context, part) => Some(self.resume(context, Detail::Part(part))),
            Atom::Opaque { .. } => return self.opaque(iterator),
            _ => {
                let (mut next, mut ends) =
                    (self.eval.advance_method(iterator), vec![builtins.stop_iteration, builtins.stop_async_iteration]);
                if next.is_empty() && is_bare && project.has_source(iterator) {
                    (next, ends) =
                        (self.eval.overloads(&iterator.into(), symbol!("__getitem__")), vec![builtins.index_error]);
                }
                if next.is_empty() {
                    let is_data = project
                        .class_of(iterator)
                        .is_none_or(|it| project.owner_in_model(it.class, symbol!("__holds__")));
                    return if is_data || project.is_plain(&iterator.into()) { None } else { self.opaque(iterator) };
                }
                let step = self.call_and_await(&next, &Arguments::default())?;
                Some(self.intercept(step, Pattern::of(ends, Mode::KnownOnly), None))
            }
        };
        self.branch([run, None])
    }

    /// Calls a special method that may be a coroutine function.
    pub(super) fn call_and_await(&mut self, method: &Value, arguments: &Arguments) -> Option<NodeId> {
        let mut steps = Vec::from_iter(self.call(method, arguments));
        for target in self.eval.targets(method, arguments) {
            if let crate::python::eval::Target::Function { function, arguments, .. } = target
                && self.eval.signature(self.project.context(function).scope).is_async
            {
                let coroutine = self.eval.context_for_value(self.depth(), function, &arguments, u64::MAX);
                let resumed = self.resume(coroutine, Detail::Whole);
                steps.extend(self.branch([Some(resumed), None]));
            }
        }
        self.sequence(steps)
    }
}
