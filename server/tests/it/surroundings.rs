//! Projects as they are laid out in practice: monorepos, environment managers, hooks, git and CI.

use base64::Engine;
use expect_test::expect;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::project::{Project, Run};

const DEP: &str = "def f(): pass\n";
const DEAD: &str = "class E(Exception): ...\ntry:\n    pass\nexcept E:\n    pass\n";

/// A virtual environment with the module `dep`. Gives its `site-packages`.
pub(crate) fn add_venv(project: &Project, folder: &str, version: &str, dep: &str) -> String {
    project.write(&format!("../python{version}/lib/python{version}/os.py"), "");
    let home = project.path(&format!("../python{version}/bin"));
    project.write(&format!("{folder}/pyvenv.cfg"), format!("home = {}\nversion = {version}.1\n", home.display()));
    let site = format!("{folder}/lib/python{version}/site-packages");
    project.write(&format!("{site}/dep.py"), dep);
    site
}

/// With only these variables active. A value that starts with `../` is a path beside the project.
fn run_with(project: &Project, arguments: &str, variables: &[(&str, &str)]) -> Run {
    let mut command = project.command(arguments);
    command.env_remove("CONDA_PREFIX");
    for &(name, value) in variables {
        command.env(name, if value.starts_with("../") { project.path(value) } else { value.into() });
    }
    project.finish(&mut command, "")
}

/// The environment in which `dep` is found.
fn environment_of(project: &Project, variables: &[(&str, &str)]) -> String {
    let found = run_with(project, "explain dep.f --format json", variables).json();
    found["path"].as_str().unwrap().split("/lib/").next().unwrap().to_owned()
}

fn escapes(run: &Run) -> Vec<String> {
    let escapes = run.json()["construct"]["escapes"].take();
    escapes.as_array().unwrap().iter().map(|escape| escape["name"].as_str().unwrap().to_owned()).collect()
}

fn places(run: &Run) -> Vec<String> {
    let diagnostics = run.json()["diagnostics"].take();
    let place = |it: &Value| format!("{} {}", it["path"].as_str().unwrap(), it["code"].as_str().unwrap());
    diagnostics.as_array().unwrap().iter().map(place).collect()
}

#[test]
fn timeouts_are_aliases_only_on_the_versions_where_they_are() {
    let source = "import asyncio
async def both():
    try:
        await asyncio.wait_for(asyncio.sleep(1), 0)
    except TimeoutError:
        return 'built-in'
    except asyncio.TimeoutError:
        return 'asyncio'
async def only_builtin():
    try:
        await asyncio.wait_for(asyncio.sleep(1), 0)
    except TimeoutError:
        pass
";
    let project = Project::new(&[("wait.py", source)]);
    ["3.10", "3.13"].iter().for_each(|version| _ = add_venv(&project, &format!("../{version}"), version, DEP));
    let is_shadowed =
        |version| project.run(&format!("check --python ../{version}")).stdout.contains("shadowed-handler");
    let times_out = |version| {
        let found = escapes(&project.run(&format!("explain wait.only_builtin --format json --python ../{version}")));
        found.iter().any(|name| name.ends_with("TimeoutError"))
    };
    assert_eq!([is_shadowed("3.10"), is_shadowed("3.13")], [false, true]);
    assert_eq!([times_out("3.10"), times_out("3.13")], [true, false]);
    for (manifest, is_needed) in [
        ("[project]\nrequires-python = '>=3.10'", true),
        ("[tool.poetry.dependencies]\npython = '^3.9'", true),
        ("[project]\nrequires-python = '>=3.11'", false),
    ] {
        project.write("pyproject.toml", manifest);
        assert_eq!(is_shadowed("3.13"), !is_needed, "{manifest}");
    }
}

#[test]
fn only_one_side_of_a_version_test_counts() {
    let source = "import sys
if sys.version_info >= (3, 11):
    import tomllib
else:
    import dep as tomllib
def read(text: str):
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return {}
if sys.version_info >= (3, 8):
    class Bad(Exception): ...
else:
    class Bad(ValueError): ...
def caught():  # jumpscope: abortion-free
    try:
        raise Bad
    except Bad:
        pass
def never():  # jumpscope: abortion-free
    if sys.version_info < (3, 8):
        raise Bad
";
    let project = Project::new(&[("compat.py", source)]);
    let backport = "class TOMLDecodeError(ValueError): ...\ndef loads(text):\n    if text: raise TOMLDecodeError\n";
    for version in ["3.10", "3.13"] {
        add_venv(&project, &format!("../{version}"), version, backport);
        assert_eq!(project.run(&format!("check --format concise --python ../{version}")).transcript(), "[exit 0]\n");
        let found = escapes(&project.run(&format!("explain compat.read --format json --python ../{version}")));
        assert!(!found.iter().any(|name| name.contains("TOMLDecodeError")), "{version}: {found:?}");
    }
}

#[test]
fn a_setting_shows_what_a_model_raises_only_rarely() {
    let project = Project::new(&[("a.py", "def f(x: float):\n    return int(x)\n")]);
    assert!(!project.run("explain a.f").stdout.contains("raise OverflowError"));
    project.write("jumpscope.toml", "shown = ['builtins.OverflowError']");
    assert!(project.run("explain a.f").stdout.contains("raise OverflowError"));
}

#[test]
fn settings_say_what_is_shown() {
    let project = Project::new(&[("a.py", "class Own(Exception): ...\ndef f(x):\n    assert x\n    raise Own\n")]);
    let incidental = || {
        let escapes = project.run("explain a.f --format json").json()["construct"]["escapes"].take();
        let folded = escapes.as_array().unwrap().iter().filter(|escape| escape["incidental"] == true);
        folded.map(|escape| escape["name"].to_string()).collect::<String>()
    };
    assert_eq!(incidental(), "\"AssertionError\"");
    project.write("jumpscope.toml", "shown = ['builtins.AssertionError']\nincidental = ['a']");
    assert_eq!(incidental(), "\"a.Own\"");
    project.write("jumpscope.toml", "shown = ['a.*']");
    assert!(project.run("check").stderr.contains("jumpscope.toml:1:1: setting `shown`: `a.*` is not the dotted name"));
}

#[test]
fn each_service_of_a_monorepo_has_its_own_modules_packages_and_settings() {
    let test = "from app.core import Bad, load\ntry:\n    load(1)\nexcept Bad:\n    pass\n";
    let uses_dep = "import dep\ndef g(): dep.f()\n";
    let project = Project::new(&[("a/pyproject.toml", ""), ("b/pyproject.toml", "")]);
    for (service, body, raised) in [("a", "return x", "EOFError"), ("b", "if x: raise Bad", "BufferError")] {
        project.write(&format!("{service}/app/__init__.py"), "");
        project.write(&format!("{service}/app/core.py"), format!("class Bad(Exception): ...\ndef load(x):\n {body}\n"));
        project.write(&format!("{service}/tests/test_core.py"), test);
        project.write(&format!("{service}/main.py"), uses_dep);
        add_venv(&project, &format!("{service}/.venv"), "3.12", &format!("def f(): raise {raised}\n"));
    }
    let run = run_with(&project, "check --format json", &[]);
    assert_eq!((places(&run), &*run.stderr), (vec!["a/tests/test_core.py dead-handler".to_owned()], ""));
    let run = run_with(&project, "classify a/main.py b/main.py --kind function --format json", &[]).json();
    let raised = [0, 1].map(|file| run["files"][file]["constructs"][0]["escapes"][0]["name"].clone());
    assert_eq!(raised, ["EOFError", "BufferError"]);

    project.write("a/pyproject.toml", "[tool.jumpscope]\nseverity = { dead-handler = 'off' }\nexclude = ['old.py']");
    ["a/old.py", "b/old.py"].iter().for_each(|name| project.write(name, DEAD));
    assert_eq!(places(&project.run("check --format json")), ["b/old.py dead-handler"]);
    assert_eq!(places(&project.run("check --format json --severity dead-handler=error")).len(), 2);
}

#[test]
fn the_projects_environment_outranks_pre_commits_and_condas_base() {
    let project = Project::new(&[]);
    [".venv", "../conda", "../hook/py_env-python3", "../active"]
        .iter()
        .for_each(|it| _ = add_venv(&project, it, "3.12", DEP));
    let hook = [("PRE_COMMIT", "1"), ("VIRTUAL_ENV", "../hook/py_env-python3")];
    let conda = |name| [("CONDA_PREFIX", "../conda"), ("CONDA_DEFAULT_ENV", name)];
    assert_eq!(environment_of(&project, &hook), ".venv");
    assert_eq!(environment_of(&project, &conda("base")), ".venv");
    assert_eq!(environment_of(&project, &conda("shop")), "/tmp/conda");

    std::fs::remove_dir_all(project.path(".venv")).unwrap();
    assert_eq!(environment_of(&project, &conda("base")), "/tmp/conda");
    // What the user had activated is still on `PATH`, after the hook's own.
    let folders = ["../hook/py_env-python3/bin", "../active/bin"];
    let interpreter = format!("python3{}", std::env::consts::EXE_SUFFIX);
    folders.iter().for_each(|folder| project.write(&format!("{folder}/{interpreter}"), ""));
    let path = std::env::join_paths(folders.map(|folder| project.path(folder))).unwrap();
    assert_eq!(environment_of(&project, &[hook[0], hook[1], ("PATH", path.to_str().unwrap())]), "/tmp/active");
}

#[test]
fn environments_inside_the_project() {
    for folder in ["env", ".env", ".direnv/python-3.12", "whatever"] {
        let project = Project::new(&[]);
        add_venv(&project, folder, "3.12", DEP);
        assert_eq!(environment_of(&project, &[]), folder);
    }
    for folder in [".venv", ".conda", ".pixi/envs/default"] {
        let project = Project::new(&[]);
        let files = ["conda-meta/history", "lib/python3.12/os.py", "lib/python3.12/site-packages/dep.py"];
        files.iter().for_each(|name| project.write(&format!("{folder}/{name}"), DEP));
        assert_eq!(environment_of(&project, &[]), folder);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn environments_of_poetry_pipenv_and_hatch() {
    let project = Project::new(&[("pyproject.toml", "[project]\nname = 'shop'")]);
    let root = project.root.to_str().unwrap();
    let hash = &base64::engine::general_purpose::URL_SAFE.encode(Sha256::digest(root))[..8];
    let found = || environment_of(&project, &[("HOME", "../home")]).replace(hash, "HASH");
    let add = |folder: &str, version| add_venv(&project, &format!("../home/{folder}"), version, DEP);

    add(&format!(".local/share/hatch/env/virtual/shop/{hash}/shop"), "3.12");
    assert_eq!(found(), "/tmp/home/.local/share/hatch/env/virtual/shop/HASH/shop");
    for (name, owner) in [("shop-a", "/elsewhere"), ("shop-b", root)] {
        add(&format!(".local/share/virtualenvs/{name}"), "3.12");
        project.write(&format!("../home/.local/share/virtualenvs/{name}/.project"), owner);
    }
    assert_eq!(found(), "/tmp/home/.local/share/virtualenvs/shop-b");
    for version in ["3.9", "3.12"] {
        add(&format!(".cache/pypoetry/virtualenvs/shop-{hash}-py{version}"), version);
    }
    assert_eq!(found(), "/tmp/home/.cache/pypoetry/virtualenvs/shop-HASH-py3.12");
    project.write("../home/.cache/pypoetry/virtualenvs/envs.toml", format!("[shop-{hash}]\nminor = '3.9'"));
    assert_eq!(found(), "/tmp/home/.cache/pypoetry/virtualenvs/shop-HASH-py3.9");
}

#[test]
fn one_note_names_the_imports_that_were_not_found() {
    let optional = "try:\n    import ujson\nexcept ImportError:\n    pass\n";
    let project = Project::new(&[("a.py", "import sys, b, dep, tomli_w\n"), ("c.py", optional)]);
    project.write("b.py", "import tomli_w\nfrom absent.inner import x\n");
    add_venv(&project, ".venv", "3.13", DEP);
    expect![[r#"
        warning: did not find `absent`, `tomli_w` in Python 3.13 at .venv, so what they raise is unknown; install them, or choose another environment with --python or the `python` setting
        Checked 3 files: no errors or warnings.
        [exit 0]
    "#]]
    .assert_eq(&run_with(&project, "check", &[]).transcript());
    assert_eq!(run_with(&project, "check c.py", &[]).stderr, "");
    assert!(run_with(&project, "explain a", &[]).stderr.contains("`tomli_w`"));
}

#[test]
fn installed_packages_inside_the_project_are_libraries_and_its_own_code_on_the_path_is_not() {
    let project = Project::new(&[("libs/dep.py", DEAD), ("libs/dep-1.0.dist-info/METADATA", "")]);
    ["vendor/copy.py", "src/own.py"].iter().for_each(|name| project.write(name, DEAD));
    let path = std::env::join_paths(["libs", "vendor", "src"]).unwrap();
    let check = |arguments| places(&project.finish(project.command(arguments).env("PYTHONPATH", &path), ""));
    assert_eq!(check("check --format json"), ["src/own.py dead-handler"]);
    assert_eq!(check("check --format json libs src").len(), 2);
    assert_eq!(places(&project.run("check --format json")).len(), 3);
}

#[test]
fn editable_installs_of_a_dotted_name_and_of_hatch() {
    let project = Project::new(&[("../lib/__init__.py", DEP), ("../exact/__init__.py", DEP)]);
    let site = add_venv(&project, ".venv", "3.12", DEP);
    project.write(&format!("{site}/acme/other.py"), DEP);
    project.write(&format!("{site}/a.pth"), "import __editable___a_finder; __editable___a_finder.install()");
    project.write(
        &format!("{site}/__editable___a_finder.py"),
        format!("MAPPING = {{'acme.lib': {:?}}}", project.path("../lib")),
    );
    project.write(&format!("{site}/b.pth"), "import _editable_impl_b");
    let mapped = format!("F.install()\nF.map_module('exact', {:?})", project.path("../exact/__init__.py"));
    project.write(&format!("{site}/_editable_impl_b.py"), mapped);
    let home = |module| run_with(&project, &format!("explain {module}.f --format json"), &[]).json()["path"].take();
    let other = format!("{site}/acme/other.py");
    assert_eq!(
        ["acme.lib", "acme.other", "exact"].map(home),
        ["/tmp/lib/__init__.py", &other, "/tmp/exact/__init__.py"]
    );
}

#[test]
fn the_layouts_of_windows_and_macos() {
    let project = Project::new(&[("a.py", "import unicorn, dep\n"), ("../usr/bin/python3", "")]);
    let files = ["python.exe", "python312.dll", "Lib/os.py", "DLLs/unicorn.pyd"];
    files.iter().for_each(|name| project.write(&format!("../windows/{name}"), ""));
    project.write("../roaming/Python/Python312/site-packages/dep.py", DEP);
    assert_eq!(run_with(&project, "check --python ../windows/python.exe", &[("APPDATA", "../roaming")]).stderr, "");

    project.write("../tools/Library/Frameworks/Python3.framework/Versions/Current/lib/python3.9/os.py", "");
    project.write("../home/Library/Python/3.9/lib/python/site-packages/dep.py", DEP);
    let variables = [("DEVELOPER_DIR", "../tools"), ("HOME", "../home")];
    let found = run_with(&project, "explain dep.f --format json --python ../usr/bin/python3", &variables);
    assert_eq!(found.json()["path"], "/tmp/home/Library/Python/3.9/lib/python/site-packages/dep.py");
}

#[test]
fn explain_finds_handlers_in_all_of_a_uv_workspace() {
    let project = Project::new(&[
        ("pyproject.toml", "[tool.uv.workspace]\nmembers = ['packages/*']"),
        ("packages/core/pyproject.toml", ""),
        ("packages/core/src/core/__init__.py", "def f():\n    raise EOFError\n"),
        ("packages/api/pyproject.toml", ""),
        ("packages/api/src/api/__init__.py", "import core\ntry:\n    core.f()\nexcept EOFError:\n    pass\n"),
    ]);
    let found = project.run("explain packages/core/src/core/__init__.py:2 --format json").json();
    assert_eq!(found["reach"][0]["lands"][0]["path"], "packages/api/src/api/__init__.py");
}

#[test]
fn ignored_files_are_those_that_git_ignores() {
    let project =
        Project::new(&[(".gitignore", "{{cookiecutter.name}}/\n{x,y}.py\ngen/\n"), (".git/info/exclude", "mine.py")]);
    let names = ["{{cookiecutter.name}}/a.py", "{{other}}/a.py", "x.py", "gen/kept.py", "gen/made.py", "mine.py"];
    names.iter().for_each(|name| project.write(name, DEAD));
    project.write(".git/index", [b"DIRC\0\0\0\x02\0\0\0\x01", &[0; 62][..], b"gen/kept.py", &[0; 7]].concat());
    assert_eq!(
        places(&project.run("check --format json --exclude {{other}}/")),
        ["gen/kept.py dead-handler", "x.py dead-handler"]
    );
    assert_eq!(places(&project.run("check --format json --exclude {gen,x.py}")), ["{{other}}/a.py dead-handler"]);
}

#[test]
fn paths_for_github_start_at_the_checkout() {
    let project = Project::new(&[("backend/app/x.py", DEAD)]);
    let in_backend = |format: &str, workspace: &str| {
        let mut command = project.command(&format!("check --format {format}"));
        project.finish(command.current_dir(project.path("backend")).env("GITHUB_WORKSPACE", workspace), "")
    };
    assert!(in_backend("github", project.root.to_str().unwrap()).stdout.contains(",file=backend/app/x.py,line=4,"));
    project.write(".git/HEAD", "");
    let result = || in_backend("sarif", "/nowhere").json()["runs"][0]["results"][0].take();
    let first = result();
    assert_eq!(first["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "backend/app/x.py");
    project.write("backend/app/x.py", format!("\n\n{DEAD}"));
    assert!(first["partialFingerprints"]["primaryLocationLineHash"].is_string());
    assert_eq!(first["partialFingerprints"], result()["partialFingerprints"]);
}

#[test]
#[cfg(unix)]
fn a_files_name_is_no_command_to_a_runner_or_a_terminal() {
    let project = Project::new(&[("::error::\u{9B}.py", DEAD)]);
    assert!(project.run("check --format concise").stdout.starts_with("./::error::"));
    assert!(project.run("classify").stdout.starts_with("./::error::"));
    for command in ["check --format json", "check --format sarif", "classify --format json"] {
        assert!(!project.run(command).stdout.contains('\u{9B}'), "{command}");
    }
    assert_eq!(places(&project.run("check --format json")), ["::error::\u{9B}.py dead-handler"]);
}
