//! The metalanguage in which the clauses are written: the paper's section 2.

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Term {
    Var(Var),
    /// `λs. s`.
    Nullc,
    /// `udef!`: the meaning of a name that has none.
    Undefined,
    /// `udef`: the state without variables.
    EmptyState,
    /// `Ms part` and its arguments. Without the last one, the state, it is a continuation.
    Ms(Part, Vec<Term>),
    /// `Me expr state`, on the construct's expression, or on each of a call's.
    Me(Box<Term>),
    Apply(Box<Term>, Vec<Term>),
    Lambda(Vec<Var>, Box<Term>),
    If(Box<[Term; 3]>),
    /// Its bindings may refer to each other and to themselves.
    Where(Box<Term>, Vec<(Var, Term)>),
    /// A state or environment applied to a name, or to each of a list.
    Lookup(Box<Term>, Names),
    /// `function[names ← meaning]`.
    Substitute(Box<Term>, Names, Box<Term>),
    Inject(Tag, Box<Term>),
    Project(Tag, Box<Term>),
    /// `rest id state continuation`.
    Rest(Box<Term>, Box<Term>),
    /// `environment[esc: ← udef!]`.
    Hide(Box<Term>),
    /// `environment[esc k: ← continuation]`: each escape continuation [`Var::K`] is replaced.
    Wrap(Box<Term>, Box<Term>),
}

named_enum! {
    pub enum Var {
        C = "c",
        E = "e",
        S = "s",
        Newc = "newc",
        Newe = "newe",
        News = "news",
        F = "f",
        A = "a",
        B = "b",
        Proce = "proce",
        Procs = "procs",
        Cc = "cc",
        Back = "back",
        Fin = "fin",
        K = "k",
    }
}

named_enum! {
    /// The names in a construct's text.
    pub enum Names {
        Id = "id",
        Callee = "p",
        /// The entry beside a procedure's that leads from a state here to one at its declaration.
        IdWayBack = "id′",
        CalleeWayBack = "p′",
        /// The variable parameters of the procedure that is declared or called.
        Variables = "x",
        Values = "y",
        Actuals = "a",
    }
}

named_enum! {
    /// The statements in a construct's text.
    pub enum Part {
        Inner = "stmnt",
        First = "st1",
        Second = "st2",
        Body = "body",
        Again = "⟦stmnt; while expr do stmnt od⟧",
    }
}

named_enum! {
    pub enum Tag {
        Val = "val",
        Proc = "proc",
        Esc = "esc",
    }
}

impl Term {
    pub fn parts_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Term::Var(_) | Term::Nullc | Term::Undefined | Term::EmptyState => Vec::new(),
            Term::Ms(_, arguments) => arguments.iter_mut().collect(),
            Term::Apply(function, arguments) => [&mut **function].into_iter().chain(arguments).collect(),
            Term::If(parts) => parts.iter_mut().collect(),
            Term::Where(body, bindings) => {
                [&mut **body].into_iter().chain(bindings.iter_mut().map(|it| &mut it.1)).collect()
            }
            Term::Substitute(first, _, second) | Term::Rest(first, second) | Term::Wrap(first, second) => {
                vec![first, second]
            }
            Term::Me(part)
            | Term::Lambda(_, part)
            | Term::Lookup(part, _)
            | Term::Inject(_, part)
            | Term::Project(_, part)
            | Term::Hide(part) => vec![part],
        }
    }
}
