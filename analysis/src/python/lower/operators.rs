//! Operators, and the other places where Python calls a special method of its own accord.

use ruff_python_ast::{CmpOp, Operator};
use smallvec::SmallVec;

use super::{Lowering, Mode, Pattern, Steps};
use crate::flow::NodeId;
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, Constant, Instance, Operand, Protocol, Value};

const BOOL: Symbol = Symbol::of("__bool__");
const STR: Symbol = Symbol::of("__str__");
const REPR: Symbol = Symbol::of("__repr__");
const FORMAT: Symbol = Symbol::of("__format__");
const EQ: Symbol = Symbol::of("__eq__");
const NE: Symbol = Symbol::of("__ne__");
const HASH: Symbol = Symbol::of("__hash__");
const INDEX: Symbol = Symbol::of("__index__");
const CONTAINS: Symbol = Symbol::of("__contains__");
const ORDERINGS: [Symbol; 4] = [Symbol::of("__lt__"), Symbol::of("__gt__"), Symbol::of("__le__"), Symbol::of("__ge__")];

/// The methods that are tried, in turn, where a class lacks the first.
const FALLBACKS: [&[Symbol]; 7] = [
    &[BOOL, Symbol::of("__len__")],
    &[NE, EQ],
    &[STR, REPR],
    &[FORMAT, STR, REPR],
    &[Symbol::of("__int__"), INDEX, Symbol::of("__trunc__")],
    &[Symbol::of("__float__"), INDEX],
    &[Symbol::of("__reduce_ex__"), Symbol::of("__reduce__"), Symbol::of("__getstate__")],
];

impl Lowering<'_> {
    /// A truth test, conversion or formatting: it runs code only in a class that has source for it.
    pub(super) fn special(&mut self, object: &Value, method: Symbol, arguments: &Arguments) -> Option<NodeId> {
        let db = self.db;
        self.assume_plain(object);
        let mut arms = SmallVec::<[_; 4]>::from_elem(None, 1);
        for atom in object.iter().copied() {
            let Some(instance) = db.class_of(atom) else { continue };
            if method == symbol!("__match_args__") {
                arms.push(self.match_arguments(atom));
            } else if !db.is_modelled(instance.class) {
                let names =
                    FALLBACKS.iter().find(|names| names[0] == method).map_or(std::slice::from_ref(&method), |it| *it);
                let mut methods = self.eval.first_method(atom, names);
                if db.class(instance.class).is_ordered && ORDERINGS.contains(&method) {
                    methods = ORDERINGS
                        .iter()
                        .chain(&[EQ])
                        .flat_map(|name| self.eval.overloads(&atom.into(), *name))
                        .collect();
                }
                arms.push(self.call(&methods, arguments));
            } else if let Some(inner) = method_of_parts(method).filter(|_| !db.is_plain(&atom.into())) {
                let mut parts = self.eval.contents(&atom.into(), 0);
                parts.extend(
                    db.class(instance.class)
                        .is_mapping
                        .then(|| self.eval.contents(&atom.into(), 1))
                        .into_iter()
                        .flatten(),
                );
                let parts: Value = parts.into_iter().filter(|it| !it.is_opaque()).collect();
                let others = if arguments.0.is_empty() || inner == REPR {
                    Arguments::default()
                } else {
                    Arguments::of([parts.clone()])
                };
                arms.push(self.special(&parts, inner, &others));
            }
        }
        self.branch(arms)
    }

    /// `case Point(x, y)` reads the attributes that the class lists.
    fn match_arguments(&mut self, subject: Atom) -> Option<NodeId> {
        let (db, subject) = (self.db, Value::from(subject));
        let names = self.eval.member(db.class_of(subject[0])?.class, symbol!("__match_args__"));
        let mut steps = Steps::new();
        for name in self.eval.contents(&names, 0) {
            if let Atom::Constant(Constant::Str(name)) = name {
                let access = self.eval.access(&subject, Symbol::of(db.text(name)), false);
                steps.extend(self.read(&subject, access));
            }
        }
        self.sequence(steps)
    }

    pub(super) fn compare(&mut self, left: ExprId, operator: CmpOp, right: ExprId) -> Option<NodeId> {
        let [lt, gt, le, ge] = ORDERINGS;
        let (method, reflected) = match operator {
            CmpOp::Is | CmpOp::IsNot => return None,
            CmpOp::In | CmpOp::NotIn => return self.membership(left, right),
            CmpOp::Eq => (EQ, EQ),
            CmpOp::NotEq => (NE, NE),
            CmpOp::Lt => (lt, gt),
            CmpOp::Gt => (gt, lt),
            CmpOp::LtE => (le, ge),
            CmpOp::GtE => (ge, le),
        };
        let (one, other) = (self.value(left), self.value(right));
        let direct = self.special(&one, method, &Arguments::of([other.clone()]));
        let is_repeat = one == other && method == reflected;
        let back = if is_repeat { None } else { self.special(&other, reflected, &Arguments::of([one])) };
        self.sequence(direct.into_iter().chain(back).collect())
    }

    /// `item in container` asks `__contains__`, or else compares the item with each element.
    fn membership(&mut self, item: ExprId, container: ExprId) -> Option<NodeId> {
        let (db, item, containers) = (self.db, self.value(item), self.value(container));
        self.assume_plain(&containers);
        let mut arms = vec![None];
        for atom in containers {
            let Some(Instance { class, .. }) = db.class_of(atom) else { continue };
            let methods =
                if db.is_modelled(class) { Value::default() } else { self.eval.overloads(&atom.into(), CONTAINS) };
            if !methods.is_empty() {
                arms.push(self.call(&methods, &Arguments::of([item.clone()])));
                continue;
            }
            if !db.is_modelled(class) || matches!(atom, Atom::Suspended(_) | Atom::Lazy(..)) {
                arms.push(self.iterate_value(&atom.into(), Protocol::Iterate));
            }
            let elements =
                if db.is_plain(&atom.into()) { Value::default() } else { self.eval.contents(&atom.into(), 0) };
            let elements: Value = elements.into_iter().filter(|it| db.has_source(*it)).collect();
            arms.push(self.special(&elements, EQ, &Arguments::of([item.clone()])));
            arms.push(self.special(&item, EQ, &Arguments::of([elements.or_unknown()])));
            if db.class(class).is_mapping || db.owner(class, symbol!("isdisjoint")).is_some() {
                arms.push(self.special(&item, HASH, &Arguments::default()));
            }
        }
        self.branch(arms)
    }

    /// The keys of a set or a dictionary are hashed, and compared where hashes meet.
    pub(super) fn hash(&mut self, keys: &Value) -> Option<NodeId> {
        let steps =
            [self.special(keys, HASH, &Arguments::default()), self.special(keys, EQ, &Arguments::of([keys.clone()]))];
        self.sequence(steps.into_iter().flatten().collect())
    }

    /// `template % values`
    pub(super) fn interpolate(&mut self, values: &Value, by_key: bool) -> Option<NodeId> {
        let mut parts = Value::default();
        for atom in values.iter().copied() {
            match atom {
                Atom::Tuple(_) => parts.extend(self.eval.contents(&atom.into(), 0)),
                _ if by_key => parts.extend(self.eval.contents(&atom.into(), 1)),
                _ => parts.add(atom),
            }
        }
        let mut steps =
            Steps::from_iter([STR, REPR].into_iter().filter_map(|it| self.special(&parts, it, &Arguments::default())));
        if by_key {
            let mappings = values.iter().copied().filter(|it| self.db.has_source(*it)).collect();
            steps.extend(self.special(
                &mappings,
                symbol!("__getitem__"),
                &Arguments::of([Atom::open(self.db.builtins().str).into()]),
            ));
            steps.extend(self.may_raise(self.db.builtins().key_error));
        }
        self.sequence(steps)
    }

    pub(super) fn binary(&mut self, left: ExprId, operator: Operator, in_place: bool, right: ExprId) -> Option<NodeId> {
        let (db, builtins) = (self.db, self.db.builtins());
        let (one, other) = (self.value(left), self.value(right));
        self.assume_plain(&one);
        self.assume_plain(&other);
        let methods = self.eval.operator_methods(&one, operator, in_place, &other).into_iter();
        let calls = methods.map(|(methods, operand)| (methods, Arguments::of([operand]))).collect();
        let mut steps = Steps::from_iter(self.some_of(calls));

        let is_a = |value: &Value, class| {
            value.iter().any(|it| db.class_of(*it).is_some_and(|it| db.is_subclass(it.class, class)))
        };
        let may_be_number = |value: &Value| {
            value.iter().any(Atom::is_opaque) || is_a(value, builtins.int) || is_a(value, builtins.float)
        };
        let is_nonzero =
            |it: &Atom| matches!(it, Atom::Constant(it) if ![Constant::Int(0), Constant::Bool(false)].contains(it));
        if matches!(operator, Operator::Div | Operator::FloorDiv | Operator::Mod)
            && may_be_number(&one)
            && may_be_number(&other)
            && !other.operands().iter().all(is_nonzero)
        {
            steps.extend(self.may_raise(builtins.zero_division_error));
        }
        if operator == Operator::Mod && is_a(&one, builtins.str) {
            steps.extend(self.interpolate(&other, is_a(&other, builtins.dict)));
            // A subclass with a `__mod__` of its own has said what that raises.
            let has_own =
                |it: &Atom| db.class_of(*it).is_some_and(|it| db.owner(it.class, symbol!("__mod__")).is_some());
            let is_written = one.operands().iter().all(|it| matches!(it, Atom::Constant(_)) || has_own(it));
            let misfit = |this: &mut Self| this.may_raise(builtins.value_error);
            steps.extend((!is_written).then(|| self.with_rarity(Rarity::Local, misfit)).flatten());
        }
        let is_consumed = match operator {
            Operator::Add => is_a(&one, builtins.list),
            Operator::BitOr => is_a(&one, builtins.dict),
            _ => false,
        };
        steps.extend((in_place && is_consumed).then(|| self.iterate_value(&other, Protocol::Iterate)).flatten());
        self.sequence(steps)
    }

    /// Reads, assigns or deletes an item. The first of `operands` is the index.
    pub(super) fn subscript(
        &mut self,
        object: ExprId,
        method: Symbol,
        operands: &[ExprId],
        is_guarded: bool,
    ) -> Option<NodeId> {
        let (db, builtins) = (self.db, self.db.builtins());
        let (object, index) = (self.operands(object), self.frame.code.definition(operands[0]));
        let arguments = Arguments::from_operands(operands.iter().map(|it| Operand::Written(self.frame.context, *it)));
        let (sequences, mut arms) = ([builtins.list, builtins.tuple, builtins.str, builtins.bytes], Vec::new());
        for atom in object {
            let is_type = matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
            let is_data = !is_type && !db.has_source(atom) && !atom.is_opaque();
            let methods = self.eval.item_method(atom, method);
            if is_data && !matches!(index, Expr::Literal(_) | Expr::Text(_) | Expr::Slice(_)) {
                let keys: Value = self.value(operands[0]).into_iter().filter(|it| !it.is_opaque()).collect();
                let is_mapping = db.class_of(atom).is_some_and(|it| db.class(it.class).is_mapping);
                arms.push(if is_mapping {
                    self.hash(&keys)
                } else {
                    self.special(&keys, INDEX, &Arguments::default())
                });
            }
            arms.push(match (index, operands) {
                (Expr::Literal(Literal::Int(position)), _) if self.eval.fixed_item(atom, *position).is_some() => None,
                (Expr::Slice(_), [_, items]) if is_data => {
                    let items = self.operands(*items);
                    self.iterate_value(&items, Protocol::Iterate)
                }
                (Expr::Slice(_), _) if is_data => None,
                // Where a value can be several things, a string is the key of those that are mappings.
                (Expr::Text(_), _) if db.class_of(atom).is_some_and(|it| sequences.contains(&it.class)) => None,
                _ if is_guarded && is_data => None,
                _ if !methods.is_empty() => self.call(&methods, &arguments),
                _ if is_type || db.is_plain(&atom.into()) => None,
                _ => self.opaque(atom),
            });
        }
        let lookup = self.branch(arms)?;
        Some(if is_guarded {
            self.intercept(lookup, Pattern::of([builtins.key_error, builtins.index_error], Mode::KnownOnly), None)
        } else {
            lookup
        })
    }
}

/// What a built-in container calls on its parts, to answer `method` itself.
fn method_of_parts(method: Symbol) -> Option<Symbol> {
    match method {
        STR | REPR | FORMAT => Some(REPR),
        EQ | NE => Some(EQ),
        _ => (method == HASH || ORDERINGS.contains(&method)).then_some(method),
    }
}
