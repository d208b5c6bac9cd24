//! Clauses in the paper's notation.

use std::fmt;

use super::Clause;
use super::term::{Term, Var};
use crate::report::ConstructKind;

/// The abbreviations: a piece of text by which to tell that one is used, and its meaning.
pub const NOTATION: [(&str, &str); 5] = [
    ("nullc", "nullc = λs. s"),
    ("rest ", "rest id s c = λfin. c fin[id ← s id]"),
    ("[esc: ←", "e[esc: ← udef!] is e with every escape hidden"),
    ("[esc k: ←", "e[esc k: ← t] is e with t in the place of each escape continuation k"),
    ("′", "id′ is a hidden escape beside the procedure id: it takes a state back to the declaration"),
];

/// A right-hand side that would end beyond this column starts on a line of its own.
const WIDTH: usize = 90;

fn pattern(construct: ConstructKind) -> &'static str {
    match construct {
        ConstructKind::Assignment => "id := expr",
        ConstructKind::Escape => "esc id",
        ConstructKind::Sequence => "st1; st2",
        ConstructKind::Conditional => "if expr then st1 else st2 fi",
        ConstructKind::Loop => "while expr do stmnt od",
        ConstructKind::VarBlock => "new var id := expr in stmnt ni",
        ConstructKind::ProcBlock => "new proc id(x : y) = body in stmnt ni",
        ConstructKind::EscBlock => "new esc id = body in stmnt ni",
        ConstructKind::Call => "p(a : expr)",
        ConstructKind::ProcBody | ConstructKind::EscBody => "body ::= stmnt",
        ConstructKind::Program => "program ::= stmnt",
        other => other.name(),
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let left = format!("Ms⟦{}⟧ {} =", pattern(self.construct), variables(self.parameters, " "));
        let right = show(&self.term, 2);
        let fits = left.chars().count() + right.lines().next().unwrap_or_default().chars().count() < WIDTH;
        write!(formatter, "{left}{}{right}", if fits { " " } else { "\n    " })
    }
}

fn variables(variables: &[Var], separator: &str) -> String {
    variables.iter().map(|variable| variable.name()).collect::<Vec<_>>().join(separator)
}

/// A `where` starts a line, at column `indent`.
fn show(term: &Term, indent: usize) -> String {
    let all = |terms: &[Term]| terms.iter().map(atom).collect::<Vec<_>>().join(" ");
    match term {
        Term::Var(variable) => variable.to_string(),
        Term::Nullc => "nullc".into(),
        Term::Undefined => "udef!".into(),
        Term::EmptyState => "udef".into(),
        Term::Ms(part, arguments) => format!("Ms {part} {}", all(arguments)),
        Term::Me(state) => format!("Me expr {}", atom(state)),
        Term::Apply(function, arguments) => format!("{} {}", atom(function), all(arguments)),
        Term::Lambda(parameters, body) => format!("λ{}. {}", variables(parameters, ", "), show(body, indent)),
        Term::If(parts) => format!("if {} then {} else {}", atom(&parts[0]), atom(&parts[1]), atom(&parts[2])),
        Term::Where(body, bindings) => {
            let line = |(index, (variable, term)): (usize, &(Var, Term))| {
                let keyword = if index == 0 { "where" } else { "" };
                format!("\n{:indent$}{keyword:5} {variable} = {}", "", show(term, indent + 8))
            };
            show(body, indent) + &bindings.iter().enumerate().map(line).collect::<String>()
        }
        Term::Lookup(function, names) => format!("{} {names}", atom(function)),
        Term::Substitute(function, names, meaning) => {
            format!("{}[{names} ← {}]", atom(function), show(meaning, indent))
        }
        Term::Inject(tag, part) | Term::Project(tag, part) => format!("{tag} {}", atom(part)),
        Term::Rest(state, continuation) => format!("rest id {} {}", atom(state), atom(continuation)),
        Term::Hide(environment) => format!("{}[esc: ← udef!]", atom(environment)),
        Term::Wrap(environment, wrapped) => format!("{}[esc k: ← {}]", atom(environment), show(wrapped, indent)),
    }
}

/// Substitution binds more tightly than application.
fn atom(term: &Term) -> String {
    use Term::*;
    let is_atom = matches!(term, Var(_) | Nullc | Undefined | EmptyState | Substitute(..) | Hide(_) | Wrap(..));
    if is_atom { show(term, 0) } else { format!("({})", show(term, 0)) }
}

/// The words and signs of a printed clause.
pub(super) fn symbols(text: &str) -> Vec<&str> {
    let in_word = |character: char| character.is_ascii_alphanumeric() || matches!(character, '!' | '′');
    let mut symbols = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|next| !in_word(next)).unwrap_or(rest.len()).max(first.len_utf8());
        symbols.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    symbols
}
