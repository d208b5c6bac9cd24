//! Standard ML files on the command line: which are read, `use`, and `run --bindings`.

use expect_test::expect;

use crate::project::Project;

fn session(project: &Project, commands: &[&str]) -> String {
    commands.iter().map(|command| format!("$ {command}\n{}", project.run(command).transcript())).collect()
}

#[test]
fn a_folder_gives_its_sml_files_and_the_other_endings_must_be_named() {
    let project =
        Project::new(&[("src/a.sml", "val x = y"), ("src/b.sig", "signature S = T"), ("src/c.fun", "open U")]);
    let commands = ["check src --format concise", "check src/b.sig src/c.fun --format concise"];
    expect![[r#"
        $ check src --format concise
        src/a.sml:1:9: error[undeclared-name]: `y` is not declared
        [exit 1]
        $ check src/b.sig src/c.fun --format concise
        src/b.sig:1:15: error[undeclared-name]: the signature `T` is not declared
        src/c.fun:1:6: error[undeclared-name]: the structure `U` is not declared
        [exit 1]
    "#]]
    .assert_eq(&session(&project, &commands));
}

#[test]
fn use_reads_a_file_in_its_place() {
    let project = Project::new(&[
        ("lib/pipe.sml", "infix 1 |> fun x |> f = f x;\nuse \"stack.sml\";\nprint \"loaded\\n\";"),
        ("lib/stack.sml", "structure Stack = struct exception Empty fun top [] = raise Empty | top (x :: _) = x end"),
        (
            "main.sml",
            "use \"lib/pipe.sml\";\nfun first xs = xs |> Stack.top;\nprint (first [\"a\\n\"]);\nprint (first []);",
        ),
        ("lib/wrong.sml", "val x = 1\nval y = x ^ x"),
        ("uses-wrong.sml", "use \"lib/wrong.sml\"; val z = y"),
        ("missing.sml", "val _ = use \"nowhere.sml\" val z = y"),
        ("loop.sml", "use \"./loop.sml\";"),
    ]);
    let commands = [
        "run main.sml",
        "classify main.sml --kind function",
        "rewrite main.sml --to cc-normal",
        "check main.sml uses-wrong.sml missing.sml loop.sml --format concise",
    ];
    expect![[r#"
        $ run main.sml
        error: main.sml:2:16: uncaught exception Empty
        loaded
        a
        [exit 1]
        $ classify main.sml --kind function
        main.sml
          2:5  function first  potentially-aborted: raise Empty
        [exit 0]
        $ rewrite main.sml --to cc-normal
        fun |> (x, f) = f x
        exception Empty

        fun top [] = raise Empty
          | top (x :: _) = x

        val it = print "loaded\n"
        fun first xs = |> (xs, top)
        val it = print (first ["a\n"]);
        print (first [])
        [exit 0]
        $ check main.sml uses-wrong.sml missing.sml loop.sml --format concise
        loop.sml:1:1: error[undeclared-name]: `./loop.sml` is already being read, so this `use` would never end
        main.sml:4:8: warning[uncaught-exception]: the program stops here with an uncaught `Empty`
        missing.sml:1:1: error[undeclared-name]: cannot read `nowhere.sml`; `use` looks for it in the folder of this file
        uses-wrong.sml:1:1: error[type-error]: in `lib/wrong.sml`, line 2: expected `string`, found `int`
        [exit 1]
    "#]].assert_eq(&session(&project, &commands));
}

#[test]
fn bindings_are_printed_as_they_are_made() {
    let text = "val x = 3 fun fact 0 = 1 | fact n = n * fact (n - 1);
        fact 3; print \"between\\n\";
        type card = int * int datatype 'a tree = Leaf | Node of 'a tree * 'a exception Low of string
        val (c : card, r) = ((1, 2), {b = [1.5], a = SOME #[0w10]})
        signature S = sig type t val t : t end
        structure A :> S = struct type t = int val t = 1 end
        functor F () = struct end
        open A;
        fact 4;";
    let project = Project::new(&[("a.sml", text), ("crash.sml", "val a = 1 val b = 1 div 0 val c = 2")]);
    expect![[r#"
        $ run a.sml --bindings
        val x = 3 : int
        val fact = fn : int -> int
        val it = 6 : int
        between
        val it = () : unit
        type card = int * int
        datatype 'a tree = Leaf | Node of 'a tree * 'a
        exception Low of string
        val c = (1, 2) : card
        val r = {a = SOME #[0wxA], b = [1.5]} : {a : word vector option, b : real list}
        signature S
        structure A
        functor F
        type t
        val t = - : A.t
        val it = 24 : int
        [exit 0]
        $ run crash.sml --bindings
        error: crash.sml:1:19: uncaught exception Div
        val a = 1 : int
        [exit 1]
    "#]]
    .assert_eq(&session(&project, &["run a.sml --bindings", "run crash.sml --bindings"]));
    for machine in ["handler-stack", "natural", "stack-free"] {
        let run = project.run(&format!("run a.sml --bindings --machine {machine}"));
        assert_eq!(run.stdout, project.run("run a.sml --bindings").stdout);
    }
}

#[test]
fn a_program_ends_as_a_process_does() {
    let project = Project::new(&[
        ("unit.sml", "print \"no value after this\\n\";"),
        ("good.sml", "val () = (print \"bye\\n\"; OS.Process.exit OS.Process.success) val () = print \"never\""),
        ("bad.sml", "val () = OS.Process.exit OS.Process.failure"),
        ("input.sml", "val () = print (getOpt (TextIO.inputLine TextIO.stdIn, \"no input\\n\"))"),
    ]);
    let commands =
        ["run unit.sml", "run good.sml", "run bad.sml", "run input.sml", "check input.sml bad.sml --format concise"];
    expect![[r#"
        $ run unit.sml
        no value after this
        [exit 0]
        $ run good.sml
        bye
        [exit 0]
        $ run bad.sml
        error: bad.sml:1:10: the program exits with failure
        [exit 1]
        $ run input.sml
        no input
        [exit 0]
        $ check input.sml bad.sml --format concise
        [exit 0]
    "#]]
    .assert_eq(&session(&project, &commands));
}

#[test]
fn only_a_run_touches_files() {
    let writer = r#"val out = TextIO.openOut "made.txt" val () = app (fn s => TextIO.output (out, s)) ["4", "2 x"]"#;
    let reader =
        r#"val n = TextIO.scanStream (Int.scan StringCvt.DEC) (TextIO.openIn "made.txt") handle IO.Io _ => NONE; n"#;
    let project = Project::new(&[("write.sml", writer), ("read.sml", reader)]);
    assert_eq!(project.run("check --format concise").transcript(), "[exit 0]\n");
    assert!(project.run("run write.sml --format html").stderr.contains("cannot use files"));
    assert_eq!(project.run("run read.sml").stdout, "NONE\n");
    assert_eq!(project.run("run write.sml").status, 0);
    assert_eq!(project.run("run read.sml").stdout, "SOME 42\n");
}
