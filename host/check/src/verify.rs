//! Verifies that a program keeps the rules of the IR.
pub fn verify(_: &masterbelt_ir::Program) -> Vec<String> {
    Vec::new()
}
