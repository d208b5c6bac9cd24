//! `check`, `classify` and `explain`: what they read, what they print, and how they exit.

use expect_test::expect;
use serde_json::json;

use crate::project::{Project, without_notes};

const FAULTY: &str = "dialect single;\nnew esc a = skip in\n  new var x := 1 in esc a; x := 2 ni\nni\n";
const SOUND: &str = "new esc a = skip in\n  while true do esc a od\nni\n";

fn checked_paths(project: &Project, arguments: &str) -> Vec<String> {
    let files = project.run(&format!("classify --format json {arguments}")).json()["files"].take();
    files.as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn check_in_each_format() {
    let project = Project::new(&[("a.esc", FAULTY), ("b.esc", SOUND)]);
    expect![[r#"
        error[illegal-escape]: `esc a` leaves the var-block `x`, which dialect `single` forbids; `any` would allow it
         --> a.esc:3:21
          |
        1 | dialect single;
          | --------------- the dialect is set here
        2 | new esc a = skip in
          |         - it lands here
        3 |   new var x := 1 in esc a; x := 2 ni
          |           -         ^^^^^
          |           |
          |           it leaves this

        warning[unreachable-code]: this code is never reached
         --> a.esc:3:28
          |
        3 |   new var x := 1 in esc a; x := 2 ni
          |                     -----  ^^^^^^
          |                     |
          |                     control always leaves here

        Checked 2 files: 1 error, 1 warning.
        [exit 1]
    "#]]
    .assert_eq(&project.run("check").transcript());
    expect![[r#"
        a.esc:3:21: error[illegal-escape]: `esc a` leaves the var-block `x`, which dialect `single` forbids; `any` would allow it
        a.esc:3:28: warning[unreachable-code]: this code is never reached
        [exit 1]
    "#]].assert_eq(&project.run("check --format concise").transcript());
    expect![[r#"
        {"version":1,"diagnostics":[
        {"path":"a.esc","start":{"line":3,"column":21},"end":{"line":3,"column":26},"code":"illegal-escape","severity":"error","message":"`esc a` leaves the var-block `x`, which dialect `single` forbids; `any` would allow it","related":[{"path":"a.esc","start":{"line":3,"column":11},"end":{"line":3,"column":12},"message":"it leaves this"},{"path":"a.esc","start":{"line":2,"column":9},"end":{"line":2,"column":10},"message":"it lands here"},{"path":"a.esc","start":{"line":1,"column":1},"end":{"line":1,"column":16},"message":"the dialect is set here"}]},
        {"path":"a.esc","start":{"line":3,"column":28},"end":{"line":3,"column":34},"code":"unreachable-code","severity":"warning","message":"this code is never reached","related":[{"path":"a.esc","start":{"line":3,"column":21},"end":{"line":3,"column":26},"message":"control always leaves here"}]}]}
        [exit 1]
    "#]].assert_eq(&project.run("check ./a.esc --format json").transcript());
    expect![[r#"
        ::error title=jumpscope (illegal-escape),file=a.esc,line=3,endLine=3,col=21,endColumn=26::a.esc:3:21: `esc a` leaves the var-block `x`, which dialect `single` forbids; `any` would allow it%0Aa.esc:3:11: it leaves this%0Aa.esc:2:9: it lands here%0Aa.esc:1:1: the dialect is set here
        ::warning title=jumpscope (unreachable-code),file=a.esc,line=3,endLine=3,col=28,endColumn=34::a.esc:3:28: this code is never reached%0Aa.esc:3:21: control always leaves here
        [exit 1]
    "#]].assert_eq(&project.run("check --format github").transcript());
}

#[test]
fn hints_never_change_the_status() {
    let project = Project::new(&[("a.esc", "new esc a = skip in skip ni")]);
    assert_eq!(project.run("check").status, 1);
    assert_eq!(project.run("check --severity unused-escape=hint --format concise").transcript(), "[exit 0]\n");
    let run = project.run("check --severity unused-escape=hint --hints --format json");
    assert_eq!((run.status, &run.json()["diagnostics"][0]["severity"]), (0, &json!("hint")));
}

#[test]
fn classify_as_text_and_json() {
    let project = Project::new(&[("a.esc", SOUND)]);
    expect![[r#"
        a.esc (dialect unrestricted; needs single)
          1:1   program         abortion-free
          1:9     esc-block a   abortion-free
          1:9       esc-body a  abortion-free
          1:13        skip      abortion-free
          2:3       loop        potentially-aborted: esc a (never completes)
          2:17        escape a  potentially-aborted: esc a (never completes)
        [exit 0]
    "#]]
    .assert_eq(&project.run("classify").transcript());
    expect![[r#"
        {"version":1,"files":[
        {"path":"a.esc","language":"block","dialect":"unrestricted","least_dialect":"single","constructs":[{"kind":"loop","start":{"line":2,"column":3},"end":{"line":2,"column":25},"anchor":{"line":2,"column":3},"verdict":"potentially-aborted","kind_verdict":"potentially-aborted","completes":false,"escapes":[{"kind":"esc","name":"a","implicit":false,"origin":{"path":"a.esc","line":2,"column":17},"via":[],"lands":[{"path":"a.esc","line":1,"column":9}]}]}]}]}
        [exit 0]
    "#]].assert_eq(&project.run("classify --kind loop --format json").transcript());
}

#[test]
fn explain_a_line_or_a_column() {
    let project = Project::new(&[("a.esc", SOUND)]);
    expect![[r#"
        a.esc:2:3: loop: potentially aborted, never completes
        - esc a at a.esc:2:17
            lands at a.esc:1:9"#]]
    .assert_eq(&without_notes(&project.run("explain a.esc:2").stdout));
    expect![[r#"[{"aborts":[{"column":3,"kind":"loop","line":2,"path":"a.esc"}],"implicit":false,"kind":"esc","lands":[{"column":9,"line":1,"path":"a.esc"}],"leaves":false,"name":"a","origin":{"column":17,"line":2,"path":"a.esc"},"via":[]}]"#]].assert_eq(&project.run("explain a.esc:2:17 --format json").json()["reach"].to_string());
    let declaration = project.run("explain a.esc:1:9 --format json").json();
    assert_eq!(
        (&declaration["construct"]["kind"], &declaration["receives"][0]["origin"]["line"]),
        (&json!("esc-body"), &json!(2))
    );
    assert!(declaration["notes"][0].as_str().unwrap().contains("unrestricted"));
    expect![[r#"
        error: a.esc: has no line 4, only 3 lines
        [exit 2]
    "#]]
    .assert_eq(&project.run("explain a.esc:4").transcript());
    expect![[r#"
        error: b.esc: cannot be read: no such file or directory
        [exit 2]
    "#]]
    .assert_eq(&project.run("explain b.esc:1").transcript());
    assert!(project.run("explain a.esc").stderr.contains("name a line too, as in a.esc:1"));
}

#[test]
fn standard_input_needs_a_language() {
    let project = Project::new(&[]);
    let run = |arguments| project.finish(&mut project.command(arguments), "esc a").transcript();
    expect![[r#"
        <stdin>:1:5: error[undeclared-name]: `a` is not declared here; declare it with `new esc`
        [exit 1]
    "#]]
    .assert_eq(&run("check - --language block --format concise"));
    expect![[r#"
        error: standard input needs --language block, lambda or python
        [exit 2]
    "#]]
    .assert_eq(&run("check - --format concise"));
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let project = Project::new(&[("a.esc", "esc a"), ("binary.py", "\x7FELF\0\0\0"), ("notes.txt", "")]);
    expect![[r#"
        error: binary.py:1:5: holds a NUL byte, so it is a binary file, not text
        error: missing.py: cannot be read: no such file or directory
        error: notes.txt: is not a .py, .pyw, .esc, .lam or .sml file; name its language with --language
        a.esc:1:5: error[undeclared-name]: `a` is not declared here; declare it with `new esc`
        [exit 2]
    "#]]
    .assert_eq(&project.run("check . notes.txt missing.py --format concise").transcript());
}

#[test]
fn a_walk_skips_what_is_ignored_but_a_named_path_is_analysed() {
    let names =
        ["a.esc", "built/b.esc", "made/c.esc", "env/lib/d.esc", "x/site-packages/e.esc", ".hidden/f.esc", "src/G.ESC"];
    let project = Project::new(&names.map(|name| (name, "skip")));
    project.write(".gitignore", "built/\n");
    project.write("env/pyvenv.cfg", "");
    project.write("env/.gitignore", "*\n");
    project.write("pyproject.toml", "[tool.jumpscope]\nexclude = ['./made']\n");
    assert_eq!(checked_paths(&project, ""), ["a.esc", "src/G.ESC"]);
    assert_eq!(checked_paths(&project, ". a.esc src/../a.esc --exclude src"), ["a.esc"]);
    let named = checked_paths(&project, "built made env/lib x/site-packages .hidden");
    assert_eq!(named, [".hidden/f.esc", "built/b.esc", "env/lib/d.esc", "made/c.esc", "x/site-packages/e.esc"]);
}

#[test]
fn a_path_outside_the_working_directory_is_absolute() {
    let project = Project::new(&[("../other/a.esc", "skip")]);
    assert_eq!(checked_paths(&project, "../other"), ["/tmp/other/a.esc"]);
}

#[test]
fn mistakes_in_settings_are_located_and_the_rest_applies() {
    let settings = "exlude = []\ncode-lens = 'no'\n[severity]\nunused-escape = 'off'\ndead-handlers = 'off'\ntype-error = 'warn'\n";
    let project = Project::new(&[("jumpscope.toml", settings), ("sub/a.esc", "new esc a = skip in skip ni")]);
    expect![[r#"
        error: jumpscope.toml:1:1: unknown setting `exlude`; did you mean `exclude`?
        error: jumpscope.toml:2:1: setting `code-lens`: expected true or false
        error: jumpscope.toml:5:1: unknown diagnostic `dead-handlers`; did you mean `dead-handler`?
        error: jumpscope.toml:6:1: unknown level `warn` for `type-error`; did you mean `warning`?
        Checked 1 file: no errors or warnings.
        [exit 2]
    "#]]
    .assert_eq(&project.run("check sub").transcript());
    project.write("jumpscope.toml", "\nexclude = [\n");
    expect![[r#"
        error: jumpscope.toml:2:12: invalid TOML: unclosed array, expected `]`
        sub/a.esc:1:9: warning[unused-escape]: the escape `a` is never reached
        [exit 2]
    "#]]
    .assert_eq(&project.run("check --format concise").transcript());
}

#[test]
fn what_would_silently_weaken_an_answer_is_said() {
    let project = Project::new(&[("a.py", "def f(): pass\ndef g(:\n")]);
    for arguments in ["classify", "explain a.py:1"] {
        let run = project.run(arguments);
        assert!(run.status == 0 && run.stderr.starts_with("warning: a.py:2:7: syntax-error: "), "{}", run.transcript());
    }
    let run = project.run("check --entry-point a:f --entry-point a.mian");
    assert_eq!(
        (run.status, &*run.stderr),
        (2, "error: the entry point `a.mian` is no Python function or module that can be found\n")
    );
}

#[test]
fn a_crowd_of_escapes_fits_one_screen_with_the_packages_own_first() {
    let project = Project::new(&[]);
    let raising = |module: &str| (0..30).map(|n| format!("    if x == {n}: raise {module}E{n}\n")).collect::<String>();
    let classes: String = (0..30).map(|n| format!("class E{n}(Exception): pass\n")).collect();
    project.write("../python/lib/python3.12/aid.py", &classes);
    project.write(
        "../python/lib/python3.12/web.py",
        format!("import aid\nclass Late(Exception): pass\ndef get(x):\n{}    raise Late\n", raising("aid.")),
    );
    let screen = project.run("explain web.get").stdout;
    assert!(
        screen.lines().nth(1).unwrap().starts_with("- raise web.Late at web.py:34") && screen.lines().count() < 24,
        "{screen}"
    );
    assert!((0..30).all(|n| screen.contains(&format!("aid.E{n}"))), "{screen}");
}

#[test]
fn colour_is_for_terminals_and_users_text_is_never_obeyed() {
    let project = Project::new(&[("a\u{1B}[2J.esc", "esc a { \u{1B}[31m \u{9B}31m }")]);
    for arguments in ["check", "check --format concise", "classify"] {
        assert!(!project.run(arguments).stdout.contains(['\u{1B}', '\u{9B}']), "{arguments}");
        assert!(project.run(&format!("{arguments} --color always")).stdout.contains("\u{1B}[1m"), "{arguments}");
    }
}

#[test]
fn help_has_examples_and_wrong_usage_is_status_2() {
    let project = Project::new(&[]);
    for command in ["", "check", "classify", "explain"] {
        assert!(
            project.run(&format!("{command} --help")).stdout.contains(&format!("Examples:\n  jumpscope {command}"))
        );
    }
    for arguments in ["", "chek", "classify --kind loops", "check --severity x", "explain a.esc:0"] {
        assert_eq!(project.run(arguments).status, 2, "{arguments}");
    }
}
