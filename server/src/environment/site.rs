//! Reads what a `site-packages` folder adds to the import path: `.pth` files and editable installs.

use std::path::{Path, PathBuf};

use jumpscope_analysis::{Host, PythonEnvironment};

use crate::files::{self, Disk, paths};

pub(super) fn add(site: &Path, environment: &mut PythonEnvironment) {
    add_folder(site.to_owned(), environment);
    for name in Disk.list(site).0.iter().filter(|name| name.ends_with(".pth") && !name.starts_with('.')) {
        let text = files::read_if_present(&site.join(name), None).unwrap_or_default();
        for line in text.lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.strip_prefix("import ").or_else(|| line.strip_prefix("import\t")) {
                Some(code) => environment.editable.extend(editable_modules(site, code)),
                None => add_folder(paths::resolve(site, line.as_ref()), environment),
            }
        }
    }
}

fn add_folder(folder: PathBuf, environment: &mut PythonEnvironment) {
    if folder.is_dir() && !environment.packages.contains(&folder) {
        environment.packages.push(folder);
    }
}

/// What the finder module that a `.pth` file imports would map. Setuptools writes a literal dictionary `MAPPING` from
/// module names to paths, and Hatch and PDM write lines like `F.map_module('shop', '/src/shop/__init__.py')`.
fn editable_modules(site: &Path, import: &str) -> Vec<(String, PathBuf)> {
    let module = import.split(';').next().unwrap_or_default().trim();
    let finder = module.starts_with('_').then(|| site.join(format!("{module}.py")));
    let source = finder.and_then(|finder| files::read_if_present(&finder, None)).unwrap_or_default();
    let located = |path: &str| {
        let (file, path) = (PathBuf::from(format!("{path}.py")), Path::new(path));
        let package = path.parent().filter(|_| path.ends_with("__init__.py"));
        if !path.exists() && file.is_file() { file } else { package.unwrap_or(path).to_owned() }
    };
    let pairs = |line| {
        string_literals(line).chunks_exact(2).map(|pair| (pair[0].clone(), located(&pair[1]))).collect::<Vec<_>>()
    };
    source.lines().filter(|line| line.starts_with("MAPPING") || line.contains(".map_module(")).flat_map(pairs).collect()
}

/// The strings in a line that Python's `repr` wrote.
fn string_literals(line: &str) -> Vec<String> {
    let mut characters = line.chars();
    let mut literals = Vec::new();
    while let Some(quote) = characters.find(|&character| character == '\'' || character == '"') {
        let mut literal = String::new();
        while let Some(character) = characters.next().filter(|&character| character != quote) {
            literal.extend(if character == '\\' { characters.next() } else { Some(character) });
        }
        literals.push(literal);
    }
    literals
}
