//! The scripts that `pyproject.toml` files declare.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::files;

const TABLES: [&[&str]; 3] = [&["project", "scripts"], &["project", "gui-scripts"], &["tool", "poetry", "scripts"]];

/// The name and the function of each, from the folders between `sources` and `root`.
pub(super) fn declared(sources: impl Iterator<Item = PathBuf>, root: &Path) -> Vec<(String, String)> {
    let mut folders = BTreeSet::from([root.to_owned()]);
    for source in sources {
        folders.extend(source.ancestors().skip(1).take_while(|it| it.starts_with(root)).map(Path::to_owned));
    }
    let documents = folders.iter().filter_map(|it| files::read(&it.join("pyproject.toml"), None).ok());
    let mut scripts = Vec::new();
    for document in documents.filter_map(|it| it.text.parse::<Table>().ok()) {
        let tables =
            TABLES.iter().filter_map(|keys| keys.iter().try_fold(&document, |table, key| table.get(*key)?.as_table()));
        for (name, target) in tables.flatten() {
            // `package.module:function [extra]`
            let function = Value::as_str(target).and_then(|it| it.split('[').next());
            scripts.extend(function.map(|it| (name.clone(), it.replace(' ', ""))));
        }
    }
    scripts
}
