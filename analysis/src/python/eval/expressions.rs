//! The value of each kind of expression.

use ruff_python_ast::Operator;

use super::{Arguments, Eval, Operand};
use crate::flow::ScopeId;
use crate::python::context::ContextId;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, Value};

/// A chain of definitions longer than this, within one query, ends in an unknown.
const DEEPEST_CHAIN: u32 = 500;
/// What a query has not found in this many steps is unknown.
const MOST_QUERY_STEPS: usize = 2000;

impl Eval<'_> {
    pub(in crate::python) fn value(&mut self, context: ContextId, id: ExprId) -> Value {
        let code = self.code(self.project.context(context).scope);
        let expr = code.expr(id);
        match expr {
            Expr::Literal(literal) => return self.literal(*literal).into(),
            Expr::Local(name, value) if !code.feeds.contains_key(name) && self.depth < DEEPEST_CHAIN => {
                self.depth += 1;
                let value = self.value(context, *value);
                self.depth -= 1;
                return value;
            }
            _ => {}
        }
        if let Some(known) = self.cycles.known((context, id)) {
            return known;
        }
        if self.depth >= DEEPEST_CHAIN || (self.query.is_some() && self.steps > MOST_QUERY_STEPS) {
            return Atom::UNKNOWN.into();
        }
        self.depth += 1;
        self.steps += 1;
        let value = self.settle((context, id), code);
        self.depth -= 1;
        value
    }

    pub(super) fn union(&mut self, context: ContextId, exprs: impl IntoIterator<Item = ExprId>) -> Value {
        exprs.into_iter().fold(Value::default(), |all, expr| all.with(self.value(context, expr)))
    }

    pub(super) fn evaluate(&mut self, context: ContextId, code: &Code, id: ExprId) -> Value {
        let project = self.project;
        let scope = project.context(context).scope;
        match *code.expr(id) {
            Expr::Attribute { object, name, .. } => {
                let object = self.value(context, object);
                self.attribute(&object, name)
            }
            Expr::Subscript { object, index, .. } => self.subscript(context, object, index),
            Expr::Slice(_) => Atom::exact(project.builtins().slice).into(),
            Expr::Call { callee, ref arguments, .. } => {
                let callee = self.value(context, callee);
                self.call_value(context, &callee, &Arguments::written(context, arguments))
            }
            Expr::Decorate { decorator, function, .. } => {
                let (decorator, function) = (self.value(context, decorator), self.value(context, function));
                let result = self.call_value(context, &decorator, &Arguments::of([function.clone()]));
                if result.iter().any(Atom::is_opaque) { result.with(function) } else { result.or_unknown() }
            }
            Expr::Binary { left, operator, in_place, right, .. } => {
                self.binary(context, left, operator, in_place, right)
            }
            Expr::Special { object, method, .. } => {
                let object = self.value(context, object);
                let methods = self.overloads(&object, method);
                let unchanged: Value = object.into_iter().filter(|atom| !project.has_source(*atom)).collect();
                unchanged.with(self.call_value(context, &methods, &Arguments::default())).or_unknown()
            }
            Expr::Then { result, .. } => self.value(context, result),
            Expr::Either { ref operands, .. } => self.union(context, operands.iter().copied()),
            Expr::Join(ref values) if values.is_empty() => Atom::UNKNOWN.into(),
            Expr::Join(ref values) => self.union(context, values.iter().copied()),
            Expr::Conditional { then, otherwise, .. } => self.union(context, [then, otherwise]),
            Expr::Display(collection, ref parts) => self.display(context, code, collection, parts),
            Expr::Comprehension(ref it) if it.collection == Collection::Generator => {
                self.answer.parameters = u64::MAX;
                Atom::Lazy(context, id).into()
            }
            Expr::Comprehension(ref it) => self.collection(context, it.collection, &it.results),
            Expr::Starred(iterable, _) | Expr::Element(iterable) => {
                let iterable = self.value(context, iterable);
                self.elements(context, &iterable)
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
                self.awaited(&awaitable)
            }
            Expr::Entered(manager) => {
                let manager = self.value(context, manager);
                self.entered(context, &manager)
            }
            Expr::Class(index) => {
                Atom::Class { class: project.class_id(ScopeId { index, ..scope }), exact: true }.into()
            }
            Expr::Function(index) => {
                self.answer.parameters |= if project.scope(scope).is_function() { u64::MAX } else { 0 };
                Atom::Function(project.defined_in(context, index)).into()
            }
            Expr::Import(ref import) => self.imported(scope.file, import),
            Expr::Literal(literal) => self.literal(literal).into(),
            Expr::Identical { .. } => Atom::exact(project.builtins().bool).into(),
            Expr::Prefixed(_) => Atom::exact(project.builtins().str).into(),
            Expr::Intrinsic(intrinsic) => Atom::Intrinsic(intrinsic).into(),
            Expr::Parameter(index) => self.parameter(context, index),
            Expr::Local(name, value) => {
                let value = self.value(context, value);
                self.fed_locally(context, name, value)
            }
            Expr::Free(name) => self.free(context, name),
            Expr::Narrow { value, class, holds } => {
                let (value, classes) = (self.value(context, value), self.value(context, class));
                self.narrow(value, &classes, holds)
            }
            Expr::Declared { value, annotation } => {
                let declared = self.declared(scope, annotation);
                self.refined(&declared, |this| this.value(context, value))
            }
            Expr::Caught { class: None, .. } => Atom::open(project.builtins().base_exception).into(),
            Expr::Caught { class: Some(class), .. } => {
                let classes = self.value(context, class);
                let classes = self.alternatives(&classes);
                self.instances_of(&classes)
            }
            Expr::Yield(_) | Expr::YieldFrom(..) | Expr::Unknown => Atom::UNKNOWN.into(),
            Expr::Unpack { .. } | Expr::SetAttribute { .. } | Expr::SetItem { .. } | Expr::Delete { .. } => {
                Value::default()
            }
        }
    }

    fn literal(&self, literal: Literal) -> Atom {
        let builtins = self.project.builtins();
        Atom::constant(match literal {
            Literal::None | Literal::Ellipsis => return Atom::Inert,
            // Zero is the one number that models cannot take for harmless.
            Literal::Int(0) => return Atom::exact(builtins.int),
            Literal::Bool(_) => builtins.bool,
            Literal::Int(_) => builtins.int,
            Literal::Float { .. } => builtins.float,
            Literal::Str(_) => builtins.str,
            Literal::Bytes => builtins.bytes,
        })
    }

    fn binary(&mut self, context: ContextId, left: ExprId, operator: Operator, in_place: bool, right: ExprId) -> Value {
        let project = self.project;
        let (one, other) = (self.value(context, left), self.value(context, right));
        let is_type =
            |atom: &Atom| matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
        if operator == Operator::BitOr && one.iter().chain(other.iter()).any(is_type) {
            return Atom::Type(project.store(self.instances_of(&one.with(other)))).into();
        }
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let mut result = Value::default();
        for (methods, operand) in self.operator_methods(&one, operator, in_place, &other) {
            let arguments = Arguments::from_operands([Operand::Known(operand)]);
            result.extend(self.call_value(context, &methods, &arguments));
        }
        // Modelled data keeps its kind: numbers give numbers, and containers hold what both sides held.
        let builtins = project.builtins();
        let is_number = |it: &Instance| [builtins.int, builtins.float, builtins.bool].contains(&it.class);
        for atom in one.iter().copied().filter(|atom| !project.has_source(*atom)) {
            match atom {
                Atom::Instance(it) if is_number(&it) && !other.is_inert() => {
                    result.extend(other.iter().copied().filter(|it| !project.has_source(*it) && *it != Atom::Inert));
                }
                Atom::Opaque { .. } => result.extend(atom.derived()),
                _ if project.class_of(atom).is_some_and(|it| project.owner(it.class, dunder(operator)).is_some()) => {}
                _ if operator == Operator::Mod || operator == Operator::Mult => result.add(atom),
                _ => result.add(self.extended(context, atom, &other)),
            }
        }
        if one.iter().chain(other.iter()).any(|atom| atom.variable() == *atom) {
            result = result.into_iter().map(Atom::variable).collect();
        }
        if one.is_empty() || other.is_empty() { result } else { result.or_unknown() }
    }

    /// The bound methods that a binary operator may call, each with its argument.
    pub(in crate::python) fn operator_methods(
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
