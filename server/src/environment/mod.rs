//! Finds the Python environment that imports are looked up in.

mod layout;
mod local;
mod requirement;
mod search_path;
mod site;

use std::env;
use std::path::{Path, PathBuf};

use jumpscope_analysis::{FileId, Host, PythonEnvironment, Subproject, Workspace};

use crate::files::{Disk, paths};
use crate::problem::Problem;
use crate::settings::Settings;

/// The usual names of a folder that holds copies of other people's code.
const VENDOR_FOLDERS: [&str; 7] =
    ["vendor", "_vendor", "vendored", "third_party", "thirdparty", "third-party", "3rdparty"];

/// One Python, before its `.pth` files are read.
#[derive(Debug, Default)]
struct Installation {
    /// The folder by which the user knows it.
    prefix: Option<PathBuf>,
    standard_library: Option<PathBuf>,
    sites: Vec<PathBuf>,
    version: Option<(u8, u8)>,
}

#[derive(Default)]
pub(crate) struct Discovery {
    pub(crate) environment: PythonEnvironment,
    pub(crate) problems: Vec<Problem>,
    /// The folders on the import path that hold other people's code, though they may lie inside the project.
    pub(crate) libraries: Vec<PathBuf>,
    /// Each Python in words, after the folder that it is for. The first is also for whatever lies in none of them.
    pythons: Vec<(PathBuf, String)>,
}

/// One environment for these folders, each with its settings. They are one program, so that an escape can land in
/// another, but each looks in its own packages first. The standard library is that of the first.
pub(crate) fn discover(projects: &[(&Path, &Settings)]) -> Discovery {
    let mut discovery = Discovery::default();
    let everything: Vec<&Path> = projects.iter().flat_map(|&(folder, settings)| [folder, &settings.root]).collect();
    let extra = env::var_os("PYTHONPATH").unwrap_or_default();
    let extra = env::split_paths(&extra).filter(|folder| folder.is_dir()).map(|folder| paths::absolute(&folder));
    let extra: Vec<PathBuf> = extra.collect();
    for &(folder, settings) in projects {
        let nearest_first = [&[folder, &settings.root], &everything[..]].concat();
        let chosen = discovery.chosen(settings, &nearest_first);
        let is_chosen = chosen.is_some() && settings.python.is_some();
        let inner = settings.subprojects.iter().map(|subproject| {
            let own = subproject.settings.as_ref().and_then(|settings| discovery.chosen(settings, &nearest_first));
            (subproject.folder.as_path(), own.or_else(|| local::of_project(&subproject.folder).filter(|_| !is_chosen)))
        });
        let inner: Vec<_> = inner.collect();
        let installation = chosen.or_else(|| unchosen(&nearest_first));
        // A Python that merely happens to be on `PATH` is not the one for which the subprojects are written.
        if installation.is_none() {
            inner.iter().filter_map(|(_, it)| it.as_ref()).for_each(|it| discovery.offer_library(it));
        }
        let on_path = || search_path::find(search_path::USUAL_NAMES, &nearest_first);
        discovery.add(&settings.root, installation.or_else(on_path).as_ref(), &extra);
        inner.iter().for_each(|(folder, installation)| discovery.add(folder, installation.as_ref(), &extra));

        let environment = &mut discovery.environment;
        add_new(&mut environment.roots, [settings.root.clone()]);
        for layer in settings.layers() {
            add_new(&mut environment.models, layer.models.clone());
            add_new(&mut environment.shown, layer.shown.clone());
            add_new(&mut environment.incidental, layer.incidental.clone());
        }
        let around = folder.ancestors().chain([&*settings.root]).find_map(requirement::oldest_version);
        let within = inner.iter().filter_map(|(folder, _)| requirement::oldest_version(folder));
        environment.oldest_version = environment.oldest_version.into_iter().chain(around).chain(within).min();
    }
    add_new(&mut discovery.environment.packages, extra);
    discovery.finish(&everything)
}

impl Discovery {
    fn chosen(&mut self, settings: &Settings, workspace: &[&Path]) -> Option<Installation> {
        let python = settings.python.as_deref().or(settings.selected_python.as_deref())?;
        let found = if python.is_relative() {
            python.to_str().and_then(|name| search_path::find(&[name], workspace))
        } else if python.is_dir() {
            layout::of_prefix(python, None)
        } else {
            search_path::through_pyenv(python, workspace).or_else(|| layout::of_interpreter(python))
        };
        let problem = Problem::error("is no Python interpreter or environment; correct the `python` setting");
        add_new(&mut self.problems, found.is_none().then(|| problem.in_file(python)));
        found
    }

    /// The first standard library that is offered counts.
    fn offer_library(&mut self, installation: &Installation) {
        let environment = &mut self.environment;
        if environment.standard_library.is_none() {
            environment.standard_library = installation.standard_library.clone();
            environment.version = environment.version.or(installation.version);
        }
    }

    fn add(&mut self, folder: &Path, installation: Option<&Installation>, extra: &[PathBuf]) {
        let mut own = PythonEnvironment::default();
        if let Some(installation) = installation {
            own.packages = extra.to_vec();
            installation.sites.iter().for_each(|site| site::add(site, &mut own));
            self.offer_library(installation);
            let version = installation.version.map(|(major, minor)| format!(" {major}.{minor}")).unwrap_or_default();
            let place = installation.prefix.as_deref().map(|it| format!(" at {}", paths::display(it)));
            self.pythons.push((folder.to_owned(), format!("Python{version}{}", place.unwrap_or_default())));
        }
        add_new(&mut self.environment.packages, own.packages.clone());
        add_new(&mut self.environment.editable, own.editable);
        self.environment.subprojects.push(Subproject { folder: folder.to_owned(), packages: own.packages });
    }

    fn finish(mut self, workspace: &[&Path]) -> Discovery {
        if self.environment.standard_library.is_none() && !self.pythons.is_empty() {
            // The Python that a virtual environment was made from is gone. Another one's library is nearer than none.
            search_path::find(search_path::USUAL_NAMES, workspace).iter().for_each(|other| self.offer_library(other));
        }
        if self.environment.standard_library.is_none() {
            self.problems.push(Problem::warning(
                "found no Python, so calls into its standard library and packages are unknown unless they are \
                 modelled; name an interpreter or environment with the `python` setting",
            ));
        }
        // An editable install or `PYTHONPATH=src` puts the project's own code on the path too.
        let is_foreign = |folder: &&PathBuf| {
            VENDOR_FOLDERS.iter().any(|name| folder.ends_with(name))
                || Disk.list(folder).1.iter().any(|name| name.ends_with(".dist-info"))
        };
        let is_inside = |folder: &&PathBuf| {
            workspace.iter().any(|top| folder.starts_with(top)) && !workspace.iter().any(|top| top.starts_with(folder))
        };
        let PythonEnvironment { standard_library, packages, .. } = &self.environment;
        // No walk enters an environment's own folder anyway.
        let foreign = packages.iter().filter(|it| !it.ends_with("site-packages")).filter(is_inside).filter(is_foreign);
        self.libraries = foreign.chain(standard_library.iter().filter(is_inside)).cloned().collect();
        self
    }

    /// One note on the modules that these files import and that were not found.
    pub(crate) fn missing_imports(&self, workspace: &Workspace, files: &[FileId]) -> Option<Problem> {
        const LISTED: usize = 8;
        // Without any Python, that has been said.
        self.environment.standard_library.as_ref()?;
        let mut by_python: indexmap::IndexMap<&str, Vec<String>> = Default::default();
        for (file, module) in workspace.missing_imports(files) {
            let path = &workspace.file(file).path;
            let around = self.pythons.iter().filter(|(folder, _)| path.starts_with(folder));
            let (_, python) = around.max_by_key(|(folder, _)| folder.as_os_str().len()).or(self.pythons.first())?;
            add_new(by_python.entry(python).or_default(), [format!("`{module}`")]);
        }
        let parts = by_python.into_iter().map(|(python, mut modules)| {
            modules.sort();
            let more = modules.len().checked_sub(LISTED).filter(|&more| more > 0);
            modules.truncate(LISTED);
            let more = more.map(|more| format!(" and {more} more")).unwrap_or_default();
            format!("{}{more} in {python}", modules.join(", "))
        });
        let missing = Some(parts.collect::<Vec<_>>().join(", nor ")).filter(|it| !it.is_empty())?;
        Some(Problem::warning(format!(
            "did not find {missing}, so what they raise is unknown; install them, or choose another environment \
             with --python or the `python` setting"
        )))
    }
}

/// The active environment, or else the project's. Conda's `base` and what pre-commit passes on are active without
/// anybody's asking, so the project's outranks them.
fn unchosen(workspace: &[&Path]) -> Option<Installation> {
    let active = |variable: &str| {
        let prefix = env::var_os(variable).filter(|prefix| !prefix.is_empty() && !is_of_hook(prefix.as_ref()))?;
        layout::of_prefix(&paths::absolute(prefix.as_ref()), None)
    };
    let is_base = env::var("CONDA_DEFAULT_ENV").is_ok_and(|name| name == "base" || name == "root");
    let meant = || active("VIRTUAL_ENV").or_else(|| active("CONDA_PREFIX").filter(|_| !is_base));
    let found = match env::var_os("PRE_COMMIT") {
        Some(_) => local::around(workspace).or_else(meant),
        None => meant().or_else(|| local::around(workspace)),
    };
    found.or_else(|| active("CONDA_PREFIX"))
}

/// Whether the path lies in the environment that pre-commit made to hold Jumpscope itself.
fn is_of_hook(path: &Path) -> bool {
    env::var_os("PRE_COMMIT").is_some() && path.iter().any(|name| name.as_encoded_bytes().starts_with(b"py_env-"))
}

/// The top of the uv workspace that a project is a member of.
pub(crate) fn workspace_around(project: &Path) -> Option<&Path> {
    let is_top = |manifest: serde_json::Value| manifest.pointer("/tool/uv/workspace").is_some();
    project.ancestors().find(|folder| requirement::manifest(folder).is_some_and(is_top))
}

pub(crate) fn add_new<T: PartialEq>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

/// The major and minor version at the start of `3.11.4` or `3.13t`.
fn parse_version(text: &str) -> Option<(u8, u8)> {
    let mut numbers = text.split(|character: char| !character.is_ascii_digit());
    Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
}
