//! What an old codebase needs of `check`: a baseline, fixes, counts, ignores and readable hints.

use std::fs;

use expect_test::expect;

use crate::project::Project;

const DEAD: &str = "class E(Exception): ...\ndef f():\n    try:\n        pass\n    except E:\n        pass\n";
const FIXABLE: &str = "# größe\ntry:\n    f()\nexcept KeyError or EOFError:\n    pass\n";
const FIXED: &str = "# größe\ntry:\n    f()\nexcept (KeyError, EOFError):\n    pass\n";

fn read(project: &Project, name: &str) -> String {
    fs::read_to_string(project.path(name)).unwrap()
}

#[test]
fn a_baseline_outlives_moved_lines_and_lets_nothing_new_through() {
    let project = Project::new(&[("b.py", DEAD), ("src/a.py", DEAD)]);
    assert_eq!(project.run("check --write-baseline base.json").status, 0);
    expect![[r#"
        {
          "version": 1,
          "check": [
            {"path":"b.py","function":"f","code":"dead-handler","text":"except E:"},
            {"path":"src/a.py","function":"f","code":"dead-handler","text":"except E:"}
          ],
          "audit": [
          ]
        }
    "#]]
    .assert_eq(&read(&project, "base.json"));
    project.write("src/a.py", format!("import sys\n\n{}", DEAD.replace("    ", "\t")));
    let from_inside =
        project.finish(project.command("check --baseline ../base.json").current_dir(project.path("src")), "");
    assert_eq!(from_inside.status, 0, "{}", from_inside.transcript());

    project.write("b.py", "");
    project.write("src/a.py", format!("{DEAD}{}", DEAD.split_once("f():\n").unwrap().1));
    let run = project.run("check --baseline base.json --format concise");
    assert_eq!((run.status, run.stdout.lines().count()), (1, 1));
    assert_eq!(run.stderr, "base.json lists 1 known finding, and 1 no longer found; --write-baseline drops those.\n");
}

#[test]
fn one_more_exception_through_a_broken_contract_is_new() {
    let source = |raised: &str| format!("def g(x):\n{raised}def f(x):  # jumpscope: abortion-free\n    g(x)\n");
    let [eof, key, os] = ["EOFError", "KeyError", "OSError"].map(|class| format!("    if x(): raise {class}\n"));
    let project = Project::new(&[("a.py", &source(&format!("{eof}{key}")))]);
    project.run("check --write-baseline base.json");
    for (raised, status) in [(key.clone(), 0), (format!("{key}{os}"), 1)] {
        project.write("a.py", source(&raised));
        assert_eq!(project.run("check --baseline base.json").status, status, "{raised}");
    }
}

#[test]
fn writing_keeps_what_the_run_did_not_look_at() {
    let stored = r#"{"version": 1, "audit": [{"path": "a.py", "function": "a.view", "code": "KeyError"}],
        "check": [{"path": "b.py", "code": "kept"}, {"path": "a.py", "code": "mended"}, {"path": "c.py", "code": "deleted"}]}"#;
    let project = Project::new(&[("a.py", ""), ("b.py", ""), ("base.json", stored)]);
    assert_eq!(project.run("check a.py --write-baseline base.json").status, 0);
    let written = read(&project, "base.json");
    assert_eq!(["a.view", "kept", "mended", "deleted"].map(|it| written.contains(it)), [true, true, false, false]);
}

#[test]
fn a_bad_baseline_or_a_failed_run_overwrites_nothing() {
    let project = Project::new(&[("a.py", DEAD)]);
    assert!(project.run("check --baseline base.json").stderr.contains("does not exist; make it with --write-baseline"));
    for (text, complaint) in [
        ("{\"version\": 1,\n<<<<<<< HEAD", "base.json:2:1: is damaged"),
        ("{\"version\": 1, \"check\": [{\"path\": 3}]}", "base.json:1:35: is damaged"),
        ("{\"name\": \"package\"}", "is no baseline"),
        ("{\"version\": 2, \"other\": []}", "of version 2"),
    ] {
        project.write("base.json", text);
        for flag in ["--baseline", "--write-baseline"] {
            let run = project.run(&format!("check {flag} base.json --exit-zero"));
            assert!(run.status == 2 && run.stderr.contains(complaint), "{}", run.transcript());
        }
        assert_eq!(read(&project, "base.json"), text);
    }
    project.write("base.json", "{\"version\": 1}");
    project.write("binary.py", "\0\0\0");
    assert!(project.run("check --write-baseline base.json").stderr.contains("base.json: was not written"));
    assert_eq!(read(&project, "base.json"), "{\"version\": 1}");
}

#[test]
fn fix_keeps_each_encoding_and_line_end() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let latin = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<u8>>();
    type Form<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [Form<'_>; 7] = [
        &|text| text.trim_end().into(),
        &|text| format!("\u{FEFF}{}\x1A", text.replace('\n', "\r\n")).into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| latin(&format!("# coding: latin-1\n{text}")),
        &latin,
        &|text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
    ];
    let project = Project::new(&[]);
    (0..).zip(forms).for_each(|(number, form)| project.write(&format!("{number}.py"), form(FIXABLE)));
    let run = project.run("check --fix");
    assert_eq!(run.stdout, "Fixed 7 diagnostics in 7 files.\nChecked 7 files: no errors or warnings.\n");
    for (number, form) in (0..).zip(forms) {
        assert_eq!(fs::read(project.path(&format!("{number}.py"))).unwrap(), form(FIXED), "{number}");
    }
    assert_eq!(fs::read_dir(&project.root).unwrap().count(), 7);
}

#[test]
fn fix_goes_on_until_nothing_is_left_and_removes_no_code() {
    let handlers = |order: [&str; 3]| order.map(|class| format!("except {class}:\n    print({class})\n")).concat();
    let source = |order| format!("{DEAD}try:\n    g()\n{}", handlers(order));
    let project = Project::new(&[("a.py", &source(["Exception", "LookupError", "KeyError"]))]);
    let run = project.run("check --fix --format concise");
    assert_eq!(read(&project, "a.py"), source(["KeyError", "LookupError", "Exception"]));
    assert!(run.status == 1 && run.stdout.starts_with("a.py:5:5: warning[dead-handler]"), "{}", run.transcript());
}

#[test]
fn fix_leaves_what_it_cannot_keep_whole_or_was_told_to_ignore() {
    let mixed = [FIXABLE.as_bytes(), b"# \xE9\n"].concat();
    let broken = format!("{FIXABLE}def (:  # jumpscope: ignore\n");
    let project = Project::new(&[("broken.py", &broken), ("old/a.py", FIXABLE)]);
    project.write("mixed.py", &mixed);
    project.write("jumpscope.toml", "[per-file-ignores]\n'old/' = ['invalid-handler']");
    let run = project.run("check --fix --format concise");
    assert!(
        run.stderr.contains("mixed.py: was left as it is") && run.stdout.contains("mixed.py:4"),
        "{}",
        run.transcript()
    );
    assert_eq!(fs::read(project.path("mixed.py")).unwrap(), mixed);
    assert_eq!([read(&project, "broken.py"), read(&project, "old/a.py")], [broken.as_str(), FIXABLE]);
    assert_eq!(project.run("check --fix - --language python").status, 2);
}

#[test]
#[cfg(unix)]
fn fix_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("../real.py", FIXABLE), ("locked.py", FIXABLE)]);
    symlink(project.path("../real.py"), project.path("link.py")).unwrap();
    fs::set_permissions(project.path("../real.py"), fs::Permissions::from_mode(0o751)).unwrap();
    fs::set_permissions(project.path("locked.py"), fs::Permissions::from_mode(0o444)).unwrap();
    assert!(project.run("check --fix").stderr.contains("locked.py: cannot be written"));
    assert_eq!([read(&project, "../real.py"), read(&project, "locked.py")], [FIXED, FIXABLE]);
    assert_eq!(fs::metadata(project.path("link.py")).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn diff_changes_nothing() {
    let project = Project::new(&[("a.py", FIXABLE), ("b.py", DEAD)]);
    expect![[r#"
        Would fix 1 diagnostic in 1 file.
        --- a/a.py
        +++ b/a.py
        @@ -1,5 +1,5 @@
         # größe
         try:
             f()
        -except KeyError or EOFError:
        +except (KeyError, EOFError):
             pass
        [exit 1]
    "#]]
    .assert_eq(&project.run("check --diff").transcript());
    assert_eq!(read(&project, "a.py"), FIXABLE);
    assert_eq!(project.run("check --diff b.py").status, 0);
}

#[test]
fn statistics_exit_zero_and_per_file_ignores() {
    let project = Project::new(&[("a.py", FIXABLE), ("b.py", DEAD), ("tests/deep/c.py", DEAD)]);
    expect![[r#"
        2  dead-handler     warning  in 2 files
        1  invalid-handler  warning  in 1 file
        --fix can mend 1; --diff shows how.
        Checked 3 files: 3 warnings.
        [exit 0]
    "#]]
    .assert_eq(&project.run("check --statistics --exit-zero").transcript());
    assert_eq!(project.run("check --exit-zero missing.py").status, 2);
    project.write("jumpscope.toml", "[per-file-ignores]\n'tests/*' = ['dead-handler']\n'a.py' = ['dead']");
    expect![[r#"
        error: jumpscope.toml:3:1: setting `per-file-ignores`: unknown diagnostic `dead`; did you mean `dead-handler`?
        {"version":1,"statistics":[{"code":"dead-handler","severity":"warning","count":1,"files":1},{"code":"invalid-handler","severity":"warning","count":1,"files":1}]}
        [exit 2]
    "#]]
    .assert_eq(&project.run("check --statistics --format json").transcript());
}

#[test]
fn many_hints_get_a_line_each_and_those_on_tests_none() {
    let raising: String = (0..30).map(|number| format!("def f{number}(): raise EOFError\n")).collect();
    let project = Project::new(&[("a.py", &raising), ("tests/b.py", &raising)]);
    let text = project.run("check --hints").stdout;
    assert_eq!(text.lines().count(), 33);
    assert!(text.ends_with("Left out 30 hints on tests; name their folder to see them.\nChecked 2 files: 30 hints.\n"));
    assert_eq!(project.run("check --hints --format concise . tests").stdout.lines().count(), 60);
    assert_eq!(project.run("check --hints --format json").json()["diagnostics"].as_array().unwrap().len(), 60);
}

#[test]
fn rule_explains_a_code_or_lists_them() {
    let project = Project::new(&[]);
    assert_eq!(project.run("rule").stdout.lines().count(), jumpscope_analysis::Code::ALL.len());
    let section = project.run("rule dead-handler").stdout;
    assert!(section.starts_with("# dead-handler\n") && section.contains("Not reported:"));
    let wrong = project.run("rule dead-handlers");
    assert!(wrong.status == 2 && wrong.stderr.contains("did you mean `dead-handler`?"));
}

#[test]
fn audit_fails_only_on_a_crash_that_the_baseline_lacks() {
    let source = |class: &str| format!("def main():\n    raise {class}\n");
    let project = Project::new(&[("a.py", &source("EOFError")), ("jumpscope.toml", "entry-points = ['a.main']")]);
    assert_eq!(project.run("audit --write-baseline base.json").status, 0);
    project.write("a.py", format!("\n\n{}", source("EOFError")));
    assert_eq!(project.run("audit --baseline base.json").status, 0);
    project.write("a.py", source("BufferError"));
    let run = project.run("audit --baseline base.json");
    assert!(run.status == 1 && run.stderr.starts_with("New: BufferError can crash a.main"), "{}", run.transcript());
}
