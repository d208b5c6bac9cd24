//! `run` and `rewrite` on lambda programs: what they print, how they exit, and the sessions in their manuals.

use std::fs;
use std::path::Path;

use expect_test::{expect, expect_file};
use serde_json::json;

use crate::project::Project;

#[test]
fn output_comes_before_the_value_or_the_error() {
    let project = Project::new(&[
        ("value.lam", "val () = print \"no newline\";\n[SOME 1]"),
        (
            "raise.lam",
            "exception Low of int * string\nval () = print \"so far\\n\"\nval x : int = raise Low (~1, \"\\027\")",
        ),
        ("overflow.lam", "fun f n = f (n * 2);\nf 1 : int"),
        ("wrong.lam", "val () = print \"never\"\nval x = 1 + \"a\""),
    ]);
    let runs = ["value.lam", "raise.lam", "overflow.lam", "overflow.lam --steps 10"];
    expect![[r#"
        no newline
        [SOME 1]
        [exit 0]
        error: raise.lam:3:15: uncaught exception Low (~1, "\027")
        so far
        [exit 1]
        error: overflow.lam:1:14: uncaught exception Overflow
        [exit 1]
        error: overflow.lam:2:1: stopped here after 10 steps, the limit set by --steps
        [exit 1]
    "#]]
    .assert_eq(&runs.map(|run| project.run(&format!("run {run}")).transcript()).concat());
    for command in ["run wrong.lam", "rewrite wrong.lam --to cps"] {
        let run = project.run(command);
        assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains("type-error"), "{}", run.transcript());
    }
}

#[test]
fn wrong_usage() {
    let project = Project::new(&[("k.lam", "1 + letcc k in throw k 2"), ("a.esc", "skip")]);
    let commands = [
        "run k.lam --machine natural",
        "run k.lam --machine stack-free",
        "run k.lam --set x=1",
        "rewrite a.esc --to cps",
    ];
    expect![[r#"
        error: k.lam:1:5: the natural machine cannot run a program with continuations: a big-step judgement does not say what is to be done with its result; use --machine control-stack or handler-stack, or `rewrite --to cps`
        [exit 2]
        error: k.lam:1:5: the stack-free machine cannot run a program with continuations: its transitions are between terms, and it has no stack to seize or restore; use --machine control-stack or handler-stack, or `rewrite --to cps`
        [exit 2]
        error: --set is for block programs; a lambda program has no initial state
        [exit 2]
        error: a.esc: only lambda programs can be rewritten
        [exit 2]
    "#]].assert_eq(&commands.map(|command| project.run(command).transcript()).concat());
}

#[test]
fn a_run_as_json() {
    let project = Project::new(&[("a.lam", "print \"a\""), ("b.lam", "\nraise Fail \"b\""), ("c.lam", "nothing")]);
    expect![[r#"
        {"version":1,"machine":"control-stack","trace":[
        {"event":"step","step":0,"rule":"27.6a initial","state":"ε ▷ print \"a\"","frames":0,"expects":"unit","unravelling":"print \"a\""},
        {"event":"step","step":1,"rule":"27.3b operand","state":"ε; print – ▷ \"a\"","frames":1,"expects":"string","unravelling":"print \"a\""},
        {"event":"step","step":2,"rule":"27.3a value","state":"ε; print – ◁ \"a\"","frames":1,"expects":"string","unravelling":"print \"a\""},
        {"event":"step","step":3,"rule":"27.3c operate","state":"ε ◁ ()","frames":0,"expects":"unit","unravelling":"()"},
        {"event":"print","text":"a"}],"output":"a","steps":3,"frames":1,"value":"()"}
        [exit 0]
    "#]].assert_eq(&project.run("run a.lam --trace --format json").transcript());
    for machine in ["control-stack", "handler-stack", "natural", "stack-free"] {
        let run = project.run(&format!("run b.lam --trace --format json --machine {machine}"));
        let error = run.json()["error"].take();
        assert_eq!((run.status, &error["exception"], &error["start"]["line"]), (1, &json!("Fail \"b\""), &json!(2)));
    }
    assert_eq!(project.run("run c.lam --format json").json()["error"]["code"], "undeclared-name");
}

/// Each `$` line of a `console` block is followed by what it prints. `UPDATE_EXPECT=1` fills that in.
#[test]
fn the_manuals_show_what_is_printed() {
    let (repository, project) = (Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap(), Project::new(&[]));
    for page in ["docs/machines.md", "docs/rewrites.md"] {
        let (mut text, mut is_session) = (String::new(), false);
        for line in fs::read_to_string(repository.join(page)).unwrap().lines() {
            is_session &= line != "```";
            if !is_session || line.starts_with("$ ") {
                text.extend([line, "\n"]);
            }
            if let Some((pipe, arguments)) = line.split_once("jumpscope ").filter(|_| is_session) {
                let input = pipe.split('\'').nth(1).unwrap_or_default();
                let run = project.finish(project.command(arguments).current_dir(repository), input);
                text.extend([run.stdout, run.stderr]);
            }
            is_session |= line == "```console";
        }
        expect_file![repository.join(page)].assert_eq(&text);
    }
}

#[test]
fn a_page_is_written_for_any_run_that_starts() {
    let project = Project::new(&[
        ("fails.lam", "1 div 0"),
        ("endless.esc", "while true do skip od"),
        ("k.lam", "letcc k in 1"),
        ("wrong.lam", "1 +"),
    ]);
    let outcome = |arguments: &str| {
        let run = project.run(&format!("run {arguments} --format html"));
        (run.status, run.stdout.ends_with("</html>\n"), run.stderr.split(':').next().unwrap().to_owned())
    };
    assert_eq!(outcome("fails.lam"), (1, true, "error".to_owned()));
    assert_eq!(outcome("endless.esc --steps 50"), (0, true, "warning".to_owned()));
    assert_eq!(outcome("k.lam --machine structural"), (2, false, "error".to_owned()));
    assert_eq!(outcome("wrong.lam"), (1, false, "error[syntax-error]".to_owned()));
    let full = project.run("run k.lam --full --format json").json();
    assert_eq!(full["trace"][1]["seized"], json!({"name": "k1", "stack": "ε"}));
}

#[test]
fn check_warns_of_a_crash_and_not_of_a_run_that_ends_well() {
    let fine = "exception Neg fun half n = if n < 0 then raise Neg else n div 2 val y = half 8 val () = print \"ran\"";
    let project = Project::new(&[("fine.lam", fine), ("crash.lam", "val y = 1 + hd []")]);
    let [fine, crash] = ["fine.lam", "crash.lam"].map(|file| project.run(&format!("check {file} --format concise")));
    assert_eq!((fine.status, fine.stdout.as_str()), (0, ""));
    let warning = "crash.lam:1:13: warning[uncaught-exception]: the program stops here with an uncaught `Empty`\n";
    assert_eq!((crash.status, crash.stdout.as_str()), (1, warning));
}
