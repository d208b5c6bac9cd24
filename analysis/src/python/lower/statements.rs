//! Simple statements, choices and loops.

use super::{Lowering, Steps, prominence};
use crate::flow::{Flow, NodeId, Prominence};
use crate::python::index::*;
use crate::python::modules::Side;
use crate::python::values::Protocol;
use crate::report::EscapeKind;

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Option<NodeId> {
        let (mut steps, fading, is_at_end) = (Steps::new(), self.frame.fading, self.frame.is_at_end);
        for (at, statement) in block.iter().enumerate() {
            if self.is_cache_lookup(statement) {
                self.frame.fading = prominence::compose(prominence::CACHE_MISS, fading);
            }
            let is_plain = matches!(statement.kind, StatementKind::Return(_) | StatementKind::Choice { .. });
            self.frame.is_at_end = is_at_end && at + 1 == block.len() && is_plain;
            steps.extend(self.statement(statement));
        }
        (self.frame.fading, self.frame.is_at_end) = (fading, is_at_end);
        self.sequence(steps)
    }

    pub(super) fn suite(&mut self, suite: &Suite) -> Option<NodeId> {
        let body = self.block(&suite.body);
        self.construct(body.into_iter().collect(), suite.site)
    }

    fn statement(&mut self, statement: &Statement) -> Option<NodeId> {
        let mut steps = Steps::new();
        match &statement.kind {
            StatementKind::Simple(effects) => {
                self.run_all(effects.iter().copied(), &mut steps);
                if let (true, false, true, [call]) =
                    (self.proves_warnings, self.is_outline, self.inlining.is_empty(), &effects[..])
                {
                    self.note_stop(*call, &mut steps);
                }
            }
            StatementKind::Return(value) if self.frame.is_at_end => self.run_all(*value, &mut steps),
            StatementKind::Return(value) => {
                self.run_all(*value, &mut steps);
                self.frame.exit.is_used = true;
                steps.push(self.push(Flow::Escape(self.frame.exit.signal)));
            }
            StatementKind::Break => steps.push(self.leave_round(EscapeKind::Break)),
            StatementKind::Continue => steps.push(self.leave_round(EscapeKind::Continue)),
            StatementKind::Raise { exception, cause, guard } => {
                self.run_all(exception.iter().chain(cause).copied(), &mut steps);
                steps.push(self.raise(*exception, *guard));
            }
            StatementKind::Assert { test, message } => {
                self.run(*test, &mut steps);
                let mut failure = Steps::new();
                self.run_all(*message, &mut failure);
                failure.push(
                    self.push(Flow::Escape(
                        self.db.implicit(self.db.builtins().assertion_error, Prominence::INCIDENTAL),
                    )),
                );
                let failure = self.sequence(failure).filter(|_| self.decide(*test) != Some(true));
                steps.extend(self.branch([failure, None]));
            }
            StatementKind::Choice { subject, clauses } => {
                self.run_all(*subject, &mut steps);
                steps.extend(self.choice(clauses));
            }
            StatementKind::Loop(it) => self.repeat(it, statement.site, &mut steps),
            StatementKind::Try(it) => steps.extend(self.try_statement(it)),
            StatementKind::With { items, is_async, body } => {
                steps.extend(self.with(items, *is_async, body, statement.site))
            }
        }
        self.construct(steps, statement.site)
    }

    fn leave_round(&mut self, kind: EscapeKind) -> NodeId {
        let signal =
            match self.frame.loops.last_mut().map(|labels| &mut labels[usize::from(kind == EscapeKind::Continue)]) {
                Some(label) => {
                    label.is_used = true;
                    label.signal
                }
                None => self.label(kind).signal,
            };
        self.push(Flow::Escape(signal))
    }

    fn choice(&mut self, clauses: &[Clause]) -> Option<NodeId> {
        let mut lowered = Vec::new();
        let mut is_settled = false;
        for clause in clauses {
            let fails = clause.test.is_some_and(|test| self.frame.failing_tests.contains(&test));
            self.assumptions += u32::from(clause.is_versioned);
            let decided = match clause.decided {
                _ if fails => Some(false),
                Some(_) if clause.is_versioned && self.proves_warnings => clause.test.is_none().then_some(true),
                None if !clause.is_refutable && !is_settled => clause.test.and_then(|test| self.decide(test)),
                decided => decided,
            };
            if is_settled && !self.is_shown {
                break;
            }
            let mut test = Steps::new();
            self.run_all(clause.test, &mut test);
            if decided == Some(false) && !self.is_shown {
                lowered.push((test, None, decided));
                continue;
            }
            let fading = self.frame.fading;
            if clause.guard == Guard::Rare || self.is_set_up(clause) {
                self.frame.fading = prominence::SET_UP;
            }
            // A library connects on first use, and offers what that raises.
            let rarity = if self.db.side(self.frame.scope) == Side::Library { Rarity::Usual } else { clause.rarity };
            let mut body = self.with_rarity(rarity, |this| this.block(&clause.body));
            self.frame.fading = fading;
            if let Some(site) = clause.site {
                let whole = test.iter().copied().chain(body).collect();
                body = self.construct(whole, site);
            }
            // A clause that cannot run keeps its nodes, with no way to them.
            if !is_settled {
                lowered.push((test, body, decided));
            }
            is_settled |= decided == Some(true);
        }
        let mut rest = None;
        for (mut test, body, decided) in lowered.into_iter().rev() {
            test.extend(match decided {
                Some(true) => body,
                Some(false) => rest,
                None => self.branch([body, rest]),
            });
            rest = self.sequence(test);
        }
        rest
    }

    /// `try: return getattr(self._made, alias)` in a hook: what follows makes the missing thing, once.
    fn is_cache_lookup(&self, statement: &Statement) -> bool {
        let StatementKind::Try(attempt) = &statement.kind else { return false };
        let goes_on = |it: &ExceptClause| {
            !matches!(
                it.suite.body.last().map(|it| &it.kind),
                Some(StatementKind::Raise { .. } | StatementKind::Return(_))
            )
        };
        let stores = || {
            self.frame
                .code
                .exprs
                .iter()
                .any(|it| matches!(it, Expr::SetItem { .. }) || *it == Expr::Free(symbol!("setattr")))
        };
        matches!(attempt.body[..], [Statement { kind: StatementKind::Return(Some(_)), .. }])
            && matches!(&*self.db.scope(self.frame.scope).name, "__getattr__" | "__getitem__")
            && attempt.handlers.iter().any(goes_on)
            && stores()
    }

    /// `if self._wrapped is empty: self._setup()` in an attribute hook: only the very first use can fail there.
    fn is_set_up(&self, clause: &Clause) -> bool {
        let is_hook = matches!(&*self.db.scope(self.frame.scope).name, "__getattr__" | "__getattribute__");
        let raises = |it: &Statement| matches!(it.kind, StatementKind::Raise { .. });
        is_hook && clause.guard == Guard::State && clause.test.is_some() && !clause.body.iter().any(raises)
    }

    /// `for name, value in options.items()` over `**options`, of which most calls give none.
    fn is_over_options(&self, head: &LoopHead) -> bool {
        let (LoopHead::For(iteration), code) = (head, self.frame.code) else { return false };
        let Expr::Call { callee, .. } = *code.expr(iteration.iterable) else { return false };
        let Expr::Attribute { object, .. } = *code.expr(callee) else { return false };
        let Expr::Parameter(index) = *code.definition(object) else { return false };
        let parameter = self.db.signature(self.frame.scope).parameters.get(index as usize);
        self.db.is_project(self.frame.scope) && parameter.is_some_and(|it| it.kind == ParameterKind::Keywords)
    }

    fn repeat(&mut self, statement: &Loop, site: SiteId, steps: &mut Steps) {
        let mut round = Steps::new();
        let decided = match &statement.head {
            LoopHead::While { test, decided } => {
                self.run(*test, steps);
                decided.or_else(|| self.decide(*test).filter(|holds| !holds))
            }
            LoopHead::For(iteration) => {
                self.run(iteration.iterable, steps);
                self.iterate(iteration.iterable, Protocol::of_loop(iteration.is_async), iteration.site, steps);
                self.run_all(iteration.each.iter().copied(), &mut round);
                self.is_empty(iteration.iterable).then_some(false)
            }
        };
        let labels = [EscapeKind::Break, EscapeKind::Continue].map(|kind| self.label(kind));
        self.frame.loops.push(labels);
        let rarity = if self.is_over_options(&statement.head) { Rarity::Local } else { Rarity::Usual };
        round.extend(self.with_rarity(rarity, |this| this.block(&statement.body)));
        let [exit, next] = self.frame.loops.pop().unwrap_or(labels);
        let round = self.sequence(round);
        let round = self.receive(round, next, Some(site));
        let round = self.or_skip(round);
        let rounds = Some(self.push(Flow::Loop(round)));
        let otherwise = statement.otherwise.as_ref().and_then(|suite| self.suite(suite));
        let whole = match decided {
            Some(true) => rounds,
            Some(false) => otherwise,
            None => self.branch([rounds, otherwise]),
        };
        steps.extend(self.receive(whole, exit, Some(site)));
    }
}
