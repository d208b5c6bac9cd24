//! A temporary folder of files to run the binary in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Project {
    temporary: TempDir,
    /// Its name has a space and an accent, so that every test covers such paths.
    pub(crate) root: PathBuf,
}

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Project {
    /// The environment that it starts with is an empty Python, so nothing depends on what the machine has installed.
    pub(crate) fn new(files: &[(&str, &str)]) -> Project {
        let temporary = TempDir::new().unwrap();
        let root = temporary.path().canonicalize().unwrap().join("my café");
        fs::create_dir(&root).unwrap();
        let project = Project { temporary, root };
        project.write("../python/lib/python3.12/os.py", "");
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        name.strip_prefix("../").map_or_else(|| self.root.join(name), |name| self.outside().join(name))
    }

    fn outside(&self) -> &Path {
        self.root.parent().unwrap()
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// The binary with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jumpscope"));
        command.args(arguments.split_whitespace()).current_dir(&self.root).env_clear();
        command.env("HOME", self.temporary.path().join("home")).env("CONDA_PREFIX", self.path("../python"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.finish(&mut self.command(arguments), "")
    }

    /// In what it prints, the folder around the project is written `/tmp`.
    pub(crate) fn finish(&self, command: &mut Command, stdin: &str) -> Run {
        let mut child = command.spawn().unwrap();
        // A command that refuses its arguments never reads.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap().replace(self.outside().to_str().unwrap(), "/tmp");
        Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.transcript()))
    }

    pub(crate) fn transcript(&self) -> String {
        format!("{}{}[exit {}]\n", self.stderr, self.stdout, self.status)
    }
}

/// An explanation up to its last escape. What a language adds after that is tested with the language.
pub(crate) fn without_notes(explanation: &str) -> String {
    let is_ours = |line: &&str| line.trim().is_empty() || line.starts_with(['-', ' ']);
    let mut lines = explanation.split_inclusive('\n');
    lines.next().into_iter().chain(lines.take_while(is_ours)).collect::<String>().trim_end().to_owned()
}
