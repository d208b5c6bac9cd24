//! The clauses of `Ms` in sections 3 and 5 to 9. One that several dialects share is written once.

use super::Clause;
use super::term::Names::*;
use super::term::Part::*;
use super::term::Term::{EmptyState, Nullc, Undefined};
use super::term::Var::*;
use super::term::{Names, Part, Tag, Term, Var};
use crate::block::dialect::{Dialect, Variant};
use crate::report::ConstructKind::{self, *};

/// `None` if the language has no such construct.
pub(super) fn clause(language: Variant, construct: ConstructKind) -> Option<Clause> {
    Some(match language.dialect {
        Dialect::None => Clause { construct, parameters: &[E, S], term: direct(construct)? },
        _ => Clause { construct, parameters: &[C, E, S], term: continued(language, construct)? },
    })
}

/// Section 3.
fn direct(construct: ConstructKind) -> Option<Term> {
    Some(match construct {
        Program | ProcBody => ms(Inner, [E, S]),
        Assignment => assigned(),
        Skip => S.into(),
        Sequence => ms(Second, [E.into(), ms(First, [E, S])]),
        Conditional => choice(ms(First, [E, S]), ms(Second, [E, S])),
        Loop => choice(ms(Again, [E, S]), S.into()),
        VarBlock | ProcBlock => {
            let body = procedure(ms(Body, [Proce, Procs]));
            restored(ms(Inner, [Newe, News])).given(declared(construct, E.into(), body))
        }
        Call => called(E.into()),
        _ => return None,
    })
}

/// Sections 4 to 9.
fn continued(Variant { dialect, sealed_loops }: Variant, construct: ConstructKind) -> Option<Term> {
    let hidden = || Term::Hide(E.into());
    let sealed = |part| ms(part, [Nullc, hidden(), S.into()]);
    let leaves_procedures = dialect == Dialect::Unrestricted;
    Some(match construct {
        // Section 4.
        Assignment => C.of(assigned()),
        Skip => C.of(S),
        Escape => E.at(Id).project(Tag::Esc).of(S),
        Sequence => ms(First, [ms(Second, [C, E]), E.into(), S.into()]),
        Conditional => choice(ms(First, [C, E, S]), ms(Second, [C, E, S])),
        Loop if !sealed_loops => choice(ms(Again, [C, E, S]), C.of(S)),
        // Section 9.
        Loop => C.of(choice(sealed(Again), S.into())),
        EscBody => ms(Inner, [C, E, S]),
        ProcBody if leaves_procedures => ms(Inner, [C, E, S]),
        ProcBody | Program => C.of(sealed(Inner)),
        // Section 8.
        Call if leaves_procedures => {
            let leaving = |continuation: Term| lambda([Fin], continuation.of(S.with(Actuals, Fin.at(Variables))));
            let way_back = E.at(CalleeWayBack).project(Tag::Esc);
            call(E.into(), vec![Cc.into(), Back.into()]).given(vec![(Cc, leaving(C.into())), (Back, leaving(way_back))])
        }
        // Section 5. The printed clause does not hide the escapes of `e`, which definition 9.2 demands.
        Call => C.of(called(hidden())),
        VarBlock | ProcBlock | EscBlock => block(dialect, construct),
        _ => return None,
    })
}

fn block(dialect: Dialect, construct: ConstructKind) -> Term {
    let is_crossed = dialect >= if construct == EscBlock { Dialect::Multiple } else { Dialect::Any };
    let meaning = match construct {
        EscBlock => lambda([S], ms(Body, [if is_crossed { Newc.into() } else { Nullc }, Newe.into(), S.into()])),
        _ if dialect == Dialect::Unrestricted => escaping_procedure(),
        _ => procedure(ms(Body, [Nullc, Proce.into(), Procs.into()])),
    };
    if !is_crossed {
        // Section 5.
        let inner = ms(Inner, [Nullc, Newe.into(), News.into()]);
        return C.of(restored(inner)).given(declared(construct, Term::Hide(E.into()), meaning));
    }
    // Sections 6 and 7.
    let mut outer = Term::Wrap(E.into(), rest(K).into());
    if construct == ProcBlock && dialect == Dialect::Unrestricted {
        outer = outer.with(IdWayBack, Nullc.inject(Tag::Esc));
    }
    let mut bindings = vec![(Newc, rest(C))];
    bindings.extend(declared_as(construct, outer, meaning, rest(F)));
    ms(Inner, [Newc, Newe, News]).given(bindings)
}

fn declared(construct: ConstructKind, outer: Term, meaning: Term) -> Vec<(Var, Term)> {
    declared_as(construct, outer, meaning, F.into())
}

/// A block's `newe` and `news`, and `f`, the `meaning` of its procedure or escape.
fn declared_as(construct: ConstructKind, outer: Term, meaning: Term, escape: Term) -> Vec<(Var, Term)> {
    let entry = match construct {
        VarBlock => return vec![(Newe, outer.with(Id, Undefined)), (News, assigned())],
        ProcBlock => F.inject(Tag::Proc),
        _ => escape.inject(Tag::Esc),
    };
    vec![(Newe, outer.with(Id, entry)), (News, S.with(Id, Undefined)), (F, meaning)]
}

/// Sections 3 and 5 to 7: a procedure yields the state at the end of its body.
fn procedure(body: Term) -> Term {
    lambda([A, B], body.with(Values, Undefined).given(entered(Newe.into())))
}

/// Section 8, as its prose has it. `back` takes a state in the body to one at the declaration, where the escape
/// continuations of `newe` apply. The blocks between declaration and call build it: they wrap `id′` like any escape.
fn escaping_procedure() -> Term {
    let outer = Term::Wrap(Newe.into(), lambda([Fin], K.of(Back.of(Fin))).into());
    lambda([A, B, Cc, Back], ms(Body, [Cc, Proce, Procs]).given(entered(outer)))
}

fn entered(outer: Term) -> Vec<(Var, Term)> {
    let state = EmptyState.with(Variables, A.inject(Tag::Val)).with(Values, B.inject(Tag::Val));
    vec![(Proce, outer.with(Variables, Undefined).with(Values, Undefined)), (Procs, state)]
}

fn call(environment: Term, more: Vec<Term>) -> Term {
    let arguments = [S.at(Actuals).project(Tag::Val), Term::Me(S.into())].into_iter().chain(more);
    Term::Apply(environment.at(Callee).project(Tag::Proc).into(), arguments.collect())
}

/// The state after a call that returns one.
fn called(environment: Term) -> Term {
    S.with(Actuals, call(environment, Vec::new()).at(Variables))
}

fn assigned() -> Term {
    S.with(Id, Term::Me(S.into()).inject(Tag::Val))
}

fn restored(state: Term) -> Term {
    state.with(Id, S.at(Id))
}

fn rest(continuation: Var) -> Term {
    Term::Rest(S.into(), continuation.into())
}

fn choice(then: Term, otherwise: Term) -> Term {
    Term::If(Box::new([Term::Me(S.into()), then, otherwise]))
}

fn ms<const N: usize>(part: Part, arguments: [impl Into<Term>; N]) -> Term {
    Term::Ms(part, arguments.map(Into::into).into())
}

fn lambda<const N: usize>(parameters: [Var; N], body: Term) -> Term {
    Term::Lambda(parameters.into(), body.into())
}

/// The postfix forms, on terms and variables alike.
trait Notation: Into<Term> {
    fn of(self, argument: impl Into<Term>) -> Term {
        Term::Apply(Box::new(self.into()), vec![argument.into()])
    }

    fn at(self, names: Names) -> Term {
        Term::Lookup(Box::new(self.into()), names)
    }

    fn with(self, names: Names, meaning: Term) -> Term {
        Term::Substitute(Box::new(self.into()), names, meaning.into())
    }

    fn inject(self, tag: Tag) -> Term {
        Term::Inject(tag, Box::new(self.into()))
    }

    fn project(self, tag: Tag) -> Term {
        Term::Project(tag, Box::new(self.into()))
    }

    fn given(self, bindings: Vec<(Var, Term)>) -> Term {
        Term::Where(Box::new(self.into()), bindings)
    }
}

impl<T: Into<Term>> Notation for T {}

impl From<Var> for Term {
    fn from(variable: Var) -> Term {
        Term::Var(variable)
    }
}

impl From<Var> for Box<Term> {
    fn from(variable: Var) -> Box<Term> {
        Box::new(variable.into())
    }
}
