//! Keeps `--hints` readable on an application, where `potentially-aborted` is true of hundreds of functions.

use std::path::Path;

use jumpscope_analysis::{Code, Language, Severity, Workspace};

use super::Finding;

/// With more of them than this, each gets one line and no excerpt.
pub(super) const MAX_EXCERPTS: usize = 20;

/// Whether it only describes a function, and points to no fault.
pub(super) fn is_descriptive(finding: &Finding) -> bool {
    finding.diagnostic.code == Code::PotentiallyAborted && finding.diagnostic.severity == Severity::Hint
}

/// Drops those on tests, since raising is how a test fails, and says how many. Tests that the user named keep them.
pub(in crate::cli) fn drop_on_tests(workspace: &Workspace, named: &[&Path], findings: &mut Vec<Finding>) -> usize {
    let before = findings.len();
    findings.retain(|finding| {
        let file = workspace.file(finding.file);
        let asked_for = named.iter().filter(|it| file.path.starts_with(it)).max_by_key(|it| it.as_os_str().len());
        let is_unasked_test = asked_for.is_some_and(|top| {
            !top.file_name().is_some_and(|name| is_test(name.as_ref()))
                && file.path.strip_prefix(top).is_ok_and(is_test)
        });
        !(is_descriptive(finding) && file.language == Language::Python && is_unasked_test)
    });
    before - findings.len()
}

/// By the names that pytest, unittest and Django look for.
fn is_test(path: &Path) -> bool {
    path.iter().filter_map(|name| name.to_str()).any(|name| {
        let stem = name.strip_suffix(".py").unwrap_or(name);
        ["test", "tests", "conftest"].contains(&stem)
            || stem.starts_with("test_")
            || stem.ends_with("_test")
            || stem.ends_with("_tests")
    })
}
