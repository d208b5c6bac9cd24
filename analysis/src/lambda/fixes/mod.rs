//! Lambda's edits: the rules of a handler, and new handlers. A fix is offered only if it adds no error or warning.

mod narrow;
mod wrap;

use std::cell::OnceCell;

use jumpscope_syntax::lambda::{SyntaxKind as K, SyntaxNode, SyntaxToken, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use crate::diagnostic::{Code, Diagnostic};
use crate::ide::fixes::{CodeAction, Context, Edit, Fixer};
use crate::lambda::{Compiled, ConId, PatId, Target};

pub(super) struct Lambda<'a> {
    context: &'a Context<'a>,
    compiled: OnceCell<Compiled>,
    warnings: OnceCell<Vec<Diagnostic>>,
}

impl Fixer for Lambda<'_> {
    fn fixes(&self, diagnostic: &Diagnostic) -> Vec<CodeAction> {
        let at = diagnostic.range.start();
        self.harmless(match diagnostic.code {
            Code::DeadHandler => vec![self.remove_rule(at)],
            Code::ShadowedHandler => vec![self.move_rule_up(diagnostic), self.remove_rule(at)],
            Code::InvalidHandler => self.respell(diagnostic.range),
            Code::RedundantRule => vec![self.remove_redundant(diagnostic.range)],
            Code::OverreachingHandler => vec![self.narrow(diagnostic)],
            Code::BrokenContract | Code::UncaughtException => vec![self.wrap(diagnostic.range, Some(diagnostic))],
            _ => Vec::new(),
        })
    }

    fn refactorings(&self, range: TextRange) -> Vec<CodeAction> {
        let errors =
            |action: &CodeAction| self.compiled().recompile(&action.apply(&self.context.source.text)).diagnostics.len();
        Vec::from_iter(self.wrap(range, None).filter(|action| errors(action) <= self.compiled().diagnostics.len()))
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

/// A pattern for an exception, whatever its argument. `None` if no name means it there.
pub(super) fn pattern(compiled: &Compiled, exception: ConId, at: TextSize) -> Option<String> {
    let names = compiled.visible_values(at).into_iter().filter(|it| it.target == Target::Constructor(exception));
    let name = &names.min_by_key(|it| it.name != compiled.tree[exception].name)?.name;
    Some(if compiled.tree[exception].argument.is_some() { format!("{name} _") } else { name.clone() })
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
        Lambda { context, compiled: OnceCell::new(), warnings: OnceCell::new() }
    }

    fn compiled(&self) -> &Compiled {
        self.compiled.get_or_init(|| self.context.workspace.compile(self.context.file))
    }

    fn root(&self) -> SyntaxNode {
        self.compiled().parse.syntax()
    }

    /// Keeps the actions after which no kind of error or warning is more frequent.
    fn harmless(&self, actions: Vec<Option<CodeAction>>) -> Vec<CodeAction> {
        let text = &self.context.source.text;
        let count = |all: &[Diagnostic], code| all.iter().filter(|it| it.code == code).count();
        let is_harmless = |action: &CodeAction| {
            let before = self.warnings.get_or_init(|| self.context.diagnostics_with(text));
            let after = self.context.diagnostics_with(&action.apply(text));
            Code::ALL.iter().all(|&code| count(&after, code) <= count(before, code))
        };
        actions.into_iter().flatten().filter(is_harmless).collect()
    }

    /// Puts an exception, or `_`, for the variable that is spelt like one.
    fn respell(&self, at: TextRange) -> Vec<Option<CodeAction>> {
        let compiled = self.compiled();
        let written = compiled.tree.pats.iter().position(|it| it.origin == Some(at));
        let meant = written.and_then(|index| compiled.meant_by(PatId(index as u32)));
        let correct = meant.and_then(|(name, exception)| {
            let edit = Edit::replace(at, pattern(compiled, exception, at.start())?);
            Some(CodeAction::new(format!("Catch only `{name}`"), [edit]))
        });
        vec![correct, Some(CodeAction::new("Write `_`, to catch everything", [Edit::replace(at, "_")]))]
    }

    /// Deletes a rule of a `case` or `fn`, or a clause of a `fun`. It is never the first.
    fn remove_redundant(&self, at: TextRange) -> Option<CodeAction> {
        let rule = self.root().covering_element(at).ancestors().find(|it| matches!(it.kind(), K::Rule | K::Clause))?;
        let bar = rule.siblings_with_tokens(rowan::Direction::Prev).find(|it| it.kind() == K::Bar)?;
        Some(CodeAction::new("Remove this rule", [self.delete(bar.text_range()), self.delete(rule.text_range())]))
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
}
