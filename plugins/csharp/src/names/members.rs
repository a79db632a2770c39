//! Names the members of one class.

use super::words;
use crate::codes;
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::code::{Collision, NameClaims};
use masterbelt_sdk::ir::{Program, Span};
use std::collections::HashSet;

/// A declaration and the name that it would like.
pub struct Wish<'a> {
    pub name: String,
    pub source_name: &'a str,
    pub span: Span,
}

impl<'a> Wish<'a> {
    pub fn new(name: String, source_name: &'a str, span: Span) -> Self {
        Self { name, source_name, span }
    }
}

/// Grants each wish, in order. A name that the class itself needs gains `_` until it is free.
pub fn grant<'a>(wishes: impl Iterator<Item = &'a str> + Clone, reserved: &[&'a str]) -> Vec<String> {
    let wished: HashSet<&str> = wishes.clone().chain(reserved.iter().copied()).collect();
    let granted = wishes.map(|wish| {
        let mut name = words::escaped(wish);
        if reserved.contains(&&*name) {
            name = wish.to_owned();
            while wished.contains(&*name) {
                name.push('_');
            }
        }
        name
    });
    granted.collect()
}

/// As [`grant`], and reports the wishes that are equal.
pub fn grant_checked(
    program: &Program,
    wishes: &[Wish],
    reserved: &[&str],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<String> {
    let names = grant(wishes.iter().map(|wish| &*wish.name), reserved);
    let mut claims = NameClaims::default();
    let collisions =
        wishes.iter().zip(&names).filter_map(|(wish, name)| claims.claim(name, wish.source_name, wish.span));
    diagnostics.extend(collisions.map(|collision| describe(program, collision)));
    names
}

pub fn describe(program: &Program, Collision { name, first, second }: Collision) -> Diagnostic {
    match first {
        Some(first) => {
            codes::name_collision(second.source_name, name, first.source_name, program.place(first.span))
        }
        None => codes::name_reserved(second.source_name, name),
    }
    .at(second.span)
}
