//! Prints diagnostics in each format.

pub(super) mod sarif;
pub(super) mod text;

use std::io::{self, Write};

use clap::builder::styling::Style;
use jumpscope_analysis::{Diagnostic, FileId, Severity, Span, Workspace};

use super::console::{Console, severity_style};
use super::json::{self, Extent, Locator};
use crate::render::{full_place, printable};

pub(super) struct Finding {
    pub(super) file: FileId,
    pub(super) diagnostic: Diagnostic,
}

impl Finding {
    fn span(&self) -> Span {
        Span { file: self.file, range: self.diagnostic.range }
    }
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
        serde_json::to_writer(&mut *console, &locator.diagnostic(finding.file, &finding.diagnostic))?;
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
        let Extent { path, start, end } = locator.extent(finding.span());
        write!(
            console,
            "::{command} title=jumpscope ({code}),file={},line={},endLine={}",
            property(&path),
            start.line,
            end.line
        )?;
        // GitHub takes columns only for an annotation on one line.
        if start.line == end.line {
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
