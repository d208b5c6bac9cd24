//! The fix for `overreaching-handler`: try-in-unless around the first step.

use jumpscope_syntax::lambda::{SyntaxKind as K, SyntaxNode, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::{Lambda, range, rule_at, without_parentheses};
use crate::diagnostic::Diagnostic;
use crate::flow::{Flow, NodeId};
use crate::ide::fixes::{CodeAction, Edit};
use crate::program::{Mark, Match};
use crate::report::ConstructKind;

impl Lambda<'_> {
    /// `P handle H` becomes `try x <= M in P' unless H end`, where `M` is the first step of `P`.
    /// The other rules of `H` stay around the result.
    pub(super) fn narrow(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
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
        let edits = if whole.rules().count() == 1 {
            vec![
                Edit::replace(outer.text_range(), opening),
                Edit::replace(whole.keyword()?.text_range(), "unless"),
                Edit::insert(range(&whole).end(), " end"),
            ]
        } else {
            self.is_independent(&rule)?.then_some(())?;
            let narrowed = Edit::replace(outer.text_range(), format!("{opening} unless {} end", &text[range(&rule)]));
            [vec![narrowed], self.cut(&rule)?].concat()
        };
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

    /// Whether a rule can move inside the others: it takes nothing that an earlier one does, and its body lets out
    /// nothing that any of them takes.
    fn is_independent(&self, rule: &ast::Rule) -> Option<bool> {
        let (engine, pattern) = (self.context.engine, range(&rule.pattern()?));
        let is_rule = |mark: &Mark| mark.kind == Some(ConstructKind::Handler) && pattern.contains_range(mark.anchor);
        let (place, mark) = engine.file_marks(self.context.file).find(|(_, mark)| is_rule(mark))?;
        let solved = engine.scope(place.scope);
        let (handlers, index) = solved.nodes().find_map(|node| {
            let Flow::Try(attempt) = solved.flow(node) else { return None };
            Some((&attempt.handlers, attempt.handlers.iter().position(|it| solved.own_place(it.catch) == Some(place))?))
        })?;
        let overlaps = |catch: NodeId| mark.name.is_none() || solved.mark(catch).is_none_or(|it| it.name == mark.name);
        let takes_from_body = |catch: NodeId| {
            let mut raised = solved.outcome(handlers[index].body).signals.iter();
            matches!(solved.flow(catch), Flow::Catch(head) if raised.any(|&it| head.test.matches(&engine.program, it) != Match::Never))
        };
        let mut others = handlers.iter().enumerate().filter(|(other, _)| *other != index);
        Some(!others.any(|(other, it)| other < index && overlaps(it.catch) || takes_from_body(it.catch)))
    }
}
