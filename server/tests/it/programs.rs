//! Random programs that import each other, and random edits of every sort to them.

use fastrand::Rng;

/// `made` is in `.gitignore`, so it is imported without being the project's.
pub(crate) const NAMES: [&str; 8] =
    ["a.py", "b.py", "c.py", "pkg/__init__.py", "pkg/d.py", "made.py", "e.esc", "f.lam"];

/// One rule for each line. The line ends in a comment that names its rule, by which an edit can write it anew.
const PYTHON: &str = "imports import exception class field constructor store decorator method statement statement \
    enter exit decorator-at-top f statement try except statement decorator-at-top g statement statement top top";

const RULES: &[(&str, &[&str])] = &[
    ("imports", &["import a, b, c, pkg, pkg.d, made, contextlib"]),
    (
        "import",
        &[
            "from <module> import <name> as other",
            "from <module> import *",
            "from . import d as other",
            "other = g = None",
        ],
    ),
    ("exception", &["class E(Exception): pass", "class E(<error>): pass", "E = <error>"]),
    ("class", &["class K:", "class K(<module>.K):"]),
    (
        "field",
        &[
            "  held: <type>",
            "  held = <value>",
            "  def __getitem__(self, x): raise <error>",
            "  def __call__(self, x): <call>",
        ],
    ),
    ("constructor", &["  def __init__(self, x<annotation>=None):"]),
    ("store", &["    self.held = <value>", "    self.held = x", "    pass"]),
    ("decorator", &["", "", "  @property", "  @staticmethod", "  @<module>.g"]),
    ("method", &["  def m(self, x<annotation>)<result>:", "  def m(self, x, y=<value>):", "  def n(self, x):"]),
    ("enter", &["  def __enter__(self): return <value>", "  def __iter__(self): yield <value>"]),
    (
        "exit",
        &[
            "  def __exit__(self, *_): return True",
            "  def __exit__(self, *_): pass",
            "  def __next__(self): raise <error>",
        ],
    ),
    ("decorator-at-top", &["", "", "", "@contextlib.contextmanager", "@<module>.g"]),
    ("f", &["def f(x<annotation>)<result>:", "def f(x<annotation>=<value>):", "async def f(x):"]),
    ("g", &["def g(x<annotation>)<result>:", "def g(*x):", "def g(x):  # jumpscope: raises KeyError"]),
    ("try", &["    try: <simple>", "    try: <call>"]),
    (
        "except",
        &[
            "    except <error>: <simple>",
            "    except (<error>, <error>): raise",
            "    except: pass",
            "    finally: <simple>",
        ],
    ),
    (
        "statement",
        &[
            "    <simple>",
            "    <call>",
            "    if x: raise <error>",
            "    with <value> as y: <simple>",
            "    for y in <value>: <call>",
            "    def y(x): <simple>",
        ],
    ),
    (
        "top",
        &[
            "",
            "shared = <value>",
            "shared = [<value>]",
            "f(<value>)",
            "K(<value>).m(<value>)",
            "K.held = <value>",
            "class L(K): m = f",
            "def h(x): <simple>",
        ],
    ),
    (
        "simple",
        &[
            "<call>",
            "<call>",
            "raise <error>",
            "return <value>",
            "return x",
            "yield <value>",
            "y = <value>",
            "x = <value>",
            "x.held = <value>",
            "global shared; shared = <value>",
            "shared.append(<value>)",
            "assert x",
            "x[0]",
            "'é😀'",
        ],
    ),
    ("call", &["<callee>(x)", "<callee>(<value>)", "<callee>(x).m(x)", "x()", "x.m(x)"]),
    (
        "callee",
        &[
            "f",
            "g",
            "y",
            "other",
            "shared",
            "shared[0]",
            "K().m",
            "K().held",
            "self.held.m",
            "self.m",
            "<module>.f",
            "<module>.g",
            "<module>.K(x).m",
            "<module>.shared",
        ],
    ),
    (
        "value",
        &[
            "f",
            "g",
            "<module>.f",
            "K()",
            "<module>.K()",
            "K(g)",
            "g(1)",
            "(lambda x: f(x))",
            "{}",
            "<error>",
            "contextlib.suppress(<error>)",
        ],
    ),
    ("annotation", &["", "", ": <type>"]),
    ("result", &["", "", " -> <type>"]),
    ("type", &["'K'", "<module>.K", "dict", "list[<module>.K]"]),
    ("error", &["E", "KeyError", "LookupError", "a.E", "b.E"]),
    ("name", &["f", "g", "K", "E", "other"]),
    ("module", &["a", "b", "c", "pkg", "pkg.d", "made"]),
    (
        "block",
        &["new esc a = skip in\n<jump>;\n<jump>\nni\n", "new esc a = skip in new proc p() =\n<jump>\nin p() ni ni\n"],
    ),
    ("jump", &["skip", "esc a", "esc b", "while true do esc a od"]),
    ("lambda", &["exception E\nfun f x = <term>\nfun g x =\n<term>\nval y = g 1\n"]),
    ("term", &["x", "(raise E)", "f x", "f x + 1 div x", "(f x handle E => 0)", "(letcc k in throw k (f x))"]),
];

/// `JUMPSCOPE_SEEDS=FIRST..END` asks for others.
pub(crate) fn seeds(usually: u64) -> std::ops::Range<u64> {
    let asked = std::env::var("JUMPSCOPE_SEEDS").unwrap_or(format!("0..{usually}"));
    let (first, end) = asked.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn expand(random: &mut Rng, rule: &str) -> Option<String> {
    let mut rest = *random.choice(RULES.iter().find(|(name, _)| *name == rule)?.1)?;
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('<') {
        let (inner, after) = after.split_once('>')?;
        text += &(before.to_owned() + &expand(random, inner).unwrap());
        rest = after;
    }
    Some(text + rest)
}

fn line(random: &mut Rng, rule: &str) -> Option<String> {
    Some(format!("{}  # {rule}\n", expand(random, rule)?))
}

pub(crate) fn program(random: &mut Rng, name: &str) -> String {
    match name.rsplit('.').next() {
        Some("esc") => expand(random, "block").unwrap(),
        Some("lam") => expand(random, "lambda").unwrap(),
        _ => PYTHON.split(' ').map(|rule| line(random, rule).unwrap()).collect(),
    }
}

/// Mostly one line written anew; else a line added, dropped or moved, or a slip of the keyboard.
pub(crate) fn edited(random: &mut Rng, name: &str, text: &str) -> String {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    let Some(at) = random.choice(0..lines.len()) else { return program(random, name) };
    let rule = lines[at].trim_end().rsplit("# ").next().unwrap_or_default();
    match (random.u8(..16), line(random, rule)) {
        (0, _) => drop(lines.remove(at)),
        (1, _) => lines.insert(at, "\n".into()),
        (2, _) => {
            let other = random.usize(..lines.len());
            lines.swap(at, other);
        }
        (3, _) => {
            let column = lines[at].floor_char_boundary(random.usize(..lines[at].len()));
            lines[at].insert(column, random.choice(['(', ')', '.', ' ', 'x', '"', '😀']).unwrap());
        }
        (4 | 5, Some(new)) => lines.insert(at, new),
        (_, Some(new)) => lines[at] = new,
        (_, None) => return program(random, name),
    }
    lines.concat()
}
