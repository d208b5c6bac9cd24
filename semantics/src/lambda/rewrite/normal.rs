//! Benton and Kennedy's cc-normal form: their three β-rules and the five conversions of their Figure 2.
//!
//! A term is normalised together with the `try` around it, from the outside in. So what a conversion copies has
//! already been made small, and nested handlers do not multiply.

use jumpscope_analysis::lambda::ConId;

use super::guards::takes_overflow;
use super::sharing::{Blocks, inline_blocks, substitute};
use crate::lambda::name::Name;
use crate::lambda::pattern::completed;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, BuiltIn, Form, Operator, Pattern, Program, Rule, Term, map_rules};

/// A substitution or an inlined block may make a new redex, and so another round.
const ROUNDS: usize = 12;

pub(super) fn program(program: &Program) -> Program {
    let normaliser = Normaliser { built_in: &program.built_in };
    program.map(|term| {
        let mut term = term.clone();
        for _ in 0..ROUNDS {
            let normal = normaliser.term(&term, None);
            let (before, between) = (term.size, normal.size);
            term = inline_blocks(&normal);
            if before == between && between == term.size {
                break;
            }
        }
        term
    })
}

struct Normaliser<'a> {
    built_in: &'a BuiltIn,
}

impl Normaliser<'_> {
    /// The normal form of `try x <= term in P unless H end`, given a normal `x.P` and `H`; or else of the term alone.
    fn term(&self, term: &Term, outer: Option<&Binding>) -> Term {
        deeper(|| {
            let term = commute(term).unwrap_or_else(|| term.clone());
            match (&term.form, outer) {
                (Form::Try(inner), _) => self.attempt(&term.operands[0], inner, outer),
                (_, None) => term.map(|part| self.term(part, None)),
                (Form::Then(next), _) => {
                    self.attempt(&term.operands[0], &Binding::new(Pattern::Wildcard, next.clone()), outer)
                }
                (Form::Let(declaration, body), _) => {
                    declaration.map(&mut |part| self.term(part, None)).around(self.term(body, outer))
                }
                (Form::Val(Binding { pattern, body, .. }), _) => {
                    Form::Val(Binding::new(pattern.clone(), self.term(body, outer)))
                        .of([self.term(&term.operands[0], None)])
                }
                (Form::If(..) | Form::Case(_), Some(outer)) => self.branch(&term, outer),
                (_, Some(outer)) => reduce(term.map(|part| self.term(part, None)), outer),
            }
        })
    }

    /// Figure 2 try-try.
    fn attempt(&self, bound: &Term, inner: &Binding, outer: Option<&Binding>) -> Term {
        let mut blocks = Blocks::default();
        let outer = outer.map(|outer| blocks.binding(outer, !inner.handlers.is_empty()));
        let own = map_rules(&inner.handlers, |body| self.term(body, outer.as_ref()));
        let inherited = outer.iter().flat_map(|outer| outer.handlers.iter());
        let inherited = inherited.filter(|rule| !own.iter().any(|twin| twin.pattern.covers(&rule.pattern)));
        let handlers = own.iter().chain(inherited).cloned().collect();
        let merged = Binding { pattern: inner.pattern.clone(), body: self.term(&inner.body, outer.as_ref()), handlers };
        blocks.around(self.term(bound, Some(&merged)))
    }

    /// Figure 2 try-case.
    fn branch(&self, term: &Term, outer: &Binding) -> Term {
        let (subject, mut blocks) = (&term.operands[0], Blocks::default());
        let outer = blocks.binding(outer, true);
        let form = match &term.form {
            // Lambda's `case` can fail, and the handlers must still get that.
            Form::Case(rules) if !outer.handlers.is_empty() => {
                Form::Case(completed(rules, self.built_in.raise(ConId::MATCH)))
            }
            form => form.clone(),
        };
        let form = form.map(&mut |branch| self.term(branch, Some(&outer)));
        // Their try-case', where there is nothing for the handlers to cover.
        if outer.handlers.is_empty() || cannot_raise(subject, &outer.handlers) {
            return blocks.around(form.of([self.term(subject, None)]));
        }
        let z = Name::fresh("z");
        let named = Binding { pattern: Pattern::of(&z), body: form.of([Term::variable(&z)]), handlers: outer.handlers };
        blocks.around(self.term(subject, Some(&named)))
    }
}

/// Whether it raises nothing, apart from an `Overflow` that these handlers would let pass.
pub(super) fn cannot_raise(term: &Term, handlers: &[Rule]) -> bool {
    let is_total = match term.form {
        Form::Operate(Operator::Primitive(primitive)) => {
            primitive.raises().is_none() && !(primitive.overflows() && takes_overflow(handlers))
        }
        Form::Operate(_) | Form::Tuple | Form::List | Form::Construct(_) | Form::Typed(_) => true,
        _ => false,
    };
    term.is_value || is_total && deeper(|| term.operands.iter().all(|operand| cannot_raise(operand, handlers)))
}

/// Moves an elimination into the `try` that it acts on, if it acts on one.
fn commute(term: &Term) -> Option<Term> {
    let is_elimination =
        matches!(term.form, Form::Apply | Form::Case(_) | Form::If(..) | Form::Operate(Operator::Select { .. }));
    let principal = term.operands.first().filter(|_| is_elimination)?;
    if matches!(term.form, Form::Operate(_)) && term.operands.len() > 1 {
        return None;
    }
    push_into(principal, term)
}

fn push_into(principal: &Term, elimination: &Term) -> Option<Term> {
    deeper(|| match &principal.form {
        Form::Let(declaration, body) => Some(declaration.clone().around(push_into(body, elimination)?)),
        Form::Val(binding) => Some(
            Form::Val(Binding::new(binding.pattern.clone(), push_into(&binding.body, elimination)?))
                .of(principal.operands.clone()),
        ),
        Form::Try(binding) => {
            let mut blocks = Blocks::default();
            let (form, later) = match &elimination.form {
                form if binding.handlers.is_empty() => (form.clone(), elimination.operands.get(1).cloned()),
                // Figure 2 app-try.
                Form::Apply => (Form::Apply, Some(blocks.term("argument", &elimination.operands[1]))),
                // Figure 2 case-try.
                Form::Case(rules) => (Form::Case(blocks.rules("branch", rules)), None),
                // Figure 2 proj-try, and case-try for an `if`.
                form => (form.map(&mut |branch| blocks.term("branch", branch)), None),
            };
            let mut eliminate =
                |result: &Term| form.clone().of([result].into_iter().chain(&later).cloned().collect::<Vec<_>>());
            Some(blocks.around(principal.form.map(&mut eliminate).of(principal.operands.clone())))
        }
        _ => push_into(&commute(principal)?, elimination),
    })
}

/// `try x <= bound in P unless H end`, all parts being normal.
fn reduce(bound: Term, outer: &Binding) -> Term {
    let reduct = match (&bound.form, &outer.pattern) {
        // Benton and Kennedy beta-value.
        _ if bound.is_value => Some(substitute(&outer.pattern, &bound, &outer.body)),
        (Form::Raise, _) => dispatch(&bound, &outer.handlers),
        _ if !outer.handlers.is_empty() => None,
        (_, Pattern::Variable(x)) if outer.body.is_variable(x) => Some(bound.clone()),
        (_, Pattern::Wildcard) => Some(Form::Then(outer.body.clone()).of([bound.clone()])),
        _ => None,
    };
    reduct.unwrap_or_else(|| Form::Try(outer.clone()).of([bound]))
}

/// What a `raise` comes to under these handlers, if the text shows it.
fn dispatch(raise: &Term, handlers: &[Rule]) -> Option<Term> {
    let exception = &raise.operands[0];
    for Rule { pattern, body } in handlers {
        let raised = match &exception.form {
            _ if !exception.is_value => return None,
            Form::Constructor(name) | Form::Construct(name) => Some(name),
            _ => None,
        };
        // Benton and Kennedy beta-handled.
        return match (pattern, pattern.shape(), raised) {
            _ if pattern.is_irrefutable() => Some(substitute(pattern, exception, body)),
            (_, Pattern::Constructor(name, _), Some(raised)) if name != raised => continue,
            (Pattern::Constructor(_, None), _, Some(_)) => Some(body.clone()),
            (Pattern::Constructor(_, Some(inner)), _, Some(_)) if inner.is_irrefutable() => {
                Some(substitute(inner, &Term::tuple(exception.operands.clone()), body))
            }
            _ => None,
        };
    }
    // Benton and Kennedy beta-unhandled.
    Some(raise.clone())
}
