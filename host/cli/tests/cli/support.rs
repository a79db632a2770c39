//! A project in a temporary folder, and the binary run in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell;

const BINARY: &str = env!("CARGO_BIN_EXE_masterbelt");

pub struct Project(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A folder of other people's data, where it is beside the checkout.
pub fn outside_data(name: &str) -> Option<PathBuf> {
    let folder = shell::root().join("../shared/data").join(name);
    if !folder.is_dir() {
        // Straight to the stream, which the test harness does not capture.
        let notice = format!("skipped: there is no ../shared/data/{name}\n");
        let _ = std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes());
        return None;
    }
    Some(folder)
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, content)| project.write(path, content));
        project
    }

    pub fn copy_of(folder: &Path) -> Self {
        let project = Self::new(&[]);
        shell::copy_folder(folder, project.root()).unwrap();
        project
    }

    /// A copy of the PokéAPI tables, where they are beside the checkout.
    pub fn real_data() -> Option<Self> {
        outside_data("pokeapi").map(|folder| Self::copy_of(&folder))
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, path: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    /// Every file and folder, to show that a run left them as they were.
    pub fn snapshot(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let mut entries = BTreeMap::new();
        let mut folders = vec![self.root().to_owned()];
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder).unwrap().flatten() {
                if entry.file_type().unwrap().is_dir() {
                    folders.push(entry.path());
                }
                entries.insert(entry.path(), std::fs::read(entry.path()).unwrap_or_default());
            }
        }
        entries
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        self.program(BINARY, arguments)
    }

    /// A script that finds the binary in `$MASTERBELT`, and any arguments that are added in `$@`.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.program("sh", &["-c", script, "sh"]);
        command.env("MASTERBELT", BINARY);
        command
    }

    fn program(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.root()).env("LC_ALL", "C").env_remove("SOURCE_DATE_EPOCH");
        command.env("MASTERBELT_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Asserts exit code 1, the diagnostic's code, and that no file changed.
    #[track_caller]
    pub fn refuses(&self, arguments: &[&str], code: &str) -> Run {
        let before = self.snapshot();
        let run = self.run(arguments);
        assert_eq!(run.code, Some(1), "{run:#?}");
        assert!(run.codes().contains(&code), "expected {code} in {run:#?}");
        assert!(before == self.snapshot(), "files changed in {run:#?}");
        run
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Asserts exit code 0 and no diagnostics.
    #[track_caller]
    pub fn clean(self) -> Self {
        assert_eq!((self.code, self.stderr.as_str()), (Some(0), ""), "{}", self.stdout);
        self
    }

    /// The codes that the text reporter showed, without `masterbelt.`.
    pub fn codes(&self) -> Vec<&str> {
        let codes = self.stderr.lines().filter_map(|line| line.strip_suffix(']')?.rsplit_once(" ["));
        codes.map(|(_, code)| code.trim_start_matches("masterbelt.")).collect()
    }
}
