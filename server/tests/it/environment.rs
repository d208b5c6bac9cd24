//! Which Python environment is read, and that none of its programs is run.

use std::process::Command;

use crate::project::Project;

const MODULE: &str = "def f(): pass\n";

/// The file that `module` is found in.
fn home_of(project: &Project, module: &str, prepare: impl Fn(&mut Command)) -> String {
    let mut command = project.command(&format!("explain {module}.f --format json"));
    prepare(command.env_remove("CONDA_PREFIX"));
    project.finish(&mut command, "").json()["path"].as_str().unwrap().to_owned()
}

fn add_venv(project: &Project, folder: &str) {
    let home = project.path("../python/bin");
    project.write(&format!("{folder}/pyvenv.cfg"), format!("home = {}\r\nversion = 3.12.1\r\n", home.display()));
    project.write(&format!("{folder}/bin/python"), "");
    project.write(&format!("{folder}/lib/python3.12/site-packages/dep.py"), MODULE);
}

#[test]
fn the_setting_then_the_active_environment_then_the_projects() {
    let project = Project::new(&[("../python/lib/python3.12/base.py", MODULE)]);
    [".venv", "../conda", "../active", "../chosen"].iter().for_each(|folder| add_venv(&project, folder));
    let found = |variables: &[(&str, &str)], flags: &[&str]| {
        let prepare = |command: &mut Command| {
            command.envs(variables.iter().copied()).args(flags);
        };
        home_of(&project, "dep", prepare).replace("/lib/python3.12/site-packages/dep.py", "")
    };
    let both = [("CONDA_PREFIX", "../conda"), ("VIRTUAL_ENV", "../active")];
    assert_eq!(found(&[], &[]), ".venv");
    assert_eq!(found(&both[..1], &[]), "/tmp/conda");
    assert_eq!(found(&both, &[]), "/tmp/active");
    project.write("jumpscope.toml", "python = '../chosen/bin/python'");
    assert_eq!(found(&both, &[]), "/tmp/chosen");
    assert_eq!(found(&both, &["--python", ".venv"]), ".venv");
    assert_eq!(home_of(&project, "base", |_| ()), "/tmp/python/lib/python3.12/base.py");
}

#[test]
fn pth_files_and_editable_installs() {
    let project =
        Project::new(&[("../src/plain.py", MODULE), ("../it's/lib/__init__.py", MODULE), ("../one.py", MODULE)]);
    add_venv(&project, ".venv");
    let site = ".venv/lib/python3.12/site-packages";
    project.write(&format!("{site}/a.pth"), "# comment\n../../../../../src\n/missing\nimport os; os.abort()\n");
    project.write(&format!("{site}/b.pth"), "import __editable___b_finder; __editable___b_finder.install()");
    let mapping = format!(
        "MAPPING: dict[str, str] = {{'mapped': {:?}, 'single': {:?}}}",
        project.path("../it's/lib"),
        project.path("../one")
    );
    project.write(&format!("{site}/__editable___b_finder.py"), mapping);
    let found = ["plain", "mapped", "single"].map(|module| home_of(&project, module, |_| ()));
    assert_eq!(found, ["/tmp/src/plain.py", "/tmp/it's/lib/__init__.py", "/tmp/one.py"]);
}

#[test]
fn without_python_it_says_so_once_and_only_for_python_files() {
    let project = Project::new(&[("a.py", MODULE), ("b.py", MODULE), ("c.esc", "skip")]);
    let run = |arguments| project.finish(project.command(arguments).env_remove("CONDA_PREFIX"), "");
    let all = run("check");
    assert_eq!((all.status, all.stderr.matches("found no Python").count()), (0, 1));
    assert_eq!(run("check c.esc").stderr, "");
    let wrong = project.run("check --python ./nowhere/python");
    assert_eq!(wrong.status, 2);
    assert!(wrong.stderr.starts_with("error: nowhere/python: is no Python interpreter or environment"));
}

#[cfg(unix)]
mod interpreters {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    /// A stand-in for Python, which leaves its arguments in the file `ran` and names the library `asked`.
    fn add_interpreter(project: &Project, name: &str) {
        let (ran, library) = (project.path("../ran"), project.path("../asked"));
        project.write(name, format!("#!/bin/sh\necho $1 $2 > {ran:?}\necho 3.12\necho {library:?}\n"));
        project.write("../asked/os.py", "");
        project.write("../asked/base.py", MODULE);
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn has_run(project: &Project, folder: &str, arguments: &str) -> bool {
        project.finish(project.command(arguments).env_remove("CONDA_PREFIX").env("PATH", project.path(folder)), "");
        project.path("../ran").exists()
    }

    #[test]
    fn one_on_the_path_is_asked_in_isolated_mode() {
        let project = Project::new(&[("a.esc", "skip")]);
        add_interpreter(&project, "../bin/python3");
        assert!(!has_run(&project, "../bin", "check"), "there are no Python files");
        let on_path = |command: &mut Command| {
            command.env("PATH", project.path("../bin"));
        };
        assert_eq!(home_of(&project, "base", on_path), "/tmp/asked/base.py");
        assert_eq!(fs::read_to_string(project.path("../ran")).unwrap(), "-I -S\n");
    }

    #[test]
    fn none_in_the_workspace_or_a_virtual_environment_is_run() {
        let project = Project::new(&[("a.py", MODULE), ("../links/keep", "")]);
        add_venv(&project, "../venv");
        ["bin/python3", "../venv/bin/python3", "../bin/python3"]
            .iter()
            .for_each(|name| add_interpreter(&project, name));
        symlink(project.path("bin/python3"), project.path("../links/python3")).unwrap();
        for folder in ["bin", "../links", "../venv/bin"] {
            assert!(!has_run(&project, folder, "check"), "{folder}");
        }
        assert!(!has_run(&project, "../empty", "check --python ../bin/python3"), "named by a setting");
    }

    #[test]
    fn a_pyenv_shim_is_read_not_run() {
        let project = Project::new(&[("a.py", MODULE), ("../pyenv/version", "3.9.1\n"), (".python-version", "3.10\n")]);
        add_interpreter(&project, "../pyenv/shims/python3");
        for library in ["3.9.1/lib/python3.9", "3.10.9/lib/python3.10", "3.10.12/lib/python3.10"] {
            ["os", "base"]
                .iter()
                .for_each(|name| project.write(&format!("../pyenv/versions/{library}/{name}.py"), MODULE));
        }
        let on_path = |command: &mut Command| {
            command.env("PATH", project.path("../pyenv/shims"));
        };
        assert_eq!(home_of(&project, "base", on_path), "/tmp/pyenv/versions/3.10.12/lib/python3.10/base.py");
        assert!(!project.path("../ran").exists());
    }
}
