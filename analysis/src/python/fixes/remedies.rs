//! The edits for the [`Remedy`] that a rule has chosen.

use jumpscope_syntax::python::SyntaxKind;
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::spelling::Speller;
use super::{Python, range};
use crate::diagnostic::{Diagnostic, Remedy};
use crate::ide::fixes::{CodeAction, Edit};

impl Python<'_> {
    /// Each changes what the program does, so none is to be applied unseen.
    pub(super) fn remedy(&self, diagnostic: &Diagnostic) -> Option<CodeAction> {
        let at = diagnostic.range.start();
        match *diagnostic.remedy.as_deref()? {
            Remedy::Replace { title, range, text } => Some(CodeAction::new(title, [Edit::replace(range, text)])),
            Remedy::Surround { title, range, before, after } => {
                Some(CodeAction::new(title, [Edit::insert(range.start(), before), Edit::insert(range.end(), after)]))
            }
            Remedy::Pass { call, argument } => self.pass(call, argument),
            Remedy::Catch { ref class, replaces } => self.catch(at, class, replaces),
            Remedy::LetPass { ref class } => self.let_pass(at, class),
            Remedy::Finally { covered, cleanup } => self.clean_up_finally(covered, cleanup),
        }
    }

    fn pass(&self, call: TextRange, argument: &str) -> Option<CodeAction> {
        let closing = self.tree().syntax().token_at_offset(call.end()).left_biased()?;
        let last =
            std::iter::successors(closing.prev_token(), |it| it.prev_token()).find(|it| !it.kind().is_trivia())?;
        let separator = match last.text() {
            "(" => "",
            "," => " ",
            _ => ", ",
        };
        let edit = Edit::insert(last.text_range().end(), format!("{separator}{argument}"));
        Some(CodeAction::new(format!("Pass `{argument}`"), [edit]))
    }

    /// How the handler at an offset can name a class, and the imports for that.
    fn spelled(&self, at: TextSize, class: &str) -> Option<(String, Vec<Edit>)> {
        let engine = self.context.engine;
        let speller = Speller::new(engine, engine.subject_at(self.context.file, at)?.place.scope, self.tree(), None);
        let (name, import) = speller.spell_named(class)?;
        Some((name, speller.import(&self.context.text, import, at)))
    }

    fn catch(&self, at: TextSize, class: &str, replaces: bool) -> Option<CodeAction> {
        let (written, (name, mut edits)) = (self.clause_at(at)?.1.class()?, self.spelled(at, class)?);
        let is_tuple = written.syntax().kind() == SyntaxKind::Tuple;
        match written.parts().last() {
            Some(last) if is_tuple => edits.push(Edit::insert(range(&last).end(), format!(", {name}"))),
            _ if replaces => edits.push(Edit::replace(range(&written), &name)),
            // A variable may hold a tuple, which may stand in another.
            _ => edits.extend([
                Edit::insert(range(&written).start(), "("),
                Edit::insert(range(&written).end(), format!(", {name})")),
            ]),
        }
        let how = if replaces && !is_tuple { "instead" } else { "too" };
        Some(CodeAction::new(format!("Catch `{name}` {how}"), edits))
    }

    fn let_pass(&self, at: TextSize, class: &str) -> Option<CodeAction> {
        let (text, (name, mut edits)) = (&self.context.text, self.spelled(at, class)?);
        let star = if self.clause_at(at)?.1.is_star() { "*" } else { "" };
        let (line, unit) = ([text.newline(), text.indentation(at)].concat(), self.indent_unit());
        edits.push(Edit::insert(at, format!("except{star} {name}:{line}{unit}raise{line}")));
        Some(CodeAction::new(format!("Let `{name}` pass"), edits))
    }

    fn clean_up_finally(&self, covered: TextRange, cleanup: TextRange) -> Option<CodeAction> {
        let text = &self.context.text;
        let ends_line = |end| {
            text[TextRange::new(end, text.line(end).end())].trim_start().chars().next().is_none_or(|it| it == '#')
        };
        if ![covered, cleanup].iter().all(|it| text.starts_line(it.start()) && ends_line(it.end())) {
            return None;
        }
        let outer = text.indentation(covered.start());
        let inner = outer.to_owned() + &self.indent_unit();
        let clause = |keyword, range| {
            Edit::replace(
                range,
                format!("{keyword}:{}{inner}{}", text.newline(), self.reindented(range, outer, &inner)),
            )
        };
        Some(CodeAction::new("Move the cleanup to `finally`", [clause("try", covered), clause("finally", cleanup)]))
    }
}
