//! Definition 9.2, the form of a clause that shows its construct to be abortion-free, and lemma 9.5, which makes one.

use std::fmt;
use std::mem;

use super::Clause;
use super::term::{Term, Var};

/// How a clause falls short of `c (…)`, with `c` nowhere inside and every `e` hidden.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    /// The right-hand side is no application of `c`.
    NoOuterContinuation,
    /// `c` occurs on the dots, or in this `where` binding that they use.
    InnerContinuation(Option<Var>),
    /// Likewise for `e`, without `[esc: ← udef!]`.
    VisibleEscapes(Option<Var>),
}

impl Clause {
    /// Whether it is written with continuations, as all are but those of section 3.
    pub fn has_continuations(&self) -> bool {
        self.parameters.contains(&Var::C)
    }

    /// Definition 9.2: none if the text shows the construct to be abortion-free. Without continuations, all do.
    pub fn flaws(&self) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        if self.has_continuations() {
            let mut term = self.term.clone();
            match head(&mut term) {
                Term::Apply(function, dots) if **function == Term::Var(Var::C) && dots.len() == 1 => {
                    **function = Term::Nullc
                }
                _ => flaws.push(Flaw::NoOuterContinuation),
            }
            inspect(&mut term, None, &mut Vec::new(), &mut flaws);
        }
        flaws
    }

    /// Lemma 9.5: `nullc` for `c`, `e` with its escapes hidden, and `c` in front.
    pub(super) fn repaired(&self) -> Clause {
        let mut clause = self.clone();
        seal(&mut clause.term);
        let head = head(&mut clause.term);
        *head = Term::Apply(Var::C.into(), vec![mem::replace(head, Term::Nullc)]);
        clause
    }

    /// Why the form does or does not guarantee termination, as part of a sentence.
    pub fn reason(&self) -> String {
        let flaws: Vec<String> = self.flaws().iter().map(Flaw::to_string).collect();
        match flaws.is_empty() {
            true if self.has_continuations() => "it has the form c (…), with no c and no visible escape inside".into(),
            true => "it has no continuation to discard".into(),
            false => flaws.join("; "),
        }
    }
}

/// The right-hand side without its `where` bindings.
fn head(term: &mut Term) -> &mut Term {
    match term {
        Term::Where(body, _) => head(body),
        _ => term,
    }
}

fn is_hidden_environment(term: &Term) -> bool {
    matches!(term, Term::Hide(environment) if **environment == Term::Var(Var::E))
}

/// `unseen` holds the `where` bindings that no use has led to yet. No clause binds `c` or `e` anew.
fn inspect(term: &mut Term, within: Option<Var>, unseen: &mut Vec<(Var, Term)>, flaws: &mut Vec<Flaw>) {
    let mut note = |flaw| flaws.extend((!flaws.contains(&flaw)).then_some(flaw));
    match term {
        _ if is_hidden_environment(term) => {}
        Term::Var(Var::C) => note(Flaw::InnerContinuation(within)),
        Term::Var(Var::E) => note(Flaw::VisibleEscapes(within)),
        Term::Var(variable) => {
            if let Some(index) = unseen.iter().rposition(|(bound, _)| bound == variable) {
                inspect(&mut unseen.remove(index).1, Some(*variable), unseen, flaws);
            }
        }
        Term::Where(body, bindings) => {
            unseen.append(bindings);
            inspect(body, within, unseen, flaws);
        }
        _ => term.parts_mut().into_iter().for_each(|part| inspect(part, within, unseen, flaws)),
    }
}

fn seal(term: &mut Term) {
    match term {
        _ if is_hidden_environment(term) => {}
        Term::Var(Var::C) => *term = Term::Nullc,
        Term::Var(Var::E) => *term = Term::Hide(Var::E.into()),
        _ => term.parts_mut().into_iter().for_each(seal),
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::NoOuterContinuation => write!(formatter, "it does not have the form c (…)"),
            Flaw::InnerContinuation(None) => write!(formatter, "c occurs inside"),
            Flaw::InnerContinuation(Some(binding)) => write!(formatter, "c occurs in {binding}"),
            Flaw::VisibleEscapes(None) => write!(formatter, "the escapes of e are not hidden"),
            Flaw::VisibleEscapes(Some(binding)) => write!(formatter, "the escapes of e are not hidden in {binding}"),
        }
    }
}
