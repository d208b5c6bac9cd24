//! Finds the Python environment that imports are looked up in.

mod layout;
mod search_path;
mod site;

use std::env;
use std::path::{Path, PathBuf};

use jumpscope_analysis::PythonEnvironment;

use crate::files::paths;
use crate::problem::Problem;
use crate::settings::Settings;

/// One Python, before its `.pth` files are read.
#[derive(Debug, Default)]
struct Installation {
    standard_library: Option<PathBuf>,
    sites: Vec<PathBuf>,
    version: Option<(u8, u8)>,
}

/// The environment for a project with these `roots`. `folders` are further ones that hold the files to analyse.
pub(crate) fn discover(
    roots: &[PathBuf],
    folders: &[PathBuf],
    settings: &Settings,
) -> (PythonEnvironment, Vec<Problem>) {
    let workspace: Vec<&Path> = folders.iter().chain(roots).map(PathBuf::as_path).collect();
    let mut problems = Vec::new();
    let chosen = settings.python.as_deref().and_then(|python| {
        let found = from_setting(python, &workspace);
        let problem = Problem::error("is no Python interpreter or environment; correct the `python` setting");
        problems.extend(found.is_none().then(|| problem.in_file(python)));
        found
    });
    let on_path = || search_path::find(&["python3", "python"], &workspace);
    let mut installation = chosen.or_else(activated).or_else(|| local(&workspace)).or_else(on_path).unwrap_or_default();
    if installation.standard_library.is_none() && !installation.sites.is_empty() {
        // The Python that a virtual environment was made from is gone. Another one's library is nearer than none.
        installation.standard_library = on_path().and_then(|other| other.standard_library);
    }
    if installation.standard_library.is_none() {
        problems.push(Problem::warning(
            "found no Python, so calls into its standard library and packages are unknown unless they are modelled; \
             name an interpreter or environment with the `python` setting",
        ));
    }
    let mut environment = PythonEnvironment {
        roots: roots.to_vec(),
        standard_library: installation.standard_library,
        version: installation.version,
        models: settings.models.clone(),
        ..PythonEnvironment::default()
    };
    let extra = env::var_os("PYTHONPATH").unwrap_or_default();
    let extra = env::split_paths(&extra).filter(|folder| folder.is_dir());
    environment.packages.extend(extra.map(|folder| paths::absolute(&folder)));
    for folder in &installation.sites {
        site::add(folder, &mut environment);
    }
    (environment, problems)
}

fn from_setting(python: &Path, workspace: &[&Path]) -> Option<Installation> {
    if python.is_relative() {
        search_path::find(&[python.to_str()?], workspace)
    } else if python.is_dir() {
        layout::of_prefix(python, None)
    } else {
        search_path::through_pyenv(python, workspace).or_else(|| layout::of_interpreter(python))
    }
}

fn activated() -> Option<Installation> {
    let prefixes = ["VIRTUAL_ENV", "CONDA_PREFIX"].into_iter().filter_map(env::var_os);
    prefixes
        .filter(|prefix| !prefix.is_empty())
        .find_map(|prefix| layout::of_prefix(&paths::absolute(prefix.as_ref()), None))
}

/// A `.venv` or `venv` in one of the folders, or above it within the same project.
fn local(workspace: &[&Path]) -> Option<Installation> {
    let within_project = |folder: &&Path| {
        workspace.iter().any(|root| folder.starts_with(root))
            || ["pyproject.toml", "setup.py", ".git"].iter().any(|marker| folder.join(marker).exists())
    };
    let folders = workspace.iter().flat_map(|folder| folder.ancestors()).filter(within_project);
    folders.flat_map(|folder| [folder.join(".venv"), folder.join("venv")]).find_map(|folder| layout::of_venv(&folder))
}

/// The major and minor version at the start of `3.11.4` or `3.13t`.
fn parse_version(text: &str) -> Option<(u8, u8)> {
    let mut numbers = text.split(|character: char| !character.is_ascii_digit());
    Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
}
