//! The statements of the IR.

use super::{ExprId, Iteration, SiteId};

pub(in crate::python) type Block = Box<[Statement]>;

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Statement {
    pub(in crate::python) kind: StatementKind,
    pub(in crate::python) site: SiteId,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) enum StatementKind {
    Simple(Box<[ExprId]>),
    Return(Option<ExprId>),
    Break,
    Continue,
    /// For a bare `raise` in a handler, `exception` is what that handler caught.
    Raise {
        exception: Option<ExprId>,
        cause: Option<ExprId>,
    },
    Assert {
        test: ExprId,
        message: Option<ExprId>,
    },
    /// `if` and `match`: the first clause whose test holds runs.
    Choice {
        subject: Option<ExprId>,
        clauses: Box<[Clause]>,
    },
    Loop(Box<Loop>),
    Try(Box<TryStatement>),
    With {
        items: Box<[WithItem]>,
        is_async: bool,
        body: Block,
    },
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Clause {
    pub(in crate::python) test: Option<ExprId>,
    /// Whether the test is known to hold, or to fail.
    pub(in crate::python) decided: Option<bool>,
    pub(in crate::python) body: Block,
    pub(in crate::python) site: Option<SiteId>,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Suite {
    pub(in crate::python) body: Block,
    pub(in crate::python) site: SiteId,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Loop {
    pub(in crate::python) head: LoopHead,
    pub(in crate::python) body: Block,
    pub(in crate::python) otherwise: Option<Suite>,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) enum LoopHead {
    While { test: ExprId, decided: Option<bool> },
    For(Iteration),
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct TryStatement {
    pub(in crate::python) body: Block,
    pub(in crate::python) handlers: Box<[ExceptClause]>,
    pub(in crate::python) otherwise: Option<Suite>,
    pub(in crate::python) cleanup: Option<Suite>,
    pub(in crate::python) is_star: bool,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct ExceptClause {
    pub(in crate::python) class: Option<ExprId>,
    /// Where the class is written.
    pub(in crate::python) class_site: SiteId,
    pub(in crate::python) suite: Suite,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct WithItem {
    pub(in crate::python) manager: ExprId,
    pub(in crate::python) targets: Box<[ExprId]>,
    pub(in crate::python) site: SiteId,
}

impl Statement {
    /// The blocks directly inside this statement.
    pub(in crate::python) fn blocks(&self) -> Vec<&Block> {
        match &self.kind {
            StatementKind::Choice { clauses, .. } => clauses.iter().map(|clause| &clause.body).collect(),
            StatementKind::Loop(it) => [&it.body].into_iter().chain(it.otherwise.iter().map(|s| &s.body)).collect(),
            StatementKind::Try(it) => {
                let suites = it.handlers.iter().map(|handler| &handler.suite).chain(&it.otherwise).chain(&it.cleanup);
                [&it.body].into_iter().chain(suites.map(|suite| &suite.body)).collect()
            }
            StatementKind::With { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }
}
