//! What makes a finding the same one after the lines around it have moved.

use std::collections::BTreeSet;

use jumpscope_analysis::{Code, Workspace};

use super::Finding;
use crate::cli::baseline::Key;

/// Generated code can have very long lines.
const MAX_TEXT: usize = 120;

/// One for each finding.
pub(in crate::cli) fn keys(workspace: &Workspace, findings: &[Finding]) -> Vec<Key> {
    let of_file = |findings: &[Finding]| {
        let (source, functions) = (workspace.file(findings[0].file), workspace.functions(findings[0].file));
        let key = |Finding { diagnostic, .. }: &Finding| {
            let around = functions.iter().filter(|(range, _)| range.contains(diagnostic.range.start()));
            let function = around.min_by_key(|(range, _)| range.len()).map(|(_, name)| name.clone());
            let rest = &source.text[diagnostic.range.start().into()..];
            let first_line = rest.split(['\n', '\r']).next().unwrap_or_default();
            let first_line = first_line.split_once(" #").map_or(first_line, |(code, _comment)| code);
            let words = first_line.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars()));
            // These messages list the exceptions that get out, and one more of those is news.
            let names = match diagnostic.code {
                Code::BrokenContract | Code::UncaughtException | Code::UndocumentedRaise => {
                    diagnostic.message.split('`').skip(1).step_by(2).map(str::to_owned).collect()
                }
                _ => BTreeSet::new(),
            };
            Key {
                path: source.path.clone(),
                function: function.unwrap_or_default(),
                code: diagnostic.code.name().to_owned(),
                text: words.skip(1).take(MAX_TEXT).collect(),
                names,
            }
        };
        findings.iter().map(key).collect::<Vec<_>>()
    };
    findings.chunk_by(|one, other| one.file == other.file).flat_map(of_file).collect()
}
