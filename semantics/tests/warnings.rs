//! Lambda's warnings are true and its fixes are safe, as runs show.

use std::path::Path;
use std::sync::Arc;

use expect_test::expect;
use jumpscope_analysis::lambda::{Compiled, ConId, compile};
use jumpscope_analysis::{
    ClassifyOptions, Code, CodeAction, ConstructKind, Diagnostic, FileId, Host, Language, Settings, Severity,
    TextRange, TextSize, Trial, Workspace,
};
use jumpscope_semantics::lambda::{Ending, Exit, Features, Machine, Run, generate, observe, trial};

struct Runner;

impl Host for Runner {
    fn read(&self, _: &Path) -> Option<String> {
        None
    }

    fn list(&self, _: &Path) -> (Vec<String>, Vec<String>) {
        Default::default()
    }

    fn run_lambda(&self, program: &Compiled) -> Option<Trial<ConId>> {
        trial(program)
    }
}

fn open(text: &str) -> (Workspace, FileId) {
    let mut workspace = Workspace::new(Arc::new(Runner));
    let file = workspace.set_file("/a.lam", Language::Lambda, text.into());
    (workspace, file)
}

fn settings() -> Settings {
    Settings { hints: true, severities: [(Code::PotentiallyAborted, None)].into(), ..Settings::default() }
}

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let (workspace, file) = open(text);
    workspace.diagnostics(file, &settings())
}

/// A line for each diagnostic and related place, and `-` for a program without any.
fn report(programs: &[&str]) -> String {
    let lines = |text: &&str| {
        let mut lines = String::new();
        for it in diagnostics(text) {
            lines += &format!("{} {} on `{}`: {}\n", it.severity, it.code, &text[it.range], it.message);
            lines.extend(it.related.iter().map(|it| format!("  `{}`: {}\n", &text[it.span.range], it.message)));
        }
        if lines.is_empty() { "-\n".to_owned() } else { lines }
    };
    programs.iter().map(lines).collect()
}

fn actions(text: &str, range: TextRange) -> Vec<CodeAction> {
    let (workspace, file) = open(text);
    workspace.code_actions(file, range, &settings())
}

/// The title and the last line's new text, for each action at `$0` but those that only write a comment.
fn offered(programs: &[&str]) -> String {
    let lines = |text: &&str| {
        let (at, text) = (TextSize::new(text.find("$0").unwrap() as u32), text.replace("$0", ""));
        let changes = actions(&text, TextRange::empty(at)).into_iter().map(|it| (it.apply(&text), it.title));
        let changes = changes.filter(|(new, _)| !new.contains("jumpscope:"));
        let lines: String = changes.map(|(new, title)| format!("{title}: {}\n", new.lines().last().unwrap())).collect();
        if lines.is_empty() { "-\n".to_owned() } else { lines }
    };
    programs.iter().map(lines).collect()
}

#[test]
fn a_crash_is_a_warning_and_a_run_that_ends_well_is_at_most_a_hint() {
    let half = "exception Neg fun half n = if n < 0 then raise Neg else n div 2";
    expect![[r#"
        hint uncaught-exception on `half 8`: `Neg` can leave the program uncaught, but not with the values that it has now
          `raise`: `Neg` starts here
        hint uncaught-exception on `half 2`: `Neg` can leave the program uncaught, but not with the values that it has now
          `raise`: `Neg` starts here
        warning uncaught-exception on `half (half ~8 handle Neg => ~1)`: the program stops here with an uncaught `Neg`
          `raise Neg`: `Neg` starts here
        warning uncaught-exception on `spin ()`: `Neg` can leave the program uncaught
          `raise`: `Neg` starts here
        warning uncaught-exception on `hd []`: the program stops here with an uncaught `Empty`
        warning uncaught-exception on `1 div 0`: the program stops here with an uncaught `Div`
        hint incomplete-match on `f`: no rule takes `NONE`, which would raise `Match`
        warning uncaught-exception on `f NONE`: the program stops here with an uncaught `Match`
          `fun f (SOME x) = x`: `Match` starts here
        warning uncaught-exception on `map (fn n => n * n) [4294967296]`: the program stops here with an uncaught `Overflow`
          `n * n`: `Overflow` starts here
        -
        -
    "#]].assert_eq(&report(&[
        &format!("{half} val y = half 8"),
        &format!("{half} val x = half 2 val y = 1 + half (half ~8 handle Neg => ~1) finally print \"\""),
        &format!("{half} fun spin () : int = (half 2; spin ()) val y = spin ()"),
        "val y = hd []",
        "val y = 1 div 0",
        "fun f (SOME x) = x val y : int = f NONE",
        "val y = map (fn n => n * n) [4294967296]",
        "fun grow s : int = grow (s ^ s); grow \"a\"",
        "fun more () : int = (Array.array (16000000, 0); more ()); more ()",
    ]));
}

#[test]
fn a_misspelt_exception_is_a_warning() {
    let start = "exception Neg fun g n = if n < 0 then raise Neg else 100 div n\nfun f n = g n handle";
    let handlers = ["Ngo => 0", "Unheard => 0 | Div => 1", "E => raise E", "e => 0"];
    expect![[r#"
        warning invalid-handler on `Ngo`: `Ngo` is no exception, so this catches everything (`Neg` and `Div`); did you mean `Neg`?
        warning invalid-handler on `Unheard`: `Unheard` is no exception, so this catches everything (`Neg` and `Div`)
        warning shadowed-handler on `Div`: this handler never runs: an earlier one takes all that it could get
          `Unheard`: the earlier handler
        -
        -
    "#]].assert_eq(&handlers.map(|rules| report(&[&format!("{start} {rules}")])).concat());
    expect![[r#"
        Catch only `Neg`: fun f n = g n handle Neg => 0
        Write `_`, to catch everything: fun f n = g n handle _ => 0
    "#]]
    .assert_eq(&offered(&[&format!("{start} $0Ngo => 0")]));
}

#[test]
fn modules_do_not_mislead_the_checks_or_the_fixes() {
    let functor =
        "functor F () = struct exception E fun f g = g () handle Other => raise Other fun h () : int = raise E end
        structure A = F () structure B = F ()";
    expect![[r#"
        -
        hint uncaught-exception on `f false : int`: `Failure` can leave the program uncaught, but not with the values that it has now
          `fail`: `Failure` starts here
    "#]].assert_eq(&report(&[
        functor,
        "fun f n = if n then fail else OS.Process.exit OS.Process.success; f false : int",
    ]));
    expect![[r#"
        Wrap in a handler for `E`: val n = B.h () handle B.E => 0
    "#]]
    .assert_eq(&offered(&[&format!("{functor}\nval n = $0B.h ()")]));
}

#[test]
fn matches_name_what_they_lack_and_what_is_redundant() {
    expect![[r#"
        warning redundant-rule on `Green`: this rule never applies: the earlier ones take all that it could get
          `Rde`: `Rde` is no constructor, so this takes everything; did you mean `Red`?
        warning redundant-rule on `_ 0`: this rule never applies: the earlier ones take all that it could get
        hint incomplete-match on `g`: no rule takes `NONE`, which would raise `Match`
        hint incomplete-match on `g`: no rule takes `[_] (1, _)`, which would raise `Match`
        hint incomplete-match on `case`: no rule takes `(SOME _, ref false)`, which would raise `Match`
        hint incomplete-match on `y :: _`: this pattern does not fit `[]`, and would raise `Bind`
    "#]]
    .assert_eq(&report(&[
        "datatype c = Red | Green fun f x = case x of Rde => 1 | Green => 2",
        "fun f true _ = 1 | f false _ = 2 | f _ 0 = 3",
        "fun g (SOME x) = x",
        "fun g [] _ = 0 | g [_] (0, _) = 1 | g (_ :: _ :: _) _ = 2",
        "fun g x = case x of (NONE, _) => 0 | (_, ref true) => 1",
        "fun g x = let val y :: _ = x in y end",
    ]));
    expect![[r#"
        Remove this rule: fun f _ = 1
        Remove this rule: val f = fn 1 => 1 | _ => 3
    "#]]
    .assert_eq(&offered(&["fun f _ = 1 | f $00 = 2", "val f = fn 1 => 1 | $01 => 2 | _ => 3"]));
}

#[test]
fn a_handler_that_can_get_overflow_is_not_dead() {
    let fact = "fun fact n = if n = 0 then 1 else n * fact (n - 1)";
    expect![[r#"
        -
        -
        warning dead-handler on `_`: this handler never runs: nothing it covers can raise what it catches
          `fact`: this raises nothing
        warning dead-handler on `_`: this handler never runs: nothing it covers can raise what it catches
          `size`: this raises nothing
    "#]]
    .assert_eq(&report(&[
        &format!("{fact} fun safe n = fact n handle Overflow => 0; safe 30"),
        &format!("{fact} fun safe n = fact n handle _ => 0"),
        &format!("{fact} fun safe n = fact n handle Overflow => 0 | _ => 1"),
        "fun safe s = size s handle _ => 0",
    ]));
}

#[test]
fn tests_guard_what_follows_them() {
    let is_free = |body: &str| {
        let (workspace, file) =
            open(&format!("fun isEmpty [] = true | isEmpty _ = false fun first (x :: _) = x {body}"));
        let options = ClassifyOptions { kind: Some(ConstructKind::Function), landings: false };
        let functions = workspace.classify(file, options).constructs;
        functions.iter().find(|it| it.name.as_deref() == Some("f")).unwrap().escapes.iter().all(|it| !it.implicit)
    };
    for guarded in [
        "fun f xs = if null xs then 0 else hd xs + f (tl xs)",
        "fun f x = if isSome x then valOf x else 0",
        "fun f (a, b) = if b = 0 then 0 else a div b",
        "fun f (a, b) = 0 < b andalso a mod b = 0",
        "fun f (a, 0) = a | f (a, b) = f (b, a mod b)",
        "fun f xs = if null xs orelse null (tl xs) then 0 else hd (tl xs)",
        "fun f p = if not (#1 (p : int list * int) = []) then hd (#1 p) else 0",
        "fun f xs = if length xs >= 1 then fn () => hd xs else fn () => 0",
        "fun f (xs, y) = case (xs, y) of ([], _) => 0 | (_, NONE) => hd xs | _ => valOf y",
        "fun f xs = if isEmpty xs then 0 else first xs",
        "fun f b = (if b = 0 then fail else (); 1 div b + hd [1])",
    ] {
        assert!(is_free(guarded), "{guarded}");
    }
    for unguarded in [
        "fun f xs = if null xs then hd xs else 0",
        "fun f (xs, ys) = if null xs then 0 else hd ys",
        "fun f xs = if null xs then 0 else hd (tl xs)",
        "fun f r = if null (!r) then 0 else (r := []; hd (!r))",
        "fun f b = if b >= 0 then 1 div b else 0",
        "fun f b = if 1 > b then 1 div b else 0",
        "fun f (1, 0) = 1 | f (a, b) = a div b",
        "fun f xs = if xs = [1] then 0 else hd xs",
        "fun f (xs, b) = if null xs andalso b then 0 else hd xs",
        "fun f b = ((if b = 0 then fail else ()) handle _ => (); 1 div b)",
        "fun f b = let val _ = if b = 0 then fail else () in 0 unless Failure => 1 div b end",
        "fun null _ = false fun f xs = if null xs then 0 else hd xs",
    ] {
        assert!(!is_free(unguarded), "{unguarded}");
    }
}

#[test]
fn a_new_handler_names_only_what_its_names_mean() {
    let hidden = "local exception Hidden in fun f n = if n = 0 then raise Hidden else 1 div (n - 1) end";
    expect![[r#"
        Wrap in a handler for `Div`: val r = f 1 handle Div => 0
        Wrap in a handler for every exception: val r = f 1 handle _ => 0
        Wrap in a handler for every exception: val r = f 0 handle _ => 0
        Wrap in a handler for every exception: val r = f 0 handle _ => 0
        Wrap in a handler for `Empty`: val r = 1 + (hd [] handle List.Empty => 0)
        Wrap in a handler for `Div`: call (fn () => 1 div 0) handle Div => 0
        Wrap in a handler for `Div`: call (fn () => ((1 div 0) handle Div => 0))
        -
    "#]]
    .assert_eq(&offered(&[
        &format!("{hidden}\nval r = $0f 1"),
        &format!("{hidden}\nval r = $0f 0"),
        "exception E fun f n = if n = 0 then raise E else n exception E\nval r = $0f 0",
        "exception Empty\nval r = 1 + $0hd []",
        "fun call g = g ();\ncall ($0fn () => 1 div 0)",
        "fun call g = g 1;\ncall ($0fn 0 => 1 div 0 | _ => 1)",
    ]));
}

#[test]
fn narrowing_moves_only_the_rule_that_overreaches() {
    let start = "exception Io fun get n = if n = 0 then raise Io else n\nfun f n = (get 1 + get 2 + 1 div n) handle";
    let handlers =
        ["$0Io => 0 | Div => 7", "Div => 7 | $0Io => 0", "$0Io => 1 div n | Div => 7", "Div => 7 | $0_ => 0"];
    let narrowed = |rules| {
        offered(&[&format!("{start} {rules}")])
            .lines()
            .find(|it| it.starts_with("Cover"))
            .map_or("-".to_owned(), String::from)
            + "\n"
    };
    expect![[r#"
        Cover only the first step, with try-in-unless: fun f n = try x <= get 1 in x + get 2 + 1 div n unless Io => 0 end handle Div => 7
        Cover only the first step, with try-in-unless: fun f n = try x <= get 1 in x + get 2 + 1 div n unless Io => 0 end handle Div => 7
        -
        -
    "#]].assert_eq(&handlers.map(narrowed).concat());
}

/// What a run prints and how it ends, and whether it raises anything on the way.
fn behaviour(text: &str) -> ((Vec<u8>, Ending), bool) {
    let program = compile(text);
    assert_eq!(program.diagnostics, [], "{text}");
    let (output, report) = Run { steps: Some(1_000_000), ..Run::new(&program, Machine::ControlStack) }.finish();
    ((output, report.ending), observe(&program, 2_000_000).iter().any(|(_, exit)| matches!(exit, Exit::Raise(_))))
}

/// `JUMPSCOPE_SEEDS` asks for more programs.
#[test]
fn every_fix_keeps_a_good_run_and_adds_no_warning() {
    let test = || {
        let mut fixed = std::collections::HashSet::new();
        for seed in 0..std::env::var("JUMPSCOPE_SEEDS").map_or(12, |count| count.parse().unwrap()) {
            let text = generate(seed, Features::ALL);
            let (before, (ending, raises)) = (diagnostics(&text), behaviour(&text));
            let warnings = |all: &[Diagnostic], code| {
                all.iter().filter(|it| it.code == code && it.severity != Severity::Hint).count()
            };
            let ends_well = matches!(ending.1, Ending::Returned(_));
            assert_eq!(warnings(&before, Code::UncaughtException), usize::from(!ends_well), "{text}");
            for action in actions(&text, TextRange::up_to(TextSize::of(&text))) {
                let Some(diagnostic) = action.fixes.as_ref().filter(|_| !action.title.starts_with("Ignore")) else {
                    continue;
                };
                let new = action.apply(&text);
                // The other fixes are meant to change which handler an exception gets.
                let is_neutral = action.title.starts_with("Remove") || action.title.starts_with("Wrap") && ends_well;
                assert!(
                    raises && !is_neutral || behaviour(&new).0 == ending,
                    "{}:\n{text}\nbecame\n{new}",
                    action.title
                );
                let after = diagnostics(&new);
                assert!(Code::ALL.iter().all(|&code| warnings(&after, code) <= warnings(&before, code)), "{new}");
                fixed.insert(diagnostic.code);
            }
        }
        assert!(fixed.len() >= 4, "{fixed:?}");
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}
