//! The tokens of a query.

use anyhow::{Context, Result, bail};
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn is_at(&self, token: &str) -> bool {
        self.0.trim_start().starts_with(token)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.0.trim_start().strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if !self.eat(token) {
            bail!("expected `{token}` before `{}`", self.0);
        }
        Ok(())
    }

    pub fn word(&mut self) -> Result<&'a str> {
        self.run_of(|c| c.is_ascii_alphanumeric() || c == '_')
    }

    /// A JSON scalar. Any other word comes back as None, with its text.
    pub fn scalar(&mut self) -> Result<(Option<Value>, &'a str)> {
        if !self.is_at("\"") {
            let text = self.run_of(|c| c.is_ascii_alphanumeric() || "_+-.".contains(c))?;
            return Ok((serde_json::from_str(text).ok(), text));
        }
        let mut values = serde_json::Deserializer::from_str(self.0).into_iter();
        let value = values.next().context("expected a string")??;
        let text;
        (text, self.0) = self.0.split_at(values.byte_offset());
        Ok((Some(value), text))
    }

    /// Items between commas, up to a `)` or a `;`.
    pub fn items<T>(&mut self, mut item: impl FnMut(&mut Self, usize) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_at(")") && !self.is_at(";") {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self, items.len())?);
        }
        Ok(items)
    }

    fn run_of(&mut self, belongs: impl Fn(char) -> bool) -> Result<&'a str> {
        let text = self.0.trim_start();
        let (run, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        if run.is_empty() {
            bail!("expected a name or a value before `{rest}`");
        }
        self.0 = rest;
        Ok(run)
    }
}
