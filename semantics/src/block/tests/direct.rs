//! An interpreter in direct style, with mutable cells and escapes as errors. It shares no code with the clauses.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use jumpscope_analysis::TextRange;
use jumpscope_analysis::block::tree::{ExprForm, ExprId, Form, Ident, Operator, StmtId, Symbol, Tree, Value};

use crate::block::Variables;

type Scope = Option<Rc<Entry>>;

/// One activation of a declaration.
struct Entry {
    name: Ident,
    value: Cell<Value>,
    block: Option<StmtId>,
    outer: Scope,
}

enum Abrupt {
    Escape(Rc<Entry>),
    OutOfSteps,
}

pub(super) struct Direct<'a> {
    tree: &'a Tree,
    steps_left: u64,
    /// How each construct was seen to be left: by its end, or to the escape whose declared name is at a range.
    pub(super) exits: HashSet<(StmtId, Option<TextRange>)>,
    /// Whether an escape has left two activations of one procedure.
    pub(super) left_recursion: bool,
    aborted_bodies: Vec<StmtId>,
}

fn declare(outer: &Scope, name: Ident, value: Value, block: Option<StmtId>) -> Scope {
    Some(Rc::new(Entry { name, value: Cell::new(value), block, outer: outer.clone() }))
}

fn find(scope: &Scope, name: Symbol) -> Rc<Entry> {
    let entry = scope.as_ref().unwrap();
    if entry.name.symbol == name { entry.clone() } else { find(&entry.outer, name) }
}

impl Direct<'_> {
    /// The final state is `None` if the steps do not suffice.
    pub(super) fn run(tree: &Tree, steps: u64) -> (Direct<'_>, Option<Variables>) {
        let mut direct = Direct {
            tree,
            steps_left: steps,
            exits: HashSet::new(),
            left_recursion: false,
            aborted_bodies: Vec::new(),
        };
        let scope = tree.state.iter().fold(None, |scope, &(name, value)| declare(&scope, name, value, None));
        let state =
            || tree.state.iter().map(|(name, _)| (name.symbol, find(&scope, name.symbol).value.get())).collect();
        let state = direct.statement(tree.root(), &scope).ok().map(|()| state());
        (direct, state)
    }

    fn statement(&mut self, id: StmtId, scope: &Scope) -> Result<(), Abrupt> {
        let outcome = self.execute(id, scope);
        match &outcome {
            Ok(()) => self.exits.insert((id, None)),
            Err(Abrupt::Escape(target)) => self.exits.insert((id, Some(target.name.range))),
            Err(Abrupt::OutOfSteps) => false,
        };
        outcome
    }

    fn step(&mut self) -> Result<(), Abrupt> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Abrupt::OutOfSteps)?;
        Ok(())
    }

    fn execute(&mut self, id: StmtId, scope: &Scope) -> Result<(), Abrupt> {
        let (form, nothing) = (&self.tree[id].form, Value::Boolean(false));
        if !matches!(form, Form::Program(_) | Form::Sequence(_) | Form::ProcBody { .. } | Form::EscBody { .. }) {
            self.step()?;
        }
        match *form {
            Form::Skip | Form::Broken(_) => {}
            Form::Assignment { target, value } => find(scope, target.symbol).value.set(self.value(value, scope)),
            Form::Escape(name) => {
                self.aborted_bodies.clear();
                return Err(Abrupt::Escape(find(scope, name.symbol)));
            }
            Form::Sequence(ref parts) => parts.iter().try_for_each(|&part| self.statement(part, scope))?,
            Form::Conditional { condition, then, otherwise } => {
                let arm = if self.value(condition, scope) == Value::Boolean(true) { Some(then) } else { otherwise };
                arm.map_or(Ok(()), |arm| self.statement(arm, scope))?;
            }
            Form::Loop { condition, body } => {
                while self.value(condition, scope) == Value::Boolean(true) {
                    self.statement(body, scope)?;
                    self.step()?;
                }
            }
            Form::VarBlock { name, value, inner } => {
                self.statement(inner, &declare(scope, name, self.value(value, scope), None))?
            }
            Form::ProcBlock { name, inner, .. } => self.statement(inner, &declare(scope, name, nothing, Some(id)))?,
            Form::EscBlock { name, body, inner } => {
                let scope = declare(scope, name, nothing, None);
                let mut outcome = self.statement(inner, &scope);
                while matches!(&outcome, Err(Abrupt::Escape(target)) if Rc::ptr_eq(target, scope.as_ref().unwrap())) {
                    outcome = self.statement(body, &scope);
                }
                outcome?;
            }
            Form::Call { callee, ref variables, ref values } => {
                self.call(find(scope, callee.symbol), variables, values, scope)?
            }
            Form::Program(inner) | Form::ProcBody { inner, .. } | Form::EscBody { inner, .. } => {
                self.statement(inner, scope)?
            }
        }
        Ok(())
    }

    fn call(
        &mut self,
        callee: Rc<Entry>,
        actuals: &[Ident],
        arguments: &[ExprId],
        scope: &Scope,
    ) -> Result<(), Abrupt> {
        let Form::ProcBlock { variables, values, body, .. } = &self.tree[callee.block.unwrap()].form else { panic!() };
        let passed = actuals.iter().map(|actual| find(scope, actual.symbol).value.get());
        let passed = passed.chain(arguments.iter().map(|&argument| self.value(argument, scope)));
        let formals = variables.iter().chain(values).zip(passed);
        let mut inside = Some(callee);
        for (&formal, value) in formals {
            inside = declare(&inside, formal, value, None);
        }
        let outcome = self.statement(*body, &inside);
        for (actual, formal) in actuals.iter().zip(variables) {
            find(scope, actual.symbol).value.set(find(&inside, formal.symbol).value.get());
        }
        if let Err(Abrupt::Escape(_)) = outcome {
            self.left_recursion |= self.aborted_bodies.contains(body);
            self.aborted_bodies.push(*body);
        }
        outcome
    }

    /// It knows only the operators of generated programs.
    fn value(&self, id: ExprId, scope: &Scope) -> Value {
        let (operator, left, right) = match self.tree[id].form {
            ExprForm::Literal(value) => return value,
            ExprForm::Variable(name) => return find(scope, name.symbol).value.get(),
            ExprForm::Binary(operator, left, right) => (operator, self.value(left, scope), self.value(right, scope)),
            other => panic!("{other:?}"),
        };
        let (Value::Integer(left), Value::Integer(right)) = (left, right) else { panic!("{left} {operator} {right}") };
        match operator {
            Operator::Add => Value::Integer(left + right),
            Operator::Subtract => Value::Integer(left - right),
            Operator::Multiply => Value::Integer(left * right),
            Operator::Mod => Value::Integer(left % right),
            Operator::Equal => Value::Boolean(left == right),
            Operator::NotEqual => Value::Boolean(left != right),
            Operator::Greater => Value::Boolean(left > right),
            other => panic!("{other}"),
        }
    }
}
