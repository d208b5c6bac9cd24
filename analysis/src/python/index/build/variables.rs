//! Which definitions of a variable reach each point of a scope.

use indexmap::IndexMap;
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, ExprContext};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Builder, Open};
use crate::python::index::*;

/// How many tests in a row are looked through, to see that a variable is only narrowed.
const MOST_NARROWINGS: usize = 8;

type Ordered<T> = IndexMap<Symbol, T, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Variables {
    current: FxHashMap<Symbol, ExprId>,
    /// Each change to `current` with what it replaced, so that a branch is undone in time proportional to its size.
    trail: Vec<(Symbol, Option<ExprId>)>,
    /// Every assignment so far. Narrowings and joins are not among them.
    assignments: Vec<(Symbol, ExprId)>,
    /// The current point follows a jump.
    pub(super) left: bool,
}

/// The state of the variables at some point, to come back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    trail: usize,
    assignments: usize,
    left: bool,
}

/// What one branch changed; `None` if control does not reach its end.
pub(super) type Changes = Option<Ordered<ExprId>>;

impl Variables {
    pub(super) fn get(&self, name: Symbol) -> Option<ExprId> {
        self.current.get(&name).copied()
    }

    pub(super) fn set(&mut self, name: Symbol, value: ExprId) {
        self.trail.push((name, self.current.insert(name, value)));
    }

    pub(super) fn assign(&mut self, name: Symbol, value: ExprId) {
        self.set(name, value);
        self.assignments.push((name, value));
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { trail: self.trail.len(), assignments: self.assignments.len(), left: self.left }
    }

    pub(super) fn changes_since(&self, checkpoint: Checkpoint) -> Changes {
        let changed = self.trail[checkpoint.trail..].iter();
        (!self.left).then(|| changed.filter_map(|(name, _)| Some((*name, self.get(*name)?))).collect())
    }

    pub(super) fn rewind(&mut self, checkpoint: Checkpoint) {
        for (name, before) in self.trail.drain(checkpoint.trail..).rev() {
            match before {
                Some(before) => self.current.insert(name, before),
                None => self.current.remove(&name),
            };
        }
        self.left = checkpoint.left;
    }

    /// Rewinds, and forgets the assignments too: a comprehension's variables are its own.
    pub(super) fn discard(&mut self, checkpoint: Checkpoint) -> Vec<(Symbol, ExprId)> {
        self.rewind(checkpoint);
        self.assignments.split_off(checkpoint.assignments)
    }

    fn assignments_since(&self, start: usize) -> Ordered<Vec<ExprId>> {
        let mut grouped = Ordered::<Vec<ExprId>>::default();
        for (name, value) in &self.assignments[start..] {
            grouped.entry(*name).or_default().push(*value);
        }
        grouped
    }
}

impl Open {
    fn join(&mut self, mut values: Vec<ExprId>) -> ExprId {
        values.dedup();
        if let [only] = values[..] { only } else { self.push(Expr::Join(values)) }
    }

    /// Continues after branches that all started at the current state.
    pub(super) fn merge(&mut self, branches: Vec<Changes>) {
        let live: Vec<_> = branches.into_iter().flatten().collect();
        self.variables.left |= live.is_empty();
        let mut merged = Ordered::<Vec<ExprId>>::default();
        for (name, value) in live.iter().flatten() {
            merged.entry(*name).or_default().push(*value);
        }
        for (name, mut values) in merged {
            let before = self.variables.get(name);
            if values.len() < live.len() && before.is_none() && self.facts.contains(&name) {
                continue;
            }
            if values.len() < live.len() {
                values.extend(before);
            }
            // The two sides of a test, put together again, are the variable as it was.
            let exprs = &self.scope.code;
            let narrows = |id: &ExprId| {
                let inner =
                    |id: &ExprId| if let Expr::Narrow { value, .. } = exprs.expr(*id) { Some(*value) } else { None };
                std::iter::successors(inner(id), inner).take(MOST_NARROWINGS).any(|value| Some(value) == before)
            };
            if live.len() > 1 && values.iter().all(|id| narrows(id) || Some(*id) == before) {
                continue;
            }
            let joined = self.join(values);
            self.variables.set(name, joined);
        }
    }

    /// Lets each variable be anything that it was given since `checkpoint`: control may come from any point there.
    pub(super) fn widen(&mut self, checkpoint: Checkpoint) {
        for (name, mut values) in self.variables.assignments_since(checkpoint.assignments) {
            values.splice(0..0, self.variables.get(name));
            let joined = self.join(values);
            self.variables.set(name, joined);
        }
    }

    /// Gives each variable that a loop assigns an open join, whose first operand is its value before the loop.
    pub(super) fn enter_loop(&mut self, statement: &ast::Stmt) -> (Checkpoint, Vec<(Symbol, ExprId)>) {
        let mut assigned = Assigned::default();
        visitor::walk_stmt(&mut assigned, statement);
        let mut joins = Vec::new();
        // What one round takes out of a container is missing in the next.
        if assigned.1 && !self.facts.is_empty() {
            let unknown = self.push(Expr::Unknown);
            self.facts.iter().for_each(|fact| self.variables.set(*fact, unknown));
        }
        for name in assigned.0.into_keys() {
            if !self.foreign.contains(&name) {
                let join = self.push(Expr::Join(self.variables.get(name).into_iter().collect()));
                self.variables.set(name, join);
                joins.push((name, join));
            }
        }
        (self.variables.checkpoint(), joins)
    }

    pub(super) fn leave_loop(&mut self, (checkpoint, joins): (Checkpoint, Vec<(Symbol, ExprId)>)) {
        self.variables.rewind(checkpoint);
        let mut assignments = self.variables.assignments_since(checkpoint.assignments);
        for (name, join) in joins {
            if let Expr::Join(values) = &mut self.scope.code.exprs[join.0 as usize] {
                values.extend(assignments.swap_remove(&name).unwrap_or_default());
            }
        }
        for (name, values) in assignments {
            let joined = self.join(self.variables.get(name).into_iter().chain(values).collect());
            self.variables.set(name, joined);
        }
    }

    /// Records the bindings that other scopes can see.
    pub(super) fn publish_variables(&mut self) {
        let is_function = self.scope.is_function();
        for (name, values) in self.variables.assignments_since(0) {
            if self.facts.contains(&name)
                || (is_function && !self.captured.contains(&name) && !self.shared.contains(&name))
            {
                continue;
            }
            let last = self.variables.get(name).filter(|_| !is_function);
            let value = last.unwrap_or_else(|| self.join(values));
            let binding = self.scope.code.bindings.entry(name).or_default();
            (binding.value, binding.is_capital) = (Some(value), self.capitals.contains(&name));
        }
        let code = &mut self.scope.code;
        for name in &self.shared {
            code.bindings.entry(*name).or_default().shared = true;
        }
        if !self.shared.is_empty() && is_function {
            for expr in &mut code.exprs {
                if let Expr::Local(name, _) = *expr
                    && self.shared.contains(&name)
                {
                    *expr = Expr::Free(name);
                }
            }
        }
    }
}

impl Builder<'_> {
    pub(super) fn read(&mut self, name: Symbol) -> ExprId {
        let expr = self.open.variables.get(name).map_or(Expr::Free(name), |value| Expr::Local(name, value));
        self.push(expr)
    }

    pub(super) fn bind(&mut self, name: &str, value: ExprId) {
        let is_capital = !self.open.scope.is_function() && !name.bytes().any(|it| it.is_ascii_lowercase());
        let name = self.symbol(name);
        self.open.capitals.extend(is_capital.then_some(name));
        let unseen = self.open.is_versioned.then(|| self.push(Expr::Unseen));
        let value = unseen.map_or(value, |unseen| self.push(Expr::Join(vec![value, unseen])));
        if self.open.foreign.contains(&name) {
            self.store(name, StoreTarget::Outer, StoreEffect::Assign, value);
        } else {
            let annotation = self.open.declared.get(&name).copied();
            let value = annotation.map_or(value, |annotation| self.push(Expr::Declared { value, annotation }));
            self.open.variables.assign(name, value);
        }
    }

    /// Runs `part` as one branch of a choice, and undoes what it did to the variables.
    pub(super) fn branch<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> (T, Changes) {
        let checkpoint = self.open.variables.checkpoint();
        let result = part(self);
        let changes = self.open.variables.changes_since(checkpoint);
        self.open.variables.rewind(checkpoint);
        (result, changes)
    }

    /// The same for a branch that never runs, whose assignments reach nothing.
    pub(super) fn dead_branch<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.open.variables.checkpoint();
        let result = part(self);
        self.open.variables.discard(checkpoint);
        result
    }
}

/// The names that a statement assigns, and whether it takes something out of a container.
#[derive(Default)]
struct Assigned(Ordered<()>, bool);

impl<'a> Visitor<'a> for Assigned {
    fn visit_stmt(&mut self, statement: &'a ast::Stmt) {
        match statement {
            ast::Stmt::FunctionDef(function) => drop(self.0.insert(Symbol::of(&function.name), ())),
            ast::Stmt::ClassDef(class) => drop(self.0.insert(Symbol::of(&class.name), ())),
            ast::Stmt::Delete(_) => self.1 = true,
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &'a ast::Expr) {
        match expr {
            ast::Expr::Name(name) if name.ctx == ExprContext::Store => drop(self.0.insert(Symbol::of(&name.id), ())),
            ast::Expr::Attribute(it) if it.attr.starts_with("pop") || it.attr.as_str() == "remove" => self.1 = true,
            _ => visitor::walk_expr(self, expr),
        }
    }

    fn visit_comprehension(&mut self, clause: &'a ast::Comprehension) {
        self.visit_expr(&clause.iter);
        clause.ifs.iter().for_each(|test| self.visit_expr(test));
    }
}
