//! Diagnostics as a SARIF 2.1.0 log.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use jumpscope_analysis::{Code, Severity, Span, Workspace};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tower_lsp::lsp_types::Url;

use super::{Finding, identity};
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
        let root = Url::from_directory_path(paths::checkout_root()).map(String::from).unwrap_or_default();
        Log { workspace, locator: Locator::new(workspace), root }
    }

    pub(in crate::cli) fn location(&self, span: Span) -> Value {
        let Extent { start, end, .. } = self.locator.extent(span);
        let uri = Url::from_file_path(&self.workspace.file(span.file).path).map(String::from).unwrap_or_default();
        let artifact = match uri.strip_prefix(&self.root) {
            Some(relative) => json!({"uri": strict_uri(relative).replace(':', "%3A"), "uriBaseId": SOURCE_ROOT}),
            None => json!({"uri": strict_uri(&uri)}),
        };
        // A cell's lines are not those of the notebook's file, and GitHub wants some line.
        let region = match start.cell {
            Some(cell) => json!({"startLine": 1, "message": message(&format!("cell {cell}, line {}", start.line))}),
            None => {
                json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
            }
        };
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
        serde_json::to_writer_pretty(console.json(), &log)?;
        writeln!(console)
    }
}

pub(in crate::cli) fn write(workspace: &Workspace, findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let log = Log::new(workspace);
    let codes: BTreeSet<&str> = findings.iter().map(|finding| finding.diagnostic.code.name()).collect();
    let results = findings.iter().zip(fingerprints(workspace, findings)).map(|(finding, fingerprint)| {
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
            "partialFingerprints": {"primaryLocationLineHash": fingerprint},
            "relatedLocations": related.collect::<Value>(),
        })
    });
    log.write(codes.iter().copied().map(rule).collect(), results.collect(), console)
}

/// By these, code scanning knows an alert again after its lines have moved.
fn fingerprints(workspace: &Workspace, findings: &[Finding]) -> impl Iterator<Item = String> {
    let mut seen = BTreeMap::new();
    identity::keys(workspace, findings).into_iter().map(move |key| {
        let digest = Sha256::digest([key.function, key.code, key.text].join("\n"));
        let hash: String = digest[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let count = seen.entry((key.path, hash.clone())).and_modify(|count| *count += 1).or_insert(1);
        format!("{hash}:{count}")
    })
}

fn rule(code: &str) -> Value {
    let Some(known) = Code::from_name(code) else { return json!({"id": code}) };
    let (section, paragraph) = (manual::section(known).unwrap_or(code), manual::first_paragraph(known));
    json!({
        "id": code,
        "shortDescription": message(&manual::first_sentence(known)),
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
