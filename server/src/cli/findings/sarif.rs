//! Diagnostics as a SARIF 2.1.0 log.

use std::collections::BTreeSet;
use std::io::{self, Write};

use jumpscope_analysis::{Code, Severity, Span, Workspace};
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::Finding;
use crate::cli::console::Console;
use crate::cli::json::{Extent, Locator};
use crate::files::paths;
use crate::manual;

const SOURCE_ROOT: &str = "%SRCROOT%";

/// Writes one run, with paths that start at the root of the sources.
pub(in crate::cli) struct Log<'w> {
    workspace: &'w Workspace,
    locator: Locator<'w>,
    root: String,
}

impl Log<'_> {
    pub(in crate::cli) fn new(workspace: &Workspace) -> Log<'_> {
        let root = Url::from_directory_path(paths::working_directory()).map(String::from).unwrap_or_default();
        Log { workspace, locator: Locator::new(workspace), root }
    }

    pub(in crate::cli) fn location(&self, span: Span) -> Value {
        let Extent { start, end, .. } = self.locator.extent(span);
        let uri = Url::from_file_path(&self.workspace.file(span.file).path).map(String::from).unwrap_or_default();
        let artifact = match uri.strip_prefix(&self.root) {
            Some(relative) => json!({"uri": strict_uri(relative).replace(':', "%3A"), "uriBaseId": SOURCE_ROOT}),
            None => json!({"uri": strict_uri(&uri)}),
        };
        let region =
            json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column});
        json!({"artifactLocation": artifact, "region": region})
    }

    pub(in crate::cli) fn write(&self, rules: Value, results: Value, console: &mut Console) -> io::Result<()> {
        let log = json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {
                    "name": "jumpscope",
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": rules,
                }},
                "originalUriBaseIds": {SOURCE_ROOT: {"uri": strict_uri(&self.root)}},
                "columnKind": "unicodeCodePoints",
                "newlineSequences": ["\r\n", "\n", "\r"],
                "results": results,
            }],
        });
        serde_json::to_writer_pretty(&mut *console, &log)?;
        writeln!(console)
    }
}

pub(in crate::cli) fn write(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let log = Log::new(workspace);
    let codes: BTreeSet<&str> = findings.iter().map(|finding| finding.diagnostic.code.name()).collect();
    let results = findings.iter().map(|finding| {
        let diagnostic = &finding.diagnostic;
        let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
            json!({"id": id, "physicalLocation": log.location(related.span), "message": message(&related.message)})
        });
        json!({
            "ruleId": diagnostic.code.name(),
            "ruleIndex": codes.range(..diagnostic.code.name()).count(),
            "level": if diagnostic.severity == Severity::Hint { "note" } else { diagnostic.severity.name() },
            "message": message(&diagnostic.message),
            "locations": [{"physicalLocation": log.location(finding.span())}],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    log.write(codes.iter().copied().map(rule).collect(), results.collect(), console)
}

fn rule(code: &str) -> Value {
    let section = Code::from_name(code).and_then(manual::section).unwrap_or(code);
    let paragraph = section.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    json!({
        "id": code,
        "shortDescription": message(paragraph.split_inclusive(". ").next().unwrap_or_default().trim()),
        "fullDescription": message(&paragraph),
        "help": {"text": message(&paragraph)["text"], "markdown": section.replace('{', "{{").replace('}', "}}")},
    })
}

/// In SARIF, `[text](target)` is a link even in plain text, and `{0}` a placeholder.
pub(in crate::cli) fn message(text: &str) -> Value {
    let text = if text.contains("](") { text.replace('[', "\\[").replace(']', "\\]") } else { text.to_owned() };
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

/// RFC 3986 allows fewer characters in a path than browsers do.
fn strict_uri(uri: &str) -> String {
    uri.replace('[', "%5B").replace(']', "%5D").replace('|', "%7C").replace('^', "%5E")
}
