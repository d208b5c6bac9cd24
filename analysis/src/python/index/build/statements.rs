//! Statements, and the jumps that Python's compiler rejects.

use jumpscope_syntax::{TextRange, TextSize};
use ruff_python_ast as ast;

use super::conditions::guard_of;
use super::variables::Changes;
use super::{Builder, last_name, span};
use crate::diagnostic::{Code as DiagnosticCode, Diagnostic};
use crate::python::index::*;
use crate::report::ConstructKind as Kind;

impl Builder<'_> {
    pub(super) fn block(&mut self, body: &[ast::Stmt]) -> Block {
        let mut previous = None;
        self.open.blocks += 1;
        let block = body.iter().map(|statement| self.statement(statement, previous.replace(statement))).collect();
        self.open.blocks -= 1;
        block
    }

    fn statement(&mut self, statement: &ast::Stmt, previous: Option<&ast::Stmt>) -> Statement {
        let range = span(statement);
        let site = self.site(SiteKind::Statement(Kind::Pass), range, self.word(range.start()));
        let (construct, kind) = match statement {
            ast::Stmt::Return(it) => {
                let value = it.value.as_ref().map(|value| self.expr(value));
                let result = value.unwrap_or_else(|| self.push(Expr::Literal(Literal::None)));
                self.code().returns.push(result);
                self.open.scope.signature.may_return = true;
                (Kind::Return, self.jump(StatementKind::Return(value), range))
            }
            ast::Stmt::Break(_) => (Kind::Break, self.jump(StatementKind::Break, range)),
            ast::Stmt::Continue(_) => (Kind::Continue, self.jump(StatementKind::Continue, range)),
            ast::Stmt::Raise(it) => (Kind::Raise, self.raise(it)),
            ast::Stmt::Assert(it) => {
                let test = self.test(&it.test);
                let message = it.msg.as_ref().map(|message| self.expr(message));
                self.narrow(&it.test, true);
                (Kind::Assert, StatementKind::Assert { test, message })
            }
            ast::Stmt::If(it) => (Kind::Conditional, self.conditional(it)),
            ast::Stmt::Match(it) => (Kind::Match, self.match_statement(it)),
            ast::Stmt::While(it) => (Kind::Loop, self.loop_statement(statement, &it.body, &it.orelse)),
            ast::Stmt::For(it) => (Kind::Loop, self.loop_statement(statement, &it.body, &it.orelse)),
            ast::Stmt::Try(it) => (Kind::Try, self.try_statement(it)),
            ast::Stmt::With(it) => (Kind::With, self.with(it)),
            _ => {
                let (construct, effects) = self.simple(statement);
                (construct, StatementKind::Simple(effects.into()))
            }
        };
        let site_data = &mut self.open.scope.sites[site as usize];
        site_data.kind = match is_idiom(statement, previous) {
            true => SiteKind::Part(construct),
            false => SiteKind::Statement(construct),
        };
        if matches!(construct, Kind::Assignment | Kind::Expression | Kind::Definition) {
            // These have no keyword of their own: their first word belongs to a name or a call.
            site_data.anchor = TextRange::empty(range.start());
        }
        Statement { kind, site }
    }

    fn simple(&mut self, statement: &ast::Stmt) -> (Kind, Vec<ExprId>) {
        let mut effects = Vec::new();
        let construct = match statement {
            ast::Stmt::FunctionDef(it) => return (Kind::Definition, self.function(it)),
            ast::Stmt::ClassDef(it) => return (Kind::Definition, self.class(it)),
            ast::Stmt::Import(it) => return (Kind::Import, self.import(it)),
            ast::Stmt::ImportFrom(it) => return (Kind::Import, self.import_from(it)),
            ast::Stmt::Expr(it) => return (Kind::Expression, vec![self.expr(&it.value)]),
            ast::Stmt::Assign(it) => {
                let value = match (it.targets.first().and_then(last_name), &*it.value) {
                    // These say how the class is printed, so their text is kept however long it is.
                    (Some("__module__" | "__qualname__"), ast::Expr::StringLiteral(text)) => {
                        self.push(Expr::Text(text.value.to_str().into()))
                    }
                    _ => self.expr(&it.value),
                };
                effects.push(value);
                for target in &it.targets {
                    self.assign(target, value, &mut effects);
                    self.note_exports(target, &it.value);
                }
                Kind::Assignment
            }
            ast::Stmt::AugAssign(it) => {
                let (left, right, site) = (self.expr(&it.target), self.expr(&it.value), self.operation(Verb::Use, it));
                let value = self.push(Expr::Binary { left, operator: it.op, in_place: true, right, site });
                effects.push(value);
                self.assign_again(left, &it.target, value, &mut effects);
                self.note_exports(&it.target, &it.value);
                Kind::Assignment
            }
            ast::Stmt::AnnAssign(it) => {
                self.annotated_assignment(it, &mut effects);
                Kind::Assignment
            }
            ast::Stmt::TypeAlias(it) => {
                let value = self.annotation(&it.value);
                self.assign(&it.name, value, &mut effects);
                Kind::Declaration
            }
            ast::Stmt::Delete(it) => {
                it.targets.iter().for_each(|target| self.delete(target, &mut effects));
                Kind::Delete
            }
            ast::Stmt::Global(ast::StmtGlobal { names, .. }) | ast::Stmt::Nonlocal(ast::StmtNonlocal { names, .. }) => {
                self.declare_foreign(names, statement.is_global_stmt());
                Kind::Declaration
            }
            _ => Kind::Pass,
        };
        (construct, effects)
    }

    /// The store of `+=` and its like, whose target has been read as `read`.
    fn assign_again(&mut self, read: ExprId, target: &ast::Expr, value: ExprId, effects: &mut Vec<ExprId>) {
        let store = match *self.code().expr(read) {
            Expr::Attribute { object, name, site } => {
                self.store_attribute(object, name, StoreEffect::Assign, value);
                Expr::SetAttribute { object: self.alias(object), name, value, site }
            }
            Expr::Subscript { object, index, site, .. } => {
                Expr::SetItem { object: self.alias(object), index: self.alias(index), value, site }
            }
            _ => return self.assign(target, value, effects),
        };
        effects.push(self.push(store));
    }

    fn annotated_assignment(&mut self, it: &ast::StmtAnnAssign, effects: &mut Vec<ExprId>) {
        let annotation = self.annotation(&it.annotation);
        let value = it.value.as_ref().map(|value| self.expr(value));
        effects.extend(value);
        match &*it.target {
            ast::Expr::Name(name) if !self.open.scope.is_function() => {
                let symbol = self.symbol(&name.id);
                let head = it.annotation.as_subscript_expr().map_or(&*it.annotation, |subscript| &subscript.value);
                if self.open.scope.kind == ScopeKind::Class && last_name(head) != Some("ClassVar") {
                    self.code().fields.push(symbol);
                }
                self.code().bindings.entry(symbol).or_default().annotation = Some(annotation);
            }
            ast::Expr::Name(name) => drop(self.open.declared.insert(self.symbol(&name.id), annotation)),
            ast::Expr::Attribute(attribute) if attribute.value.is_name_expr() => {
                let object = self.expr(&attribute.value);
                self.store_attribute(object, self.symbol(&attribute.attr), StoreEffect::Declare, annotation);
            }
            _ => {}
        }
        if let (Some(value), Some(syntax)) = (value, &it.value) {
            self.assign(&it.target, value, effects);
            self.note_exports(&it.target, syntax);
        }
    }

    fn note_exports(&mut self, target: &ast::Expr, value: &ast::Expr) {
        if self.open.index != 0 || last_name(target) != Some("__all__") {
            return;
        }
        let (ast::Expr::List(ast::ExprList { elts, .. }) | ast::Expr::Tuple(ast::ExprTuple { elts, .. })) = value
        else {
            return;
        };
        let names = elts.iter().filter_map(|name| Some(Symbol::of(name.as_string_literal_expr()?.value.to_str())));
        self.code().exports.get_or_insert_default().extend(names);
    }

    fn jump(&mut self, jump: StatementKind, range: TextRange) -> StatementKind {
        let is_return = matches!(jump, StatementKind::Return(_));
        let problem = if is_return && !self.open.scope.is_function() {
            Some("is outside a function")
        } else if !is_return && self.open.loops == 0 {
            Some("is outside a loop")
        } else if self.open.star_barrier.is_some_and(|loops| is_return || loops == self.open.loops) {
            Some("cannot leave an `except*` clause")
        } else {
            None
        };
        // After a syntax error the statement may only seem to be misplaced.
        if let Some(problem) = problem.filter(|_| !self.has_syntax_errors) {
            let keyword = self.word(range.start());
            let message = format!("`{}` {problem}", &self.text[keyword]);
            self.diagnostics.push(Diagnostic::new(DiagnosticCode::IllegalEscape, keyword, message));
        }
        self.open.variables.left = true;
        jump
    }

    fn raise(&mut self, raise: &ast::StmtRaise) -> StatementKind {
        let exception = match (&raise.exc, self.open.handlers.last().copied()) {
            (Some(exception), _) => Some(self.expr(exception)),
            (None, Some((caught, variable))) => {
                // What tests have shown about the handler's variable holds for a bare `raise` too.
                let current = variable.and_then(|name| self.open.variables.get(name)).unwrap_or(caught);
                let mut root = current;
                while let Expr::Narrow { value, .. } = self.code().expr(root) {
                    root = *value;
                }
                Some(self.alias(if root == caught { current } else { caught }))
            }
            (None, None) => None,
        };
        let cause = raise.cause.as_ref().map(|cause| self.expr(cause));
        self.open.variables.left = true;
        StatementKind::Raise { exception, cause, guard: self.open.guard }
    }

    fn conditional(&mut self, statement: &ast::StmtIf) -> StatementKind {
        let first = (Some(&*statement.test), &statement.body[..], None);
        let rest = statement.elif_else_clauses.iter().map(|it| (it.test.as_ref(), &it.body[..], Some(span(it))));
        let start = self.open.variables.checkpoint();
        let (mut clauses, mut ends) = (Vec::new(), Vec::new());
        let (outer_guard, was_versioned) = (self.open.guard, self.open.is_versioned);
        // Whether a clause so far surely runs, and whether that depends on the version of Python.
        let (mut is_settled, mut is_versioned, mut guard) = (false, false, outer_guard);
        for (condition, body, range) in [first].into_iter().chain(rest) {
            let kind = if condition.is_some() { Kind::Elif } else { Kind::Else };
            let site = range.map(|range| self.site(SiteKind::Part(kind), range, self.word(range.start())));
            let test = condition.map(|condition| self.test(condition));
            let (decided, always) = condition.map_or(Some((true, true)), |it| self.decide(it)).unzip();
            is_versioned |= always == Some(false);
            guard = match condition {
                Some(ast::Expr::Name(name)) if self.is_model && &*name.id == "rarely" => Guard::Rare,
                Some(_) if matches!(outer_guard, Guard::Import | Guard::Rare) => outer_guard,
                Some(condition) => guard_of(condition),
                None => guard,
            };
            // What `if TYPE_CHECKING` declares is there to be believed, though it never runs.
            let is_for_checkers = condition.and_then(last_name) == Some("TYPE_CHECKING");
            let counts = !is_settled && (decided != Some(false) || is_for_checkers);
            (self.open.guard, self.open.is_versioned) = (guard, was_versioned || is_versioned);
            let rarity = self.rarity(condition.unwrap_or(&statement.test), condition.is_some(), body);
            let build = |this: &mut Self| {
                condition.iter().for_each(|condition| this.narrow(condition, true));
                let body = this.block(body);
                ends.extend(counts.then(|| this.open.variables.changes_since(start)));
                body
            };
            let body = if counts { self.branch(build).0 } else { self.dead_branch(build) };
            condition.iter().for_each(|condition| self.narrow(condition, false));
            clauses.push(Clause { test, decided, is_versioned, is_refutable: false, guard, rarity, body, site });
            is_settled |= decided == Some(true);
        }
        (self.open.guard, self.open.is_versioned) = (outer_guard, was_versioned);
        if !is_settled {
            ends.push(self.open.variables.changes_since(start));
        }
        self.open.variables.rewind(start);
        self.open.merge(ends);
        // On another version, another clause runs and may return.
        self.open.scope.signature.may_return |= is_versioned;
        StatementKind::Choice { subject: None, clauses: clauses.into() }
    }

    fn match_statement(&mut self, statement: &ast::StmtMatch) -> StatementKind {
        let subject = self.expr(&statement.subject);
        let (mut clauses, mut ends) = (Vec::<Clause>::new(), Vec::<Changes>::new());
        for case in &statement.cases {
            let site = Some(self.site(SiteKind::Part(Kind::Case), span(case), self.word(span(case).start())));
            let (clause, changes) = self.branch(|this| {
                let mut parts = Vec::new();
                let narrowed = this.pattern(&case.pattern, subject, &mut parts);
                if let Expr::Narrow { by, .. } = *this.code().expr(narrowed)
                    && narrowed != subject
                {
                    this.narrow_variable(&statement.subject, by, true);
                }
                parts.extend(case.guard.as_ref().map(|guard| this.test(guard)));
                let result = this.push(Expr::Unknown);
                let test = Some(this.push(Expr::Then { parts: parts.into(), result }));
                let decided = (case.guard.is_none() && case.pattern.is_irrefutable()).then_some(true);
                let (is_refutable, guard, body) = (decided.is_none(), Guard::Value, this.block(&case.body));
                Clause { test, decided, is_versioned: false, is_refutable, guard, rarity: Rarity::Usual, body, site }
            });
            clauses.push(clause);
            ends.push(changes);
        }
        if clauses.iter().all(|clause| clause.decided.is_none()) {
            ends.push(Some(Default::default()));
        }
        self.open.merge(ends);
        StatementKind::Choice { subject: Some(subject), clauses: clauses.into() }
    }

    fn loop_statement(&mut self, statement: &ast::Stmt, body: &[ast::Stmt], otherwise: &[ast::Stmt]) -> StatementKind {
        let source = statement.as_for_stmt().map(|it| (it, self.expr(&it.iter)));
        let entered = self.open.enter_loop(statement);
        let head = match (source, statement) {
            (Some((it, iterable)), _) => LoopHead::For(self.iteration(iterable, &it.iter, &it.target, it.is_async)),
            (None, ast::Stmt::While(it)) => {
                let decided = self.decide(&it.test).filter(|(_, always)| *always).map(|(holds, _)| holds);
                let head = LoopHead::While { test: self.test(&it.test), decided };
                self.narrow(&it.test, true);
                head
            }
            (None, _) => LoopHead::While { test: self.push(Expr::Unknown), decided: None },
        };
        self.open.loops += 1;
        let block = self.block(body);
        self.open.loops -= 1;
        self.open.variables.rewind(entered.0);
        let otherwise = self.suite(Kind::Else, "else", end_of(body), otherwise);
        self.open.leave_loop(entered);
        self.open.variables.left |= matches!(head, LoopHead::While { decided: Some(true), .. }) && !has_break(&block);
        StatementKind::Loop(Box::new(Loop { head, body: block, otherwise }))
    }

    /// A clause that the tree gives no node: its keyword is the first after `previous_end`.
    fn suite(&mut self, kind: Kind, keyword: &str, previous_end: TextSize, body: &[ast::Stmt]) -> Option<Suite> {
        let anchor = self.keyword_in(keyword, previous_end, span(body.first()?).start());
        let site = self.site(SiteKind::Part(kind), anchor.cover_offset(end_of(body)), anchor);
        Some(Suite { body: self.block(body), site })
    }

    fn try_statement(&mut self, statement: &ast::StmtTry) -> StatementKind {
        let start = self.open.variables.checkpoint();
        let handlers_end = statement.handlers.last().map_or(end_of(&statement.body), |last| span(last).end());
        let body = self.block(&statement.body);
        let after_body = self.open.variables.changes_since(start);
        self.open.variables.rewind(start);

        self.open.widen(start);
        let mut ends = Vec::new();
        let handlers = statement.handlers.iter().map(|ast::ExceptHandler::ExceptHandler(handler)| {
            let (clause, _) = self.branch(|this| {
                let clause = this.except_clause(handler, statement.is_star);
                ends.push(this.open.variables.changes_since(start));
                clause
            });
            clause
        });
        let handlers = handlers.collect();
        self.open.variables.rewind(start);

        let (otherwise, success) = self.branch(|this| {
            this.open.merge(vec![after_body]);
            this.suite(Kind::Else, "else", handlers_end, &statement.orelse)
        });
        ends.insert(0, success);

        // An exception can get to `finally` from any point, also before the first assignment.
        let (cleanup, cleaned) = self
            .branch(|this| {
                if !statement.finalbody.is_empty() {
                    this.open.variables.left = false;
                    this.open.widen(start);
                }
                let (from, entered) = (handlers_end.max(end_of(&statement.orelse)), this.open.variables.checkpoint());
                let cleanup = this.suite(Kind::Finally, "finally", from, &statement.finalbody);
                (cleanup, this.open.variables.changes_since(entered))
            })
            .0;
        self.open.merge(ends);
        self.open.merge(vec![cleaned]);
        StatementKind::Try(Box::new(TryStatement { body, handlers, otherwise, cleanup, is_star: statement.is_star }))
    }

    fn except_clause(&mut self, handler: &ast::ExceptHandlerExceptHandler, is_star: bool) -> ExceptClause {
        let site = self.site(SiteKind::Part(Kind::Handler), span(handler), self.word(span(handler).start()));
        let class_site = handler.type_.as_ref().map_or(site, |class| self.operation(Verb::Catch, &**class));
        let class = handler.type_.as_ref().map(|class| self.expr(class));
        let caught = self.push(Expr::Caught { handler: site, class, is_star });
        handler.name.iter().for_each(|name| self.bind(name, caught));
        self.open.handlers.push((caught, handler.name.as_ref().map(|name| self.symbol(name))));
        let barrier = self.open.star_barrier;
        self.open.star_barrier = is_star.then_some(self.open.loops).or(barrier);
        let is_import =
            matches!(handler.type_.as_deref().and_then(last_name), Some("ImportError" | "ModuleNotFoundError"));
        let guard = std::mem::replace(&mut self.open.guard, if is_import { Guard::Import } else { Guard::Handler });
        let body = self.block(&handler.body);
        self.open.guard = guard;
        self.open.star_barrier = barrier;
        self.open.handlers.pop();
        ExceptClause { class, class_site, suite: Suite { body, site } }
    }

    fn with(&mut self, statement: &ast::StmtWith) -> StatementKind {
        let items = statement.items.iter().map(|item| {
            let (manager, mut targets) = (self.expr(&item.context_expr), Vec::new());
            let entered = self.push(Expr::Entered { manager, is_async: statement.is_async });
            item.optional_vars.iter().for_each(|target| self.assign(target, entered, &mut targets));
            let variable = item.optional_vars.as_deref().filter(|it| it.is_name_expr()).map(|it| self.expr(it));
            WithItem {
                manager,
                targets: targets.into(),
                variable,
                site: self.operation(Verb::Enter, &item.context_expr),
            }
        });
        let items = items.collect();
        // The manager may swallow an exception, so control can continue from any point of the body.
        let start = self.open.variables.checkpoint();
        let body = self.block(&statement.body);
        self.open.variables.rewind(start);
        self.open.widen(start);
        StatementKind::With { items, is_async: statement.is_async, body }
    }
}

fn end_of(body: &[ast::Stmt]) -> TextSize {
    body.last().map_or(TextSize::default(), |last| span(last).end())
}

fn has_break(block: &Block) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Break => true,
        StatementKind::Loop(inner) => inner.otherwise.as_ref().is_some_and(|suite| has_break(&suite.body)),
        _ => statement.blocks().into_iter().any(has_break),
    })
}

/// Statements that people write where they know that control cannot arrive.
fn is_idiom(statement: &ast::Stmt, previous: Option<&ast::Stmt>) -> bool {
    let follows_jump = previous.is_some_and(|it| {
        matches!(it, ast::Stmt::Return(_) | ast::Stmt::Raise(_) | ast::Stmt::Break(_) | ast::Stmt::Continue(_))
    });
    match statement {
        ast::Stmt::Expr(it) => match &*it.value {
            ast::Expr::Call(call) => last_name(&call.func) == Some("assert_never"),
            value => value.is_yield_expr() || value.is_yield_from_expr() || value.is_literal_expr(),
        },
        ast::Stmt::Pass(_) => true,
        ast::Stmt::Assert(it) => it.test.is_literal_expr(),
        // A guard for readers and type checkers that do not know that the step before never returns.
        ast::Stmt::Raise(it) => !follows_jump && it.exc.as_deref().is_none_or(is_assertion_error),
        ast::Stmt::Return(it) => !follows_jump && it.value.as_deref().is_none_or(ast::Expr::is_none_literal_expr),
        _ => false,
    }
}

fn is_assertion_error(exception: &ast::Expr) -> bool {
    last_name(exception.as_call_expr().map_or(exception, |call| &call.func)) == Some("AssertionError")
}
