//! What happens to an application, a projection or a `case`, by the form of the term that it acts on: it moves into a
//! `try` or a `case` (Benton and Kennedy 3.2), and meets a function, a tuple or a constructor in a β-reduction.

use std::rc::Rc;

use jumpscope_analysis::lambda::ConId;

use super::sharing::{Blocks, substitute};
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, Clause, Form, Operator, Pattern, Rule, Term};

/// One step at the root of a term, with the name of its rule.
pub(super) fn step(term: &Term) -> Option<(&'static str, Term)> {
    let rules = match term.form {
        Form::Apply => ["app-try", "app-case", "app-let"],
        Form::Case(_) | Form::If(..) => ["case-try", "case-case", "case-let"],
        Form::Operate(Operator::Select { .. }) => ["proj-try", "proj-case", "proj-let"],
        _ => return None,
    };
    if let Some(reduced) = beta(term) {
        return Some(reduced);
    }
    let principal = term.operands.first().filter(|_| matches!(term.form, Form::Apply) || term.operands.len() == 1)?;
    let around = |inner: &Term| term.with_operands([std::slice::from_ref(inner), &term.operands[1..]].concat());
    Some(match &principal.form {
        Form::Try(binding) if binding.handlers.is_empty() => (rules[0], into_branches(principal, around)),
        Form::Try(_) => (rules[0], into_each_branch(principal, term)),
        Form::Case(_) | Form::If(..) => (rules[1], into_each_branch(principal, term)),
        Form::Let(declaration, body) => (rules[2], declaration.clone().around(around(body))),
        Form::Val(_) | Form::Then(_) => (rules[2], into_branches(principal, around)),
        _ => return deeper(|| step(principal)).map(|(rule, inner)| (rule, around(&inner))),
    })
}

fn into_branches(principal: &Term, mut eliminate: impl FnMut(&Term) -> Term) -> Term {
    principal.form.map(&mut eliminate).of(principal.operands.clone())
}

/// Figure 2 app-try, Figure 2 case-try and Figure 2 proj-try, and the same for a `case`. What is copied is shared first.
fn into_each_branch(principal: &Term, elimination: &Term) -> Term {
    let mut blocks = Blocks::default();
    let (form, argument) = match &elimination.form {
        Form::Apply => (Form::Apply, Some(blocks.term("argument", &elimination.operands[1]))),
        Form::Case(rules) => (Form::Case(blocks.rules("branch", rules)), None),
        form => (form.map(&mut |branch| blocks.term("branch", branch)), None),
    };
    let eliminate = |result: &Term| form.clone().of([result].into_iter().chain(&argument).cloned().collect::<Vec<_>>());
    blocks.around(into_branches(principal, eliminate))
}

fn beta(term: &Term) -> Option<(&'static str, Term)> {
    let first = &term.operands[0];
    match (&term.form, &first.form) {
        (Form::Apply, Form::Fn(group)) => {
            let argument = &term.operands[1];
            let reduct = match &group[0].clauses[..] {
                [Clause { patterns, body }] if patterns[0].is_irrefutable() => match argument.is_value {
                    true => substitute(&patterns[0], argument, body),
                    false => Form::Try(Binding::new(patterns[0].clone(), body.clone())).of([argument.clone()]),
                },
                clauses => {
                    let rule =
                        |clause: &Clause| Rule { pattern: clause.patterns[0].clone(), body: clause.body.clone() };
                    Form::Case(clauses.iter().map(rule).collect()).of([argument.clone()])
                }
            };
            Some(("beta-fn", reduct))
        }
        (&Form::Operate(Operator::Select { index, .. }), form) => {
            let parts =
                if let (Form::Tuple, 1) = (form, term.operands.len()) { &first.operands } else { &term.operands };
            let is_idle = |(at, part): (usize, &Term)| at == index as usize || part.is_value;
            (parts.len() > 1 && parts.iter().enumerate().all(is_idle))
                .then(|| ("beta-proj", parts[index as usize].clone()))
        }
        (Form::If(yes, _), _) if first.is_constant(ConId::TRUE) => Some(("beta-case", yes.clone())),
        (Form::If(_, no), _) if first.is_constant(ConId::FALSE) => Some(("beta-case", no.clone())),
        (Form::Case(rules), _) if first.is_value => {
            for Rule { pattern, body } in rules.iter() {
                let mut bindings = Vec::new();
                if fits(pattern, first, &mut bindings)? {
                    let bound =
                        bindings.iter().rfold(body.clone(), |body, (pattern, part)| substitute(pattern, part, &body));
                    return Some(("beta-case", bound));
                }
            }
            None
        }
        _ => None,
    }
}

/// Whether a value fits a pattern, if the text shows it. `bindings` gets the parts that cannot fail.
fn fits(pattern: &Pattern, value: &Term, bindings: &mut Vec<(Pattern, Term)>) -> Option<bool> {
    if pattern.is_irrefutable() {
        bindings.push((pattern.clone(), value.clone()));
        return Some(true);
    }
    let (expected, inner) = match (pattern, &value.form) {
        (Pattern::Literal(expected), Form::Literal(found)) => return Some(expected == found),
        (Pattern::Tuple(patterns), Form::Tuple) => {
            let each: Vec<_> =
                deeper(|| patterns.iter().zip(&value.operands).map(|(it, part)| fits(it, part, bindings)).collect());
            return if each.contains(&Some(false)) {
                Some(false)
            } else {
                each.iter().all(Option::is_some).then_some(true)
            };
        }
        (Pattern::Constructor(name, inner), _) => (name.constructor()?, inner.as_deref().cloned()),
        (Pattern::List(all), _) => match all.split_first() {
            Some((head, tail)) => {
                (ConId::CONS, Some(Pattern::Tuple(Rc::new([head.clone(), Pattern::List(tail.into())]))))
            }
            None => (ConId::NIL, None),
        },
        _ => return None,
    };
    let (found, argument) = match (&value.form, &value.operands[..]) {
        (Form::Constructor(name) | Form::Construct(name), parts) => (name.constructor()?, Term::tuple(parts.to_vec())),
        (Form::List, []) => (ConId::NIL, Term::unit()),
        (Form::List, [head, tail @ ..]) => (ConId::CONS, Form::Tuple.of([head.clone(), Form::List.of(tail)])),
        _ => return None,
    };
    inner
        .filter(|_| expected == found)
        .map_or(Some(expected == found), |inner| deeper(|| fits(&inner, &argument, bindings)))
}
