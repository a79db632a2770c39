//! The other languages that the project generates or is tested with.

mod csharp;
mod editors;
mod go;
mod lua;
mod typescript;

use anyhow::Result;
use std::path::Path;

/// What each language's program in `examples/game` prints.
const EXAMPLE_OUTPUT: &str = "\
For 100 coins:
  Tin Dagger, 80 coins, attack 4
  Moss Tonic, 20 coins
  Lantern Oil, 12 coins
Harbour Wyrm (900 health) may drop:
  Tidecaller, 5%, sells for 6000
  Ember Scale, 50%, sells for 150
";

/// One language's part in `cargo xtask`. A missing toolchain is an error, never a skip.
pub trait Language {
    fn name(&self) -> &'static str;

    /// Installs what is missing, at pinned versions, outside the checkout.
    fn set_up(&self) -> Result<()>;

    /// Runs the language's linter and type checker on our own sources.
    fn lint(&self) -> Result<()>;

    /// Compiles and runs generated code, given the `masterbelt` binary.
    fn test(&self, masterbelt: &Path) -> Result<()>;

    /// Prints how generated lookups and joins scale, given the `masterbelt` binary.
    fn bench(&self, _masterbelt: &Path) -> Result<()> {
        Ok(())
    }
}

pub fn all() -> Vec<Box<dyn Language>> {
    vec![
        Box::new(csharp::CSharp),
        Box::new(editors::Editors),
        Box::new(go::Go),
        Box::new(lua::Lua),
        Box::new(typescript::TypeScript),
    ]
}
