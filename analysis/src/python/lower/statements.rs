//! Simple statements, choices and loops.

use super::{Lowering, Steps};
use crate::flow::{Flow, NodeId};
use crate::python::ir::*;
use crate::report::EscapeKind;

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Option<NodeId> {
        let steps = block.iter().filter_map(|statement| self.statement(statement)).collect();
        self.sequence(steps)
    }

    pub(super) fn suite(&mut self, suite: &Suite) -> Option<NodeId> {
        let body = self.block(&suite.body);
        self.construct(body.into_iter().collect(), suite.site)
    }

    fn statement(&mut self, statement: &Statement) -> Option<NodeId> {
        let mut steps = Steps::new();
        match &statement.kind {
            StatementKind::Simple(effects) => self.run_all(effects.iter().copied(), &mut steps),
            StatementKind::Return(value) => {
                self.run_all(*value, &mut steps);
                self.frame.exit.is_used = true;
                steps.push(self.push(Flow::Escape(self.frame.exit.signal)));
            }
            StatementKind::Break => steps.push(self.leave_round(EscapeKind::Break)),
            StatementKind::Continue => steps.push(self.leave_round(EscapeKind::Continue)),
            StatementKind::Raise { exception, cause } => {
                self.run_all(exception.iter().chain(cause).copied(), &mut steps);
                steps.push(self.raise(*exception));
            }
            StatementKind::Assert { test, message } => {
                self.run(*test, &mut steps);
                let mut failure = Steps::new();
                self.run_all(*message, &mut failure);
                failure.push(self.push(Flow::Escape(self.project.implicit(self.project.builtins().assertion_error))));
                let failure = self.sequence(failure);
                steps.extend(self.branch([failure, None]));
            }
            StatementKind::Choice { subject, clauses } => {
                self.run_all(*subject, &mut steps);
                steps.extend(self.choice(clauses));
            }
            StatementKind::Loop(it) => self.repeat(it, statement.site, &mut steps),
            StatementKind::Try(it) => steps.extend(self.try_statement(it)),
            StatementKind::With { items, body, .. } => steps.extend(self.with(items, body, statement.site)),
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
            let decided = if fails { Some(false) } else { self.eval.decide(self.frame.context, clause) };
            if (is_settled || decided == Some(false)) && !self.is_shown {
                continue;
            }
            let mut test = Steps::new();
            self.run_all(clause.test, &mut test);
            let mut body = self.block(&clause.body);
            if let Some(site) = clause.site {
                let whole = test.iter().copied().chain(body).collect();
                body = self.construct(whole, site);
            }
            // A clause that cannot run keeps its nodes, with no way to them.
            if !is_settled && decided != Some(false) {
                lowered.push((test, body));
            }
            is_settled |= decided == Some(true);
        }
        let mut rest = if is_settled { lowered.pop().and_then(|(_, body)| body) } else { None };
        for (mut test, body) in lowered.into_iter().rev() {
            test.extend(self.branch([body, rest]));
            rest = self.sequence(test);
        }
        rest
    }

    fn repeat(&mut self, statement: &Loop, site: SiteId, steps: &mut Steps) {
        let mut round = Steps::new();
        let decided = match &statement.head {
            LoopHead::While { test, decided } => {
                self.run(*test, steps);
                *decided
            }
            LoopHead::For(iteration) => {
                self.run(iteration.iterable, steps);
                self.iterate(iteration.iterable, iteration.site, steps);
                self.run_all(iteration.each.iter().copied(), &mut round);
                None
            }
        };
        let labels = [EscapeKind::Break, EscapeKind::Continue].map(|kind| self.label(kind));
        self.frame.loops.push(labels);
        round.extend(self.block(&statement.body));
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
