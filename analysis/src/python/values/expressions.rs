//! The value of each kind of expression.

use ruff_python_ast::Operator;

use super::query::Query;
use super::{Action, Arguments, Atom, Constant, ContextId, Eval, Instance, Operand, Protocol, State, Value};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::*;

impl Eval<'_> {
    pub(crate) fn value(&mut self, context: ContextId, id: ExprId) -> Value {
        let (code, is_function) = self.code_of(context);
        let expr = code.expr(id);
        match expr {
            Expr::Literal(literal) => return self.literal(*literal).into(),
            Expr::Text(text) => return self.db.string(text).into(),
            Expr::Not(_) | Expr::Compare { .. } | Expr::Interpolate { .. } | Expr::Prefixed(_) | Expr::Unknown => {
                return self.evaluate(context, code, id);
            }
            Expr::Local(name, value) if !code.feeds.contains_key(name) && self.depth < bounds::CHAIN && is_function => {
                self.depth += 1;
                let value = self.value(context, *value);
                self.depth -= 1;
                return value;
            }
            _ => {}
        }
        let position = match self.cycles.known((context, id)) {
            Ok(known) => return known,
            Err(position) => position,
        };
        if self.depth >= bounds::CHAIN || (self.query.is_some() && self.steps > bounds::STEPS) {
            return Atom::UNKNOWN.into();
        }
        self.depth += 1;
        self.steps += 1;
        let value = self.settle((context, id), position, code);
        self.depth -= 1;
        value
    }

    /// Evaluates an attribute, and says whether that has shown that reading it runs no code.
    pub(crate) fn is_plain_read(&mut self, context: ContextId, attribute: ExprId) -> bool {
        self.value(context, attribute);
        self.plain_read == Some((context, attribute))
    }

    pub(super) fn union(&mut self, context: ContextId, exprs: impl IntoIterator<Item = ExprId>) -> Value {
        let mut all = Value::default();
        exprs.into_iter().for_each(|expr| all.merge(self.value(context, expr)));
        all
    }

    pub(super) fn evaluate(&mut self, context: ContextId, code: &Code, id: ExprId) -> Value {
        let db = self.db;
        let scope = db.context(context).scope;
        match *code.expr(id) {
            Expr::Attribute { object, name, site } => {
                let object = self.value(context, object);
                self.spell(context, site);
                let access = self.access(&object, name, true);
                let is_plain = access.calls.is_empty() && !access.is_unknown;
                let value = self.accessed(access);
                self.plain_read = is_plain.then_some((context, id));
                value
            }
            Expr::Subscript { object, index, .. } => self.subscript(context, object, index),
            Expr::Slice(_) => Atom::exact(db.builtins().slice).into(),
            Expr::Call { callee, ref arguments, .. } => {
                let callee = self.value(context, callee);
                let operation = self.call_operation(context, &callee, arguments);
                let result = self.shared(operation, |this| {
                    this.call_value(context, &callee, &Arguments::written(context, arguments))
                });
                let altered = |atom| match atom {
                    Atom::Instance(it @ Instance { state: State::Made(_) | State::Fields(_), .. }) => {
                        Atom::Instance(Instance { state: State::Any, ..it })
                    }
                    other => other,
                };
                if code.altered.contains(&id) { result.into_iter().map(altered).collect() } else { result }
            }
            Expr::Decorate { decorator, function, .. } => {
                let (decorator, function) = (self.value(context, decorator), self.value(context, function));
                let result = self.call_value(context, &decorator, &Arguments::of([function.clone()]));
                if result.iter().any(Atom::is_opaque) { result.with(function) } else { result.or_unknown() }
            }
            Expr::Binary { left, operator, in_place, right, .. } => {
                let operation = self.operator_operation(context, Action::Binary { operator, in_place }, [left, right]);
                self.shared(operation, |this| this.binary(context, left, operator, in_place, right))
            }
            Expr::Not(_) | Expr::Compare { .. } => Atom::open(db.builtins().bool).into(),
            Expr::Interpolate { .. } => Atom::exact(db.builtins().str).into(),
            Expr::DoubleStarred(mapping, _) => self.value(context, mapping),
            Expr::Unseen => Atom::Unseen.into(),
            Expr::Special { object, method, .. } => {
                let object = self.value(context, object);
                let methods = self.overloads(&object, method);
                let unchanged: Value =
                    object.into_iter().filter(|it| !db.has_source(*it)).map(|it| db.variable(it)).collect();
                unchanged.with(self.call_value(context, &methods, &Arguments::default())).or_unknown()
            }
            Expr::Then { result, .. } => self.value(context, result),
            Expr::Either { ref operands, .. } if db.is_model(scope) => self.union(context, operands.iter().copied()),
            Expr::Either { ref operands, is_or } => self.either(context, operands, is_or),
            Expr::Join(ref values) if values.is_empty() => Atom::UNKNOWN.into(),
            Expr::Join(ref values) => self.union(context, values.iter().copied()),
            Expr::Conditional { test, then, otherwise } => match self.decide(context, test) {
                Some(holds) => self.value(context, if holds { then } else { otherwise }),
                None => self.union(context, [then, otherwise]),
            },
            Expr::Display(collection, ref parts, _) => self.display(context, code, collection, parts),
            Expr::Comprehension(ref it) if it.collection == Collection::Generator => {
                self.answer.parameters = u64::MAX;
                Atom::Lazy(db.as_captured(context), id).into()
            }
            Expr::Comprehension(ref it) => self.collection(context, it.collection, &it.results),
            Expr::Starred(iterable, _) | Expr::Element { iterable, .. } => {
                let is_async = matches!(code.expr(id), Expr::Element { is_async: true, .. });
                let iterable = self.value(context, iterable);
                self.elements(context, &iterable, Protocol::of_loop(is_async))
            }
            Expr::Item(value, position) => {
                let value = self.value(context, value);
                self.item(context, &value, position)
            }
            Expr::Values(mapping) => {
                let mapping = self.value(context, mapping);
                self.held(&mapping, 1)
            }
            Expr::Await(awaitable, _) => {
                let awaitable = self.value(context, awaitable);
                self.awaited(context, &awaitable)
            }
            Expr::Entered { manager, is_async } => {
                let manager = self.value(context, manager);
                self.entered(context, &manager, is_async)
            }
            Expr::Class(index, _) => Atom::Class { class: db.class_id(ScopeId { index, ..scope }), exact: true }.into(),
            Expr::Function(index) => {
                self.answer.parameters |= if db.scope(scope).is_function() { u64::MAX } else { 0 };
                Atom::Function(db.defined_in(context, index)).into()
            }
            Expr::Import(ref import) => self.import_value(scope.file, import),
            Expr::Literal(literal) => self.literal(literal).into(),
            Expr::Text(ref text) => db.string(text).into(),
            Expr::Prefixed(_) => Atom::exact(db.builtins().str).into(),
            Expr::Intrinsic(intrinsic) => Atom::Intrinsic(intrinsic).into(),
            Expr::Parameter(index) => self.parameter(context, index),
            // A function may have assigned to it meanwhile.
            Expr::Local(name, _) if scope.index == 0 && code.bindings.get(&name).is_some_and(|it| it.shared) => {
                self.ask(Query::Binding(scope, name))
            }
            // The last definition is the variable as all others see it: the same sentinel, with what they put into it.
            Expr::Local(name, value)
                if !db.scope(scope).is_function()
                    && code.bindings.get(&name).is_some_and(|it| it.value == Some(value))
                    && self.query != Some(Query::Binding(scope, name))
                    && db.context(context).outer.is_none() =>
            {
                self.ask(Query::Binding(scope, name))
            }
            Expr::Local(name, value) => {
                let value = self.value(context, value);
                self.fed_locally(context, name, value)
            }
            Expr::Free(name) => self.free(context, name),
            Expr::Narrow { value, by, holds } => {
                let value = self.value(context, value);
                self.narrow(context, value, by, holds)
            }
            Expr::Declared { value, annotation } => {
                let declared = self.declared(scope, annotation);
                self.refined(&declared, |this| this.value(context, value))
            }
            Expr::Caught { is_star: true, .. } => Atom::open(db.builtins().exception_group).into(),
            Expr::Caught { class: None, .. } => Atom::open(db.builtins().base_exception).into(),
            Expr::Caught { class: Some(class), .. } => {
                let classes = self.value(context, class);
                let classes = self.alternatives(&classes);
                self.instances_of(&classes)
            }
            Expr::Yield(_) | Expr::YieldFrom(..) | Expr::Unknown => Atom::UNKNOWN.into(),
            Expr::Unpack { .. }
            | Expr::SetAttribute { .. }
            | Expr::SetItem { .. }
            | Expr::Delete { .. }
            | Expr::DeleteAttribute { .. } => Value::default(),
        }
    }

    fn literal(&self, literal: Literal) -> Atom {
        let builtins = self.db.builtins();
        Atom::Constant(match literal {
            Literal::None => Constant::None,
            Literal::Ellipsis => Constant::Ellipsis,
            Literal::Bool(truth) => Constant::Bool(truth),
            Literal::Int(number) => Constant::Int(number),
            Literal::LongInt => Constant::Of(builtins.int),
            Literal::Float { is_zero: true } => return Atom::exact(builtins.float),
            Literal::Float { .. } => Constant::Of(builtins.float),
            Literal::LongStr => Constant::Of(builtins.str),
            Literal::Bytes => Constant::Of(builtins.bytes),
        })
    }

    /// `a or b` is `a` only where that is true, and `b` only if `a` may be false.
    fn either(&mut self, context: ContextId, operands: &[ExprId], is_or: bool) -> Value {
        let mut result = Value::default();
        for (position, operand) in operands.iter().enumerate() {
            let value = self.value(context, *operand);
            let is_last = position + 1 == operands.len()
                || (!value.is_empty() && value.iter().all(|it| self.truth(*it) == Some(is_or)));
            result.extend(value.into_iter().filter(|atom| is_last || self.truth(*atom) != Some(!is_or)));
            if is_last {
                break;
            }
        }
        result
    }

    fn binary(&mut self, context: ContextId, left: ExprId, operator: Operator, in_place: bool, right: ExprId) -> Value {
        let db = self.db;
        let (one, other) = (self.value(context, left), self.value(context, right));
        let is_type =
            |atom: &Atom| matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
        if operator == Operator::BitOr && one.iter().chain(other.iter()).any(is_type) {
            return Atom::Type(db.store(self.instances_of(&one.with(other)))).into();
        }
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        if let (Operator::Add, [Atom::Tuple(first)], [Atom::Tuple(second)]) = (operator, &one[..], &other[..])
            && db.context(context).scope.index == 0
            && db.entries(*first).len() + db.entries(*second).len() <= bounds::SITES
        {
            return Atom::Tuple(db.list(db.items(*first).chain(db.items(*second)).cloned())).into();
        }
        let is_written = one.iter().chain(other.iter()).all(|atom| matches!(atom, Atom::Constant(_)));
        let [one, other] = [one, other].map(|value| value.into_iter().map(|atom| db.variable(atom)).collect::<Value>());
        let mut result = Value::default();
        for (methods, operand) in self.operator_methods(&one, operator, in_place, &other) {
            let arguments = Arguments::from_operands([Operand::Known(operand)]);
            result.extend(self.call_value(context, &methods, &arguments));
        }
        // Modelled data keeps its kind: numbers give numbers, and containers hold what both sides held.
        let builtins = db.builtins();
        let is_number = |it: &Instance| [builtins.int, builtins.float, builtins.bool].contains(&it.class);
        for atom in one.iter().copied().filter(|atom| !db.has_source(*atom)) {
            match atom {
                Atom::Instance(it) if is_number(&it) && !other.is_inert() => {
                    result.extend(other.iter().copied().filter(|it| !db.has_source(*it) && !it.is_inert()));
                }
                Atom::Opaque { .. } => result.extend(atom.derived()),
                Atom::NONE => {}
                Atom::Tuple(_) => result.add(self.extended(
                    context,
                    atom,
                    &Value::from_iter(other.iter().copied().filter(|_| operator == Operator::Add)),
                )),
                _ if db.class_of(atom).is_some_and(|it| db.owner(it.class, dunder(operator)).is_some()) => {}
                _ if operator == Operator::Mod || operator == Operator::Mult => result.add(atom),
                _ => result.add(self.extended(context, atom, &other)),
            }
        }
        // `1 / 2` is no `int`, so the class of a number that is computed decides nothing.
        let computed = |atom| match atom {
            Atom::Instance(it) if is_written && !db.class(it.class).is_container && operator != Operator::Sub => {
                Atom::Constant(Constant::Of(it.class))
            }
            Atom::Instance(it) if db.is_modelled(it.class) => Atom::Instance(Instance { exact: false, ..it }),
            other => other,
        };
        result = result.into_iter().map(computed).chain(is_written.then_some(Atom::Unseen)).collect();
        if one.is_empty() || other.is_empty() { result } else { result.or_unknown() }
    }

    /// The bound methods that a binary operator may call, each with its argument.
    pub(crate) fn operator_methods(
        &mut self,
        left: &Value,
        operator: Operator,
        in_place: bool,
        right: &Value,
    ) -> [(Value, Value); 2] {
        let mut methods = Value::default();
        let mut is_settled = true;
        for atom in left.iter().copied() {
            let mut found = Value::default();
            if in_place {
                found = self.overloads(&atom.into(), Symbol::of(operator.in_place_dunder()));
            }
            if found.is_empty() {
                found = self.overloads(&atom.into(), dunder(operator));
            }
            is_settled &= !found.is_empty();
            methods.extend(found);
        }
        let reflected = match is_settled && left == right {
            true => Value::default(),
            false => self.overloads(right, Symbol::of(operator.reflected_dunder())),
        };
        [(methods, right.clone()), (reflected, left.clone())]
    }
}

fn dunder(operator: Operator) -> Symbol {
    Symbol::of(operator.dunder())
}
