//! Finds the calls that a test before them keeps from failing:
//!
//! ```sml
//! fun sum xs = if null xs then 0 else hd xs + sum (tl xs)
//! fun gcd (a, 0) = a | gcd (a, b) = gcd (b, a mod b)
//! ```
//!
//! A variable never changes, so what a test shows of it holds in all the text that the test guards. `null` and `hd` are
//! known by their clauses, not by their names, so the user's own tests and selectors count too.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::walk::Part;
use super::{ConId, DeclKind, Definition, ExprId, ExprKind, FunId, Literal, PatId, PatKind, Primitive, Tree, VarId};

/// Of the rules before a rule, only this many say what it cannot get.
const EARLIER_RULES: usize = 16;
/// Nothing is known of a part that takes more selectors than this to reach.
const LONGEST_PATH: usize = 8;
/// A datatype with more constructors is not reasoned about.
const LARGEST_FAMILY: usize = 64;

/// A variable, or a part of one such as `tl (#1 pair)`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Path(VarId, Vec<Selector>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Selector {
    Position(usize),
    Function(FunId),
}

/// What a value is known not to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Zero,
    Constructor(ConId),
}

/// The applications that cannot raise what their function can.
pub(super) fn guarded_calls(tree: &Tree) -> FxHashSet<ExprId> {
    let named = tree.functions.iter().zip(0..).filter_map(|(function, id)| Some((function.name?, FunId(id))));
    let mut walk = Walk { tree, functions: named.collect(), excluded: IndexSet::default(), safe: FxHashSet::default() };
    let declarations = tree.prelude.iter().chain(&tree.top_level).copied().map(Part::Decl);
    declarations.chain(tree.result.map(Part::Expr)).for_each(|part| walk.part(part));
    walk.safe
}

struct Walk<'t> {
    tree: &'t Tree,
    functions: FxHashMap<VarId, FunId>,
    /// What holds here, the innermost last.
    excluded: IndexSet<(Path, Shape), FxBuildHasher>,
    safe: FxHashSet<ExprId>,
}

impl<'t> Walk<'t> {
    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.excluded.len();
        walk(self);
        self.excluded.truncate(outer);
    }

    fn part(&mut self, part: Part) {
        match part {
            Part::Expr(id) => self.scoped(|this| this.expression(id)),
            Part::Handler(rule) => self.part(Part::Expr(rule.body)),
            Part::Function(id) => {
                self.rules(None, self.tree[id].clauses.iter().map(|clause| (&clause.patterns[..], clause.body)))
            }
            Part::Decl(id) => match &self.tree[id].kind {
                DeclKind::Val(bindings) => {
                    for &(pattern, value) in bindings {
                        self.expression(value);
                        if let Some(name) = self.tree.name_of(pattern) {
                            self.learn_from_value(Path(name, Vec::new()), value);
                        }
                    }
                }
                DeclKind::Fun(group) => group.iter().for_each(|&function| self.part(Part::Function(function))),
                DeclKind::Local(hidden, shown) => hidden.iter().chain(shown).for_each(|&it| self.part(Part::Decl(it))),
                _ => {}
            },
            Part::Pattern(_) | Part::Continuation(_) => {}
        }
    }

    /// Leaves in `excluded` what is known once the expression has returned.
    fn expression(&mut self, id: ExprId) {
        let tree = self.tree;
        match &tree[id].kind {
            &ExprKind::If(test, yes, no) => {
                self.branches(test, [Some(yes), Some(no)]);
                for (branch, truth) in [(yes, true), (no, false)] {
                    if matches!(tree.bare(branch), ExprKind::Raise(_) | ExprKind::Throw(..)) {
                        self.assume(test, !truth);
                    }
                }
            }
            &(ExprKind::AndAlso(test, yes) | ExprKind::While(test, yes)) => self.branches(test, [Some(yes), None]),
            &ExprKind::OrElse(test, no) => self.branches(test, [None, Some(no)]),
            ExprKind::Sequence(steps) => steps.iter().for_each(|&step| self.expression(step)),
            ExprKind::Case(subject, rules) => {
                self.part(Part::Expr(*subject));
                self.rules(Some(*subject), rules.iter().map(|rule| (std::slice::from_ref(&rule.pattern), rule.body)));
            }
            // The handlers of a `let` run when its declarations have not returned.
            ExprKind::Let { decls, body, handlers } => {
                self.scoped(|this| {
                    decls.iter().for_each(|&decl| this.part(Part::Decl(decl)));
                    this.expression(*body);
                });
                handlers.iter().for_each(|&rule| self.part(Part::Handler(rule)));
            }
            kind => {
                if matches!(*kind, ExprKind::Apply(function, argument) if self.is_safe(function, argument)) {
                    self.safe.insert(id);
                }
                tree.parts(id).into_iter().for_each(|part| self.part(part));
            }
        }
    }

    fn branches(&mut self, test: ExprId, branches: [Option<ExprId>; 2]) {
        self.part(Part::Expr(test));
        for (branch, truth) in branches.into_iter().zip([true, false]) {
            self.scoped(|this| {
                if let Some(branch) = branch {
                    this.assume(test, truth);
                    this.expression(branch);
                }
            });
        }
    }

    /// A rule gets what fits its own patterns and none of the earlier ones.
    fn rules(&mut self, subject: Option<ExprId>, rules: impl Iterator<Item = (&'t [PatId], ExprId)>) {
        let mut earlier: Vec<(Vec<usize>, Shape)> = Vec::new();
        for (patterns, body) in rules {
            let mut tests = Vec::new();
            patterns.iter().enumerate().for_each(|(index, &pattern)| self.tests(pattern, vec![index], &mut tests));
            self.scoped(|this| {
                for (position, shape) in &earlier {
                    let paths = this.paths_at(subject, patterns, position);
                    this.excluded.extend(paths.into_iter().map(|path| (path, *shape)));
                }
                for (position, pattern) in &tests {
                    if let Some(constructor) = this.constructor_of(*pattern) {
                        this.paths_at(subject, patterns, position).into_iter().for_each(|it| this.is(it, constructor));
                    }
                }
                this.expression(body);
            });
            if let ([(position, pattern)], true) = (&tests[..], earlier.len() < EARLIER_RULES) {
                earlier.extend(self.whole_shape(*pattern).map(|shape| (position.clone(), shape)));
            }
        }
    }

    /// The parts of a pattern that can fail, each with its position among the tuples around it.
    fn tests(&self, pattern: PatId, position: Vec<usize>, found: &mut Vec<(Vec<usize>, PatId)>) {
        match self.tree.tested(pattern) {
            PatKind::Wildcard | PatKind::Variable(_) => {}
            PatKind::Tuple(parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    self.tests(part, [&position[..], &[index]].concat(), found);
                }
            }
            _ => found.push((position, pattern)),
        }
    }

    fn constructor_of(&self, pattern: PatId) -> Option<ConId> {
        match self.tree.tested(pattern) {
            &PatKind::Constructor(name, _) => Some(name),
            PatKind::List(elements) => Some(if elements.is_empty() { ConId::NIL } else { ConId::CONS }),
            _ => None,
        }
    }

    /// The shape of which a pattern takes every value.
    fn whole_shape(&self, pattern: PatId) -> Option<Shape> {
        match *self.tree.tested(pattern) {
            PatKind::Literal(Literal::Int(0)) => Some(Shape::Zero),
            PatKind::List(ref elements) if elements.is_empty() => Some(Shape::Constructor(ConId::NIL)),
            PatKind::Constructor(name, argument) => {
                let mut inner = Vec::new();
                argument.into_iter().for_each(|argument| self.tests(argument, Vec::new(), &mut inner));
                inner.is_empty().then_some(Shape::Constructor(name))
            }
            _ => None,
        }
    }

    /// The names for the value at a position: in the subject of a `case`, and in a rule's patterns.
    fn paths_at(&self, subject: Option<ExprId>, patterns: &[PatId], position: &[usize]) -> Vec<Path> {
        let (tree, rest) = (self.tree, &position[1..]);
        let pattern = patterns.get(position[0]).and_then(|&whole| {
            rest.iter().try_fold(whole, |pattern, &index| match tree.tested(pattern) {
                PatKind::Tuple(parts) => parts.get(index).copied(),
                _ => None,
            })
        });
        let part = subject.and_then(|whole| {
            rest.iter().try_fold(whole, |expr, &index| match tree.bare(expr) {
                ExprKind::Tuple(parts) => parts.get(index).copied(),
                _ => None,
            })
        });
        let bound = pattern.and_then(|pattern| tree.name_of(pattern)).map(|name| Path(name, Vec::new()));
        bound.into_iter().chain(part.and_then(|part| self.path(part))).collect()
    }

    fn family(&self, constructor: ConId) -> Option<&'t [ConId]> {
        match &self.tree[self.tree[constructor].owner].definition {
            Definition::Datatype(all) if all.len() <= LARGEST_FAMILY => Some(all),
            _ => None,
        }
    }

    fn is(&mut self, path: Path, constructor: ConId) {
        let others = self.family(constructor).into_iter().flatten().filter(|&&other| other != constructor);
        self.excluded.extend(others.map(|&other| (path.clone(), Shape::Constructor(other))));
    }

    fn learn_from_value(&mut self, path: Path, value: ExprId) {
        match self.built_with(value) {
            Some(constructor) => self.is(path, constructor),
            None if self.integer(value).is_some_and(|it| it != 0) => _ = self.excluded.insert((path, Shape::Zero)),
            None => {}
        }
    }

    fn built_with(&self, expr: ExprId) -> Option<ConId> {
        match *self.tree.bare(expr) {
            ExprKind::Constructor(name) => Some(name),
            ExprKind::List(ref elements) => Some(if elements.is_empty() { ConId::NIL } else { ConId::CONS }),
            ExprKind::Apply(function, _) if let &ExprKind::Constructor(name) = self.tree.bare(function) => Some(name),
            _ => None,
        }
    }

    fn integer(&self, expr: ExprId) -> Option<i64> {
        if let &ExprKind::Literal(Literal::Int(integer)) = self.tree.bare(expr) { Some(integer) } else { None }
    }

    fn function(&self, expr: ExprId) -> Option<FunId> {
        let ExprKind::Variable(name) = self.tree.bare(expr) else { return None };
        self.functions.get(name).copied().filter(|&function| self.tree[function].arity() == 1)
    }

    /// For a function that looks only at the constructor of its argument: each constructor, and the body that it gets.
    fn cases(&self, function: FunId) -> Option<Vec<(ConId, Option<&'t ExprKind>)>> {
        let (tree, clauses) = (self.tree, &self.tree[function].clauses);
        let family = self.family(self.constructor_of(clauses.first()?.patterns[0])?)?;
        let mut cases: Vec<_> = family.iter().map(|&constructor| (constructor, None)).collect();
        for clause in clauses {
            let taken = match tree.tested(clause.patterns[0]) {
                PatKind::Wildcard | PatKind::Variable(_) => None,
                _ => Some(self.whole_shape(clause.patterns[0])?),
            };
            for (constructor, body) in &mut cases {
                if taken.is_none_or(|shape| shape == Shape::Constructor(*constructor)) {
                    body.get_or_insert(tree.bare(clause.body));
                }
            }
        }
        Some(cases)
    }

    /// `None` unless the expression has the same value wherever it returns.
    fn path(&self, expr: ExprId) -> Option<Path> {
        self.path_within(expr, LONGEST_PATH)
    }

    fn path_within(&self, expr: ExprId, room: usize) -> Option<Path> {
        let (function, argument) = match *self.tree.bare(expr) {
            ExprKind::Variable(name) => return Some(Path(name, Vec::new())),
            ExprKind::Apply(function, argument) => (function, argument),
            _ => return None,
        };
        let selector = match *self.tree.bare(function) {
            ExprKind::Select(position) => Selector::Position(position),
            _ => {
                let function = self.function(function)?;
                let selects = |body| matches!(body, None | Some(&ExprKind::Variable(_) | &ExprKind::Raise(_)));
                self.cases(function)?
                    .into_iter()
                    .all(|(_, body)| selects(body))
                    .then_some(Selector::Function(function))?
            }
        };
        let mut path = self.path_within(argument, room.checked_sub(1)?)?;
        path.1.push(selector);
        Some(path)
    }

    fn assume(&mut self, test: ExprId, truth: bool) {
        match *self.tree.bare(test) {
            ExprKind::AndAlso(left, right) if truth => [left, right].into_iter().for_each(|it| self.assume(it, true)),
            ExprKind::OrElse(left, right) if !truth => [left, right].into_iter().for_each(|it| self.assume(it, false)),
            ExprKind::Apply(function, argument) => match (self.tree.bare(function), self.tree.bare(argument)) {
                (&ExprKind::Primitive(relation), ExprKind::Tuple(pair)) if let [left, right] = pair[..] => {
                    self.compare(relation, left, right, truth, false);
                    self.compare(relation, right, left, truth, true);
                }
                _ => _ = self.assume_of_call(function, argument, truth),
            },
            _ => {}
        }
    }

    fn assume_of_call(&mut self, function: ExprId, argument: ExprId, truth: bool) -> Option<()> {
        let function = self.function(function)?;
        if self.is_negation(function) {
            self.assume(argument, !truth);
            return Some(());
        }
        let (path, opposite) = (self.path(argument)?, if truth { ConId::FALSE } else { ConId::TRUE });
        for (constructor, body) in self.cases(function)? {
            if matches!(body, Some(&ExprKind::Constructor(answer)) if answer == opposite) {
                self.excluded.insert((path.clone(), Shape::Constructor(constructor)));
            }
        }
        Some(())
    }

    /// `fun not b = if b then false else true`.
    fn is_negation(&self, function: FunId) -> bool {
        let (tree, [only]) = (self.tree, &self.tree[function].clauses[..]) else { return false };
        let &ExprKind::If(test, yes, no) = tree.bare(only.body) else { return false };
        matches!(*tree.bare(test), ExprKind::Variable(name) if tree.name_of(only.patterns[0]) == Some(name))
            && [yes, no].map(|branch| self.built_with(branch)) == [Some(ConId::FALSE), Some(ConId::TRUE)]
    }

    /// Learns of `subject` from its comparison with a constant, which stands on the left if `is_swapped`.
    fn compare(&mut self, relation: Primitive, subject: ExprId, constant: ExprId, truth: bool, is_swapped: bool) {
        use Primitive::*;
        if let Some(constant) = self.integer(constant) {
            let order = if is_swapped { constant.cmp(&0) } else { 0.cmp(&constant) };
            let holds_of_zero = match relation {
                Equal => order.is_eq(),
                NotEqual => order.is_ne(),
                Less => order.is_lt(),
                LessEqual => order.is_le(),
                Greater => order.is_gt(),
                GreaterEqual => order.is_ge(),
                _ => return,
            };
            if holds_of_zero != truth {
                let fact = match self.measured_list(subject) {
                    Some(list) => self.path(list).map(|path| (path, Shape::Constructor(ConId::NIL))),
                    None => self.path(subject).map(|path| (path, Shape::Zero)),
                };
                self.excluded.extend(fact);
            }
        } else if let (Equal | NotEqual, Some(path), Some(constructor)) =
            (relation, self.path(subject), self.built_with(constant))
        {
            if (relation == Equal) == truth {
                self.is(path, constructor);
            } else if self.tree[constructor].argument.is_none() {
                self.excluded.insert((path, Shape::Constructor(constructor)));
            }
        }
    }

    /// The `xs` of `length xs`.
    fn measured_list(&self, expr: ExprId) -> Option<ExprId> {
        let &ExprKind::Apply(function, list) = self.tree.bare(expr) else { return None };
        let name = &self.tree[self.tree[self.function(function)?].name?];
        (name.origin.is_none() && name.name == "List.length").then_some(list)
    }

    fn cannot_be(&self, expr: ExprId, shape: Shape) -> bool {
        self.built_with(expr).is_some_and(|constructor| shape != Shape::Constructor(constructor))
            || self.path(expr).is_some_and(|path| self.excluded.contains(&(path, shape)))
    }

    fn is_safe(&self, function: ExprId, argument: ExprId) -> bool {
        let is_within = |expr, range: std::ops::Range<i64>| self.integer(expr).is_some_and(|it| range.contains(&it));
        match (self.tree.bare(function), self.tree.bare(argument)) {
            (ExprKind::Primitive(Primitive::Div | Primitive::Mod), ExprKind::Tuple(pair)) if let [_, by] = pair[..] => {
                self.integer(by).map_or_else(|| self.cannot_be(by, Shape::Zero), |by| by != 0)
            }
            (ExprKind::Primitive(Primitive::ArrayMake), ExprKind::Tuple(pair)) if let [length, _] = pair[..] => {
                is_within(length, 0..(1 << 20) + 1)
            }
            (ExprKind::Primitive(Primitive::Chr), _) => is_within(argument, 0..256),
            _ => self.function(function).and_then(|function| self.cases(function)).is_some_and(|cases| {
                let returns = |&(constructor, body): &(ConId, _)| {
                    matches!(body, Some(&ExprKind::Variable(_)))
                        || self.cannot_be(argument, Shape::Constructor(constructor))
                };
                cases.iter().all(returns)
            }),
        }
    }
}
