//! Removing, reordering, repairing and narrowing `except` clauses.

use jumpscope_syntax::python::{SyntaxKind, SyntaxNode, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::{Python, range};
use crate::diagnostic::Diagnostic;
use crate::flow::Flow;
use crate::ide::fixes::{CodeAction, Edit};
use crate::report::EscapeKind;

impl Python<'_> {
    pub(super) fn clause_at(&self, offset: TextSize) -> Option<(ast::Try, ast::ExceptClause)> {
        let clause: ast::ExceptClause = self.tree().find_at(offset)?;
        Some((ast::Try::cast(clause.syntax().parent()?)?, clause))
    }

    /// The lines of a clause, from the line break before it to the end of its last.
    fn lines_of(&self, clause: &SyntaxNode) -> TextRange {
        let (text, start) = (&self.context.text, clause.text_range().start());
        let previous = text.line(start).start().checked_sub(1.into()).map_or(start, |end| text.line(end).end());
        TextRange::new(previous, self.clause_end(clause.text_range().end(), text.indentation(start)))
    }

    /// What follows the colon of a clause, comments included, as lines at `indentation` that each start with a break.
    fn suite_of(
        &self,
        clause: &impl AstNode<Language = jumpscope_syntax::python::Python>,
        suite: &ast::Suite,
        indentation: &str,
    ) -> Option<String> {
        let (text, colon) = (&self.context.text, ast::token(clause, ":")?.text_range().end());
        let end = self.clause_end(range(suite).end(), text.indentation(range(clause).start()));
        let rest = text[TextRange::new(colon, end)].trim_start_matches([' ', '\t']);
        let lead = if rest.starts_with(['\n', '\r']) { String::new() } else { [text.newline(), indentation].concat() };
        let old = ast::indentation(suite).unwrap_or_else(|| indentation.to_owned());
        Some(lead + &self.reindented(TextRange::new(end - TextSize::of(rest), end), &old, indentation))
    }

    pub(super) fn remove_handler(&self, at: TextSize) -> Option<CodeAction> {
        let (text, (statement, clause)) = (&self.context.text, self.clause_at(at)?);
        let mut edits = vec![Edit::delete(self.lines_of(clause.syntax()))];
        if statement.handlers().count() > 1 {
            return Some(CodeAction::new("Remove this handler", edits));
        }
        // Without handlers there can be no `else`, and without `finally` no `try`.
        let (body, outer) = (statement.body()?, text.indentation(range(&statement).start()));
        let keeps_try = statement.finally_clause().is_some();
        let inner = ast::indentation(&body).unwrap_or_else(|| outer.to_owned() + &self.indent_unit());
        let indentation = if keeps_try { &inner } else { outer };
        let colon = ast::token(&statement, ":")?.text_range().end();
        let body_end = self.clause_end(range(&body).end(), outer);
        let lines = self.suite_of(&statement, &body, indentation)?;
        edits.push(match keeps_try {
            true if ast::indentation(&body).is_some() => Edit::insert(body_end, ""),
            true => Edit::replace(TextRange::new(colon, body_end), lines),
            false => Edit::replace(TextRange::new(range(&statement).start(), body_end), lines.trim_start()),
        });
        if let Some(otherwise) = statement.else_clause() {
            edits.push(Edit::replace(
                self.lines_of(otherwise.syntax()),
                self.suite_of(&otherwise, &otherwise.body()?, indentation)?,
            ));
        }
        Some(CodeAction::new(
            if keeps_try { "Remove this handler" } else { "Remove this handler and its `try`" },
            edits,
        ))
    }

    /// Not if it would then shadow the handlers that it passes.
    pub(super) fn move_handler_up(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let (engine, (statement, clause)) = (self.context.engine, self.clause_at(diagnostic.range.start())?);
        let first = diagnostic.related.iter().map(|related| related.span.range.start()).min()?;
        let scope = engine.subject_at(self.context.file, diagnostic.range.start())?.place.scope;
        let classes = |clause: &ast::ExceptClause| match clause.class() {
            Some(tuple) if tuple.syntax().kind() == SyntaxKind::Tuple => {
                tuple.parts().map(|part| part.syntax().to_string()).collect()
            }
            class => vec![class.map_or("BaseException".into(), |class| class.syntax().to_string())],
        };
        let is_covered = |name: &String| {
            let class = engine.program.exception_named(scope, None, name);
            classes(&clause)
                .iter()
                .any(|base| base == name || class.is_some_and(|it| engine.program.is_named(scope, it, base)))
        };
        let passed: Vec<_> =
            statement.handlers().filter(|it| (first..range(&clause).start()).contains(&range(it).start())).collect();
        if passed.iter().any(|earlier| classes(earlier).iter().all(is_covered)) {
            return None;
        }
        let moved = self.with_comments_above(clause.syntax());
        let target = self.with_comments_above(passed.first()?.syntax()).start();
        let edits = [Edit::insert(target, &self.context.text[moved]), Edit::delete(moved)];
        Some(CodeAction::new("Move this handler before the one that shadows it", edits).preferred())
    }

    fn with_comments_above(&self, clause: &SyntaxNode) -> TextRange {
        let indentation = self.context.text.indentation(clause.text_range().start());
        let previous = clause.prev_sibling().map(|before| self.clause_end(before.text_range().end(), indentation));
        previous.into_iter().fold(self.lines_of(clause), TextRange::cover_offset)
    }

    /// `A or B`, `A | B` and `[A, B]` become `(A, B)`.
    pub(super) fn catch_a_tuple(&self, at: TextSize) -> Option<CodeAction> {
        let (text, class) = (&self.context.text, self.clause_at(at)?.1.class()?);
        let (mut edits, mut pending) = (Vec::new(), vec![class.clone()]);
        while let Some(expression) = pending.pop() {
            if !matches!(
                expression.syntax().kind(),
                SyntaxKind::BooleanOperation | SyntaxKind::Tuple | SyntaxKind::OtherExpression
            ) {
                continue;
            }
            for token in expression.syntax().children_with_tokens().filter_map(|it| it.into_token()) {
                let is_display = range(&expression).start() == token.text_range().start()
                    || text[range(&expression)].starts_with(['[', '{']);
                match token.text() {
                    "or" | "and" | "|" => {
                        let space = token.prev_token().filter(|it| {
                            it.kind() == SyntaxKind::Whitespace && !text.starts_line(token.text_range().start())
                        });
                        edits.push(Edit::replace(
                            space.map_or(token.text_range(), |it| it.text_range().cover(token.text_range())),
                            ",",
                        ));
                    }
                    "[" | "{" if is_display => edits.push(Edit::replace(token.text_range(), "(")),
                    "]" | "}" if is_display => edits.push(Edit::replace(token.text_range(), ")")),
                    "(" | ")" | "," => {}
                    _ if token.kind().is_trivia() => {}
                    _ => return None,
                }
            }
            pending.extend(expression.parts());
        }
        let before = std::iter::successors(class.syntax().first_token()?.prev_token(), |it| it.prev_token())
            .find(|it| !it.kind().is_trivia())?;
        let is_enclosed = before.text() == "("
            || class.syntax().kind() == SyntaxKind::Tuple
            || text[range(&class)].starts_with(['[', '{']);
        if edits.is_empty() {
            return None;
        }
        if !is_enclosed {
            edits.extend([Edit::insert(range(&class).start(), "("), Edit::insert(range(&class).end(), ")")]);
        }
        Some(CodeAction::new("Catch a tuple of these classes", edits).preferred())
    }

    /// Not if another handler of the statement gets a known exception from the later steps.
    pub(super) fn narrow_to_else(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let (text, (statement, _)) = (&self.context.text, self.clause_at(diagnostic.range.start())?);
        let (body, first) = (statement.body()?, diagnostic.related.first()?.span.range.start());
        let mut steps = body.statements().skip_while(|step| range(step).end() <= first);
        let (first, second) = (steps.next()?, steps.next()?);
        let (inner, outer) = (ast::indentation(&second)?, text.indentation(range(&statement).start()));
        if self.others_need(diagnostic.range.start(), range(&second).start())? {
            return None;
        }
        let later =
            TextRange::new(self.clause_end(range(&first).end(), &inner), self.clause_end(range(&body).end(), outer));
        let moved = TextRange::new(text.line(range(&second).start()).start(), later.end());
        let comments = text[TextRange::new(later.start(), moved.start())].trim_start();
        let moved = TextRange::new(
            text.line(moved.start() - TextSize::of(comments)).start() - TextSize::of(text.newline()),
            later.end(),
        );
        let arrival = match statement.else_clause() {
            Some(otherwise) => {
                let (suite, colon) = (otherwise.body()?, ast::token(&otherwise, ":")?.text_range().end());
                let end = self.lines_of(otherwise.syntax()).end();
                Edit::replace(
                    TextRange::new(colon, end),
                    text[moved].to_owned() + &self.suite_of(&otherwise, &suite, &inner)?,
                )
            }
            None => {
                let end = self.lines_of(statement.handlers().last()?.syntax()).end();
                Edit::insert(end, format!("{}{outer}else:{}", text.newline(), &text[moved]))
            }
        };
        Some(CodeAction::new("Move the later steps to `else`", [Edit::delete(later), arrival]))
    }

    fn others_need(&self, handler: TextSize, later: TextSize) -> Option<bool> {
        let subject = self.context.engine.subject_at(self.context.file, handler)?;
        let (solved, catch) = (&subject.solved, *subject.catches().first()?);
        let Flow::Try(attempt) = solved.flow(solved.standing(catch).parent?) else { return None };
        let is_later = |exit| {
            solved.standing(exit).home.is_some_and(|home| solved.engine.program.mark(home).range.start() >= later)
        };
        Some(attempt.handlers.iter().filter(|other| other.catch != catch).any(|other| {
            let known = solved.received(other.catch).filter(|signal| signal.kind == EscapeKind::Raise);
            solved.exits(attempt.body, &known).into_iter().any(|(exit, _)| is_later(exit))
        }))
    }
}
