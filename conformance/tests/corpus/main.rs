//! Runs every case against the host, and then checks the corpus and the manual as wholes.

mod coverage;
mod examples;
mod formatting;
mod tree_sitter;

use masterbelt_conformance::{Corpus, Harness, HostSuite, Result, Test};
use masterbelt_project::Host;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

fn main() -> Result<ExitCode> {
    let host = Arc::new(Host::from_environment());
    let mut corpus = Corpus::default();
    corpus.add_folder(&repository().join("conformance/cases"))?;
    let cases = corpus.into_cases();
    let suite = HostSuite::new(Arc::clone(&host), cases.clone(), false);

    let mut tests = suite.tests();
    tests.extend(examples::tests(&host)?);
    tests.push(tree_sitter::test(cases.clone()));
    tests.extend(formatting::tests(&host, cases));
    tests.push(Test::new("corpus/every-code-has-a-case", move || coverage::check(&host, &suite)));
    Ok(Harness::from_args().run(tests))
}
