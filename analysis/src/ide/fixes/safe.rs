//! The fixes that can be applied unseen.

use super::{CodeAction, Context};
use crate::diagnostic::{Code, Diagnostic};
use crate::settings::Settings;
use crate::source::FileId;
use crate::workspace::Workspace;

impl Code {
    /// Whether some diagnostics of this code have a safe fix: one that drops nothing, and leaves no choice to make.
    pub fn may_have_safe_fix(self) -> bool {
        matches!(self, Code::ShadowedHandler | Code::InvalidHandler | Code::UndocumentedRaise)
    }
}

impl Workspace {
    /// For those of a file's `diagnostics` that have one. The edits of different fixes may overlap.
    pub fn safe_fixes(&self, file: FileId, diagnostics: &[Diagnostic], settings: &Settings) -> Vec<CodeAction> {
        let mut fixable = diagnostics.iter().filter(|it| it.code.may_have_safe_fix()).peekable();
        let is_worth_trying = fixable.peek().is_some() && !self.has_syntax_errors(file);
        let Some(context) = is_worth_trying.then(|| Context::new(self, file, settings)).flatten() else {
            return Vec::new();
        };
        let fixer = context.source.language.support().fixer(&context);
        let fix = |diagnostic: &Diagnostic| {
            let action = fixer.fixes(diagnostic).into_iter().find(|action| action.preferred)?;
            Some(CodeAction { fixes: Some(diagnostic.clone()), ..action })
        };
        fixable.filter_map(fix).collect()
    }

    /// Whatever the settings and comments silence.
    pub fn has_syntax_errors(&self, file: FileId) -> bool {
        let found = self.engine(file).into_iter().flat_map(|engine| engine.program.static_diagnostics(file));
        found.into_iter().any(|it| matches!(it.code, Code::SyntaxError | Code::LimitExceeded))
    }
}
