//! Where models lie, and whether one applies to what is installed.
//!
//! The first comment lines of a top package's model may say so: `# checked: requests 2.34.2` and `# since: 3.11`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, DirEntry, include_dir};
use rustc_hash::FxHashMap;

use super::Modules;

static MODELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/models");

/// The folder in which the built-in models appear to lie.
pub(super) const MODEL_ROOT: &str = "<models>";

/// By path. `Dir::get_entry` would compare a path with that of every model.
static ENTRIES: LazyLock<FxHashMap<&Path, &DirEntry>> = LazyLock::new(|| {
    let (mut pending, mut all) = (Vec::from_iter(MODELS.entries()), FxHashMap::default());
    while let Some(entry) = pending.pop() {
        pending.extend(entry.children());
        all.insert(entry.path(), entry);
    }
    all
});

pub(super) fn embedded_text(path: &Path) -> Option<&'static str> {
    ENTRIES.get(path.strip_prefix(MODEL_ROOT).ok()?)?.as_file()?.contents_utf8()
}

/// The files and folders in a folder of the built-in models.
pub(super) fn embedded_listing(folder: &Path) -> Option<(Vec<String>, Vec<String>)> {
    let inside = folder.strip_prefix(MODEL_ROOT).ok()?;
    let folder =
        if inside.as_os_str().is_empty() { Some(&MODELS) } else { ENTRIES.get(inside).and_then(|it| it.as_dir()) };
    let name = |path: &Path| Some(path.file_name()?.to_str()?.to_owned());
    let files = folder.into_iter().flat_map(Dir::files).filter_map(|it| name(it.path()));
    Some((files.collect(), folder.into_iter().flat_map(Dir::dirs).filter_map(|it| name(it.path())).collect()))
}

fn stated<'a>(model: &'a str, key: &str) -> Option<&'a str> {
    let comments = model.lines().map_while(|line| line.strip_prefix('#'));
    comments.filter_map(|line| line.trim().strip_prefix(key)?.strip_prefix(':')).map(str::trim).next()
}

fn major(version: &str) -> &str {
    version.split('.').next().unwrap_or(version)
}

/// A distribution's name as it is compared.
fn normalised(name: &str) -> String {
    name.to_ascii_lowercase().replace(['-', '.'], "_")
}

impl Modules {
    pub(super) fn model_roots(&self) -> impl Iterator<Item = &Path> {
        self.environment.models.iter().map(PathBuf::as_path).chain([Path::new(MODEL_ROOT)])
    }

    pub(super) fn model_root(&self, path: &Path) -> Option<&Path> {
        self.model_roots().find(|root| path.starts_with(root))
    }

    /// Whether the model of a top package has a `# checked:` line, as those of installed packages do.
    pub(super) fn states_versions(&self, root: &Path, top: &str) -> bool {
        let paths = [root.join(format!("{top}.pyi")), root.join(top).join("__init__.pyi")];
        paths.iter().filter_map(|path| self.read(path)).any(|text| stated(&text, "checked").is_some())
    }

    /// Whether the model of a top package holds for this Python, and for the version that lies in `installed`.
    pub(super) fn model_applies(&self, model: &Path, installed: Option<&Path>) -> bool {
        let Some(text) = self.read(model) else { return true };
        let since = stated(&text, "since").and_then(|it| it.strip_prefix("3.")?.parse::<u8>().ok());
        if since.is_some_and(|minor| self.versions.current < (3, minor)) {
            return false;
        }
        let Some(checked) = stated(&text, "checked") else { return true };
        let Some(installed) = installed else { return false };
        let Some(root) = self.library_root(installed) else { return true };
        let listing = self.listing(root);
        // Each entry is a distribution and a version: `requests 2.34.2, requests 1.2.3`.
        let checked: Vec<_> = checked.split(',').filter_map(|entry| entry.trim().split_once(' ')).collect();
        let mut present = listing.distributions.iter().flat_map(|(name, version)| {
            let same = checked.iter().filter(|(other, _)| normalised(other) == normalised(name));
            same.map(|(_, tried)| major(tried.trim()) == major(version))
        });
        present.next().is_none_or(|fits| fits || present.any(|fits| fits))
    }
}
