//! Commands, flags, their values and exit statuses.

use serde_json::json;

use super::{APP, LOOP, STOCK, UNUSED, assert_includes, findings};
use crate::project::Project;

fn project() -> Project {
    Project::new(&[
        ("stock.py", STOCK),
        ("app.py", APP),
        ("unused.esc", UNUSED),
        ("loop.esc", LOOP),
        ("broken.esc", "if true then"),
        ("sum.lam", "print (Int.toString (1 + 2))"),
        ("fails.lam", "raise Fail \"no\""),
        ("jumps.lam", "letcc k in throw k 1"),
        ("empty.toml", ""),
        ("wrong.toml", "no-such-setting = 1"),
    ])
}

#[track_caller]
fn assert_status(project: &Project, arguments: &str, status: i32) {
    let run = project.run(arguments);
    assert_eq!(run.status, status, "{arguments}\n{}", run.transcript());
}

#[test]
fn every_value_of_every_flag_is_accepted() {
    let project = project();
    let kinds = "program function call assignment sequence conditional loop raise try handler finally match case \
        lambda expression skip escape var-block proc-block esc-block proc-body esc-body let letcc throw module class \
        definition elif else with return break continue assert import delete pass declaration";
    for (command, values) in [
        ("check loop.esc --format", "text concise json sarif github"),
        ("check loop.esc --color", "auto always never"),
        ("check loop.esc --severity", "dead-handler=error dead-handler=warning dead-handler=hint dead-handler=off"),
        ("classify loop.esc --format", "text json"),
        ("classify loop.esc --kind", kinds),
        ("explain loop.esc:3 --all --format", "text json svg"),
        ("run loop.esc --trace --format", "text json"),
        ("run sum.lam --machine", "control-stack handler-stack natural stack-free"),
        ("rewrite sum.lam --language lambda --to", "cc-normal optimised cps sums"),
        ("clauses --dialect", "none single multiple any unrestricted any,sealed-loops"),
        ("clauses --dialect any --for single --repair --diff none --format", "text json"),
        ("completions", "bash elvish fish powershell zsh"),
        ("", "--help -h --version -V"),
    ] {
        values.split(' ').for_each(|value| assert_status(&project, &format!("{command} {value}"), 0));
    }
    for command in ["check loop.esc", "classify loop.esc", "explain loop.esc:3"] {
        let flags = "--language block --python ../python --exclude a --exclude b --config empty.toml";
        assert_status(&project, &format!("{command} {flags} --threads 1 --color never"), 0);
    }
}

#[test]
fn exit_statuses() {
    let project = project();
    for (arguments, status) in [
        ("check app.py stock.py --hints", 0),
        ("check unused.esc --severity unused-escape=hint --hints", 0),
        ("check unused.esc", 1),
        ("check broken.esc", 1),
        ("check absent.py", 2),
        ("check absent.py unused.esc", 2),
        ("check loop.esc --config wrong.toml", 2),
        ("check --no-such-flag", 2),
        ("no-such-command", 2),
        ("classify unused.esc", 0),
        ("classify absent.py", 2),
        ("explain stock.py:3", 0),
        ("explain stock.py:5:9", 0),
        ("explain stock.take", 0),
        ("explain stock.py:99", 2),
        ("run broken.esc", 1),
        ("run fails.lam", 1),
        ("run loop.esc --steps 1", 1),
        ("run jumps.lam", 0),
        ("run jumps.lam --machine natural", 2),
        ("run absent.lam", 2),
        ("rewrite absent.lam --to cps", 2),
        ("rewrite broken.esc --language lambda --to cps", 1),
        ("clauses --dialect unrestricted --for single", 0),
        ("clauses --dialect none --for any --repair", 1),
    ] {
        assert_status(&project, arguments, status);
    }
}

#[test]
fn a_dash_is_standard_input() {
    let project = project();
    for (arguments, input, status) in [
        ("check - --language block", UNUSED, 1),
        ("check - --language python", STOCK, 0),
        ("classify - --language lambda", "1 + 2", 0),
        ("run - --language block", LOOP, 0),
        ("rewrite - --language lambda --to sums", "1 + 2", 0),
        ("check -", STOCK, 2),
    ] {
        assert_eq!(project.finish(&mut project.command(arguments), input).status, status, "{arguments}");
    }
}

#[test]
fn flags_that_choose_files() {
    let project = Project::new(&[("a.esc", UNUSED), ("old/b.esc", UNUSED), ("c.txt", UNUSED), ("d.pyw", "break\n")]);
    let [a, b, d] =
        ["a.esc:1 warning unused-escape", "old/b.esc:1 warning unused-escape", "d.pyw:1 error illegal-escape"];
    assert_eq!(findings(&project, ""), [a, d, b]);
    assert_eq!(findings(&project, "--exclude old/ --exclude *.pyw"), [a]);
    assert_eq!(findings(&project, "old/b.esc --exclude old/"), [b]);
    assert_eq!(findings(&project, "c.txt --language block"), ["c.txt:1 warning unused-escape"]);
}

#[test]
fn flags_that_choose_what_is_reported() {
    let project = project();
    assert_eq!(findings(&project, "unused.esc --severity unused-escape=error"), ["unused.esc:1 error unused-escape"]);
    assert!(findings(&project, "unused.esc --severity unused-escape=off --hints").is_empty());
    assert!(findings(&project, "stock.py").is_empty());
    assert_eq!(findings(&project, "stock.py --hints"), ["stock.py:3 hint potentially-aborted"]);
    assert_eq!(findings(&project, "app.py --entry-point app.rush"), ["app.py:10 warning uncaught-exception"]);
    let classified = project.run("classify loop.esc --kind loop --format json").json();
    assert_eq!(classified["files"][0]["constructs"].as_array().unwrap().len(), 1);
}

#[test]
fn formats_that_programs_read() {
    let project = project();
    let printed = |arguments: &str| project.run(arguments).stdout;
    assert!(printed("check unused.esc --format concise").starts_with("unused.esc:1:9: warning[unused-escape]: "));
    let annotation = printed("check unused.esc --format github");
    assert!(annotation.starts_with("::warning ") && annotation.contains("file=unused.esc,line=1,"), "{annotation}");
    assert!(printed("explain loop.esc:3 --format svg").contains("<svg"));
    assert!(printed("check unused.esc --color always").contains('\x1b'));
    assert!(!printed("check unused.esc --color never").contains('\x1b'));
    assert_eq!(printed("run sum.lam").lines().next(), Some("3"));

    let region = json!({"startLine": 1, "startColumn": 9, "endLine": 1, "endColumn": 10});
    let location = json!({"physicalLocation": {"artifactLocation": {"uri": "unused.esc"}, "region": region}});
    let result = json!({"ruleId": "unused-escape", "level": "warning", "locations": [location]});
    assert_includes(
        &project.run("check unused.esc --format sarif").json(),
        json!({"version": "2.1.0", "runs": [{"results": [result]}]}),
    );
}
