//! Lambda's edits: the rules of a handler, and new handlers. One is offered only if the result still compiles.

use std::cell::OnceCell;

use jumpscope_syntax::lambda::{SyntaxKind as K, SyntaxNode, SyntaxToken, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use crate::diagnostic::{Code, Diagnostic};
use crate::ide::fixes::{CodeAction, Context, Edit, Fixer, listed};
use crate::lambda::{Compiled, TyConId, Type, TypeId, compile};

/// How deep a type is searched for a value to stand in a new handler.
const DEEPEST_VALUE: usize = 4;

pub(super) struct Lambda<'a> {
    context: &'a Context<'a>,
    compiled: OnceCell<Compiled>,
}

impl Fixer for Lambda<'_> {
    fn fixes(&self, diagnostic: &Diagnostic) -> Vec<CodeAction> {
        let at = diagnostic.range.start();
        self.sound(match diagnostic.code {
            Code::DeadHandler => vec![self.remove_rule(at)],
            Code::ShadowedHandler => vec![self.move_rule_up(diagnostic), self.remove_rule(at)],
            Code::OverreachingHandler => vec![self.narrow(diagnostic)],
            Code::BrokenContract | Code::UncaughtException => vec![self.wrap(diagnostic.range, Some(diagnostic.code))],
            _ => Vec::new(),
        })
    }

    fn refactorings(&self, range: TextRange) -> Vec<CodeAction> {
        self.sound(vec![self.wrap(range, None)])
    }
}

/// The rule of a handler that an offset is in, or whose keyword or bar it is on.
pub(crate) fn rule_at(root: &SyntaxNode, offset: TextSize) -> Option<ast::Rule> {
    let token = root.token_at_offset(offset).right_biased()?;
    let rule = match token.kind() {
        K::HandleKw | K::UnlessKw | K::OwKw | K::Bar => {
            token.siblings_with_tokens(rowan::Direction::Next).find_map(|it| ast::Rule::cast(it.into_node()?))
        }
        _ => token.parent_ancestors().find_map(ast::Rule::cast),
    }?;
    matches!(rule.syntax().parent()?.kind(), K::HandleExpr | K::Unless | K::OwExpr).then_some(rule)
}

/// The keyword or bar before a rule.
pub(crate) fn opener(rule: &ast::Rule) -> Option<SyntaxToken> {
    let before = rule.syntax().siblings_with_tokens(rowan::Direction::Prev).filter_map(|it| it.into_token());
    before.into_iter().find(|token| matches!(token.kind(), K::HandleKw | K::UnlessKw | K::OwKw | K::Bar))
}

/// A pattern for an exception, whatever its argument.
pub(crate) fn pattern(compiled: &Compiled, name: &str, at: TextSize) -> String {
    let declared =
        compiled.tree.constructors.iter().filter(|it| it.name == name && it.origin.is_none_or(|it| it.start() <= at));
    let latest = declared.max_by_key(|it| it.origin.map(TextRange::start));
    if latest.is_some_and(|it| it.argument.is_some()) { format!("{name} _") } else { name.to_owned() }
}

fn range(node: &impl AstNode) -> TextRange {
    node.syntax().text_range()
}

fn without_parentheses(mut expression: SyntaxNode) -> SyntaxNode {
    while let Some(inner) = expression.first_child().filter(|_| expression.kind() == K::ParenExpr) {
        expression = inner;
    }
    expression
}

impl<'a> Lambda<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Lambda<'a> {
        Lambda { context, compiled: OnceCell::new() }
    }

    fn compiled(&self) -> &Compiled {
        self.compiled.get_or_init(|| compile(&self.context.source.text))
    }

    fn root(&self) -> SyntaxNode {
        self.compiled().parse.syntax()
    }

    fn sound(&self, actions: Vec<Option<CodeAction>>) -> Vec<CodeAction> {
        let errors = |action: &CodeAction| compile(&action.apply(&self.context.source.text)).diagnostics.len();
        actions.into_iter().flatten().filter(|action| errors(action) <= self.compiled().diagnostics.len()).collect()
    }

    /// Deletes a piece of text with the space before it.
    fn delete(&self, piece: TextRange) -> Edit {
        let before = self.context.source.text[..piece.start().into()].trim_end();
        Edit::delete(TextRange::new(TextSize::of(before), piece.end()))
    }

    fn remove_rule(&self, at: TextSize) -> Option<CodeAction> {
        let token = self.root().token_at_offset(at).right_biased()?;
        let rule = rule_at(&self.root(), at);
        let edits =
            match rule.as_ref().map_or(token.parent(), |rule| rule.syntax().parent()).and_then(ast::OwExpr::cast) {
                Some(whole) => {
                    let (body, end) = (range(&whole.body()?), range(&whole).end());
                    let keyword = whole.syntax().first_token()?.text_range();
                    let opening = self.context.text[TextRange::new(keyword.end(), body.start())].trim_start();
                    let opening = TextRange::new(keyword.start(), body.start() - TextSize::of(opening));
                    vec![Edit::delete(opening), self.delete(whole.keyword()?.text_range().cover_offset(end))]
                }
                None => self.cut(&rule?)?,
            };
        Some(CodeAction::new("Remove this handler", edits))
    }

    /// Deletes a rule with one bar, or with its keyword if it is the only one.
    fn cut(&self, rule: &ast::Rule) -> Option<Vec<Edit>> {
        let own = opener(rule)?;
        let next = rule.syntax().next_sibling().and_then(ast::Rule::cast).filter(|_| own.kind() != K::Bar);
        let separator = next.as_ref().and_then(opener).unwrap_or(own);
        Some(vec![self.delete(separator.text_range()), self.delete(range(rule))])
    }

    /// Not if it would then shadow a rule that it passes.
    fn move_rule_up(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let (text, rule) = (&self.context.text, rule_at(&self.root(), diagnostic.range.start())?);
        let first = rule_at(&self.root(), diagnostic.related.iter().map(|related| related.span.range.start()).min()?)?;
        let tests = |rule: &ast::Rule| {
            let is_constructor = |name: &str| self.compiled().tree.constructors.iter().any(|it| it.name == name);
            let tokens = rule.pattern().into_iter().flat_map(|it| it.syntax().descendants_with_tokens());
            let tokens = tokens.filter_map(|it| it.into_token());
            tokens
                .filter(|it| {
                    is_constructor(it.text())
                        || matches!(it.kind(), K::Integer | K::Text | K::Character | K::LeftBracket)
                })
                .count()
        };
        if tests(&rule) <= tests(&first) {
            return None;
        }
        let bar = opener(&rule)?.text_range();
        let separator = match text.starts_line(bar.start()) {
            true => format!("{}{}| ", text.newline(), text.indentation(bar.start())),
            false => " | ".to_owned(),
        };
        let mut edits = self.cut(&rule)?;
        edits.push(Edit::insert(range(&first).start(), self.closed(&rule)? + &separator));
        Some(CodeAction::new("Move this handler before the one that shadows it", edits).preferred())
    }

    /// The text of a rule that another can follow: a body that ends in rules of its own is put in parentheses.
    fn closed(&self, rule: &ast::Rule) -> Option<String> {
        let (text, body) = (&self.context.text, rule.body()?);
        let is_open = std::iter::successors(Some(body.syntax().clone()), SyntaxNode::last_child)
            .any(|last| last.kind() == K::Rule && last.text_range().end() == range(rule).end());
        let head = &text[TextRange::new(range(rule).start(), range(&body).start())];
        Some(if is_open { format!("{head}({})", &text[range(&body)]) } else { text[range(rule)].to_owned() })
    }

    /// `P handle H` becomes `try x <= M in P' unless H end`, where `M` is the first step of `P`.
    fn narrow(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let (text, rule) = (&self.context.text, rule_at(&self.root(), diagnostic.range.start())?);
        let whole = ast::HandleExpr::cast(rule.syntax().parent()?)?;
        let (outer, first) = (whole.body()?.syntax().clone(), diagnostic.related.first()?.span);
        let body = without_parentheses(outer.clone());
        let steps = self.context.engine.file_marks(self.context.file).map(|(_, mark)| mark);
        let steps = steps.filter(|mark| {
            mark.keyword.unwrap_or(mark.anchor) == first.range && body.text_range().contains_range(mark.range)
        });
        let step = self.expression_at(steps.map(|mark| mark.range).min_by_key(|range| range.len())?)?;
        let (start, end, within) = (body.text_range().start(), body.text_range().end(), step.text_range());
        let holds = |part: &SyntaxNode| part.text_range().contains_range(within);
        // Two steps within one declaration or statement cannot be parted by moving whole ones.
        let later = diagnostic.related.last()?.span.range;
        let divides = |part: &SyntaxNode| !part.text_range().contains_range(later);
        let piece = |from: TextSize, to: TextSize| text[TextRange::new(from, to)].trim();

        let opening = if let Some(binding) = ast::LetExpr::cast(body.clone()).filter(|it| it.unless().is_none()) {
            let declarations = binding.declarations()?;
            let last = declarations.syntax().children().find(holds).filter(divides)?.text_range().end();
            let rest = piece(last, end).trim_start_matches(';').trim_start();
            let rest = if last == range(&declarations).end() {
                rest.strip_suffix("end")?.trim_end().to_owned()
            } else {
                format!("in let {rest}")
            };
            format!("{} {rest}", piece(start, last))
        } else if body.kind() == K::SequenceExpr {
            let (last, next) = body
                .children()
                .find(holds)
                .filter(divides)
                .and_then(|it| Some((it.text_range().end(), it.next_sibling()?)))?;
            let bound = if holds(&body.first_child()?) {
                piece(start, last).to_owned()
            } else {
                format!("({})", piece(start, last))
            };
            let comments = piece(last, next.text_range().start()).replacen(';', "", 1);
            format!(
                "try _ <= {bound} in {}",
                [comments.trim(), piece(next.text_range().start(), end)].join(" ").trim_start()
            )
        } else {
            let mut way = step.ancestors().take_while(|node| *node != body);
            let is_value = |node: SyntaxNode| {
                matches!(node.kind(), K::NameExpr | K::Name | K::Literal | K::FnExpr | K::SelectExpr)
            };
            let is_first = |node: SyntaxNode| {
                std::iter::successors(node.prev_sibling(), SyntaxNode::prev_sibling)
                    .all(|it| is_value(without_parentheses(it)))
            };
            way.all(is_first).then_some(())?;
            let slot = step
                .ancestors()
                .skip(1)
                .take_while(|it| it.kind() == K::ParenExpr)
                .last()
                .map_or(within, |it| it.text_range());
            let name = self.fresh_name();
            let (before, after) = (&text[TextRange::new(start, slot.start())], &text[TextRange::new(slot.end(), end)]);
            let gap = |is_tight: bool| if is_tight { " " } else { "" };
            let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
            let (left, right) = (gap(before.ends_with(is_word)), gap(after.starts_with(is_word)));
            format!("try {name} <= {} in {before}{left}{name}{right}{after}", &text[within])
        };
        let edits = [
            Edit::replace(outer.text_range(), opening),
            Edit::replace(whole.keyword()?.text_range(), "unless"),
            Edit::insert(range(&whole).end(), " end"),
        ];
        let action = CodeAction::new("Cover only the first step, with try-in-unless", edits);
        let comments = |text: &str| text.matches("(*").count();
        (comments(&action.apply(&self.context.source.text)) == comments(&self.context.source.text)).then_some(action)
    }

    fn fresh_name(&self) -> String {
        let names = (0..).map(|number| if number == 0 { "x".to_owned() } else { format!("x{number}") });
        names
            .into_iter()
            .find(|name| self.compiled().symbols.iter().all(|it| it.name != *name || it.origin.is_none()))
            .unwrap_or_default()
    }

    /// The innermost expression that covers a range, with all its arguments if it is applied.
    fn expression_at(&self, selection: TextRange) -> Option<SyntaxNode> {
        let root = self.root();
        let inner = match selection.is_empty() {
            true => root.token_at_offset(selection.start()).max_by_key(|it| it.kind() == K::Ident)?.parent()?,
            false => root.covering_element(selection).ancestors().next()?,
        };
        let mut expression = inner.ancestors().find(|node| ast::Expr::can_cast(node.kind()))?;
        while let Some(call) =
            expression.parent().filter(|it| it.kind() == K::ApplyExpr && expression.prev_sibling().is_none())
        {
            expression = call;
        }
        Some(expression)
    }

    /// As the fix for a diagnostic, it catches only what that is about.
    fn wrap(&self, selection: TextRange, fixing: Option<Code>) -> Option<CodeAction> {
        let (context, compiled) = (self.context, self.compiled());
        let expression = self.expression_at(selection)?;
        let whole = expression.text_range();
        let (scope, signals) = context.raised_by(whole, fixing)?;
        let names = context.engine.names(&context.engine.widest(scope, &signals));
        names.first()?;
        let typed = compiled
            .tree
            .exprs
            .iter()
            .rposition(|it| it.origin == Some(without_parentheses(expression.clone()).text_range()))?;
        let value = self.value_of(compiled.types.of_expr(crate::lambda::ExprId(typed as u32)), DEEPEST_VALUE);
        let rule = |name: &String| match (&value, pattern(compiled, name, whole.start())) {
            (Some(value), pattern) => Some(format!("{pattern} => {value}")),
            (None, pattern) => fixing.is_none().then(|| format!("e as {pattern} => raise e")),
        };
        let rules = names.iter().map(rule).collect::<Option<Vec<_>>>()?.join(" | ");
        let is_tight = !matches!(
            expression.kind(),
            K::FnExpr
                | K::IfExpr
                | K::WhileExpr
                | K::CaseExpr
                | K::RaiseExpr
                | K::HandleExpr
                | K::FinallyExpr
                | K::OwExpr
                | K::LetccExpr
                | K::SequenceExpr
                | K::InfixExpr
                | K::LogicalExpr
        );
        let is_enclosed = matches!(expression.parent()?.kind(), K::ParenExpr | K::ValBinding | K::ExprDecl);
        let [(inner_open, inner_close), (open, close)] =
            [is_tight, is_enclosed].map(|is| if is { ("", "") } else { ("(", ")") });
        let edits = [
            Edit::insert(whole.start(), [open, inner_open].concat()),
            Edit::insert(whole.end(), format!("{inner_close} handle {rules}{close}")),
        ];
        Some(CodeAction::new(format!("Wrap in a handler for {}", listed(&names)), edits))
    }

    /// The plainest value of a type.
    fn value_of(&self, id: TypeId, room: usize) -> Option<String> {
        let (compiled, room) = (self.compiled(), room.checked_sub(1)?);
        Some(match compiled.types.get(id) {
            Type::Variable { generic, .. } => (!generic).then_some("()")?.into(),
            Type::Tuple(parts) => {
                format!("({})", parts.iter().map(|&it| self.value_of(it, room)).collect::<Option<Vec<_>>>()?.join(", "))
            }
            Type::Function(_, result) => format!("(fn _ => {})", self.value_of(*result, room)?),
            Type::Constructor(TyConId::INT, _) => "0".into(),
            Type::Constructor(TyConId::STRING, _) => "\"\"".into(),
            Type::Constructor(TyConId::CHAR, _) => "#\" \"".into(),
            Type::Constructor(TyConId::LIST, _) => "[]".into(),
            Type::Constructor(owner, _) => {
                compiled.tree.constructors.iter().find(|it| it.owner == *owner && it.argument.is_none())?.name.clone()
            }
        })
    }
}
