//! The escape map in each language: its stops from top to bottom, and the lines through each.

use expect_test::{Expect, expect};

use crate::project::Project;

/// A row for each stop: a mark in the lane of each line that stops there, then the stop's words.
fn check(name: &str, program: &str, place: &str, expected: Expect) {
    let svg = Project::new(&[(name, program)]).run(&format!("explain {name}:{place} --format svg")).stdout;
    let row = |stop: &str| {
        let mut lanes = [' '; 4];
        for marker in stop.lines().filter(|line| line.starts_with("<circle") || line.starts_with("<path")) {
            let x: usize = marker.split(|c: char| !c.is_ascii_digit()).find_map(|it| it.parse().ok()).unwrap();
            lanes[(x - 19) / 18] = if marker.starts_with("<path") { 'v' } else { 'o' };
        }
        let words = stop.lines().filter_map(|line| line.strip_suffix("</text>")?.split('>').nth(1));
        format!("{}{}\n", String::from_iter(lanes), words.collect::<Vec<_>>().join(" | "))
    };
    expected.assert_eq(&svg.split("<g").skip(1).map(row).collect::<String>());
}

#[test]
fn block() {
    let program = "new esc found = skip in
  new proc probe(v) =
    while v < 9 do esc found od
  in new var y := 0 in
    probe(y)
  ni ni
ni";
    check(
        "a.esc",
        program,
        "5",
        expect![[r#"
        o   esc found | while v &lt; 9 do esc found od | a.esc:3
        o   call probe | probe(y) | a.esc:5
        o   aborts var-block y | in new var y := 0 in | a.esc:4
        o   aborts proc-block probe | new proc probe(v) = | a.esc:2
        v   lands | new esc found = skip in | a.esc:1
    "#]],
    );
}

#[test]
fn lambda() {
    let program = "exception Negative
fun check n = if n < 0 then raise Negative else n
fun first xs = letcc k in
  (app (fn x => throw k x) xs;
   check 0)
val n = first [1] handle Negative => 0";
    check(
        "a.lam",
        program,
        "2",
        expect![[r#"
        o   raise Negative | fun check n = if n &lt; 0 then raise Negative else n | a.lam:2
        o   aborts conditional | fun check n = if n &lt; 0 then raise Negative else n | a.lam:2
        o   function check | fun check n = if n &lt; 0 then raise Negative else n | a.lam:2
        v   lands | val n = first [1] handle Negative =&gt; 0 | a.lam:6
    "#]],
    );
    check(
        "a.lam",
        program,
        "3:16",
        expect![[r#"
        o   throw k | (app (fn x =&gt; throw k x) xs; | a.lam:4
        o   call app | (app (fn x =&gt; throw k x) xs; | a.lam:4
         o  raise Negative | fun check n = if n &lt; 0 then raise Negative else n | a.lam:2
         o  call check | check 0) | a.lam:5
        oo  letcc k | fun first xs = letcc k in | a.lam:3
         v  lands | val n = first [1] handle Negative =&gt; 0 | a.lam:6
    "#]],
    );
}

#[test]
fn python() {
    let program = "class Empty(Exception): pass
def take(n: int, prices: dict):
    if n == 0: raise Empty
    if n < 0: raise ValueError
    return prices['a'] + prices['b']
def order(n: int):
    for _ in range(2):
        try: take(n, {})
        except Empty: pass
";
    check(
        "a.py",
        program,
        "2",
        expect![[r#"
            o   raise a.Empty | if n == 0: raise Empty | a.py:3
             o  raise ValueError | if n &lt; 0: raise ValueError | a.py:4
              o raise KeyError (implicit) | return prices['a'] + prices['b'] | a.py:5
            ooo function take | def take(n: int, prices: dict): | a.py:2
            v   lands | except Empty: pass | a.py:9
             vv no handler found
        "#]],
    );
    check(
        "a.py",
        program,
        "9",
        expect![[r#"
        o   raise a.Empty | if n == 0: raise Empty | a.py:3
        o   call take | try: take(n, {}) | a.py:8
        o   handler Empty | except Empty: pass | a.py:9
    "#]],
    );
}

#[test]
fn in_a_crowd_the_projects_classes_are_drawn() {
    let builtins = "Arithmetic Value Attribute Buffer EOF Import Index Key Memory Name".split(' ');
    let raises: String = builtins.map(|name| format!("    if n: raise {name}Error\n")).collect();
    let project =
        Project::new(&[("z.py", &format!("class Own(Exception): pass\ndef f(n: int):\n{raises}    raise Own\n"))]);
    let svg = project.run("explain z.f --format svg").stdout;
    assert!(svg.contains(">raise z.Own<") && svg.contains("1 more escape not drawn"), "{svg}");
}

#[test]
fn users_text_stays_text() {
    let project = Project::new(&[("<a>&.py", "def f():\n    raise KeyError('</text><b x=\"\u{1}\">')\n")]);
    let svg = project.run("explain <a>&.py:1 --format svg").stdout;
    assert!(
        svg.contains("&lt;/text&gt;&lt;b x=&quot;\u{FFFD}&quot;&gt;") && svg.contains("&lt;a&gt;&amp;.py:2"),
        "{svg}"
    );
}
