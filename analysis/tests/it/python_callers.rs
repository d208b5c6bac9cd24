//! One `explain` looks only at the callers that can matter, and finds the handlers that the whole project would give.

use jumpscope_analysis::fixture::Fixture;

const HEAD: &str = "class Gone(Exception): ...\ndef $0load(): raise Gone\n";
const UNRELATED: usize = 50;

/// Where `Gone` lands, and how many functions that took.
fn explain(callers: &str, is_indexed: bool) -> (Vec<String>, usize) {
    let others: String = (0..UNRELATED).map(|n| format!("def other{n}(): pass\n")).collect();
    let fixture = Fixture::new("main.py", &format!("{HEAD}{callers}\n//- others.py\n{others}"));
    if is_indexed {
        fixture.workspace.index(&|_, _| {});
    }
    let escapes = fixture.workspace.explain(fixture.file, fixture.offset).unwrap().construct.escapes;
    let places = escapes[0].lands.iter().map(|it| fixture.position(*it)).collect();
    (places, fixture.workspace.functions_analysed())
}

fn guarded(call: &str) -> String {
    format!("def top(job):\n    try: {call}\n    except Gone: pass\n")
}

#[test]
fn callers_by_name_spare_the_rest_of_the_project() {
    let method = "class Store:\n    def get(self): load()\n    @property\n    def first(self): self.get()\n";
    for callers in [
        guarded("load()"),
        format!("def middle(): load()\n{}", guarded("middle()")),
        format!("{method}{}", guarded("Store().first")),
        guarded("sorted([1], key=load)"),
        format!("def middle(x):\n    run = print\n    if x: run = load\n    run()\n{}", guarded("middle(job)")),
        format!("{method}{}", guarded("getattr(Store(), 'get')()")),
        format!("{method}{}", guarded("getattr(Store(), f'ge{job}')()")),
        format!("//- app.py\nfrom main import Gone, load\n{}", guarded("load()")),
    ] {
        let (places, count) = explain(&callers, false);
        assert_eq!((places.len(), &places), (1, &explain(&callers, true).0), "{callers}");
        assert!(count < UNRELATED, "{count} functions for\n{callers}");
    }
}

#[test]
fn a_function_that_gets_another_name_is_followed_there() {
    for callers in [
        format!("STEPS = [load]\n{}", guarded("STEPS[0]()")),
        format!("import functools\nsoon = functools.partial(load)\n{}", guarded("soon()")),
        format!("STEPS = []\ndef add(): STEPS.append(load)\n{}", guarded("STEPS[0]()")),
        format!("def pick():\n    run = load\n    return run\n{}", guarded("pick()()")),
        format!("def pick():\n    run = load\n    return lambda: run()\n{}", guarded("pick()()")),
        format!("def pick():\n    global run\n    run = load\n{}", guarded("run()")),
        format!("class Job:\n    def __init__(self): run = self.run = load\n{}", guarded("Job().run()")),
        format!(
            "class Job:\n    def do_it(self): load()\ndef pick(x): return getattr(Job(), f'do_{{x}}')\n{}",
            guarded("pick(job)()")
        ),
        format!("import functools\nSTEPS = [functools.partial(load)]\n{}", guarded("STEPS[0]()")),
        format!("def pick(): return load\n{}", guarded("pick()()")),
        format!("class Box:\n    def __len__(self): load()\n{}", guarded("len(Box())")),
        format!("def rows(): yield load()\ndef later(): return rows()\n{}", guarded("list(later())")),
        format!("class Job:\n    def run(self): load()\n{}def go(): top(Job())\n", guarded("job.run()")),
        format!("//- app.py\nfrom main import Gone, load as fetch\n{}", guarded("fetch()")),
    ] {
        let places = explain(&callers, false).0;
        assert_eq!((places.len(), &places), (1, &explain(&callers, true).0), "{callers}");
    }
}
