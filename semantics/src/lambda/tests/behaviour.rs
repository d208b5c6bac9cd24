//! What small programs do, on every machine and after every rewrite.

use super::rewrites::check_rewrites;
use super::{agreed, compiled, on, transcript};
use crate::lambda::{Ending, Machine, Run, Stop};

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(agreed(text).trim_end(), *expected, "{text}");
        check_rewrites(text);
    }
}

#[test]
fn values_are_printed_as_they_are_written() {
    check(&[
        (r#"(~3, "a\"\n\200", #"c", (), [true])"#, r#"(~3, "a\"\n\200", #"c", (), [true])"#),
        ("SOME (SOME (ref [1, 2]))", "SOME (SOME (ref [1, 2]))"),
        ("(fn x => x + 1, SOME 1, Array.fromList [1, 2], Fail \"no\")", "(fn, SOME 1, [|1, 2|], Fail \"no\")"),
        ("datatype t = N | C of t ref val r = ref N val () = r := C r; r", "ref (C (...))"),
        ("val x = 1", ""),
    ]);
}

#[test]
fn operations() {
    check(&[
        ("(~7 div 2, ~7 mod 2, 7 div ~2, 7 mod ~2)", "(~4, 1, ~4, ~1)"),
        ("1 div 0", "uncaught Div"),
        ("(ref 1 = ref 1, [SOME 1] = [SOME 1], \"a\" < \"b\")", "(false, true, true)"),
        ("(Array.array (~1, 0); 0) handle Size => 1", "1"),
        ("(chr 256; String.sub (\"a\", 0)) handle Chr => String.sub (\"a\", 1)", "uncaught Subscript"),
        ("map (op div) [(4, 2), (1, 0)] handle Div => map #2 [(1, 2, 3)]", "[2]"),
        ("val r = ref 0 val () = while !r < 3 do r := !r + 1; !r", "3"),
        ("infix 6 ++ fun a ++ b = a * 10 + b; 1 ++ 2 ++ 3", "123"),
        ("val x = 1 val x = 2 and y = x local val x = 3 in val z = x end; (x, y, z)", "(2, 1, 3)"),
    ]);
}

#[test]
fn overflow_is_an_exception() {
    let fact = "fun fact n = if n = 0 then 1 else n * fact (n - 1)";
    check(&[
        ("9223372036854775807 + 1", "uncaught Overflow"),
        ("9223372036854775807 + 1 handle _ => 0", "0"),
        (&format!("{fact} fun safe n = fact n handle Overflow => 0; safe 30"), "0"),
        (&format!("{fact}; (fact 30 finally print \"left \") handle Div => 1"), "left uncaught Overflow"),
        ("(case 9223372036854775807 + 1 of 0 => 1 | _ => 2) handle Overflow => 3", "3"),
    ]);
}

/// `cps` and `sums` test the operands themselves.
#[test]
fn rewrites_overflow_exactly_where_the_machines_do() {
    let edges = "[~9223372036854775808, ~4611686018427387905, ~4611686018427387904, ~3074457345618258603, ~3, ~2, ~1, \
                 0, 1, 2, 3, 3074457345618258602, 3074457345618258603, 4611686018427387904, 9223372036854775807]";
    let text = format!(
        "fun one f pair = print (Int.toString (f pair) ^ \" \") handle Overflow => print \"! \" | Div => print \"/ \"
         fun all f = app (fn m => app (fn n => one f (m, n)) {edges}) {edges};
         app all [op +, op -, op *, op div, fn (m, _) => ~ m]"
    );
    assert!(agreed(&text).matches('!').count() > 100);
    check_rewrites(&text);
}

#[test]
fn operands_go_from_left_to_right() {
    check(&[
        (r#"(print "f"; fn _ => print "!") (print "a", print "b")"#, "fab!()"),
        (r#"fun f () () = print "!" fun say s = print s; f (print "a") (say "b")"#, "ab!()"),
        (r#"letcc k in throw (print "k"; k) (print "v")"#, "kv()"),
        ("val r = ref 1 fun bump () = (r := 2; 0); !r + bump () + !r", "3"),
    ]);
}

#[test]
fn failed_matches() {
    check(&[
        ("(fn 1 => 2) 3", "uncaught Match"),
        ("fun f 1 2 = 3 val g = f 0 val () = print \"partial \"; g 2", "partial uncaught Match"),
        ("val SOME x = NONE : int option", "uncaught Bind"),
        ("fun none () = letcc k in NONE val SOME x = none () : int option; x", "uncaught Bind"),
        ("try 1 <= 2 in 0 unless Bind => 1 end", "uncaught Bind"),
        ("let val 1 = 2 in 0 unless Bind => 1 end", "1"),
        ("exception Match; (case 1 of 2 => 0) handle Match => 1 | _ => 2", "2"),
    ]);
}

#[test]
fn handlers() {
    check(&[
        ("try x <= 1 in x div 0 unless Div => 2 end", "uncaught Div"),
        ("try x <= 1 div 0 unless Div => 2 in x end", "2"),
        ("let val a = 1 val b = a div 0 in b unless Div => 2 end", "2"),
        ("(raise Fail \"b\") handle Fail \"a\" => 1", "uncaught Fail \"b\""),
        ("(raise Div) handle Div => raise Size | Size => 1", "uncaught Size"),
        ("(try fail ow 1) + (try raise Div ow e => size (exnName e))", "4"),
        (r#"(1 finally print "a") + (1 div 0 finally print "b")"#, "abuncaught Div"),
        ("((raise Div) finally raise Size) handle Div => 1 | Size => 2", "2"),
        ("exception A exception B = A; (raise A) handle B => 1", "1"),
        ("exception E val e = E exception E; (raise e) handle E => 1 | _ => 2", "2"),
        (
            "fun f g = let exception E in (g (fn () => raise E); 0) handle E => 1 end; f (fn out => f (fn _ => out ()))",
            "1",
        ),
    ]);
}

#[test]
fn continuations() {
    check(&[
        // A continuation brings back its own handlers.
        ("((letcc k in (throw k 0 handle Div => 1)) div 0) handle Div => 2", "2"),
        (r#"letcc k in (throw k 1 finally print "skipped")"#, "1"),
        ("val r = ref NONE val n = letcc k in (r := SOME k; 0); if n < 3 then throw (valOf (!r)) (n + 1) else n", "3"),
        ("val leave = throw; callcc (fn k => (app (leave k) [1, 2]; 0))", "1"),
    ]);
}

#[test]
fn a_program_may_take_built_in_names_for_itself() {
    check(&[
        ("fun try x = x fun unless x = x; try (unless 1 div 0) handle Div => 2", "2"),
        ("fun letcc x = x; letcc (callcc (fn k => throw k 1))", "1"),
        ("datatype t = ok | fail; (raise Failure) handle _ => fail", "fail"),
        ("fun op < _ = false fun size _ = 0; (String.sub (\"a\", ~1); 0) handle Subscript => String.size \"ab\"", "2"),
        ("exception Div of int; 1 div 0 handle Div n => n", "uncaught Div"),
    ]);
}

#[test]
fn two_machines_refuse_continuations_before_anything_is_printed() {
    let text = r#"val () = print "a" fun unused k = map (throw k) [1]"#;
    for machine in [Machine::Natural, Machine::StackFree] {
        let (output, report) = on(&compiled(text), machine).finish();
        assert!(output.is_empty() && matches!(report.ending, Ending::Stopped(Stop::Refused(_))));
        assert_eq!(&text[report.place.unwrap()], "throw");
    }
}

#[test]
fn an_uncaught_exception_has_the_place_that_raised_it() {
    for (text, place) in [
        ("fun f n = raise Fail n; (f \"x\" handle Div => ()) finally print \"\"", "raise Fail n"),
        ("1 div 0 handle e => raise e", "raise e"),
        ("1 + 2 div 0", "2 div 0"),
        ("1 + hd []", "hd []"),
        ("fun f 1 = 1; f 2", "fun f 1 = 1"),
        ("val [x] = [1, 2]", "[x]"),
    ] {
        let (_, report) = on(&compiled(text), Machine::ControlStack).finish();
        assert_eq!((&text[report.place.unwrap()], agreed(text).starts_with("uncaught")), (place, true));
    }
}

#[test]
fn steps_bound_a_run() {
    let (endless, short) = (compiled("fun f x = f x; f 1 : int"), compiled("1 + 2 * 3"));
    for &machine in Machine::ALL {
        let within = |program, steps| Run { steps: Some(steps), ..on(program, machine) }.finish().1;
        let report = within(&endless, 100);
        assert_eq!((report.ending, report.steps), (Ending::Stopped(Stop::OutOfSteps), 100));
        let needed = within(&short, 100).steps;
        assert_eq!(within(&short, needed).ending, Ending::Returned(Some("7".to_owned())));
        assert_eq!(within(&short, needed - 1).ending, Ending::Stopped(Stop::OutOfSteps));
    }
}

#[test]
fn tail_calls_take_no_frames() {
    let frames = |count: u32, machine| {
        let text = format!(
            "fun a 0 = 0 | a n = let val m = n - 1 in (ignore m; case m of _ => b m) end
             and b n = try m <= n div (n mod 2) in a m unless Div => a n end; a {count}"
        );
        on(&compiled(&text), machine).finish().1.frames
    };
    Machine::ALL.iter().for_each(|&machine| assert_eq!(frames(500, machine), frames(5, machine)));
}

/// One host frame for each of the program's would take far more than this thread has.
#[test]
fn deep_recursion_and_long_data_stay_off_the_host_stack() {
    let program = compiled(
        "datatype t = Z | S of t
         fun deep 0 = Z | deep n = S (deep (n - 1))
         fun sink 0 = raise Div | sink n = 1 + sink (n - 1) handle Size => 0
         fun chain (0, f) = f | chain (n, f) = chain (n - 1, fn x => f x);
         (deep 20000 = deep 20000, sink 20000 handle Div => 1, chain (20000, fn x => x) 2, deep 20000)",
    );
    let run = || {
        for &machine in Machine::ALL {
            let run = on(&program, machine).finish();
            assert!(run.1.frames >= 20_000 && transcript(&run).starts_with("(true, 1, 2, S (S (S"));
        }
    };
    std::thread::scope(|scope| std::thread::Builder::new().stack_size(512 << 10).spawn_scoped(scope, run).map(drop))
        .unwrap();
}
