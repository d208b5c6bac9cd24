//! The manual's section on each diagnostic, carried inside the binary.

use std::path::PathBuf;

use jumpscope_analysis::Code;

use crate::files::cache;

const DIAGNOSTICS: &str = include_str!("../../docs/diagnostics.md");

/// Markdown, without the heading.
pub(crate) fn section(code: Code) -> Option<&'static str> {
    DIAGNOSTICS.split("\n## ").find_map(|section| {
        let (heading, body) = section.split_once('\n')?;
        (heading.trim() == code.name()).then(|| body.trim())
    })
}

pub(crate) fn first_paragraph(code: Code) -> String {
    section(code).unwrap_or_default().split("\n\n").next().unwrap_or_default().replace('\n', " ")
}

pub(crate) fn first_sentence(code: Code) -> String {
    first_paragraph(code).split_inclusive(". ").next().unwrap_or_default().trim().to_owned()
}

/// A file that holds the section, so that an editor can open it without a network.
pub(crate) fn page(code: Code) -> Option<PathBuf> {
    cache::store(format!("diagnostics/{code}.md").as_ref(), &format!("# {code}\n\n{}\n", section(code)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_a_section() {
        let missing: Vec<_> = Code::ALL.iter().filter(|&&code| section(code).is_none_or(str::is_empty)).collect();
        assert!(missing.is_empty(), "{missing:?}");
    }
}
