//! A definition's terms, arranged for evaluation: variables get slots, and what may run long is set apart.
//!
//! A `where` binding is put in the place of each use. It is recursive only through a λ, which is compiled once. So no
//! value ever refers to itself, and reference counts free everything.

use std::ptr;

use jumpscope_analysis::ConstructKind;
use jumpscope_analysis::block::clauses::{Clause, Definition, Names, Part, Tag, Term, Var};

pub(super) struct Code {
    /// By construct kind.
    clauses: Vec<Option<Control>>,
    lambdas: Vec<Control>,
    pub(super) has_continuations: bool,
}

/// A term that may apply `Ms`, a continuation or a procedure.
pub(super) enum Control {
    Return(Simple),
    Ms(Part, Vec<Simple>),
    Apply(Simple, Vec<Simple>),
    If(Simple, Box<[Control; 2]>),
    /// Applies a continuation to the result of the other term.
    Pass(Simple, Box<Control>),
    /// The second term, in which [`Simple::Result`] is the result of the first.
    Then(Box<[Control; 2]>),
}

/// A term whose evaluation is bounded by the size of the text.
pub(super) enum Simple {
    /// A parameter of the clause (level 0) or of a λ in it.
    Slot {
        level: u8,
        index: u8,
    },
    Result,
    Nullc,
    Undefined,
    EmptyState,
    /// `Ms part c e`.
    Continuation(Part, Box<[Simple; 2]>),
    Me(Box<Simple>),
    Lambda(Lambda),
    Lookup(Box<Simple>, Names),
    Substitute(Box<[Simple; 2]>, Names),
    Inject(Tag, Box<Simple>),
    Project(Tag, Box<Simple>),
    Rest(Box<[Simple; 2]>),
    Hide(Box<Simple>),
    Wrap(Box<Simple>, Lambda),
}

#[derive(Clone, Copy)]
pub(super) struct Lambda {
    index: u16,
    /// That of the parameters around it.
    pub(super) level: u8,
}

impl Code {
    pub(super) fn new(definition: &Definition) -> Code {
        let mut compiler = Compiler { lambdas: Vec::new() };
        let compile = |&kind| {
            let clause = definition.clause(kind)?;
            Some(compiler.control(&clause.term, &[Binder::Parameters(clause.parameters)]))
        };
        let clauses = ConstructKind::ALL.iter().map(compile).collect();
        let lambdas = compiler.lambdas.into_iter().map(|(_, body)| body).collect();
        Code { clauses, lambdas, has_continuations: definition.clauses.iter().any(Clause::has_continuations) }
    }

    pub(super) fn clause(&self, kind: ConstructKind) -> Option<&Control> {
        self.clauses[kind as usize].as_ref()
    }

    pub(super) fn body(&self, lambda: Lambda) -> &Control {
        &self.lambdas[usize::from(lambda.index)]
    }
}

#[derive(Clone, Copy)]
enum Binder<'t> {
    Parameters(&'t [Var]),
    Where(&'t [(Var, Term)]),
}

fn level(scope: &[Binder<'_>]) -> u8 {
    scope.iter().filter(|binder| matches!(binder, Binder::Parameters(_))).count() as u8 - 1
}

/// Whether `Ms` has all of its arguments: as many as the clause has parameters.
fn is_saturated(arguments: &[Term], scope: &[Binder<'_>]) -> bool {
    matches!(scope[0], Binder::Parameters(parameters) if parameters.len() == arguments.len())
}

struct Compiler<'t> {
    lambdas: Vec<(&'t Term, Control)>,
}

impl<'t> Compiler<'t> {
    fn control(&mut self, term: &'t Term, scope: &[Binder<'t>]) -> Control {
        let mut first = None;
        let mut all = |terms: &'t [Term]| terms.iter().map(|term| self.simple(term, scope, &mut first)).collect();
        let rest = match term {
            Term::Where(body, bindings) => return self.control(body, &[scope, &[Binder::Where(bindings)]].concat()),
            Term::Ms(part, arguments) if is_saturated(arguments, scope) => Control::Ms(*part, all(arguments)),
            Term::Apply(function, arguments) => match &arguments[..] {
                [argument] => match (self.simple(function, scope, &mut first), self.control(argument, scope)) {
                    (function, Control::Return(argument)) => Control::Apply(function, vec![argument]),
                    (function, argument) => Control::Pass(function, Box::new(argument)),
                },
                _ => {
                    let arguments = all(arguments);
                    Control::Apply(self.simple(function, scope, &mut first), arguments)
                }
            },
            Term::If(parts) => {
                let arms = [self.control(&parts[1], scope), self.control(&parts[2], scope)];
                Control::If(self.simple(&parts[0], scope, &mut first), Box::new(arms))
            }
            _ => Control::Return(self.simple(term, scope, &mut first)),
        };
        match first {
            Some(first) => Control::Then(Box::new([first, rest])),
            None => rest,
        }
    }

    /// The one part of `term` that is not simple, if there is one, goes to `first`.
    fn simple(&mut self, term: &'t Term, scope: &[Binder<'t>], first: &mut Option<Control>) -> Simple {
        let mut part = |term: &'t Term| self.simple(term, scope, first);
        match term {
            Term::Var(variable) => self.variable(*variable, scope, first),
            Term::Nullc => Simple::Nullc,
            Term::Undefined => Simple::Undefined,
            Term::EmptyState => Simple::EmptyState,
            Term::Ms(of, arguments) if !is_saturated(arguments, scope) => {
                Simple::Continuation(*of, Box::new([part(&arguments[0]), part(&arguments[1])]))
            }
            Term::Me(state) => Simple::Me(part(state).into()),
            Term::Lambda(parameters, body) => Simple::Lambda(self.lambda(parameters, body, scope)),
            Term::Lookup(function, names) => Simple::Lookup(part(function).into(), *names),
            Term::Substitute(function, names, meaning) => {
                Simple::Substitute(Box::new([part(function), part(meaning)]), *names)
            }
            Term::Inject(tag, inner) => Simple::Inject(*tag, part(inner).into()),
            Term::Project(tag, inner) => Simple::Project(*tag, part(inner).into()),
            Term::Rest(state, continuation) => Simple::Rest(Box::new([part(state), part(continuation)])),
            Term::Hide(environment) => Simple::Hide(part(environment).into()),
            Term::Wrap(environment, wrapped) => {
                Simple::Wrap(part(environment).into(), self.lambda(&[Var::K], wrapped, scope))
            }
            Term::Ms(..) | Term::Apply(..) | Term::If(_) | Term::Where(..) => {
                let earlier = first.replace(self.control(term, scope));
                assert!(earlier.is_none(), "no clause runs two computations side by side");
                Simple::Result
            }
        }
    }

    fn variable(&mut self, variable: Var, scope: &[Binder<'t>], first: &mut Option<Control>) -> Simple {
        let (innermost, outer) = scope.split_last().expect("a clause binds every variable that it uses");
        match *innermost {
            Binder::Parameters(parameters) => match parameters.iter().position(|&parameter| parameter == variable) {
                Some(index) => Simple::Slot { level: level(scope), index: index as u8 },
                None => self.variable(variable, outer, first),
            },
            Binder::Where(bindings) => match bindings.iter().find(|(bound, _)| *bound == variable) {
                Some((_, term)) => self.simple(term, scope, first),
                None => self.variable(variable, outer, first),
            },
        }
    }

    fn lambda(&mut self, parameters: &'t [Var], body: &'t Term, scope: &[Binder<'t>]) -> Lambda {
        let index = self.lambdas.iter().position(|&(known, _)| ptr::eq(known, body)).unwrap_or_else(|| {
            let index = self.lambdas.len();
            self.lambdas.push((body, Control::Return(Simple::Undefined)));
            self.lambdas[index].1 = self.control(body, &[scope, &[Binder::Parameters(parameters)]].concat());
            index
        });
        Lambda { index: index as u16, level: level(scope) }
    }
}
