//! How many diagnostics there are of each code.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use serde::Serialize;

use super::Finding;
use crate::cli::console::Console;
use crate::cli::json;
use crate::render::counted;

#[derive(Serialize)]
struct Row {
    code: &'static str,
    severity: &'static str,
    count: usize,
    files: usize,
}

/// The most frequent first.
fn rows(findings: &[Finding]) -> Vec<Row> {
    let mut groups = BTreeMap::<_, (usize, HashSet<_>)>::new();
    for Finding { file, diagnostic } in findings {
        let (count, files) = groups.entry((diagnostic.severity, diagnostic.code.name())).or_default();
        *count += 1;
        files.insert(file);
    }
    let rows = groups.into_iter().map(|((severity, code), (count, files))| Row {
        code,
        severity: severity.name(),
        count,
        files: files.len(),
    });
    let mut rows: Vec<Row> = rows.collect();
    rows.sort_by_key(|row| std::cmp::Reverse(row.count));
    rows
}

pub(in crate::cli) fn write_text(findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let rows = rows(findings);
    let digits = rows.first().map_or(0, |row| row.count.to_string().len());
    let width = rows.iter().map(|row| row.code.len()).max().unwrap_or(0);
    rows.into_iter().try_for_each(|Row { code, severity, count, files }| {
        writeln!(console, "{count:digits$}  {code:width$}  {severity:7}  in {}", counted(files, "file"))
    })
}

pub(in crate::cli) fn write_json(findings: &[Finding], console: &mut Console) -> io::Result<()> {
    let rows = serde_json::to_string(&rows(findings))?;
    writeln!(console, "{{\"version\":{},\"statistics\":{rows}}}", json::VERSION)
}
