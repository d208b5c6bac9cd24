//! The statements of the IR.

use super::{Code, Expr, ExprId, Iteration, SiteId};

pub(crate) type Block = Box<[Statement]>;

#[derive(Debug, PartialEq)]
pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    pub(crate) site: SiteId,
}

#[derive(Debug, PartialEq)]
pub(crate) enum StatementKind {
    Simple(Box<[ExprId]>),
    Return(Option<ExprId>),
    Break,
    Continue,
    /// For a bare `raise` in a handler, `exception` is what that handler caught.
    Raise {
        exception: Option<ExprId>,
        cause: Option<ExprId>,
        guard: Guard,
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

/// What leads to a `raise`, from the reason that callers are most likely to meet to the least likely.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Guard {
    /// It is in an `except` clause, and so reports another failure.
    Handler,
    /// Nothing, or a test of some value.
    Value,
    /// `if self.closed`, `if self.connection is None`
    State,
    /// `if not isinstance(…)`
    Type,
    /// `if sys.platform == "win32"`
    Platform,
    /// `except ImportError`
    Import,
    /// In a model: `if rarely`.
    Rare,
}

/// How far from a clause it matters what happens in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rarity {
    Usual,
    /// It fills a cache: `if self._table is None: self._table = load()`.
    Cached,
    /// In a model: `if nearby`.
    Nearby,
    /// In a model: `if locally`.
    Local,
    /// It runs once in a process, to fill a global.
    Once,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Clause {
    pub(crate) test: Option<ExprId>,
    /// Whether the test is known to hold, or to fail.
    pub(crate) decided: Option<bool>,
    /// On another version of Python that the project allows, `decided` is different.
    pub(crate) is_versioned: bool,
    /// In a `match`: the pattern may fail, whatever `test` says.
    pub(crate) is_refutable: bool,
    pub(crate) guard: Guard,
    pub(crate) rarity: Rarity,
    pub(crate) body: Block,
    pub(crate) site: Option<SiteId>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Suite {
    pub(crate) body: Block,
    pub(crate) site: SiteId,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Loop {
    pub(crate) head: LoopHead,
    pub(crate) body: Block,
    pub(crate) otherwise: Option<Suite>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum LoopHead {
    While { test: ExprId, decided: Option<bool> },
    For(Iteration),
}

#[derive(Debug, PartialEq)]
pub(crate) struct TryStatement {
    pub(crate) body: Block,
    pub(crate) handlers: Box<[ExceptClause]>,
    pub(crate) otherwise: Option<Suite>,
    pub(crate) cleanup: Option<Suite>,
    pub(crate) is_star: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) struct ExceptClause {
    pub(crate) class: Option<ExprId>,
    /// Where the class is written.
    pub(crate) class_site: SiteId,
    pub(crate) suite: Suite,
}

#[derive(Debug, PartialEq)]
pub(crate) struct WithItem {
    pub(crate) manager: ExprId,
    pub(crate) targets: Box<[ExprId]>,
    /// The variable after `as`, with all that is put into it.
    pub(crate) variable: Option<ExprId>,
    pub(crate) site: SiteId,
}

impl Statement {
    pub(crate) fn has_return(&self) -> bool {
        matches!(self.kind, StatementKind::Return(_)) || self.blocks().into_iter().flatten().any(Statement::has_return)
    }

    /// The blocks directly inside this statement.
    pub(crate) fn blocks(&self) -> Vec<&Block> {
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

impl TryStatement {
    /// The `return`, `break` and `continue` statements that leave its `finally` clause.
    pub(crate) fn leaving_jumps(&self) -> Vec<SiteId> {
        let mut jumps = Vec::new();
        self.cleanup.iter().for_each(|cleanup| leaving_jumps(&cleanup.body, false, &mut jumps));
        jumps
    }
}

/// The jumps that leave `block`. Those in an inner `finally` are reported for that one.
fn leaving_jumps(block: &Block, in_loop: bool, jumps: &mut Vec<SiteId>) {
    for statement in block {
        match &statement.kind {
            StatementKind::Return(_) => jumps.push(statement.site),
            StatementKind::Break | StatementKind::Continue if !in_loop => jumps.push(statement.site),
            kind => {
                for inner in statement.blocks() {
                    match kind {
                        StatementKind::Try(it)
                            if it.cleanup.as_ref().is_some_and(|suite| std::ptr::eq(&suite.body, inner)) => {}
                        StatementKind::Loop(it) => {
                            leaving_jumps(inner, in_loop || std::ptr::eq(&it.body, inner), jumps)
                        }
                        _ => leaving_jumps(inner, in_loop, jumps),
                    }
                }
            }
        }
    }
}

impl Code {
    /// The calls in which the ways through a function end, if the others all end in a `raise`.
    pub(crate) fn last_calls(&self) -> Option<Vec<ExprId>> {
        let is_call = |id: ExprId| matches!(self.expr(id), Expr::Call { .. } | Expr::Await(..));
        let (mut blocks, mut calls) = (vec![&self.body], Vec::new());
        while let Some(block) = blocks.pop() {
            let (last, earlier) = block.split_last()?;
            match &last.kind {
                StatementKind::Raise { .. } => {}
                StatementKind::Simple(effects) if effects.len() == 1 && is_call(effects[0]) => calls.push(effects[0]),
                StatementKind::Return(Some(value)) if is_call(*value) => calls.push(*value),
                StatementKind::Choice { clauses, .. }
                    if clauses.iter().any(|it| it.decided == Some(true) && !it.is_versioned) =>
                {
                    blocks.extend(clauses.iter().filter(|it| it.decided != Some(false)).map(|it| &it.body));
                }
                _ => return None,
            }
            if earlier.iter().any(Statement::has_return) {
                return None;
            }
        }
        Some(calls)
    }
}
