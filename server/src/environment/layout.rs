//! Reads a Python installation off its folders, running nothing.

use std::env;
use std::path::{Path, PathBuf};

use jumpscope_analysis::Host;

use super::{Installation, parse_version};
use crate::files::{self, Disk, paths};

type Version = (u8, u8);

pub(super) fn of_interpreter(interpreter: &Path) -> Option<Installation> {
    // A virtual environment's interpreter is a link to the base one, so look around it before following it.
    venv_around(interpreter).or_else(|| of_base_interpreter(interpreter, None))
}

pub(super) fn venv_around(interpreter: &Path) -> Option<Installation> {
    interpreter.ancestors().skip(1).take(2).find_map(of_venv)
}

fn of_base_interpreter(interpreter: &Path, version: Option<Version>) -> Option<Installation> {
    let real = interpreter.canonicalize().ok()?;
    let version = version.or_else(|| version_in_name(real.file_name()?.to_str()?));
    real.ancestors().skip(1).take(2).find_map(|prefix| of_base(prefix, version))
}

pub(super) fn of_prefix(prefix: &Path, version: Option<Version>) -> Option<Installation> {
    of_venv(prefix).or_else(|| of_base(prefix, version))
}

pub(super) fn of_venv(prefix: &Path) -> Option<Installation> {
    let config = files::read_if_present(&prefix.join("pyvenv.cfg"), None)?;
    let value = |key: &str| {
        let mut pairs = config.lines().filter_map(|line| line.split_once('='));
        pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
    };
    let stated = value("version").or_else(|| value("version_info")).and_then(parse_version);
    let library = libraries(prefix, stated).into_iter().find(|(folder, _)| folder.join("site-packages").is_dir());
    let version = stated.or(library.as_ref().and_then(|(_, version)| *version));
    let from_home = value("home").and_then(|home| {
        let home = paths::resolve(prefix, home.as_ref());
        home.ancestors().take(2).find_map(|base| of_base(base, version))
    });
    let base = from_home.or_else(|| of_base_interpreter(&prefix.join("bin/python"), version)).unwrap_or_default();
    let mut sites: Vec<PathBuf> = library.map(|(folder, _)| folder.join("site-packages")).into_iter().collect();
    if value("include-system-site-packages").is_some_and(|value| value.eq_ignore_ascii_case("true")) {
        sites.extend(base.sites);
    }
    Some(Installation { standard_library: base.standard_library, sites, version: version.or(base.version) })
}

fn of_base(prefix: &Path, version: Option<Version>) -> Option<Installation> {
    let (library, version) =
        libraries(prefix, version).into_iter().find(|(folder, _)| folder.join("os.py").is_file())?;
    let name = library.file_name()?;
    let user = env::home_dir().map(|home| home.join(".local/lib").join(name).join("site-packages"));
    let system = [
        prefix.join("local/lib").join(name).join("dist-packages"),
        prefix.join("local/lib").join(name).join("site-packages"),
        prefix.join("lib/python3/dist-packages"),
        library.join("site-packages"),
        prefix.join("lib").join(name).join("site-packages"),
    ];
    let sites = user.into_iter().chain(system).filter(|site| site.is_dir()).collect();
    Some(Installation { standard_library: Some(library), sites, version })
}

/// The folders like `lib/python3.11` under a prefix, newest first, then Windows's `Lib`.
fn libraries(prefix: &Path, wanted: Option<Version>) -> Vec<(PathBuf, Option<Version>)> {
    let mut found = Vec::new();
    for lib in ["lib", "lib64"].map(|lib| prefix.join(lib)) {
        for name in Disk.list(&lib).1 {
            let version = version_in_name(&name).filter(|version| wanted.is_none_or(|wanted| wanted == *version));
            found.extend(version.map(|version| (lib.join(name), Some(version))));
        }
    }
    found.sort_by_key(|(_, version)| std::cmp::Reverse(*version));
    found.push((prefix.join("Lib"), wanted));
    found
}

pub(super) fn version_in_name(name: &str) -> Option<Version> {
    parse_version(name.strip_prefix("python").or_else(|| name.strip_prefix("pypy"))?)
}
