//! Runs the exporters and the targets, and stages what they write.

use super::{Request, Run};
use crate::codes;
use crate::config::{OutputConfig, has_required, typed_options};
use crate::output::{Claims, Destination, Staged};
use masterbelt_data::Table;
use masterbelt_diagnostics::{Diagnostic, has_errors};
use masterbelt_ir::{Options, Program};
use masterbelt_sandbox::{self as sandbox, GeneratedFile, Plugin, Role, WireProgram};
use rayon::prelude::*;
use std::io;
use std::path::Path;

/// An entry of `exports` or `targets`, ready to run.
pub struct Job<'a> {
    config: &'a OutputConfig,
    plugin: Plugin,
    options: Options,
    /// An exporter's file, or a target's folder.
    out: Destination,
}

/// What one job made.
#[derive(Default)]
struct Product {
    diagnostics: Vec<Diagnostic>,
    export: Option<Staged>,
    files: Vec<GeneratedFile>,
}

impl<'a> Run<'a> {
    /// Loads the plugins that the request needs, and checks their options.
    pub(super) fn jobs(&mut self, request: Request<'_>) -> Vec<Job<'a>> {
        let (root, config) = (&self.project.root, &self.project.config);
        let is_selected = |target: &&OutputConfig| {
            request.codegen
                && (request.target_kinds.is_empty() || request.target_kinds.contains(&target.kind.value))
        };
        let exports = config.exports.iter().filter(|_| request.export).map(|entry| (Role::Exporter, entry));
        let targets = config.targets.iter().filter(is_selected).map(|entry| (Role::Target, entry));
        let entries: Vec<_> = exports.chain(targets).collect();
        let plugins: Vec<_> =
            entries.par_iter().map(|(role, entry)| self.plugins.require(*role, &entry.kind)).collect();
        let job = |((_, config), plugin): ((Role, &'a OutputConfig), Result<Plugin, Diagnostic>)| {
            let plugin = plugin.map_err(|error| self.diagnostics.push(error)).ok()?;
            let specs = &plugin.description().options;
            let options = typed_options(&config.kind.value, &config.options, specs, &mut self.diagnostics)?;
            has_required(&config.kind, &options, specs, &mut self.diagnostics).then_some(())?;
            let companion_suffixes = plugin.description().companion_suffixes.clone();
            let out = Destination { companion_suffixes, ..configured_place(root, config) };
            Some(Job { config, plugin, options, out })
        };
        entries.into_iter().zip(plugins).filter_map(job).collect()
    }

    /// The outputs that would change. They are worth putting in place only if no error was reported.
    pub(super) fn emit(
        &mut self,
        jobs: &[Job<'_>],
        program: &Program,
        tables: &[Table],
        request: Request<'_>,
    ) -> Vec<Staged> {
        let mut claims = self.claims_beside(jobs);
        let exports = jobs.iter().filter(|job| job.plugin.role() == Role::Exporter);
        self.diagnostics.extend(exports.filter_map(|job| claims.claim(&job.out).err()));
        if jobs.is_empty() || has_errors(&self.diagnostics) {
            return Vec::new();
        }
        let wire = WireProgram::new(program).with_exports(self.project.config.export_summaries());
        let run = |job: &Job<'_>| request.step(&job.out.shown, || job.run(&wire, tables, request));
        let products: Vec<Product> = jobs.par_iter().with_max_len(1).map(run).collect();

        let (mut staged, mut files) = (Vec::new(), Vec::new());
        for (job, product) in jobs.iter().zip(products) {
            self.diagnostics.extend(product.diagnostics);
            staged.extend(product.export);
            // One clash between two folders is one mistake, however many files it has.
            let placed = product.files.into_iter().try_for_each(|file| {
                let destination = job.destination(&self.project.root, &file.path)?;
                claims.claim(&destination).map(|()| files.push((destination, file.content)))
            });
            self.diagnostics.extend(placed.err());
        }
        if request.write && !has_errors(&self.diagnostics) {
            let stage = |(destination, content): &(Destination, Vec<u8>)| {
                destination.stage(content).map_err(|error| destination.failure(&error))
            };
            let results: Vec<_> = files.par_iter().map(stage).collect();
            let all = results.into_iter().try_for_each(|result| result.map(|output| staged.extend(output)));
            self.diagnostics.extend(all.err());
        }
        staged
    }

    /// The inputs, and the outputs that other commands write: those must be safe from this one too.
    fn claims_beside(&self, jobs: &[Job<'_>]) -> Claims {
        let (root, config) = (&self.project.root, &self.project.config);
        let mut claims = Claims::new(self.inputs.iter().map(|path| Destination::new(root, path, None)));
        let is_idle = |entry: &&OutputConfig| jobs.iter().all(|job| !std::ptr::eq(job.config, *entry));
        for export in config.exports.iter().filter(is_idle) {
            // A clash among these is for the command that writes them to report.
            let _ = claims.claim(&configured_place(root, export));
        }
        for target in config.targets.iter().filter(is_idle) {
            claims.reserve_folder(&configured_place(root, target));
        }
        claims
    }
}

fn configured_place(root: &Path, config: &OutputConfig) -> Destination {
    Destination::new(root, &root.join(&config.out.value), Some(config.out.span.clone()))
}

impl Job<'_> {
    fn run(&self, program: &WireProgram<'_>, tables: &[Table], request: Request<'_>) -> Product {
        let mut product = Product::default();
        let job = sandbox::Job { program, options: &self.options, entry: &self.config.entry() };
        if self.plugin.role() == Role::Target {
            product.files = self.plugin.generate(job, &mut product.diagnostics).unwrap_or_default();
        } else {
            match self.export(job, tables, request, &mut product.diagnostics) {
                Ok(staged) => product.export = staged,
                Err(error) => product.diagnostics.push(self.out.failure(&error)),
            }
        }
        product
    }

    fn export(
        &self,
        job: sandbox::Job<'_>,
        tables: &[Table],
        request: Request<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> io::Result<Option<Staged>> {
        let run = sandbox::Run {
            host_version: env!("CARGO_PKG_VERSION").to_owned(),
            created_at: request.created_at.to_owned(),
        };
        if !request.write {
            return self.plugin.export(job, tables, &run, &mut io::sink(), diagnostics).map(|_| None);
        }
        let mut file = self.out.begin()?;
        let finished = self.plugin.export(job, tables, &run, file.as_file_mut(), diagnostics)?;
        Ok(finished.and_then(|()| self.out.finish(file)))
    }

    /// The sandbox has checked the path's spelling. Only the file system knows where links lead.
    fn destination(&self, root: &Path, path: &str) -> Result<Destination, Diagnostic> {
        let spelled = root.join(&self.config.out.value).join(path);
        let destination = Destination::new(root, &spelled, self.out.span.clone());
        let is_dangling =
            destination.path.ancestors().take_while(|part| !part.exists()).any(Path::is_symlink);
        if is_dangling || !destination.path.starts_with(&self.out.path) {
            return Err(self.out.locate(codes::leaves_folder(
                &self.config.kind.value,
                path,
                &self.out.shown,
            )));
        }
        Ok(destination)
    }
}
