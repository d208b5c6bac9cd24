//! The manual's section on each diagnostic, carried inside the binary.

use std::path::PathBuf;
use std::{env, fs};

use jumpscope_analysis::Code;

const DIAGNOSTICS: &str = include_str!("../../docs/diagnostics.md");

/// Markdown, without the heading.
pub(crate) fn section(code: Code) -> Option<&'static str> {
    DIAGNOSTICS.split("\n## ").find_map(|section| {
        let (heading, body) = section.split_once('\n')?;
        (heading.trim() == code.name()).then(|| body.trim())
    })
}

/// Copies a section to the user's cache folder, so that an editor can open it without a network.
pub(crate) fn page(code: Code) -> Option<PathBuf> {
    let folder = cache_folder()?.join("jumpscope").join(env!("CARGO_PKG_VERSION")).join("diagnostics");
    let (path, text) = (folder.join(format!("{code}.md")), format!("# {code}\n\n{}\n", section(code)?));
    if fs::read_to_string(&path).ok().is_none_or(|present| present != text) {
        fs::create_dir_all(folder).and_then(|()| fs::write(&path, text)).ok()?;
    }
    Some(path)
}

fn cache_folder() -> Option<PathBuf> {
    let named = env::var_os(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" }).map(PathBuf::from);
    let usual = || Some(env::home_dir()?.join(if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" }));
    named.filter(|folder| folder.is_absolute()).or_else(usual)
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
