//! Cases that are newer than this SDK. The host sends one only to a plugin that lists its feature regardless.

use super::bindings::describing::exports::masterbelt::plugin::plugin;
use super::common::{self, Extension};
use crate::catalog::rows;
use crate::{Diagnostic, Result, Severity};
use std::cell::RefCell;

const CODE: &str = "masterbelt.sdk.feature_unknown";

thread_local! {
    /// The name of the first such case in what is being decoded.
    static FIRST: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Notes the case, and lets decoding go on with a stand-in that the plugin never gets to see.
pub fn case<T>(extension: Extension, stand_in: T) -> T {
    FIRST.with_borrow_mut(|first| _ = first.get_or_insert(extension.name));
    stand_in
}

/// Fails if `decode` meets such a case.
pub fn refusing<T>(decode: impl FnOnce() -> T) -> Result<T> {
    let decoded = decode();
    match FIRST.take() {
        Some(feature) => Err(Diagnostic::new(CODE, Severity::Error, vec![("feature", feature)]).into()),
        None => Ok(decoded),
    }
}

/// Adds the code to a plugin's own, in each language that the plugin speaks.
pub fn declare(description: &mut plugin::Description) {
    let (code, arguments) = (CODE.to_owned(), vec!["feature".to_owned()]);
    description.codes.push(plugin::CodeSpec { code, severity: common::Severity::Error, arguments });
    for catalog in &mut description.catalogs {
        let table = match catalog.locale.as_str() {
            "ja" => include_str!("../../messages/ja.tsv"),
            _ => include_str!("../../messages/en.tsv"),
        };
        catalog.messages.extend(rows(table).map(|(code, text)| (code.to_owned(), text.to_owned())));
    }
}

#[cfg(test)]
mod tests {
    use super::super::{declarations, ir as wire};
    use super::*;
    use crate::{Error, testing};

    fn codes(types: Vec<wire::Ty>) -> Vec<&'static str> {
        let (modules, nodes, locals, constants, aliases, products) = Default::default();
        let (enums, functions, masters, scopes, exports, extensions) = Default::default();
        let flat = wire::Program {
            modules,
            types,
            nodes,
            locals,
            constants,
            aliases,
            products,
            enums,
            functions,
            masters,
            scopes,
            exports,
            extensions,
        };
        testing::capture(|| Ok::<_, Error>(declarations::program(flat)?.modules)).codes()
    }

    #[test]
    fn a_newer_type_is_reported_once_and_not_held_against_the_next_program() {
        let newer = || wire::Ty::Extension(Extension { name: "decimal".into(), payload: Vec::new() });
        assert_eq!(codes(vec![newer(), wire::Ty::List(0), newer()]), [CODE]);
        assert_eq!(codes(vec![wire::Ty::Bool]), [""; 0]);
    }
}
