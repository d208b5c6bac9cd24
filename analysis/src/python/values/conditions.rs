//! The tests that a call decides, so that what a function raises and returns can depend on its arguments.
//!
//! Only a value that is known for sure decides one: a constant, a sentinel, an instance that was just made. An
//! annotation does not, since `if not isinstance(n, int): raise` is there for callers that break it.

use ruff_python_ast::CmpOp;

use super::query::Query;
use super::{Arguments, Atom, ClassId, Constant, ContextId, Eval, Instance, Operand, State, Target, Value};
use crate::python::bounds;
use crate::python::index::*;

/// How many variables may stand between a test and the comparison that it means.
const MOST_ALIASES: u32 = 12;

/// The outcome, if all agree.
fn agreed(outcomes: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut outcomes = outcomes.into_iter();
    let first = outcomes.next()??;
    outcomes.all(|outcome| outcome == Some(first)).then_some(first)
}

impl Eval<'_> {
    pub(crate) fn decide_clause(&mut self, context: ContextId, clause: &Clause) -> Option<bool> {
        clause.decided.or_else(|| self.decide(context, clause.test.filter(|_| !clause.is_refutable)?))
    }

    pub(crate) fn decide(&mut self, context: ContextId, test: ExprId) -> Option<bool> {
        self.decide_within(context, test, MOST_ALIASES)
    }

    fn decide_within(&mut self, context: ContextId, test: ExprId, room: u32) -> Option<bool> {
        let (db, room) = (self.db, room.checked_sub(1)?);
        let scope = db.context(context).scope;
        let code = db.code(scope);
        match *code.definition(test) {
            Expr::Not(inner) => self.decide_within(context, inner, room).map(|holds| !holds),
            Expr::Special { object, method, .. } if method == symbol!("__bool__") => {
                self.decide_within(context, object, room)
            }
            Expr::Either { ref operands, is_or } => {
                let mut outcome = Some(!is_or);
                for operand in operands {
                    match self.decide_within(context, *operand, room) {
                        Some(holds) if holds == is_or => return Some(is_or),
                        other => outcome = other.and(outcome),
                    }
                }
                outcome
            }
            Expr::Compare { left, operator, right, .. } => self.decide_comparison(context, left, operator, right),
            Expr::Literal(Literal::Ellipsis) => None,
            Expr::Call { callee, ref arguments, .. } => match (code.expr(callee), &arguments[..]) {
                (Expr::Free(name), [subject, classes]) if *name == symbol!("isinstance") => {
                    let (subject, classes) = (self.value(context, subject.value), self.value(context, classes.value));
                    self.is_instance(&subject, &classes, db.is_model(scope))
                }
                (Expr::Free(name), [subject]) if *name == symbol!("is_constant") && db.is_model(scope) => {
                    let is_written =
                        |it: &Atom| matches!(db.some_constant(*it), Atom::Constant(_)) || *it == Atom::Unseen;
                    Some(self.value(context, subject.value).iter().all(is_written))
                }
                (Expr::Free(name), [owner, keywords]) if *name == symbol!("names_unique") && db.is_model(scope) => {
                    let (owners, keywords) = (self.value(context, owner.value), self.value(context, keywords.value));
                    Some(self.names_unique(&owners, &keywords))
                }
                (Expr::Free(name), [owner]) if *name == symbol!("has_unique") && db.is_model(scope) => {
                    let owners = self.value(context, owner.value).operands();
                    agreed(owners.iter().map(|it| Some(self.has_unique(db.class_of(*it)?.class))))
                }
                (Expr::Free(name), [subject]) if *name == symbol!("is_known") && db.is_model(scope) => {
                    let is_known = |it: &Atom| {
                        matches!(it, Atom::Constant(Constant::Int(_) | Constant::Str(_)) | Atom::Keywords(_))
                            || Eval::is_singleton(*it)
                    };
                    Some(self.value(context, subject.value).iter().all(is_known))
                }
                (&Expr::Attribute { object, name, .. }, [affix])
                    if name == symbol!("startswith") || name == symbol!("endswith") =>
                {
                    let [Atom::Constant(Constant::Str(text))] = self.value(context, object)[..] else { return None };
                    let [Atom::Constant(Constant::Str(affix))] = self.value(context, affix.value)[..] else {
                        return None;
                    };
                    let (text, affix) = (db.text(text), db.text(affix));
                    Some(if name == symbol!("endswith") { text.ends_with(affix) } else { text.starts_with(affix) })
                }
                // What a call returns decides nothing: it would have to be resolved for every test.
                _ => None,
            },
            _ => agreed(self.value(context, test).iter().map(|atom| self.truth(*atom))),
        }
    }

    /// Whether rows of a class can clash: by `unique=True` on a field without a default, or by constraints in `Meta`.
    fn has_unique(&self, class: ClassId) -> bool {
        let db = self.db;
        let declares = |code: &Code, expr: &Expr| match expr {
            Expr::Call { arguments, .. } => {
                let named = |name| arguments.iter().find(|it| it.kind == ArgumentKind::Keyword(name));
                let mut claims = [symbol!("unique"), symbol!("primary_key")].into_iter().filter_map(named);
                claims.any(|it| *code.expr(it.value) != Expr::Literal(Literal::Bool(false)))
                    && named(symbol!("default")).is_none()
            }
            _ => false,
        };
        db.class(class).order.iter().map(|it| db.class(*it).scope).any(|body| {
            let code = db.code(body);
            let has_constraints = |expr: &Expr| {
                let &Expr::Class(index, _) = expr else { return false };
                let options = &db.code(crate::flow::ScopeId { index, ..body }).bindings;
                [symbol!("unique_together"), symbol!("constraints")].iter().any(|it| options.contains_key(it))
            };
            code.exprs.iter().any(|it| declares(code, it) || has_constraints(it))
        })
    }

    pub(super) fn truth(&self, atom: Atom) -> Option<bool> {
        let db = self.db;
        match atom {
            Atom::Constant(Constant::None) => Some(false),
            Atom::Constant(Constant::Bool(truth)) => Some(truth),
            Atom::Constant(Constant::Int(number)) => Some(number != 0),
            Atom::Constant(Constant::Str(text)) => Some(!db.text(text).is_empty()),
            Atom::Tuple(items) | Atom::Keywords(items) => Some(!db.entries(items).is_empty()),
            Atom::Function(_) | Atom::Method { .. } | Atom::Partial { .. } | Atom::Module(_) => Some(true),
            Atom::Class { class, .. } => db.class(class).metaclass.is_none().then_some(true),
            Atom::Instance(Instance { class, exact: true, .. }) => {
                let is_known = |it: &ClassId| !db.is_modelled(*it) || db.is_exception(*it);
                let is_plain = !db.class(class).has_unknown_base() && db.class(class).order.iter().all(is_known);
                let has_hook =
                    [symbol!("__bool__"), symbol!("__len__")].iter().any(|it| db.owner(class, *it).is_some());
                (is_plain && !has_hook).then_some(true)
            }
            _ => None,
        }
    }

    fn decide_comparison(&mut self, context: ContextId, left: ExprId, operator: CmpOp, right: ExprId) -> Option<bool> {
        let db = self.db;
        let code = db.code(db.context(context).scope);
        let is_negated = matches!(operator, CmpOp::IsNot | CmpOp::NotEq | CmpOp::NotIn);
        // In a model, `default is ...` asks whether that argument was left out.
        if let (Expr::Parameter(index), Expr::Literal(Literal::Ellipsis)) = (code.definition(left), code.expr(right))
            && db.is_model(db.context(context).scope)
        {
            let has = |bits: u32| bits.checked_shr(*index).is_some_and(|bits| bits & 1 == 1);
            return (!has(db.context(context).perhaps_omitted)).then(|| has(db.context(context).omitted) != is_negated);
        }
        let one = self.value(context, left);
        // A model takes annotations at their word.
        if *code.expr(right) == Expr::Literal(Literal::None)
            && db.is_model(db.context(context).scope)
            && !one.is_empty()
            && one.iter().all(|it| db.has_source(*it))
        {
            return Some(is_negated);
        }
        let one = Some(one).filter(Value::is_sure)?;
        let others: Vec<Value> = match (operator, code.expr(right)) {
            (
                CmpOp::In | CmpOp::NotIn,
                Expr::Display(Collection::List | Collection::Set | Collection::Tuple, parts, _),
            ) => parts
                .iter()
                .map(|part| {
                    if let Expr::Starred(..) = code.expr(*part) {
                        Atom::UNKNOWN.into()
                    } else {
                        self.value(context, *part)
                    }
                })
                .collect(),
            (CmpOp::In | CmpOp::NotIn, _) => match (&one[..], &self.value(context, right)[..]) {
                (_, [Atom::Tuple(items)]) => db.items(*items).cloned().collect(),
                ([Atom::Constant(Constant::Str(key))], [Atom::Keywords(entries)]) => {
                    let key = ArgumentKind::Keyword(Symbol::of(db.text(*key)));
                    return Some(db.entries(*entries).iter().any(|(kind, _)| *kind == key) != is_negated);
                }
                _ => return None,
            },
            _ => vec![self.value(context, right)],
        };
        let compare = |one: Atom, other: Atom| match (operator, one, other) {
            (CmpOp::Is | CmpOp::IsNot, ..) => self.is_identical(one, other),
            (CmpOp::Eq | CmpOp::NotEq | CmpOp::In | CmpOp::NotIn, ..) => self.is_equal(one, other),
            (_, Atom::Constant(Constant::Int(one)), Atom::Constant(Constant::Int(other))) => Some(match operator {
                CmpOp::Lt => one < other,
                CmpOp::LtE => one <= other,
                CmpOp::Gt => one > other,
                _ => one >= other,
            }),
            _ => None,
        };
        let holds_for = |one: &Atom| {
            let each: Vec<_> =
                others.iter().map(|other| agreed(other.iter().map(|other| compare(*one, *other)))).collect();
            each.contains(&Some(true)).then_some(true).or_else(|| (!each.contains(&None)).then_some(false))
        };
        agreed(one.iter().map(holds_for)).map(|holds| holds != is_negated)
    }

    fn is_singleton(atom: Atom) -> bool {
        match atom {
            Atom::Constant(constant) => matches!(constant, Constant::None | Constant::Ellipsis | Constant::Bool(_)),
            Atom::Instance(instance) => matches!(instance.state, State::Unique(_)),
            Atom::Class { exact, .. } => exact,
            _ => false,
        }
    }

    fn is_identical(&self, one: Atom, other: Atom) -> Option<bool> {
        let classes = [one, other].map(|atom| self.db.class_of(atom).map(|it| it.class));
        match [one, other].map(Eval::is_singleton) {
            _ if !one.is_sure() || !other.is_sure() => None,
            [true, true] => Some(one == other),
            _ => (classes[0] != classes[1]).then_some(false),
        }
    }

    fn is_equal(&self, one: Atom, other: Atom) -> Option<bool> {
        use Constant::{Bool, Int, None as Nothing, Str};
        match (one, other) {
            (Atom::Constant(one), Atom::Constant(other)) => match (one, other) {
                (Int(number), Bool(truth)) | (Bool(truth), Int(number)) => Some(number == i32::from(truth)),
                (Int(_) | Str(_) | Bool(_) | Nothing, Int(_) | Str(_) | Bool(_) | Nothing) => Some(one == other),
                _ => None,
            },
            (Atom::Instance(a), Atom::Instance(b))
                if a.class == b.class && !self.db.has_source_for(a.class, symbol!("__eq__")) =>
            {
                (Eval::is_singleton(one) && Eval::is_singleton(other)).then_some(one == other)
            }
            _ => None,
        }
    }

    /// A model takes annotations at their word.
    fn is_instance(&mut self, subject: &Value, classes: &Value, is_model: bool) -> Option<bool> {
        let db = self.db;
        if self.starved() || !(is_model || subject.is_sure()) {
            return None;
        }
        let classes = self.alternatives(classes);
        // A model of another class than the built-in ones need not list all of its bases, and an abstract class has
        // subclasses that do not name it.
        let is_listed = |class: ClassId| {
            let class = db.class(class);
            let is_builtin = class.scope.file == db.builtins_scope().file && !class.name.starts_with('_');
            !class.has_unknown_base() && (is_model || is_builtin || !db.is_model(class.scope))
        };
        let is_nominal = |it: &Atom| match *it {
            Atom::Class { class, .. } => {
                is_listed(class) && (is_model || db.class(class).metaclass.is_none() && !db.class(class).is_protocol)
            }
            _ => false,
        };
        let outcomes = subject.iter().filter(|atom| !is_model || !atom.is_inert()).map(|atom| {
            let class = db.class_of(*atom).map(|it| it.class);
            let is_base = |it: &Atom| matches!((it, class), (Atom::Class { class: base, exact: true }, Some(class)) if db.is_subclass(class, *base));
            let is_known = class.map_or(*atom == Atom::NONE && !classes.contains(&Atom::Class { class: db.builtins().object, exact: true }), is_listed);
            classes.iter().any(is_base).then_some(true).or((is_known && classes.iter().all(is_nominal)).then_some(false))
        });
        agreed(outcomes)
    }

    /// `value`, given that the test `by` came out as `holds`.
    pub(super) fn narrow(&mut self, context: ContextId, value: Value, by: Narrowing, holds: bool) -> Value {
        match by {
            Narrowing::Class(classes) => {
                let classes = self.value(context, classes);
                self.narrow_by_class(value, &classes, holds)
            }
            Narrowing::Truth => value.into_iter().filter(|atom| self.truth(*atom) != Some(!holds)).collect(),
            Narrowing::Identity(other) => match self.value(context, other)[..] {
                [other] if holds && Eval::is_singleton(other) => other.into(),
                [other] if Eval::is_singleton(other) => value.into_iter().filter(|atom| *atom != other).collect(),
                _ => value,
            },
        }
    }

    /// What the function, or one that it hands the argument on to, asks about it.
    pub(super) fn tested(&mut self, function: ContextId, index: usize) -> Tested {
        let scope = self.db.context(function).scope;
        let signature = self.db.signature(scope);
        let parameter = &signature.parameters[index];
        if index == 0 && signature.receiver != Receiver::None && !self.db.is_model(scope) {
            return Tested::No;
        }
        let asks_further = parameter.is_forwarded && signature.inherits_tests;
        if !asks_further || parameter.tested == Tested::Value || index >= 32 || self.starved() {
            return parameter.tested;
        }
        let further = self.answer_to(Query::Tested(function)).flags >> (2 * index) & 3;
        parameter.tested.max([Tested::No, Tested::Kind, Tested::Value, Tested::Value][further as usize])
    }

    /// Two bits for each parameter.
    pub(super) fn compute_tested(&mut self, function: ContextId) -> u64 {
        let db = self.db;
        let context = db.as_declared(function);
        let (code, mut flags) = (db.code(db.context(function).scope), 0);
        for &(index, call) in code.forwards.iter().filter(|(index, _)| *index < 32).take(bounds::SITES) {
            let Expr::Call { callee, arguments, .. } = code.expr(call) else { continue };
            let callee = self.value(context, *callee);
            // The argument is followed as a constant that stands for it.
            let marker = Value::from(Atom::Constant(Constant::Int(i32::MIN)));
            let is_it = |it: &Argument| code.forwarded(it.value, index);
            let marked = arguments
                .iter()
                .map(|it| (it.kind, Operand::Known(if is_it(it) { marker.clone() } else { Atom::UNKNOWN.into() })));
            let is_spread =
                arguments.iter().any(|it| is_it(it) && matches!(it.kind, ArgumentKind::Rest | ArgumentKind::Keywords));
            for (callee, arguments) in self.entered_functions(&callee, &Arguments(marked.collect())) {
                let given = self.spread(&arguments);
                for (position, parameter) in db.signature(db.context(callee).scope).parameters.iter().enumerate() {
                    let gets_it = is_spread
                        || match parameter.kind {
                            ParameterKind::Rest | ParameterKind::Keywords => {
                                db.any_deep(&self.argument(callee, &given, position), &|atom| atom == marker[0])
                            }
                            _ => {
                                let (at, name) = super::arguments::address(parameter, position);
                                matches!(given.find(at, name), Some(Operand::Known(value)) if *value == marker)
                            }
                        };
                    // The tests of the built-ins' models are on every path, and decide little.
                    if gets_it && db.context(callee).scope.file != db.builtins_scope().file {
                        let tested = if is_spread && parameter.asks_presence {
                            Tested::Kind
                        } else {
                            self.tested(callee, position)
                        };
                        flags |= (tested as u64) << (2 * index);
                    }
                }
            }
        }
        flags
    }

    /// The functions that a call enters first, with their arguments.
    fn entered_functions(&mut self, callee: &Value, arguments: &Arguments) -> Vec<(ContextId, Arguments)> {
        let mut functions = Vec::new();
        for target in self.targets(callee, arguments).into_iter().take(bounds::RESULTS) {
            match target {
                Target::Function { function, arguments, .. } | Target::Manager { generator: function, arguments } => {
                    functions.push((function, arguments));
                }
                Target::Construct { class, arguments, .. } => {
                    if let [Atom::Function(init)] = self.member(class, symbol!("__init__"))[..] {
                        functions.push((init, arguments.after([(ArgumentKind::Positional, Atom::UNKNOWN.into())])));
                    }
                }
                _ => {}
            }
        }
        functions
    }

    /// What a function returns, or yields. Only the statements that can run for this call count.
    pub(super) fn results(&mut self, context: ContextId, yielded: bool) -> Value {
        let db = self.db;
        let (scope, arguments) = (db.context(context).scope, &db.context(context).arguments);
        let (code, parameters) = (db.code(scope), &db.signature(scope).parameters);
        let tested = parameters.iter().enumerate().filter(|(_, it)| it.tested > Tested::No && code.returns.len() > 1);
        let tested = tested.fold(0, |bits, (index, _)| bits | 1 << index.min(63));
        if matches!(self.query, Some(Query::Returns(asked)) if asked == context) {
            self.answer.parameters |= tested;
        }
        if !db.is_model(scope) && (yielded || arguments.iter().all(|(index, _)| tested & 1 << index.min(&63) == 0)) {
            return self.union(context, (if yielded { &code.yields } else { &code.returns }).iter().copied());
        }
        let mut results = Value::default();
        let completes = self.results_in(context, code, &code.body, yielded, &mut results);
        match db.scope(scope).kind {
            ScopeKind::Lambda => self.union(context, code.returns.iter().copied()),
            _ => results.with((completes && !db.is_model(scope)).then_some(Atom::NONE)),
        }
    }

    /// Says whether control can get past the block.
    fn results_in(
        &mut self,
        context: ContextId,
        code: &Code,
        block: &Block,
        yielded: bool,
        results: &mut Value,
    ) -> bool {
        block.iter().all(|statement| match &statement.kind {
            StatementKind::Return(value) => {
                if !yielded {
                    results.merge(value.map_or(Atom::NONE.into(), |value| self.value(context, value)));
                }
                false
            }
            StatementKind::Raise { .. } => false,
            StatementKind::Simple(effects) => {
                for effect in effects.iter().filter(|_| yielded) {
                    match *code.expr(*effect) {
                        Expr::Yield(value) => results.extend(self.union(context, value)),
                        Expr::YieldFrom(iterable, _) => {
                            let iterable = self.value(context, iterable);
                            results.extend(self.elements(context, &iterable, super::Protocol::Iterate));
                        }
                        _ => {}
                    }
                }
                true
            }
            StatementKind::Choice { clauses, .. } => {
                let mut completes = false;
                for clause in clauses {
                    let decided = self.decide_clause(context, clause);
                    completes |=
                        decided != Some(false) && self.results_in(context, code, &clause.body, yielded, results);
                    if decided == Some(true) {
                        return completes;
                    }
                }
                true
            }
            _ => {
                statement
                    .blocks()
                    .into_iter()
                    .for_each(|inner| _ = self.results_in(context, code, inner, yielded, results));
                true
            }
        })
    }
}
