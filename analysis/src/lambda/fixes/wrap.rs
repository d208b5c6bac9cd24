//! Wraps an expression in a handler for what it raises.

use jumpscope_syntax::AstNode;
use jumpscope_syntax::TextRange;
use jumpscope_syntax::lambda::{SyntaxKind as K, ast};

use super::{Lambda, pattern, without_parentheses};
use crate::checks::trial::Trial;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ide::fixes::{CodeAction, Edit, listed};
use crate::lambda::{ConId, TyConId, Type, TypeId};

/// How deep a type is searched for a value to stand in a new handler.
const DEEPEST_VALUE: usize = 4;

impl Lambda<'_> {
    /// As the fix for a diagnostic, it catches only what that is about.
    pub(super) fn wrap(&self, selection: TextRange, fixing: Option<&Diagnostic>) -> Option<CodeAction> {
        let (context, compiled) = (self.context, self.compiled());
        let mut expression = self.expression_at(selection)?;
        // A handler around a `fn` is gone by the time that the function is called.
        while let Some(function) = ast::FnExpr::cast(without_parentheses(expression.clone())) {
            let rules: Vec<ast::Rule> = function.rules().collect();
            let [only] = &rules[..] else { return None };
            expression = only.body()?.syntax().clone();
        }
        let whole = expression.text_range();
        let is_crash = fixing.is_some_and(|it| it.code == Code::UncaughtException && it.severity != Severity::Hint);
        let mut exceptions: Vec<ConId> = match is_crash.then(|| context.engine.program.trial()).flatten() {
            Some(Trial::Crashes { exception, .. }) => vec![ConId(exception.id)],
            _ => context.raised_by(whole, fixing.map(|it| it.code))?.1.iter().map(|it| ConId(it.id)).collect(),
        };
        exceptions.sort_by_key(|&it| (compiled.tree[it].origin.is_none(), &compiled.tree[it].name, it));
        exceptions.dedup();
        exceptions.first()?;
        let names: Vec<String> = exceptions.iter().map(|&it| compiled.tree[it].name.clone()).collect();
        let patterns: Option<Vec<String>> = exceptions.iter().map(|&it| pattern(compiled, it, whole.start())).collect();
        let (patterns, caught) = match patterns {
            Some(patterns) => (patterns, listed(&names)),
            None => (vec!["_".to_owned()], "every exception".to_owned()),
        };
        let typed = compiled
            .tree
            .exprs
            .iter()
            .rposition(|it| it.origin == Some(without_parentheses(expression.clone()).text_range()))?;
        let value = self.value_of(compiled.types.of_expr(crate::lambda::ExprId(typed as u32)), DEEPEST_VALUE);
        let rule = |pattern: &String| match &value {
            Some(value) => Some(format!("{pattern} => {value}")),
            None => fixing.is_none().then(|| format!("e as {pattern} => raise e")),
        };
        let rules = patterns.iter().map(rule).collect::<Option<Vec<_>>>()?.join(" | ");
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
        Some(CodeAction::new(format!("Wrap in a handler for {caught}"), edits))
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
