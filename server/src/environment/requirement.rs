//! Reads the oldest Python that a project allows.

use std::path::Path;

use serde_json::Value;

use crate::files;

/// The `pyproject.toml` in this folder, if it can be read.
pub(super) fn manifest(folder: &Path) -> Option<Value> {
    toml::from_str(&files::read_if_present(&folder.join("pyproject.toml"), None)?).ok()
}

/// From `requires-python`, Poetry's `python`, or `python_requires` in `setup.cfg`.
pub(super) fn oldest_version(folder: &Path) -> Option<(u8, u8)> {
    let in_manifest = manifest(folder).and_then(|manifest| {
        let places = ["/project/requires-python", "/tool/poetry/dependencies/python"];
        lower_bound(places.iter().find_map(|place| manifest.pointer(place)?.as_str())?)
    });
    in_manifest.or_else(|| {
        let config = files::read_if_present(&folder.join("setup.cfg"), None)?;
        let value = config.lines().find_map(|line| line.strip_prefix("python_requires"))?;
        lower_bound(value.trim_start().strip_prefix(['=', ':'])?)
    })
}

/// Reads PEP 440's specifiers, and Poetry's `^`, `~` and `||`.
fn lower_bound(requirement: &str) -> Option<(u8, u8)> {
    let of_alternative = |clauses: &str| {
        let (mut bounds, mut rest) = (Vec::new(), clauses);
        while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
            let (operator, version) = rest.split_at(start);
            let (version, after) = version.split_once([',', ' ']).unwrap_or((version, ""));
            if !operator.contains(['<', '!']) {
                // `>3.8` allows 3.8.1, so it is no different.
                bounds.extend(super::parse_version(&format!("{}.0", version.trim_end_matches(".*"))));
            }
            rest = after;
        }
        bounds.into_iter().max()
    };
    // Nothing that is analysed runs on Python 2.
    requirement.split('|').filter_map(of_alternative).min().map(|oldest| oldest.max((3, 0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lower_bounds() {
        let cases = [
            (">=3.9", Some((3, 9))),
            ("<4, >= 3.10.2, !=3.11.*", Some((3, 10))),
            (">3.8", Some((3, 8))),
            ("~=3.11", Some((3, 11))),
            ("==3.12.*", Some((3, 12))),
            (">=3.9 <3.13", Some((3, 9))),
            ("^3.10 || ~3.8", Some((3, 8))),
            (">=3", Some((3, 0))),
            (">=2.7", Some((3, 0))),
            ("<3.13", None),
            ("*", None),
            (">=999.999", None),
        ];
        cases.into_iter().for_each(|(text, oldest)| assert_eq!(lower_bound(text), oldest, "{text}"));
    }
}
