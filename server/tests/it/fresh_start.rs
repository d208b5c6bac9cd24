//! After any edits, creations and deletions, the server answers as one that has just been started.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::project::Project;

/// `made` is in `.gitignore`, so it is imported without being the project's.
const NAMES: [&str; 7] = ["a.py", "b.py", "c.py", "pkg/__init__.py", "pkg/d.py", "made.py", "e.esc"];
const MODULES: [&str; 6] = ["a", "b", "c", "pkg", "pkg.d", "made"];
const BLOCK_PROGRAMS: [&str; 4] =
    ["skip", "esc a", "new esc a = skip in skip ni", "new esc a = skip in\nesc a;\nskip ni"];

fn statement(random: &mut Rng) -> String {
    let function = *random.choice(&["f", "g", "K().m"]).unwrap();
    let (module, class) =
        (*random.choice(&MODULES).unwrap(), *random.choice(&["E", "KeyError", "a.E", "b.E"]).unwrap());
    match random.u8(..9) {
        0 | 1 => format!("    if x: raise {class}"),
        2 | 3 => format!("    {module}.{function}(x)"),
        4 => format!("    {function}(x)"),
        5 => format!("    try: {module}.{function}(x)\n    except {class}: pass"),
        6 => format!("    {module}.f({function})"),
        7 => "    x()".to_owned(),
        _ => (*random.choice(&["    return", "    raise E", "    (", "    # é😀", "def h(x):"]).unwrap()).to_owned(),
    }
}

fn program(random: &mut Rng, name: &str) -> String {
    if name.ends_with(".esc") {
        return (*random.choice(&BLOCK_PROGRAMS).unwrap()).to_owned();
    }
    let base = *random.choice(&["Exception", "KeyError"]).unwrap();
    let mut text = format!(
        "import {}\nclass E({base}): pass\nclass K:\n  def m(self, x):\n{}\n",
        MODULES.join(", "),
        statement(random)
    );
    for function in ["f", "g"] {
        text += &format!("def {function}(x):\n{}\n{}\n", statement(random), statement(random));
    }
    text
}

struct History<'p> {
    project: &'p Project,
    client: Client<'p>,
    buffers: BTreeMap<&'static str, String>,
    random: Rng,
}

impl History<'_> {
    fn step(&mut self, version: i32) {
        let name = *self.random.choice(&NAMES).unwrap();
        let path = self.project.path(name);
        match (self.random.u8(..10), self.buffers.get_mut(name)) {
            (0, _) => {
                self.project.write(name, program(&mut self.random, name));
                self.client.changed_on_disk(&[name]);
            }
            (1, _) if name.starts_with("pkg") && self.random.bool() => {
                let _ = fs::remove_dir_all(self.project.path("pkg"));
                self.client.changed_on_disk(&["pkg"]);
            }
            (1, _) => {
                let _ = fs::remove_file(path);
                self.client.changed_on_disk(&[name]);
            }
            (_, None) => {
                let text = fs::read_to_string(path).unwrap_or_else(|_| program(&mut self.random, name));
                self.client.open(name, &text);
                self.buffers.insert(name, text);
            }
            (2, Some(text)) => {
                self.project.write(name, text);
                self.client.notify("textDocument/didSave", self.client.document(name));
            }
            (3, Some(_)) => {
                self.buffers.remove(name);
                self.client.close(name);
            }
            (_, Some(text)) => {
                let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
                let bodies =
                    (0..lines.len()).filter(|&line| lines[line].starts_with("    ") || self.random.u8(..8) == 0);
                let bodies: Vec<usize> = bodies.collect();
                let line = self.random.choice(bodies).unwrap_or(0);
                let (end, new) = ((line + self.random.usize(..2)).min(lines.len()), statement(&mut self.random) + "\n");
                self.client.edit(name, version, range((line as u32, 0), (end as u32, 0)), &new);
                lines.splice(line..end, [new]);
                *text = lines.concat();
            }
        }
    }
}

/// Each file's diagnostics, lenses and hints, and the hover and landing places of the first word of each line.
fn answers(client: &mut Client, project: &Project, buffers: &BTreeMap<&str, String>) -> Vec<(String, Value)> {
    let mut questions = Vec::new();
    for name in NAMES {
        let whole = json!({"textDocument": {"uri": client.uri(name)}, "range": range((0, 0), (999, 0))});
        questions.extend(["diagnostic", "codeLens", "inlayHint"].map(|method| (method, whole.clone())));
        let text =
            buffers.get(name).cloned().or_else(|| fs::read_to_string(project.path(name)).ok()).unwrap_or_default();
        for (number, line) in (0..).zip(text.lines()) {
            let column = line.find("raise").or(line.find(|character| character != ' ')).unwrap_or(0);
            questions.extend(["hover", "definition"].map(|method| (method, client.at(name, number, column as u32))));
        }
    }
    let ask = |(method, params): (&str, Value)| {
        (format!("{method} {params}"), client.request(&format!("textDocument/{method}"), params))
    };
    questions.into_iter().map(ask).collect()
}

/// `JUMPSCOPE_HISTORIES` asks for more of them.
#[test]
fn any_history_ends_as_a_fresh_start() {
    let histories = std::env::var("JUMPSCOPE_HISTORIES").map_or(4, |count| count.parse().unwrap());
    for seed in 0..histories {
        let (project, mut random) = (Project::new(&[(".gitignore", "made.py")]), Rng::with_seed(seed));
        NAMES.iter().for_each(|name| project.write(name, program(&mut random, name)));
        let mut history =
            History { project: &project, client: Client::start(&project), buffers: BTreeMap::new(), random };
        let mut version = 1;
        for round in 0..10 {
            for _ in 0..history.random.usize(1..6) {
                version += 1;
                history.step(version);
            }
            let mut fresh = Client::start(&project);
            history.buffers.iter().for_each(|(name, text)| fresh.open(name, text));
            let expected = answers(&mut fresh, &project, &history.buffers);
            assert!(expected.iter().any(|(_, answer)| answer["contents"].is_object()));
            for ((question, lived), (_, expected)) in
                answers(&mut history.client, &project, &history.buffers).iter().zip(&expected)
            {
                assert!(
                    lived == expected,
                    "seed {seed}, round {round}: {question}\n{lived}\n{expected}\n{:#?}",
                    history.buffers
                );
            }
        }
    }
}
