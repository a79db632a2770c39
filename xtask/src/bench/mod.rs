//! Runs Masterbelt beside its baselines on generated data, and prints a table.

mod editing;
mod measure;
mod projects;

use anyhow::{Result, ensure};
use measure::{Cost, Job, measure};
use projects::{JSON, Projects, SQLITE};
use std::path::{Path, PathBuf};
use xtask::shell::{self, command};

const MILLION: usize = 1_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// Run only these groups
    #[arg(value_parser = GROUPS.map(|(name, _)| name))]
    groups: Vec<String>,
    /// How many runs each median is taken of
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Leave the generated projects in this folder, for profiling
    #[arg(long)]
    keep: Option<PathBuf>,
}

type Group = (&'static str, fn(&Bench) -> Result<()>);

const GROUPS: [Group; 9] = [
    ("json", Bench::json),
    ("sqlite", Bench::sqlite),
    ("xlsx", Bench::xlsx),
    ("masters", Bench::masters),
    ("example", Bench::example),
    ("codegen", Bench::codegen),
    ("growth", Bench::growth),
    ("lookup", Bench::lookup),
    ("editor", Bench::editor),
];

struct Bench {
    projects: Projects,
    masterbelt: PathBuf,
    baselines: PathBuf,
    runs: usize,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (masterbelt, baselines) =
        (crate::checks::release_binary("masterbelt")?, crate::checks::release_binary("baselines")?);
    let scratch = tempfile::tempdir()?;
    let folder = std::path::absolute(arguments.keep.as_deref().unwrap_or(scratch.path()))?;
    std::fs::create_dir_all(&folder)?;
    let bench = Bench { projects: Projects(folder), masterbelt, baselines, runs: arguments.runs.into() };
    println!(
        "| work | measured | compared with | result | target | met |\n| --- | --- | --- | --- | --- | --- |"
    );
    let is_wanted =
        |name: &str| arguments.groups.is_empty() || arguments.groups.iter().any(|wanted| wanted == name);
    GROUPS.iter().filter(|(name, _)| is_wanted(name)).try_for_each(|(_, group)| group(&bench))
}

impl Bench {
    fn job(&self, folder: &Path, program: &Path, arguments: &[&str]) -> Job {
        let words =
            [&*program.to_string_lossy()].iter().chain(arguments).map(|word| (*word).to_owned()).collect();
        Job { folder: folder.to_owned(), words, emptied: vec!["out"], cache: self.projects.0.join("cache") }
    }

    fn ours(&self, folder: &Path, task: &str) -> Job {
        self.job(folder, &self.masterbelt, &[task])
    }

    fn native(&self, task: &str, input: &str) -> Result<Job> {
        Ok(self.job(
            &self.projects.project("native", "", "")?,
            &self.baselines,
            &[task, input, "out/data.json"],
        ))
    }

    fn json(&self) -> Result<()> {
        let ours = self.ours(&self.projects.plain("json", MILLION, JSON)?, "export");
        let native = self.native("csv-to-json", &self.projects.table(MILLION)?)?;
        let ruled = self.ours(&self.projects.with_rules(MILLION)?, "export");
        let [plain, baseline, with_rules] = measure([&ours, &native, &ruled], self.runs)?;
        check_same_rows(&ours, &native)?;
        compared("CSV to JSON, 1,000,000 rows", plain, "csv and serde_json", baseline, 1.25);
        bounded("its memory", plain, plain.mebibytes, 250.0, "MiB");
        compared("with three `each` rules and a ref", with_rules, "without", plain, 1.3);
        Ok(())
    }

    fn sqlite(&self) -> Result<()> {
        let folder = self.projects.plain("sqlite", MILLION, SQLITE)?;
        let create = "CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, category_id INTEGER, price INTEGER, description TEXT) STRICT";
        let import = format!(".import --csv --skip 1 {} items", self.projects.table(MILLION)?);
        let native = self.job(
            &folder,
            &shell::require_program("sqlite3", &["sqlite3"])?,
            &["out/data.db", create, &import],
        );
        let [ours, baseline] = measure([&self.ours(&folder, "export"), &native], self.runs)?;
        compared("CSV to SQLite, 1,000,000 rows", ours, "`sqlite3 .import`", baseline, 1.25);
        Ok(())
    }

    fn xlsx(&self) -> Result<()> {
        let schema = projects::master("Items", "xlsx \"../items.xlsx\"", "category_id: int", "");
        let ours = self.ours(&self.projects.project("xlsx", JSON, &schema)?, "export");
        let save = ["csv-to-xlsx", &self.projects.table(100_000)?, "../items.xlsx"];
        shell::run(command(&self.baselines).current_dir(&ours.folder).args(save))?;
        let native = self.native("xlsx-to-json", "../items.xlsx")?;
        let [cost, baseline] = measure([&ours, &native], self.runs)?;
        check_same_rows(&ours, &native)?;
        compared("XLSX to JSON, 100,000 rows", cost, "calamine and serde_json", baseline, 1.0);
        Ok(())
    }

    fn masters(&self) -> Result<()> {
        let (many, one) = (self.projects.many(500)?, self.projects.plain("half", 500_000, JSON)?);
        let [many, one] = measure([&self.ours(&many, "export"), &self.ours(&one, "export")], self.runs)?;
        compared("500 masters of 1,000 rows", many, "one of 500,000", one, 1.5);
        Ok(())
    }

    fn example(&self) -> Result<()> {
        let mut warm = self.ours(&self.projects.example(&shell::root())?, "build");
        warm.emptied.extend(["go/masters", "typescript/masters", "csharp/Masters"]);
        let mut cold = Job { cache: warm.folder.join("cache"), ..warm.clone() };
        cold.emptied.push("cache");
        let ([warm], [cold]) = (measure([&warm], self.runs)?, measure([&cold], self.runs)?);
        bounded("`build` of the example, warm cache", warm, warm.seconds * 1000.0, 50.0, "ms");
        bounded("the same, empty cache", cold, cold.seconds, 3.0, "s");
        Ok(())
    }

    fn codegen(&self) -> Result<()> {
        let [cost] = measure([&self.ours(&self.projects.many(500)?, "codegen")], self.runs)?;
        bounded("`codegen` of 500 masters, three targets", cost, cost.seconds, 1.0, "s");
        Ok(())
    }

    fn growth(&self) -> Result<()> {
        let (small, large) =
            (self.projects.plain("tenth", 100_000, JSON)?, self.projects.plain("json", MILLION, JSON)?);
        self.tenfold("1,000,000 rows", &large, "100,000", &small, "export")?;
        self.tenfold(
            "`build` of 500 masters",
            &self.projects.many(500)?,
            "50",
            &self.projects.many(50)?,
            "build",
        )
    }

    fn lookup(&self) -> Result<()> {
        let (small, large) = (self.projects.with_lookup(100_000)?, self.projects.with_lookup(MILLION)?);
        self.tenfold("an `eq` lookup for each of 1,000,000 rows", &large, "100,000", &small, "check")
    }

    fn editor(&self) -> Result<()> {
        let milliseconds = editing::median_delay(&self.masterbelt)?.as_secs_f64() * 1000.0;
        bounded("from an edit to its diagnostics, 200 masters", "", milliseconds, 50.0, "ms");
        Ok(())
    }

    fn tenfold(&self, work: &str, large: &Path, tenth: &str, small: &Path, task: &str) -> Result<()> {
        let [large, small] = measure([&self.ours(large, task), &self.ours(small, task)], self.runs)?;
        let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
        let met = verdict(time.max(memory) <= 12.0);
        println!(
            "| {work} | {large} | {tenth}: {small} | {time:.1}× time, {memory:.1}× memory | 12× | {met} |"
        );
        Ok(())
    }
}

fn compared(work: &str, ours: Cost, name: &str, baseline: Cost, most: f64) {
    let ratio = ours.seconds / baseline.seconds;
    println!("| {work} | {ours} | {name}: {baseline} | {ratio:.2}× | {most}× | {} |", verdict(ratio <= most));
}

fn bounded(work: &str, cost: impl std::fmt::Display, value: f64, bound: f64, unit: &str) {
    let decimals = if unit == "s" { 2 } else { 0 };
    println!(
        "| {work} | {cost} | | {value:.decimals$} {unit} | {bound} {unit} | {} |",
        verdict(value < bound)
    );
}

fn verdict(met: bool) -> &'static str {
    if met { "yes" } else { "**no**" }
}

/// A ratio means something only if both did the same work.
fn check_same_rows(ours: &Job, native: &Job) -> Result<()> {
    let document = |job: &Job| -> Result<Vec<u8>> {
        let mut bytes = std::fs::read(job.folder.join("out/data.json"))?;
        bytes.retain(|byte| !byte.is_ascii_whitespace());
        Ok(bytes)
    };
    ensure!(document(ours)? == document(native)?, "the export differs from the baseline's");
    Ok(())
}
