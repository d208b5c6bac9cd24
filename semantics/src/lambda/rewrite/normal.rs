//! Benton and Kennedy's cc-normal form: their rules for a `try`, applied with those for the eliminations until none fits.
//!
//! A term is normalised together with the `try` around it, from the outside in. So what a conversion copies has
//! already been made small, and nested handlers do not multiply.

use jumpscope_analysis::lambda::ConId;

use super::eliminations;
use super::guards::takes_overflow;
use super::log::Log;
use super::sharing::{Blocks, inline_blocks, substitute};
use crate::lambda::name::Name;
use crate::lambda::pattern::completed;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, BuiltIn, Form, Operator, Pattern, Program, Rule, Term};

/// A substitution or an inlined block may make a new redex, and so another round.
const ROUNDS: usize = 64;

pub(super) fn program(program: &Program, log: &Log) -> Program {
    let normaliser = Normaliser { built_in: &program.built_in, log };
    program.map(|term| {
        let mut term = term.clone();
        for _ in 0..ROUNDS {
            let steps = log.count();
            term = inline_blocks(&normaliser.term(&term, None), log);
            if log.count() == steps {
                break;
            }
        }
        term
    })
}

struct Normaliser<'a> {
    built_in: &'a BuiltIn,
    log: &'a Log,
}

impl Normaliser<'_> {
    /// The normal form of `try x <= term in P unless H end`, given a normal `x.P` and `H`; or else of the term alone.
    fn term(&self, term: &Term, outer: Option<&Binding>) -> Term {
        deeper(|| {
            let mut term = term.clone();
            while let Some((rule, next)) = eliminations::step(&term) {
                term = self.log.step(rule, &term, next);
            }
            if let (Form::Let(..) | Form::Val(_), Some(outer)) = (&term.form, outer) {
                self.log.note("try-let", || {
                    let inside = match &term.form {
                        Form::Let(declaration, body) => declaration.clone().around(under(outer, body)),
                        form => form.map(&mut |body| under(outer, body)).of(term.operands.clone()),
                    };
                    [under(outer, &term), inside]
                });
            }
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
                (_, Some(outer)) => reduce(term.map(|part| self.term(part, None)), outer, self.log),
            }
        })
    }

    /// Figure 2 try-try.
    fn attempt(&self, bound: &Term, inner: &Binding, outer: Option<&Binding>) -> Term {
        let (mut blocks, unshared) = (Blocks::default(), outer);
        let outer = outer.map(|outer| blocks.binding(outer, !inner.handlers.is_empty()));
        if let Some((unshared, outer)) = unshared.zip(outer.as_ref()) {
            let after = || blocks.clone().around(under(&inner.covered_by(outer, |part| under(outer, part)), bound));
            self.log.note("try-try", || [under(unshared, &under(inner, bound)), after()]);
        }
        let nothing = Binding::new(Pattern::Wildcard, Term::unit());
        let merged = inner.covered_by(outer.as_ref().unwrap_or(&nothing), |part| self.term(part, outer.as_ref()));
        blocks.around(self.term(bound, Some(&merged)))
    }

    /// Figure 2 try-case.
    fn branch(&self, term: &Term, outer: &Binding) -> Term {
        let (subject, mut blocks) = (&term.operands[0], Blocks::default());
        let (unshared, outer) = (outer, blocks.binding(outer, true));
        let form = match &term.form {
            // Lambda's `case` can fail, and the handlers must still get that.
            Form::Case(rules) if !outer.handlers.is_empty() => {
                Form::Case(completed(rules, self.built_in.raise(ConId::MATCH)))
            }
            form => form.clone(),
        };
        // Their try-case' is for a subject that has nothing for the handlers to cover.
        let z = (!outer.handlers.is_empty() && !cannot_raise(subject, &outer.handlers)).then(|| Name::fresh("z"));
        let named = |z: &Name, form: Form| Binding {
            pattern: Pattern::of(z),
            body: form.of([Term::variable(z)]),
            handlers: outer.handlers.clone(),
        };
        self.log.note(if z.is_some() { "try-case" } else { "try-case′" }, || {
            let form = form.map(&mut |branch| under(&outer, branch));
            let after = if let Some(z) = &z { under(&named(z, form), subject) } else { form.of([subject.clone()]) };
            [under(unshared, term), blocks.clone().around(after)]
        });
        let form = form.map(&mut |branch| self.term(branch, Some(&outer)));
        blocks.around(match &z {
            Some(z) => self.term(subject, Some(&named(z, form))),
            None => form.of([self.term(subject, None)]),
        })
    }
}

/// `try x <= bound in P unless H end`.
fn under(binding: &Binding, bound: &Term) -> Term {
    Form::Try(binding.clone()).of([bound.clone()])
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

/// `try x <= bound in P unless H end`, all parts being normal.
fn reduce(bound: Term, outer: &Binding, log: &Log) -> Term {
    let whole = Form::Try(outer.clone()).of([bound.clone()]);
    let reduct = match (&bound.form, &outer.pattern) {
        // Benton and Kennedy beta-value.
        _ if bound.is_value => Some(("beta-value", substitute(&outer.pattern, &bound, &outer.body))),
        (Form::Raise, _) => dispatch(&bound, &outer.handlers),
        _ if !outer.handlers.is_empty() => None,
        (_, Pattern::Variable(x)) if outer.body.is_variable(x) => Some(("eta-try", bound.clone())),
        (_, Pattern::Wildcard) => return Form::Then(outer.body.clone()).of([bound]),
        _ => None,
    };
    reduct.map(|(rule, reduct)| log.step(rule, &whole, reduct)).unwrap_or(whole)
}

/// What a `raise` comes to under these handlers, if the text shows it.
fn dispatch(raise: &Term, handlers: &[Rule]) -> Option<(&'static str, Term)> {
    let exception = &raise.operands[0];
    for Rule { pattern, body } in handlers {
        let raised = match &exception.form {
            _ if !exception.is_value => return None,
            Form::Constructor(name) | Form::Construct(name) => Some(name),
            _ => None,
        };
        // Benton and Kennedy beta-handled.
        let handled = match (pattern, pattern.shape(), raised) {
            _ if pattern.is_irrefutable() => Some(substitute(pattern, exception, body)),
            (_, Pattern::Constructor(name, _), Some(raised)) if name != raised => continue,
            (Pattern::Constructor(_, None), _, Some(_)) => Some(body.clone()),
            (Pattern::Constructor(_, Some(inner)), _, Some(_)) if inner.is_irrefutable() => {
                Some(substitute(inner, &Term::tuple(exception.operands.clone()), body))
            }
            _ => None,
        };
        return Some(("beta-handled", handled?));
    }
    // Benton and Kennedy beta-unhandled.
    Some(("beta-unhandled", raise.clone()))
}
