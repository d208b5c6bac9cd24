//! The hover: a construct's verdict and the reach of its escapes.

use jumpscope_analysis::Detail;
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::lsp::view::View;
use crate::render::explanation::describe;
use crate::render::prose;

pub(in crate::lsp) fn hover(view: &View, position: Position) -> Option<Hover> {
    let mut explanation = view.workspace.hover(view.file, view.offset(position))?;
    let is_python = view.workspace.file(view.file).language == jumpscope_analysis::Language::Python;
    explanation.partial |= is_python && !view.session.is_loaded();
    let lines = describe(view.workspace, &explanation, Detail::Hover);
    let contents = if view.session.abilities.markdown {
        MarkupContent { kind: MarkupKind::Markdown, value: prose::markdown(&lines, |span| view.link(span)) }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: prose::plain(&lines).trim_end().to_owned() }
    };
    let range = (explanation.span.file == view.file).then(|| view.range(explanation.span.range));
    Some(Hover { contents: HoverContents::Markup(contents), range })
}
