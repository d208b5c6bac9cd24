//! What a walk needs to know of a git repository. Git itself is not run, since a repository can make it run programs.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ignore::gitignore::{Gitignore, gitconfig_excludes_path};

use super::{paths, patterns};

pub(super) struct Repository {
    root: PathBuf,
    /// Its `.git` folder, or the one that a worktree's `.git` file names.
    private: PathBuf,
    /// What all worktrees share.
    common: PathBuf,
    /// The tracked files, and the folders around them.
    tracked: OnceLock<HashSet<Vec<u8>>>,
}

/// The top of the work tree that holds a folder.
pub(super) fn root_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|folder| folder.join(".git").exists())
}

impl Repository {
    pub(super) fn at(root: &Path) -> Repository {
        let dot_git = root.join(".git");
        let linked = super::read_if_present(&dot_git, None)
            .and_then(|text| Some(paths::resolve(root, text.strip_prefix("gitdir:")?.trim().as_ref())));
        let private = linked.unwrap_or(dot_git);
        let common = super::read_if_present(&private.join("commondir"), None).unwrap_or_default();
        let common = paths::resolve(&private, common.trim().as_ref());
        Repository { root: root.to_owned(), private, common, tracked: OnceLock::new() }
    }

    /// The user's global rules, then the repository's own, which outrank them.
    pub(super) fn excludes(&self) -> impl Iterator<Item = Gitignore> {
        let files = gitconfig_excludes_path().into_iter().chain([self.common.join("info/exclude")]);
        files.filter_map(|file| patterns::of_file(&self.root, &file))
    }

    /// Whether the path is a tracked file, or a folder that holds one.
    pub(super) fn tracks(&self, path: &Path) -> bool {
        let Ok(inner) = path.strip_prefix(&self.root) else { return false };
        let name = inner.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/');
        self.tracked.get_or_init(|| self.read_index().unwrap_or_default()).contains(&name)
    }

    fn read_index(&self) -> Option<HashSet<Vec<u8>>> {
        let config = super::read_if_present(&self.common.join("config"), None).unwrap_or_default().to_lowercase();
        let is_sha256 = config.lines().any(|line| line.contains("objectformat") && line.contains("sha256"));
        let index = Some(self.private.join("index")).filter(|index| index.is_file())?;
        tracked_in(&fs::read(index).ok()?, if is_sha256 { 32 } else { 20 })
    }
}

/// Reads the names in versions 2 to 4 of the format that `gitformat-index` describes.
fn tracked_in(index: &[u8], hash_length: usize) -> Option<HashSet<Vec<u8>>> {
    const TIMES_AND_MODES: usize = 40;
    let (version, rest) = index.strip_prefix(b"DIRC")?.split_first_chunk()?;
    let (count, mut rest) = rest.split_first_chunk()?;
    let is_compressed = u32::from_be_bytes(*version) >= 4;
    let (mut tracked, mut name) = (HashSet::new(), Vec::new());
    for _ in 0..u32::from_be_bytes(*count) {
        let has_more_flags = rest.get(TIMES_AND_MODES + hash_length)? & 0x40 != 0;
        let mut at = TIMES_AND_MODES + hash_length + if has_more_flags { 4 } else { 2 };
        // Version 4 says how much of the name before is dropped, and gives what replaces that.
        let dropped = if is_compressed { offset_number(rest, &mut at)? } else { name.len() };
        name.truncate(name.len().checked_sub(dropped)?);
        let end = at + memchr::memchr(0, rest.get(at..)?)?;
        name.extend(&rest[at..end]);
        rest = rest.get(if is_compressed { end + 1 } else { (end + 1).next_multiple_of(8) }..)?;
        for length in [name.len()].into_iter().chain(memchr::memrchr_iter(b'/', &name)) {
            if !tracked.insert(name[..length].to_vec()) {
                break;
            }
        }
    }
    Some(tracked)
}

fn offset_number(bytes: &[u8], at: &mut usize) -> Option<usize> {
    let mut number = 0usize;
    loop {
        let byte = *bytes.get(*at)?;
        *at += 1;
        number = number.checked_add(usize::from(byte & 0x7F))?;
        if byte < 0x80 {
            return Some(number);
        }
        number = number.checked_add(1)?.checked_mul(0x80)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(index: &[u8]) -> Option<Vec<String>> {
        let mut names: Vec<_> = tracked_in(index, 20)?.into_iter().map(|it| String::from_utf8(it).unwrap()).collect();
        names.sort();
        Some(names)
    }

    #[test]
    fn reads_compressed_names_and_refuses_a_cut_index() {
        let index = [b"DIRC\0\0\0\x04\0\0\0\x02", &[0; 62][..], b"\0gen/a.py\0", &[0; 62], b"\x04b.py\0"].concat();
        assert_eq!(names(&index).unwrap(), ["gen", "gen/a.py", "gen/b.py"]);
        (0..index.len()).for_each(|length| assert_eq!(names(&index[..length]), None));
    }
}
