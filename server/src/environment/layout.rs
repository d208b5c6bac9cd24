//! Reads a Python installation off its folders, running nothing.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use jumpscope_analysis::Host;

use super::{Installation, parse_version};
use crate::files::{self, Disk, paths};

type Version = (u8, u8);

pub(super) fn of_interpreter(interpreter: &Path) -> Option<Installation> {
    // A virtual environment's interpreter is a link to the base one, so look around it before following it.
    let direct = venv_around(interpreter).or_else(|| of_base_interpreter(interpreter, None));
    direct.or_else(|| behind_apples_stub(interpreter))
}

/// On macOS, `/usr/bin/python3` only starts the Python of the developer tools.
fn behind_apples_stub(interpreter: &Path) -> Option<Installation> {
    let usual = ["/var/db/xcode_select_link", "/Library/Developer/CommandLineTools"].map(PathBuf::from);
    let tools = env::var_os("DEVELOPER_DIR").map(PathBuf::from).into_iter().chain(usual);
    let mut tools = tools.filter(|_| interpreter.ends_with("usr/bin/python3") && interpreter.is_file());
    tools.find_map(|tools| of_base(&tools.join("Library/Frameworks/Python3.framework/Versions/Current"), None))
}

pub(super) fn venv_around(interpreter: &Path) -> Option<Installation> {
    interpreter.ancestors().skip(1).take(2).find_map(of_venv)
}

fn of_base_interpreter(interpreter: &Path, version: Option<Version>) -> Option<Installation> {
    let real = Some(paths::real(interpreter)).filter(|real| real.exists())?;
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
    let (prefix, version) = (Some(prefix.to_owned()), version.or(base.version));
    Some(Installation { prefix, standard_library: base.standard_library, sites, version })
}

fn of_base(prefix: &Path, version: Option<Version>) -> Option<Installation> {
    let (library, version) =
        libraries(prefix, version).into_iter().find(|(folder, _)| folder.join("os.py").is_file())?;
    let name = library.file_name()?;
    let version = version.or_else(|| version_on_windows(prefix));
    let system = [
        prefix.join("local/lib").join(name).join("dist-packages"),
        prefix.join("local/lib").join(name).join("site-packages"),
        prefix.join("lib/python3/dist-packages"),
        library.join("site-packages"),
        prefix.join("lib").join(name).join("site-packages"),
    ];
    let sites = user_sites(name, version).into_iter().chain(system).filter(|site| site.is_dir()).collect();
    Some(Installation { prefix: Some(prefix.to_owned()), standard_library: Some(library), sites, version })
}

/// Windows's `Lib` has no version in its name, but `python312.dll` lies beside it.
fn version_on_windows(prefix: &Path) -> Option<Version> {
    let minor = |name: &String| name.strip_prefix("python3")?.strip_suffix(".dll")?.parse().ok();
    Disk.list(prefix).0.iter().find_map(minor).map(|minor| (3, minor))
}

/// Where `pip install --user` puts packages, on Linux, macOS and Windows. `library` is a name like `python3.12`.
fn user_sites(library: &OsStr, version: Option<Version>) -> Vec<PathBuf> {
    let (home, moved) = (env::home_dir(), env::var_os("PYTHONUSERBASE").map(PathBuf::from));
    let base = |usual: Option<PathBuf>| moved.clone().or(usual);
    let mut sites = vec![base(home.as_ref().map(|home| home.join(".local"))).map(|it| it.join("lib").join(library))];
    if let Some((major, minor)) = version {
        let framework = base(home.map(|home| home.join(format!("Library/Python/{major}.{minor}"))));
        let roaming = base(env::var_os("APPDATA").map(|data| Path::new(&data).join("Python")));
        sites.push(framework.map(|base| base.join("lib/python")));
        sites.push(roaming.map(|base| base.join(format!("Python{major}{minor}"))));
    }
    sites.into_iter().flatten().map(|folder| folder.join("site-packages")).collect()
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
