//! Silencing a diagnostic with a comment on its line.

use jumpscope_syntax::TextSize;

use super::{CodeAction, Context, Edit, Fixer};
use crate::checks::directives::PREFIX;
use crate::diagnostic::{Code, Diagnostic, Severity};

pub(super) fn silence(context: &Context<'_>, fixer: &dyn Fixer, diagnostic: &Diagnostic) -> Option<CodeAction> {
    let (code, text, support) = (diagnostic.code, &context.text, context.source.language.support());
    let line = text.line(diagnostic.range.start());
    let comments = context.engine.program.comments(context.file);
    let on_line = || comments.iter().filter(|comment| line.contains(comment.start()));
    let list_end = on_line().find_map(|&comment| {
        let (_, directive) = text[comment].rsplit_once(PREFIX)?;
        let (_, after) = directive.trim_start().strip_prefix("ignore[")?.split_once(']')?;
        Some(comment.end() - TextSize::of(after) - TextSize::of(']'))
    });
    let directive = format!("{PREFIX} ignore[{code}]");
    let edit = match (list_end, on_line().find(|comment| comment.end() > line.end())) {
        _ if code == Code::InvalidDirective => return None,
        // It is no fault, and as a quick fix this would head the list on every second function.
        _ if code == Code::PotentiallyAborted && diagnostic.severity == Severity::Hint => return None,
        (Some(end), _) => Edit::insert(end, format!(", {code}")),
        (None, Some(long)) => Edit::insert(long.start(), support.inner_comment(&directive) + " "),
        (None, None) if text[line].ends_with('\\') || !fixer.can_comment_at(line.end()) => return None,
        (None, None) => {
            let gap = support.gap_before_comment();
            Edit::insert(
                line.start() + TextSize::of(text[line].trim_end()),
                format!("{gap}{}", context.comment(&directive)),
            )
        }
    };
    Some(CodeAction::new(format!("Ignore `{code}` on this line"), [edit]))
}
