//! Finds the environment that belongs to a project: in its folder, or where Poetry, pipenv or Hatch keep it.

use std::env;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE;
use jumpscope_analysis::Host;
use sha2::{Digest, Sha256};

use super::{Installation, layout, requirement};
use crate::files::{self, Disk, cache, paths, walk};

/// That of one of the folders, or of one above it within the same project.
pub(super) fn around(workspace: &[&Path]) -> Option<Installation> {
    let within_project = |folder: &&Path| {
        workspace.iter().any(|root| folder.starts_with(root))
            || ["pyproject.toml", "setup.py", "Pipfile", ".git"].iter().any(|marker| folder.join(marker).exists())
    };
    let folders: Vec<&Path> = workspace.iter().flat_map(|folder| folder.ancestors()).filter(within_project).collect();
    let usual = folders.iter().find_map(|folder| first_of(usual(folder)));
    usual.or_else(|| folders.iter().find_map(|folder| of_project(folder)))
}

pub(super) fn of_project(folder: &Path) -> Option<Installation> {
    [usual, of_poetry, of_pipenv, of_hatch, inside].iter().find_map(|candidates| first_of(candidates(folder)))
}

fn first_of(candidates: Vec<PathBuf>) -> Option<Installation> {
    candidates.iter().filter(|it| walk::is_environment(it)).find_map(|it| layout::of_prefix(it, None))
}

fn usual(project: &Path) -> Vec<PathBuf> {
    vec![project.join(".venv"), project.join("venv")]
}

fn inside(project: &Path) -> Vec<PathBuf> {
    let mut candidates = [".pixi/envs/default", "env", ".env", ".conda"].map(|name| project.join(name)).to_vec();
    candidates.extend(newest_first(folders_in(&project.join(".direnv"))));
    // In a home folder or in `/tmp`, an environment of any other name is likely to be some other project's.
    if !paths::is_vast(project) {
        candidates.extend(folders_in(project));
    }
    candidates
}

/// Poetry's are named `shop-HASH-py3.12`, and `envs.toml` says which of them `poetry env use` chose.
fn of_poetry(project: &Path) -> Vec<PathBuf> {
    if !project.join("pyproject.toml").is_file() {
        return Vec::new();
    }
    let usual_cache = || Some(cache::folder()?.join(if cfg!(windows) { "pypoetry/Cache" } else { "pypoetry" }));
    let in_cache = || Some(variable("POETRY_CACHE_DIR").or_else(usual_cache)?.join("virtualenvs"));
    let Some(store) = variable("POETRY_VIRTUALENVS_PATH").or_else(in_cache) else { return Vec::new() };
    let real = paths::real(project).to_string_lossy().into_owned();
    let hash = format!("-{}", short_hash(&if cfg!(windows) { real.to_lowercase() } else { real }));
    let chosen = files::read_if_present(&store.join("envs.toml"), None).and_then(|text| {
        let (name, choice) = text.parse::<toml::Table>().ok()?.into_iter().find(|(name, _)| name.ends_with(&hash))?;
        Some(store.join(format!("{name}-py{}", choice.get("minor")?.as_str()?)))
    });
    let mut all = folders_in(&store);
    all.retain(|folder| folder.to_string_lossy().contains(&format!("{hash}-py")));
    chosen.into_iter().chain(newest_first(all)).collect()
}

/// Pipenv, like virtualenvwrapper, writes the project's path into the environment's `.project`.
fn of_pipenv(project: &Path) -> Vec<PathBuf> {
    let stores = [variable("WORKON_HOME"), data_folder().map(|it| it.join("virtualenvs")), in_home(".virtualenvs")];
    let real = paths::real(project);
    let belongs = |folder: &PathBuf| {
        let named = files::read_if_present(&folder.join(".project"), None);
        named.is_some_and(|path| paths::real(path.trim().as_ref()) == real)
    };
    stores.iter().flatten().flat_map(|store| folders_in(store)).filter(belongs).collect()
}

/// Hatch's default environment is `env/virtual/shop/HASH/shop`.
fn of_hatch(project: &Path) -> Vec<PathBuf> {
    let usual_data = || match env::consts::OS {
        "macos" => in_home("Library/Application Support"),
        "windows" => variable("LOCALAPPDATA"),
        _ => data_folder(),
    };
    let data = variable("HATCH_DATA_DIR").or_else(|| Some(usual_data()?.join("hatch")));
    let Some(data) = data.filter(|_| requirement::manifest(project).is_some()) else { return Vec::new() };
    let real = paths::real(project).to_string_lossy().into_owned();
    let hash = short_hash(&if cfg!(any(windows, target_os = "macos")) { real.to_lowercase() } else { real });
    let default = |named: PathBuf| Some(named.join(&hash).join(named.file_name()?));
    folders_in(&data.join("env/virtual")).into_iter().filter_map(default).collect()
}

fn short_hash(path: &str) -> String {
    URL_SAFE.encode(&Sha256::digest(path)[..6])
}

fn folders_in(folder: &Path) -> Vec<PathBuf> {
    Disk.list(folder).1.iter().map(|name| folder.join(name)).collect()
}

fn newest_first(mut environments: Vec<PathBuf>) -> Vec<PathBuf> {
    environments.sort_by_cached_key(|it| std::cmp::Reverse(layout::of_venv(it).and_then(|found| found.version)));
    environments
}

fn variable(name: &str) -> Option<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty())?;
    Some(paths::resolve_setting(paths::working_directory(), value.as_ref()))
}

fn in_home(name: &str) -> Option<PathBuf> {
    Some(env::home_dir()?.join(name))
}

fn data_folder() -> Option<PathBuf> {
    variable("XDG_DATA_HOME").or_else(|| in_home(".local/share"))
}
