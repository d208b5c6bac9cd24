//! The notes' form that names every intermediate result, also known as A-normal form: each operand is a value.

use super::log::Log;
use crate::lambda::name::Name;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, Declaration, Form, Pattern, Program, Term, within};

pub(super) fn program(program: &Program, log: &Log) -> Program {
    program.map(|term| block(term, log))
}

/// A term that keeps the names of its intermediate results to itself.
fn block(term: &Term, log: &Log) -> Term {
    let mut before = Vec::new();
    let last = last(term, &mut before, log);
    within(before, last)
}

/// Adds the declarations that a term needs, and returns its last operation.
fn last(term: &Term, before: &mut Vec<Declaration>, log: &Log) -> Term {
    let mut inner = |part: &Term| block(part, log);
    deeper(|| match &term.form {
        // What a handler covers stays under it.
        form if form.receives_exceptions() => term.map(inner),
        Form::Let(declaration, body) => {
            before.push(declaration.map(&mut inner));
            last(body, before, log)
        }
        Form::Val(Binding { pattern, body, .. }) | Form::Try(Binding { pattern, body, .. }) => {
            let bound = last(&term.operands[0], before, log);
            before.push(Declaration::Val(pattern.clone(), bound, None));
            last(body, before, log)
        }
        Form::Then(next) => {
            let first = last(&term.operands[0], before, log);
            before.push(Declaration::Val(Pattern::Wildcard, first, None));
            last(next, before, log)
        }
        Form::Typed(_) => term.with_operands([last(&term.operands[0], before, log)]),
        form => {
            let mut operands = term.operands.clone();
            for index in 0..operands.len() {
                operands[index] = last(&operands[index], before, log);
                if !operands[index].is_value {
                    let v = Name::fresh(&format!("v{}", log.count() + 1));
                    let result = std::mem::replace(&mut operands[index], Term::variable(&v));
                    let naming = Declaration::Val(Pattern::of(&v), result.clone(), None);
                    log.note("name", || {
                        let unnamed = [&operands[..index], &[result], &operands[index + 1..]].concat();
                        [term.with_operands(unnamed), naming.clone().around(term.with_operands(operands.clone()))]
                    });
                    before.push(naming);
                }
            }
            form.map(&mut inner).at(term.origin, operands)
        }
    })
}
