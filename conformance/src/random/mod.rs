//! Cases that are made from a seed.

pub(crate) mod programs;
pub(crate) mod queries;
pub(crate) mod tables;

/// A place in a list. Drawn as 32 bits, so that a seed means the same on every machine.
fn index(random: &mut fastrand::Rng, length: usize) -> usize {
    random.u32(..length as u32) as usize
}
