//! Harper's application by name (27.5c): a function gets its argument unevaluated, and evaluates it at each use.
//!
//! That holds for each parameter of the user's that is a variable or `_` in every clause. Any other pattern needs a
//! value to match.

use rustc_hash::FxHashSet;

use super::env::Env;
use super::name::Name;
use super::term::{Declaration, Form, Function, Pattern, Program, Term};
use super::value::Value;

impl Function {
    pub(super) fn can_take_by_name(&self, position: usize) -> bool {
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Variable(_) | Pattern::Wildcard);
        self.origin.is_some() && self.clauses.iter().all(|clause| is_plain(&clause.patterns[position]))
    }
}

/// The same program, in which those parameters are no values.
pub(super) fn program(program: &Program) -> Program {
    let mut parameters = FxHashSet::default();
    for term in program.term().descendants() {
        let (Form::Fn(group) | Form::Let(Declaration::Fun(group), _)) = &term.form else { continue };
        for function in group.iter() {
            for position in (0..function.arity()).filter(|&position| function.can_take_by_name(position)) {
                parameters.extend(function.clauses.iter().flat_map(|clause| clause.patterns[position].variables()));
            }
        }
    }
    program.map(|term| mark(term, &parameters))
}

fn mark(term: &Term, parameters: &FxHashSet<Name>) -> Term {
    match &term.form {
        Form::Variable(name) if parameters.contains(name) => Term::stand_in(name, term.origin),
        _ => term.map(|part| mark(part, parameters)),
    }
}

/// An argument as it is passed.
pub(super) fn suspend(argument: &Term, env: &Env) -> Value {
    let (term, env) = substituted(argument.clone(), env.clone());
    Value::Suspended(term.closed(&env))
}

/// The argument that a parameter stands for, or else the term itself. In the text, substitution has put it there.
pub(super) fn substituted(term: Term, env: Env) -> (Term, Env) {
    if let (Form::Variable(name), false) = (&term.form, term.is_value)
        && let Some(Value::Suspended(argument)) = env.get(name)
        && let Form::Closed(argument, outer) = &argument.form
    {
        return (argument.clone(), outer.clone());
    }
    (term, env)
}
