//! `run` on block programs, `clauses`, and the manual page that shows them.

use std::io::{BufRead, BufReader};

use expect_test::{expect, expect_file};
use serde_json::{Value, json};

use crate::project::Project;

const COUNT: &str = "state n = 3, done = false;\nwhile n <> 0 do n := n - 1 od;\ndone := true";

fn project() -> Project {
    Project::new(&[
        ("count.esc", COUNT),
        ("zero.esc", "state x = 0;\nx := 1 div x"),
        ("wrong.esc", "y := 1"),
        ("a.py", ""),
    ])
}

/// A `block` listing is saved under the name in its first line. Each `$` line of a `console` listing is run.
#[test]
fn the_manual_shows_what_its_examples_print() {
    let project = Project::new(&[]);
    let mut page = String::new();
    for (index, part) in include_str!("../../../docs/fokkinga.md").split("```").enumerate() {
        page += if index == 0 { "" } else { "```" };
        if let Some(program) = part.strip_prefix("block\n") {
            project.write(program.lines().next().unwrap().trim_start_matches("// "), program);
        }
        let Some(session) = part.strip_prefix("console\n") else {
            page += part;
            continue;
        };
        page += "console\n";
        for command in session.lines().filter_map(|line| line.strip_prefix("$ jumpscope ")) {
            let (arguments, last) = command.split_once(" | tail -").unwrap_or((command, "999"));
            let (arguments, first) = arguments.split_once(" | head -").unwrap_or((arguments, "999"));
            let run = project.run(arguments);
            let lines: Vec<&str> = run.stdout.lines().chain(run.stderr.lines()).take(first.parse().unwrap()).collect();
            let shown = &lines[lines.len().saturating_sub(last.parse().unwrap())..];
            page += &format!("$ jumpscope {command}\n{}\n", shown.join("\n"));
        }
    }
    expect_file!["../../../docs/fokkinga.md"].assert_eq(&page);
}

#[test]
fn run_gives_the_final_state_from_the_initial_one() {
    let project = project();
    assert_eq!(
        project.run("run count.esc --format json").json(),
        json!({"version": 1, "state": {"n": 0, "done": true}})
    );
    let traced = project.run("run count.esc --set n=0 --set done=true --trace --format json").json();
    assert_eq!(traced["trace"].as_array().unwrap().len(), 2);
    assert_eq!(traced["trace"][0]["variables"], json!({"n": 0, "done": true}));
    assert_eq!(project.finish(&mut project.command("run - --language block"), COUNT).stdout, "n = 0\ndone = true\n");
}

#[test]
fn failures_are_located_and_set_the_exit_status() {
    let commands = [
        "run zero.esc",
        "run zero.esc --format json",
        "run wrong.esc",
        "run count.esc --set n=-1 --steps 100",
        "run count.esc --steps 0 --trace --format json",
        "run count.esc --set don=true",
        "run count.esc --set n=x",
        "run a.py",
        "clauses --dialect some",
        "clauses --dialect single --for any --repair",
    ];
    let project = project();
    expect![[r#"
        $ run zero.esc
        error: zero.esc:2:6: division by zero in 1 div 0
        [exit 1]
        $ run zero.esc --format json
        error: zero.esc:2:6: division by zero in 1 div 0
        {"version":1,"error":{"code":"run-time-error","end":{"column":13,"line":2},"message":"division by zero in 1 div 0","path":"zero.esc","start":{"column":6,"line":2}}}
        [exit 1]
        $ run wrong.esc
        error[undeclared-name]: `y` is not declared here; declare it with `new var`, or in the `state` header
         --> wrong.esc:1:1
          |
        1 | y := 1
          | ^

        [exit 1]
        $ run count.esc --set n=-1 --steps 100
        error: count.esc:2:1: stopped here after 100 steps, the limit set by --steps
        [exit 1]
        $ run count.esc --steps 0 --trace --format json
        error: count.esc:2:1: stopped here after 0 steps, the limit set by --steps
        {"version":1,"trace":[
        ],
        "error":{"code":"out-of-steps","end":{"column":30,"line":2},"message":"stopped here after 0 steps, the limit set by --steps","path":"count.esc","start":{"column":1,"line":2}}}
        [exit 1]
        $ run count.esc --set don=true
        error: --set: the `state` header declares no variable `don`; did you mean `done`?
        [exit 2]
        $ run count.esc --set n=x
        error: invalid value 'n=x' for '--set <NAME=VALUE>': expected a 64-bit integer, true or false after the =

        For more information, try '--help'.
        [exit 2]
        $ run a.py
        error: a.py: only block and lambda programs can be run
        [exit 2]
        $ clauses --dialect some
        error: invalid value 'some' for '--dialect <D>': expected none, single, multiple, any or unrestricted, perhaps followed by ,sealed-loops

        For more information, try '--help'.
        [exit 2]
        $ clauses --dialect single --for any --repair
        The definition of single is too narrow to describe any at all: lemma 9.5 cannot repair it.
        [exit 1]
    "#]]
        .assert_eq(&commands.map(|command| format!("$ {command}\n{}", project.run(command).transcript())).concat());
}

#[test]
fn an_endless_trace_ends_when_its_reader_leaves() {
    let project = project();
    let mut child = project.command("run count.esc --set n=-1 --trace").spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
    assert!(child.wait().unwrap().success());
}

fn unsuited(report: &Value) -> Vec<&str> {
    let clauses = report["clauses"].as_array().unwrap().iter();
    clauses.filter(|clause| clause["suited"] == false).map(|clause| clause["construct"].as_str().unwrap()).collect()
}

#[test]
fn clauses_judges_and_repairs() {
    let project = project();
    let report = project.run("clauses --dialect unrestricted --for single --format json").json();
    assert_eq!(report["precisely_suited"], false);
    assert_eq!(unsuited(&report), ["var-block", "proc-block", "esc-block", "call", "proc-body"]);
    let report = project.run("clauses --dialect unrestricted --for single --repair --format json").json();
    assert_eq!((&report["precisely_suited"], unsuited(&report).len()), (&json!(true), 0));
    let report = project.run("clauses --dialect multiple --for any --format json").json();
    assert_eq!((&report["too_narrow"], unsuited(&report)), (&json!(true), vec!["var-block", "proc-block"]));
}
