//! Finds a Python on `PATH`. This is the only place where Jumpscope starts another program.

use std::env;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::{Installation, layout};
use crate::files;

/// The last is the launcher of Windows, where an installed Python is often not on `PATH` itself.
pub(super) const USUAL_NAMES: &[&str] =
    if cfg!(windows) { &["python3", "python", "py"] } else { &["python3", "python"] };

const PATIENCE: Duration = Duration::from_secs(10);

/// Under `-S`, importing `site` runs no `.pth` file.
const QUESTION: &str = "import os, site, sys
lines = ['%d.%d' % sys.version_info[:2], os.path.dirname(os.__file__), site.getusersitepackages() or '']
sys.stdout.buffer.write('\\n'.join(lines + site.getsitepackages()).encode())";

/// The first Python with one of these names.
pub(super) fn find(names: &[&str], workspace: &[&Path]) -> Option<Installation> {
    let path = env::var_os("PATH")?;
    let folders = env::split_paths(&path).filter(|folder| folder.is_absolute() && !super::is_of_hook(folder));
    let named =
        |folder: PathBuf| names.iter().map(move |name| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX)));
    folders.flat_map(named).filter(|interpreter| interpreter.is_file()).find_map(|interpreter| {
        if pyenv_root(&interpreter).is_some() {
            return through_pyenv(&interpreter, workspace);
        }
        let asked = || may_run(&interpreter, workspace).then(|| ask(&interpreter)).flatten();
        layout::venv_around(&interpreter).or_else(asked).or_else(|| layout::of_interpreter(&interpreter))
    })
}

/// Whether the interpreter lies outside the workspace and any virtual environment, however links are followed.
fn may_run(interpreter: &Path, workspace: &[&Path]) -> bool {
    let real_folder = interpreter.parent().and_then(|folder| folder.canonicalize().ok());
    let (Ok(real), Some(real_folder)) = (interpreter.canonicalize(), real_folder) else { return false };
    let holds_it = |folder: &Path| [interpreter, &real, &real_folder].iter().any(|path| path.starts_with(folder));
    layout::venv_around(&real).is_none()
        && !workspace.iter().any(|folder| holds_it(folder) || folder.canonicalize().is_ok_and(|real| holds_it(&real)))
}

fn ask(interpreter: &Path) -> Option<Installation> {
    let mut child = Command::new(interpreter)
        .args(["-I", "-S", "-c", QUESTION])
        // A version manager's shim would take orders from files in the working directory.
        .current_dir(interpreter.parent()?)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let (output, (sender, receiver)) = (child.stdout.take()?, mpsc::channel());
    thread::spawn(move || sender.send(std::io::read_to_string(output.take(1 << 16))));
    let answer = receiver.recv_timeout(PATIENCE);
    let _ = (child.kill(), child.wait());
    let answer = answer.ok()?.ok()?;
    let mut lines = answer.lines();
    let version = Some(super::parse_version(lines.next()?)?);
    let standard_library = Some(PathBuf::from(lines.next()?));
    Some(Installation {
        prefix: Some(interpreter.to_owned()),
        version,
        standard_library,
        sites: lines.map(PathBuf::from).filter(|site| site.is_dir()).collect(),
    })
}

fn pyenv_root(interpreter: &Path) -> Option<&Path> {
    let root = interpreter.parent().filter(|folder| folder.ends_with("shims"))?.parent()?;
    root.join("versions").is_dir().then_some(root)
}

/// What a pyenv shim would start. Asking the shim takes longer than checking a small project.
pub(super) fn through_pyenv(shim: &Path, workspace: &[&Path]) -> Option<Installation> {
    let root = pyenv_root(shim)?;
    let local = workspace.iter().flat_map(|folder| folder.ancestors()).map(|folder| folder.join(".python-version"));
    let from_files = local.chain([root.join("version")]).filter_map(|file| files::read_if_present(&file, None));
    let installed = jumpscope_analysis::Host::list(&files::Disk, &root.join("versions")).1;
    let wanted = shim.file_name().and_then(|name| layout::version_in_name(name.to_str()?));
    for choice in env::var("PYENV_VERSION").into_iter().chain(from_files) {
        for name in choice.split([':', ' ', '\n', '\r']).filter(|name| !name.is_empty()) {
            if name == "system" {
                return None;
            }
            let matches =
                installed.iter().filter(|version| *version == name || version.starts_with(&format!("{name}.")));
            let newest = matches.max_by_key(|version| (*version == name, version.len(), *version));
            if let Some(found) =
                newest.and_then(|version| layout::of_prefix(&root.join("versions").join(version), wanted))
            {
                return Some(found);
            }
        }
    }
    None
}
