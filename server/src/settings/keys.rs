//! The table of settings, and how a layer of them is checked and applied.

use jumpscope_analysis::{Code, Severity};
use serde_json::Value;

use super::Settings;
use crate::files::paths;
use crate::files::patterns::{self, Patterns};
use crate::problem::suggest;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `entry-points`, in files.
    Kebab,
    /// `entryPoints`, in editors.
    Camel,
}

/// A setting that was not applied.
pub(crate) struct Mistake {
    /// The keys that lead to it.
    pub(crate) keys: Vec<String>,
    pub(crate) message: String,
}

struct Key {
    kebab: &'static str,
    camel: &'static str,
    set: fn(&mut Settings, &Value) -> Result<(), String>,
}

const SEVERITY: &str = "severity";
const PER_FILE_IGNORES: &str = "per-file-ignores";

const KEYS: &[Key] = &[
    Key {
        kebab: "python",
        camel: "python",
        set: |settings, value| {
            let python = value.as_str().ok_or("expected a path in quotes")?;
            settings.set_python(&settings.root.clone(), python.as_ref());
            Ok(())
        },
    },
    Key {
        kebab: "exclude",
        camel: "exclude",
        set: |settings, value| strings(value, patterns::parse).map(|patterns| settings.exclude = patterns),
    },
    Key {
        kebab: "models",
        camel: "models",
        set: |settings, value| {
            settings.models = strings(value, |name| {
                let folder = paths::resolve_setting(&settings.root, name.as_ref());
                if folder.is_dir() { Ok(folder) } else { Err(format!("`{name}` is not a folder")) }
            })?;
            Ok(())
        },
    },
    Key {
        kebab: "entry-points",
        camel: "entryPoints",
        set: |settings, value| {
            strings(value, |name| Ok(name.replace(':', "."))).map(|names| settings.entry_points = names)
        },
    },
    // A table is applied entry by entry, so only other values get here.
    Key {
        kebab: SEVERITY,
        camel: SEVERITY,
        set: |_, _| Err("expected a table from diagnostic codes to levels".into()),
    },
    Key {
        kebab: PER_FILE_IGNORES,
        camel: "perFileIgnores",
        set: |_, _| Err("expected a table from .gitignore patterns to lists of diagnostic codes".into()),
    },
    Key {
        kebab: "shown",
        camel: "shown",
        set: |settings, value| strings(value, dotted_name).map(|names| settings.shown = names),
    },
    Key {
        kebab: "incidental",
        camel: "incidental",
        set: |settings, value| strings(value, dotted_name).map(|names| settings.incidental = names),
    },
    Key {
        kebab: "inlay-hints",
        camel: "inlayHints",
        set: |settings, value| switch(value).map(|on| settings.inlay_hints = on),
    },
    Key {
        kebab: "code-lens",
        camel: "codeLens",
        set: |settings, value| switch(value).map(|on| settings.code_lens = on),
    },
];

impl Key {
    fn name(&self, spelling: Spelling) -> &'static str {
        if spelling == Spelling::Kebab { self.kebab } else { self.camel }
    }
}

impl Settings {
    /// Applies what is right in a layer, and returns what is wrong. An empty value leaves its setting as it was.
    pub(crate) fn apply(&mut self, layer: &Value, spelling: Spelling) -> Vec<Mistake> {
        let mut mistakes = Vec::new();
        let mut mistake = |keys: &[&String], message| {
            mistakes.push(Mistake { keys: keys.iter().map(|&key| key.clone()).collect(), message });
        };
        for (name, value) in layer.as_object().into_iter().flatten() {
            match (KEYS.iter().find(|key| key.name(spelling) == name), value) {
                (None, _) => {
                    let nearest = suggest(name, KEYS.iter().map(|key| key.name(spelling)));
                    mistake(&[name], format!("unknown setting `{name}`{nearest}"));
                }
                (Some(_), Value::Object(levels)) if name == SEVERITY => {
                    for (code, level) in levels.iter().filter(|(_, level)| !level.is_null()) {
                        match parse_severity(code, &level.as_str().map_or_else(|| level.to_string(), str::to_owned)) {
                            Ok((code, severity)) => drop(self.severities.insert(code, severity)),
                            Err(message) => mistake(&[name, code], message),
                        }
                    }
                }
                (Some(key), Value::Object(ignores)) if key.kebab == PER_FILE_IGNORES => {
                    for (pattern, codes) in ignores {
                        match patterns::parse(pattern).and_then(|it| Ok((it, strings(codes, parse_code)?))) {
                            Ok((it, codes)) => self.per_file_ignores.push((Patterns::new(&self.root, &[it]), codes)),
                            Err(message) => mistake(&[name, pattern], format!("setting `{name}`: {message}")),
                        }
                    }
                }
                (Some(_), _) if is_empty(value) => {}
                (Some(key), _) => {
                    if let Err(message) = (key.set)(self, value) {
                        mistake(&[name], format!("setting `{name}`: {message}"));
                    }
                }
            }
        }
        mistakes
    }
}

pub(crate) fn parse_code(code: &str) -> Result<Code, String> {
    let codes = Code::ALL.iter().map(|code| code.name());
    Code::from_name(code).ok_or_else(|| format!("unknown diagnostic `{code}`{}", suggest(code, codes)))
}

/// The analysis knows a built-in class by its bare name.
fn dotted_name(name: &str) -> Result<String, String> {
    let is_word = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
    match name.split('.').all(is_word) {
        true => Ok(name.strip_prefix("builtins.").unwrap_or(name).to_owned()),
        false => Err(format!("`{name}` is not the dotted name of an exception class or a module")),
    }
}

pub(crate) fn parse_severity(code: &str, level: &str) -> Result<(Code, Option<Severity>), String> {
    let code = parse_code(code)?;
    match Severity::from_name(level) {
        None if level != "off" => Err(format!("unknown level `{level}` for `{code}`{}", suggest(level, levels()))),
        severity => Ok((code, severity)),
    }
}

fn levels() -> impl Iterator<Item = &'static str> {
    Severity::ALL.iter().map(|severity| severity.name()).chain(["off"])
}

fn is_empty(value: &Value) -> bool {
    value.is_null() || value == "" || value.as_array().is_some_and(Vec::is_empty)
}

fn switch(value: &Value) -> Result<bool, String> {
    value.as_bool().ok_or_else(|| "expected true or false".into())
}

fn strings<T>(value: &Value, parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    const EXPECTED: &str = "expected a list of strings";
    value.as_array().ok_or(EXPECTED)?.iter().map(|item| parse(item.as_str().ok_or(EXPECTED)?)).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn names(object: &Value) -> Vec<&str> {
        object.as_object().unwrap().keys().map(String::as_str).collect()
    }

    #[test]
    fn the_schema_matches_the_code() {
        let schema: Value = serde_json::from_str(include_str!("../../jumpscope.schema.json")).unwrap();
        let sorted = |mut names: Vec<&'static str>| (names.sort_unstable(), names).1;
        let properties = &schema["properties"];
        assert_eq!(names(properties), sorted(KEYS.iter().map(|key| key.kebab).collect()));
        assert_eq!(
            names(&properties[SEVERITY]["properties"]),
            sorted(Code::ALL.iter().map(|code| code.name()).collect())
        );
        assert_eq!(schema["definitions"]["level"]["enum"], levels().collect::<Value>());

        let samples =
            [("string", json!(".")), ("array", json!(["src"])), ("boolean", json!(false)), ("object", json!({}))];
        for key in KEYS {
            for (kind, sample) in &samples {
                let is_accepted = Settings::new(env!("CARGO_MANIFEST_DIR").as_ref())
                    .apply(&json!({key.kebab: sample}), Spelling::Kebab)
                    .is_empty();
                assert_eq!(is_accepted, properties[key.kebab]["type"] == *kind, "{} = {sample}", key.kebab);
            }
        }
    }

    #[test]
    fn the_manual_has_each_setting() {
        for key in KEYS {
            assert!(
                include_str!("../../../docs/settings.md").contains(&format!("| `{}` | `{}` |", key.kebab, key.camel))
            );
        }
    }
}
