//! Times whole processes, and reads their peak memory.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::time::Instant;
use xtask::shell;

/// A command in a folder, and the folders in there to empty before each run.
#[derive(Clone)]
pub struct Job {
    pub folder: PathBuf,
    pub words: Vec<String>,
    pub emptied: Vec<&'static str>,
    pub cache: PathBuf,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:.3} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

/// Each job's medians, after one run to warm the caches. The jobs take turns, so that they share any noise.
pub fn measure<const N: usize>(jobs: [&Job; N], runs: usize) -> Result<[Cost; N]> {
    shell::install_packages(&["time"]).context("GNU time reads the peak memory")?;
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..=runs {
        for (job, costs) in jobs.iter().zip(&mut costs) {
            costs.push(job.run()?);
        }
    }
    Ok(costs.map(|costs| {
        let median = |part: fn(&Cost) -> f64| {
            let mut values: Vec<f64> = costs[1..].iter().map(part).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Cost { seconds: median(|cost| cost.seconds), mebibytes: median(|cost| cost.mebibytes) }
    }))
}

impl Job {
    fn run(&self) -> Result<Cost> {
        for folder in self.emptied.iter().map(|name| self.folder.join(name)) {
            let _ = std::fs::remove_dir_all(&folder);
            std::fs::create_dir_all(folder)?;
        }
        let mut time = shell::command(Path::new("/usr/bin/time"));
        time.current_dir(&self.folder).arg("--format=%M").args(&self.words);
        time.env("MASTERBELT_CACHE_DIR", &self.cache).env_remove("MASTERBELT_PLUGIN_DIR");
        let start = Instant::now();
        let output = time.output()?;
        let seconds = start.elapsed().as_secs_f64();
        let report = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{:?} failed in {}:\n{report}", self.words, self.folder.display());
        let kibibytes: f64 = report.lines().last().unwrap_or_default().parse()?;
        Ok(Cost { seconds, mebibytes: kibibytes / 1024.0 })
    }
}
