//! Prints diagnostics in each format.

pub(super) mod hints;
pub(super) mod identity;
pub(super) mod sarif;
pub(super) mod statistics;
pub(super) mod text;

use std::io::{self, Write};

use clap::builder::styling::Style;
use jumpscope_analysis::{Diagnostic, FileId, Progress, Severity, Span, Workspace};

use super::console::{Console, severity_style};
use super::json::{self, Extent, Locator};
use crate::files::paths;
use crate::render::{full_place, printable};
use crate::settings::Settings;

#[derive(Clone)]
pub(super) struct Finding {
    pub(super) file: FileId,
    pub(super) diagnostic: Diagnostic,
}

impl Finding {
    fn span(&self) -> Span {
        Span { file: self.file, range: self.diagnostic.range }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hints {
    None,
    /// With long lists cut, as people get them.
    Short,
    Whole,
}

/// What is to be reported in each file, under the settings of the project that it belongs to.
pub(super) fn diagnostics(
    workspace: &Workspace,
    files: &[FileId],
    settings: &Settings,
    hints: Hints,
    progress: Progress<'_>,
) -> Vec<Vec<Diagnostic>> {
    let path = |file: FileId| workspace.file(file).path.clone();
    let mut found = Vec::new();
    for alike in files.chunk_by(|&one, &other| std::ptr::eq(settings.of(&path(one)), settings.of(&path(other)))) {
        let (mut wanted, before) = (settings.for_analysis(&path(alike[0]), hints != Hints::None), found.len());
        wanted.shortens_hints = hints == Hints::Short;
        found.extend(workspace.diagnostics_of(alike, &wanted, &|done, _| progress(before + done, files.len())));
    }
    for (&file, diagnostics) in files.iter().zip(&mut found) {
        diagnostics.retain_mut(|diagnostic| settings.admits(workspace, file, diagnostic));
    }
    found
}

pub(super) fn write_concise(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    for finding in findings {
        let Diagnostic { code, severity, message, .. } = &finding.diagnostic;
        let style = if console.colour { severity_style(*severity) } else { Style::new() };
        let place = full_place(workspace, finding.span());
        writeln!(console, "{place}: {style}{severity}[{code}]{style:#}: {}", printable(message))?;
    }
    Ok(())
}

pub(super) fn write_json(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let locator = Locator::new(workspace);
    write!(console, "{{\"version\":{},\"diagnostics\":[", json::VERSION)?;
    for (index, finding) in findings.iter().enumerate() {
        console.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(console.json(), &locator.diagnostic(finding.file, &finding.diagnostic))?;
    }
    writeln!(console, "]}}")
}

/// Workflow commands, which GitHub shows beside the changed lines.
pub(super) fn write_github(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let data = |text: &str| printable(text).replace('%', "%25");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let locator = Locator::new(workspace);
    for finding in findings {
        let Diagnostic { code, severity, message, related, .. } = &finding.diagnostic;
        let command = if *severity == Severity::Hint { "notice" } else { severity.name() };
        let Extent { start, end, .. } = locator.extent(finding.span());
        let path = paths::display_from(paths::checkout_root(), &workspace.file(finding.file).path);
        write!(console, "::{command} title=jumpscope ({code}),file={}", property(&path))?;
        // A cell's lines are not those of the notebook's file.
        if start.cell.is_none() {
            write!(console, ",line={},endLine={}", start.line, end.line)?;
        }
        // GitHub takes columns only for an annotation on one line.
        if start.cell.is_none() && start.line == end.line {
            write!(console, ",col={},endColumn={}", start.column, end.column)?;
        }
        write!(console, "::{}: {}", data(&full_place(workspace, finding.span())), data(message))?;
        for related in related {
            write!(console, "%0A{}: {}", data(&full_place(workspace, related.span)), data(&related.message))?;
        }
        writeln!(console)?;
    }
    Ok(())
}
