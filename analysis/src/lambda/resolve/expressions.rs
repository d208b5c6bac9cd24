//! Resolves expressions.

use jumpscope_syntax::lambda::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, Kind, TextRange, TextSize};

use super::patterns::literal;
use super::{Binder, Resolver, range_of, spelling, spelling_or_blank};
use crate::lambda::overloads::Overload;
use crate::lambda::symbols::{Space, SymbolKind, Target};
use crate::lambda::{Clause, ConId, Expr, ExprId, ExprKind, PatKind, Rule, Variable};

impl Resolver {
    pub(super) fn add(&mut self, kind: ExprKind, range: TextRange) -> ExprId {
        self.tree.add(Expr { kind, origin: self.origin(range) })
    }

    pub(super) fn expression(&mut self, expr: Option<ast::Expr>) -> ExprId {
        let Some(expr) = expr else { return self.add(ExprKind::Error, TextRange::default()) };
        let range = range_of(&expr);
        let own_token =
            expr.syntax().children_with_tokens().find(|it| it.as_token().is_some() && !it.kind().is_trivia());
        let mut anchor = own_token.map(|token| token.text_range());
        let kind = match &expr {
            ast::Expr::ParenExpr(it) => return self.expression(it.inner()),
            ast::Expr::BrokenExpr(_) => ExprKind::Error,
            ast::Expr::Literal(it) => literal(Some(it)).map_or(ExprKind::Error, ExprKind::Literal),
            ast::Expr::NameExpr(it) => {
                let id = self.named(it.name(), range);
                self.origin(range).into_iter().for_each(|anchor| self.outline.anchors.insert(id, anchor));
                return id;
            }
            ast::Expr::SelectExpr(it) => match it.label().map(|label| (label.text().parse::<usize>(), label)) {
                Some((Ok(position), _)) => ExprKind::Select(position - 1),
                Some((_, label)) => {
                    self.outline.selectors.insert(ExprId(self.tree.exprs.len() as u32), label.text().to_owned());
                    ExprKind::Select(0)
                }
                None => ExprKind::Error,
            },
            ast::Expr::RecordExpr(it) => self.record(it),
            ast::Expr::VectorExpr(it) => {
                let from_list = self.denoted(self.built_in_value("Vector.fromList"), range);
                let elements = self.expression(it.elements().map(ast::Expr::ListExpr));
                ExprKind::Apply(self.add(from_list, TextRange::empty(range.start())), elements)
            }
            ast::Expr::ThrowExpr(it) => {
                anchor = it.keyword().map(|keyword| range_of(&keyword));
                self.throw_to(it, anchor)
            }
            ast::Expr::TupleExpr(it) => ExprKind::Tuple(self.expressions(it.parts())),
            ast::Expr::ListExpr(it) => ExprKind::List(self.expressions(it.elements())),
            ast::Expr::SequenceExpr(it) => ExprKind::Sequence(self.expressions(it.steps())),
            ast::Expr::ApplyExpr(it) => self.application(it, &mut anchor),
            ast::Expr::InfixExpr(it) => {
                let at = it.operator().map_or(range, |operator| range_of(&operator));
                anchor = Some(at);
                let operator = self.named(it.operator(), at);
                let pair = ExprKind::Tuple(vec![self.expression(it.left()), self.expression(it.right())]);
                ExprKind::Apply(operator, self.add(pair, range))
            }
            ast::Expr::TypedExpr(it) => ExprKind::Typed(self.expression(it.inner()), self.annotation(it.annotation())),
            ast::Expr::LogicalExpr(it) => {
                let join = if it.andalso_keyword().is_some() { ExprKind::AndAlso } else { ExprKind::OrElse };
                join(self.expression(it.left()), self.expression(it.right()))
            }
            ast::Expr::FnExpr(it) => {
                let clauses = self.fn_clauses(it);
                ExprKind::Fn(self.function(None, clauses, (anchor.unwrap_or(range), range)))
            }
            ast::Expr::IfExpr(it) => ExprKind::If(
                self.expression(it.condition()),
                self.expression(it.then()),
                self.expression(it.otherwise()),
            ),
            ast::Expr::WhileExpr(it) => ExprKind::While(self.expression(it.condition()), self.expression(it.body())),
            ast::Expr::CaseExpr(it) => ExprKind::Case(self.expression(it.subject()), self.rules(it.rules())),
            ast::Expr::LetExpr(it) => {
                let (handlers, depth) = (self.unless(it.unless()), self.scopes.depth());
                let (decls, body) = (self.declarations(it.declarations()), self.expression(it.body()));
                self.scopes.leave(depth, body_end(it.body(), it.unless(), range));
                ExprKind::Let { decls, body, handlers }
            }
            ast::Expr::RaiseExpr(it) => ExprKind::Raise(self.expression(it.exception())),
            ast::Expr::HandleExpr(it) => ExprKind::Handle(self.expression(it.body()), self.rules(it.rules())),
            ast::Expr::FinallyExpr(it) => ExprKind::Finally(self.expression(it.body()), self.expression(it.cleanup())),
            ast::Expr::TryExpr(it) => {
                let (bound, handlers) = (self.expression(it.bound()), self.unless(it.unless()));
                let (depth, mut binders) = (self.scopes.depth(), Vec::new());
                let pattern = self.pattern(it.pattern(), &mut binders);
                self.require_distinct(&binders);
                let from = it.bound().map_or(range, |bound| range_of(&bound)).end();
                self.declare(binders, SymbolKind::Variable, it.pattern().map_or(range, |it| range_of(&it)), from);
                let body = self.expression(it.body());
                self.scopes.leave(depth, body_end(it.body(), it.unless(), range));
                ExprKind::Try { pattern, bound, body, handlers }
            }
            ast::Expr::OwExpr(it) => {
                let body = self.expression(it.body());
                let rule = it.rule().map(|rule| self.rule(&rule)).unwrap_or_else(|| {
                    let keyword = it.keyword().map_or(TextRange::empty(range.end()), |keyword| keyword.text_range());
                    let pattern = self.add_pattern(PatKind::Wildcard, keyword);
                    self.outline.extents.insert(pattern, TextRange::new(keyword.start(), range.end()));
                    Rule { pattern, body: self.expression(it.fallback()) }
                });
                ExprKind::Handle(body, vec![rule])
            }
            ast::Expr::LetccExpr(it) => {
                let (annotation, kind) = (it.annotation(), self.letcc(it.name(), it.body(), range));
                if let (ExprKind::Letcc(variable, _), Some(_)) = (&kind, &annotation) {
                    let annotation = self.annotation(annotation);
                    self.outline.continuations.insert(*variable, annotation);
                }
                kind
            }
        };
        let id = self.add(kind, range);
        if let Some(anchor) = anchor.and_then(|anchor| self.origin(anchor)) {
            self.outline.anchors.insert(id, anchor);
        }
        id
    }

    fn expressions(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Vec<ExprId> {
        exprs.map(|expr| self.expression(Some(expr))).collect()
    }

    fn named(&mut self, name: Option<ast::Name>, range: TextRange) -> ExprId {
        let meaning = self.meaning(name, Space::Value);
        let kind = self.denoted(meaning.map(|meaning| meaning.target), range);
        let id = self.add(kind, range);
        let symbol = meaning.map(|meaning| &self.scopes.symbols[meaning.symbol]).filter(|it| it.origin.is_none());
        if let Some(overload) = symbol.and_then(|symbol| Overload::named(&symbol.name)) {
            self.outline.overloaded.insert(id, overload);
        }
        id
    }

    fn built_in_value(&self, name: &str) -> Option<Target> {
        self.scopes.symbols.iter().find(|symbol| symbol.name == name).map(|symbol| symbol.target)
    }

    /// Harper evaluates the value before the continuation (29.5b).
    fn throw_to(&mut self, throw: &ast::ThrowExpr, keyword: Option<TextRange>) -> ExprKind {
        let (value, target) = (self.expression(throw.value()), self.expression(throw.target()));
        if self.tree.is_value(value) || self.tree.is_value(target) {
            return ExprKind::Throw(target, value);
        }
        let (range, nowhere) = (range_of(throw), TextRange::empty(range_of(throw).start()));
        let variable = self.tree.add(Variable { name: "v".into(), alias: None, origin: self.origin(nowhere) });
        let (pattern, thrown) = (self.add_pattern(PatKind::Variable(variable), nowhere), ExprKind::Variable(variable));
        let thrown = self.add(thrown, nowhere);
        let body = self.add(ExprKind::Throw(target, thrown), range);
        keyword.into_iter().for_each(|keyword| self.outline.anchors.insert(body, keyword));
        ExprKind::Case(value, vec![Rule { pattern, body }])
    }

    pub(super) fn denoted(&mut self, target: Option<Target>, range: TextRange) -> ExprKind {
        match target {
            Some(Target::Variable(variable)) => ExprKind::Variable(variable),
            Some(Target::Constructor(constructor)) => ExprKind::Constructor(constructor),
            Some(Target::Primitive(primitive)) => ExprKind::Primitive(primitive),
            Some(Target::Fail) => ExprKind::Raise(self.add(ExprKind::Constructor(ConId::FAILURE), range)),
            Some(Target::Type(_) | Target::Unit | Target::Structure(_) | Target::Template(_)) | None => ExprKind::Error,
        }
    }

    fn application(&mut self, apply: &ast::ApplyExpr, anchor: &mut Option<TextRange>) -> ExprKind {
        let (function, argument) = (apply.function(), apply.argument());
        if let Some(ast::Expr::ApplyExpr(inner)) = &function
            && let Some(throw) = self.prelude_name(inner.function(), "throw")
        {
            *anchor = Some(range_of(&throw));
            self.refer(Some(throw), Space::Value);
            return ExprKind::Throw(self.expression(inner.argument()), self.expression(argument));
        }
        if let Some(callcc) = self.prelude_name(function.clone(), "callcc")
            && let Some((name, body)) = self.plain_fn(argument.clone())
        {
            *anchor = Some(range_of(&callcc));
            self.refer(Some(callcc), Space::Value);
            return self.letcc(Some(name), body, range_of(apply));
        }
        let function = self.expression(function);
        *anchor = self.outline.anchors.get(function);
        ExprKind::Apply(function, self.expression(argument))
    }

    /// The name that `expr` is, if that stands for this function of the prelude.
    fn prelude_name(&mut self, expr: Option<ast::Expr>, function: &str) -> Option<ast::Name> {
        let ast::Expr::NameExpr(expr) = expr? else { return None };
        let Target::Variable(id) = self.scopes.find(expr.name()?.token()?.text(), Space::Value)?.target else {
            return None;
        };
        expr.name().filter(|_| self.tree[id].origin.is_none() && self.tree[id].name == function)
    }

    /// The variable and the body of `(fn x => body)`.
    fn plain_fn(&mut self, expr: Option<ast::Expr>) -> Option<(ast::Name, Option<ast::Expr>)> {
        let ast::Expr::ParenExpr(parenthesized) = expr? else { return None };
        let ast::Expr::FnExpr(function) = parenthesized.inner()? else { return None };
        let rule = function.rules().next().filter(|_| function.rules().nth(1).is_none())?;
        let ast::Pat::NamePat(variable) = rule.pattern()? else { return None };
        let is_variable = self.constructor_named(&spelling(variable.name())?.0).is_none();
        Some((variable.name().filter(|_| is_variable)?, rule.body()))
    }

    fn letcc(&mut self, name: Option<ast::Name>, body: Option<ast::Expr>, range: TextRange) -> ExprKind {
        let (depth, mut binders) = (self.scopes.depth(), Vec::new());
        let variable = self.variable(spelling_or_blank(name, range), &mut binders);
        self.require_distinct(&binders);
        let from = binders.first().map_or(range.start(), |binder| binder.range.end());
        self.declare(binders, SymbolKind::Continuation, range, from);
        let body = self.expression(body);
        self.scopes.leave(depth, range.end());
        ExprKind::Letcc(variable, body)
    }

    pub(super) fn fn_clauses(&mut self, function: &ast::FnExpr) -> Vec<Clause> {
        let rules = self.rules(function.rules()).into_iter();
        rules.map(|Rule { pattern, body }| Clause { patterns: vec![pattern], body }).collect()
    }

    fn unless(&mut self, unless: Option<ast::Unless>) -> Vec<Rule> {
        self.rules(unless.iter().flat_map(ast::Unless::rules))
    }

    fn rules(&mut self, rules: impl Iterator<Item = ast::Rule>) -> Vec<Rule> {
        rules.map(|rule| self.rule(&rule)).collect()
    }

    fn rule(&mut self, rule: &ast::Rule) -> Rule {
        let (range, depth, mut binders) = (range_of(rule), self.scopes.depth(), Vec::new());
        let pattern = self.pattern(rule.pattern(), &mut binders);
        self.outline.extents.extend(self.origin(range).map(|range| (pattern, range)));
        self.outline.doubtful.extend(may_belong_further_out(rule).then_some(pattern));
        self.declare_parameters(binders, range);
        let body = self.expression(rule.body());
        self.scopes.leave(depth, range.end());
        Rule { pattern, body }
    }

    pub(super) fn declare_parameters(&mut self, binders: Vec<Binder>, within: TextRange) {
        self.require_distinct(&binders);
        let from = binders.last().map_or(within.start(), |last| last.range.end());
        self.declare(binders, SymbolKind::Parameter, within, from);
    }
}

/// Where the scope of a `let` or `try` ends: at handlers that follow the body, or else with the whole.
fn body_end(body: Option<ast::Expr>, unless: Option<ast::Unless>, whole: TextRange) -> TextSize {
    let handlers = unless.map(|unless| range_of(&unless).start());
    handlers.filter(|&start| body.is_some_and(|body| range_of(&body).end() <= start)).unwrap_or(whole.end())
}

/// Whether a rule follows a `|` in a match that ends the body of another rule, as the last does in
/// `case x of 0 => f x handle Div => 1 | 1 => 2`.
fn may_belong_further_out(rule: &ast::Rule) -> bool {
    const NEAREST: usize = 8;
    let (Some(own), Some(before)) = (rule.syntax().parent(), rule.syntax().prev_sibling()) else { return false };
    let mut around = own.ancestors().take(NEAREST).take_while(|it| it.text_range().end() == own.text_range().end());
    before.kind() == SyntaxKind::Rule && around.any(|it| it.kind() == SyntaxKind::Rule)
}
