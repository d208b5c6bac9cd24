//! Diagnostics with excerpts of the source.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use jumpscope_analysis::{Severity, Span, TextRange, Workspace};

use super::{Finding, hints};
use crate::cli::console::Console;
use crate::files::{notebook, paths};
use crate::render::{printable, start_of};

const MAX_RELATED: usize = 6;
/// A longer range is marked on its first line only.
const MAX_MARKED_LINES: u32 = 3;
/// A related place this near shares the diagnostic's excerpt.
const NEARBY_LINES: u32 = 200;
/// Generated code can have a line so long that an excerpt for each diagnostic on it would take minutes.
const MAX_EXCERPT_BYTES: usize = 32 << 10;

pub(in crate::cli) fn write(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let are_many = findings.iter().filter(|it| hints::is_descriptive(it)).count() > hints::MAX_EXCERPTS;
    let (listed, quoted): (Vec<_>, Vec<_>) = findings.iter().partition(|it| are_many && hints::is_descriptive(it));
    // The list comes first, so that what needs mending stays on the screen.
    for &finding in &listed {
        super::write_concise(workspace, std::slice::from_ref(finding), console)?;
    }
    if !listed.is_empty() {
        writeln!(console)?;
    }
    for finding in quoted {
        writeln!(console, "{}\n", render(workspace, finding, console.colour))?;
    }
    Ok(())
}

pub(in crate::cli) fn render(workspace: &Workspace, finding: &Finding, colour: bool) -> String {
    let diagnostic = &finding.diagnostic;
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let line = start_of(workspace, finding.span()).line;
    let cell = |span: Span| notebook::locate(workspace, span.file, span.range.start()).0;
    let is_near = |span: Span| {
        span.file == finding.file
            && start_of(workspace, span).line.abs_diff(line) <= NEARBY_LINES
            && cell(span) == cell(finding.span())
    };
    let related = diagnostic
        .related
        .iter()
        .take(MAX_RELATED)
        .map(|related| Mark { span: related.span, label: Some(&related.message) });
    let (mut near, far): (Vec<Mark>, Vec<Mark>) = related.partition(|mark| is_near(mark.span));
    near.insert(0, Mark { span: finding.span(), label: None });
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name()))
        .element(excerpt(workspace, &near))
        .elements(far.iter().map(|mark| excerpt(workspace, std::slice::from_ref(mark))));
    if let Some(more @ 1..) = diagnostic.related.len().checked_sub(MAX_RELATED) {
        group = group.element(Level::NOTE.message(format!("and {more} more; --format json lists them all")));
    }
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

struct Mark<'a> {
    span: Span,
    /// `None` on the diagnostic's own range.
    label: Option<&'a str>,
}

/// The lines that hold these marks, which are all in one file.
fn excerpt<'a>(workspace: &Workspace, marks: &[Mark<'a>]) -> Element<'a> {
    let file = marks[0].span.file;
    let lines = workspace.line_index(file);
    let (cell, start) = notebook::locate(workspace, file, marks[0].span.range.start());
    let cell = cell.map(|cell| format!(":cell {cell}")).unwrap_or_default();
    let path = format!("{}{cell}", printable(&paths::display(&workspace.file(file).path)));
    let line_at = |offset| lines.line_range(lines.line(offset)).unwrap_or_default();
    let clip = |range: TextRange| {
        let is_short = lines.line(range.end()) - lines.line(range.start()) < MAX_MARKED_LINES;
        let end = line_at(if is_short { range.end() } else { range.start() }).end();
        TextRange::new(range.start().min(line_at(range.start()).end()), range.end().min(end))
    };
    let ranges: Vec<TextRange> = marks.iter().map(|mark| clip(mark.span.range)).collect();
    let covered = ranges.iter().fold(ranges[0], |all, range| all.cover(*range));
    let shown = line_at(covered.start()).cover(line_at(covered.end()));
    if usize::from(shown.len()) > MAX_EXCERPT_BYTES {
        return Origin::path(path).line(start.line as usize).char_column(start.column as usize).into();
    }
    let annotations = marks.iter().zip(ranges).map(|(mark, range)| {
        let kind = if mark.label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span((range - shown.start()).into()).label(mark.label.map(printable))
    });
    let source = for_terminal(&lines.text()[shown]);
    let first_line = notebook::locate(workspace, file, shown.start()).1.line;
    Snippet::source(source).path(path).line_start(first_line as usize).annotations(annotations).into()
}

/// Mends what the renderer would not, keeping every offset: a lone CR, and the C1 controls that a terminal obeys.
fn for_terminal(source: &str) -> String {
    let mend = |(offset, character): (usize, char)| match character {
        '\r' if !source[offset..].starts_with("\r\n") => '\n',
        '\u{80}'..='\u{9F}' => '¿',
        other => other,
    };
    source.char_indices().map(mend).chain(['\n']).collect()
}
