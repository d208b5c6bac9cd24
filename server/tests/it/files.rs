//! Files as people save them, and file systems and pipes as they come.

use std::io::Read;

use serde_json::json;

use crate::programs;
use crate::project::Project;

const PYTHON: &str = "class Größe(Exception): pass\ndef maß(é):\n    if é: raise Größe('€')\n    return 1\n    é\n";
const BLOCK: &str = "{ größe € } new esc a = skip in\n    { é } esc a; skip\nni\n";

/// The same text, saved in each way that leaves its positions alone.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let windows_1252 = text.chars().map(|character| if character == '€' { 0x80 } else { character as u8 });
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Windows-1252", windows_1252.collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
    ]
}

#[test]
fn any_saving_gives_the_same_verdicts_and_positions() {
    for (name, text) in [("é ж.py", PYTHON), ("é ж.esc", BLOCK)] {
        let project = Project::new(&[(name, text)]);
        let outputs =
            || ["classify --format json", "check --format json", "check"].map(|arguments| project.run(arguments));
        let expected = outputs().map(|run| run.stdout);
        assert!(expected[1].contains("unreachable-code"));
        for (saving, bytes) in savings(text) {
            project.write(name, bytes);
            for (run, expected) in outputs().iter().zip(&expected) {
                assert_eq!(run.stdout, *expected, "{saving}");
                assert_eq!(run.stderr.contains("was read as Windows-1252"), saving == "Windows-1252", "{}", run.stderr);
            }
        }
    }
}

#[test]
fn a_tab_or_a_form_feed_is_one_column() {
    let project = Project::new(&[("a.py", "\u{C}\ndef f():\n\treturn\n\t\u{C}\n\tf()\n")]);
    assert_eq!(project.run("check --format json").json()["diagnostics"][0]["start"], json!({"line": 5, "column": 2}));
}

#[test]
fn any_saving_of_the_settings_is_read() {
    let project = Project::new(&[("größe €/a.esc", "esc a"), ("b.esc", "skip")]);
    assert_eq!(project.run("check").status, 1);
    for (saving, bytes) in savings("[tool.jumpscope]\n# é\nexclude = ['größe €']\n") {
        project.write("pyproject.toml", bytes);
        assert_eq!(project.run("check").status, 0, "{saving}");
    }
}

#[test]
fn a_lookalike_in_the_settings_is_named() {
    for (text, cause) in [
        ("python =\u{A0}'a'", "a special space, U+00A0"),
        ("python\u{A0}= 'a'", "a special space, U+00A0"),
        ("exclude = [“a”]", "a typographic quote, U+201C"),
    ] {
        let stderr = Project::new(&[("jumpscope.toml", text), ("a.esc", "skip")]).run("check").stderr;
        assert!(stderr.starts_with("error: jumpscope.toml:1:") && stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn the_output_is_the_same_for_any_number_of_threads() {
    let project = Project::new(&[]);
    for n in 0..40 {
        let (next, far) = ((n + 1) % 40, (n * 7) % 40);
        let function =
            format!("def f(x):\n    if x: raise E\n    try: m{next}.f(x)\n    except m{far}.E: m{far}.f(x)\n");
        project.write(&format!("m{n}.py"), format!("import m{next}, m{far}\nclass E(Exception): pass\n{function}"));
    }
    for arguments in ["check --hints --format json", "classify --kind function --format json", "explain m3.f --all"] {
        let run = |threads: u8| project.run(&format!("{arguments} --threads {threads}")).transcript();
        let alone = run(1);
        assert!(alone.contains("m3.E") && alone == run(2) && alone == run(7), "{arguments}");
    }
}

#[test]
fn random_projects_give_the_same_output_for_any_number_of_threads() {
    for seed in programs::seeds(2) {
        let (project, random) = (Project::new(&[]), &mut fastrand::Rng::with_seed(seed));
        programs::NAMES.iter().for_each(|name| project.write(name, programs::program(random, name)));
        for arguments in ["check --hints --format json", "classify --format json"] {
            let run = |threads: u8| project.run(&format!("{arguments} --threads {threads}")).transcript();
            let alone = run(1);
            assert!(alone.contains("\"start\"") && alone == run(5), "seed {seed}: {arguments}");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_keeps_the_status() {
    let project = Project::new(&[("a.esc", &"esc a;\n".repeat(4000))]);
    for (arguments, status) in [("check --format json", 1), ("classify", 0), ("classify --format json", 0)] {
        let mut child = project.command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), vec![]), "{arguments}");
    }
}

#[test]
fn sarif_has_relative_uris_and_describes_its_rules() {
    let project = Project::new(&[("a [é]:.esc", "dialect none;\nnew esc a = skip in skip ni"), ("b.esc", "esc a")]);
    let run = project.run("check --format sarif").json()["runs"][0].take();
    let results = run["results"].as_array().unwrap();
    let location = &results[0]["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"], json!({"uri": "a%20%5B%C3%A9%5D%3A.esc", "uriBaseId": "%SRCROOT%"}));
    assert_eq!(location["region"]["startLine"], 2);
    for result in results {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert!(
            rule["id"] == result["ruleId"] && rule["shortDescription"]["text"].as_str().unwrap().ends_with('.'),
            "{rule}"
        );
    }
}

#[test]
fn completions_know_the_flags() {
    let project = Project::new(&[]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(project.run(&format!("completions {shell}")).stdout.contains("entry-point"), "{shell}");
    }
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_dangle_and_files_that_are_not_files() {
    use std::os::unix::{fs::symlink, net::UnixListener};
    let project = Project::new(&[("sub/a.esc", "esc a"), ("../elsewhere.esc", "esc b"), ("folder.py/keep", "")]);
    for (link, target) in
        [("sub/up", ".."), ("self.py", "self.py"), ("gone.py", "nothing"), ("linked.esc", "../elsewhere.esc")]
    {
        symlink(target, project.path(link)).unwrap();
    }
    let _socket = UnixListener::bind(project.path("socket.py")).unwrap();
    expect_test::expect![[r#"
        error: gone.py: cannot be read: no such file or directory
        error: self.py: cannot be read: too many levels of symbolic links
        linked.esc:1:5: error[undeclared-name]: `b` is not declared here; declare it with `new esc`
        sub/a.esc:1:5: error[undeclared-name]: `a` is not declared here; declare it with `new esc`
        [exit 2]
    "#]]
    .assert_eq(&project.run("check --format concise").transcript());
}
