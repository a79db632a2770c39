//! A target that lists the attributes of a program, as the SDK shows them.

use masterbelt_sdk::ir::{Attribute, Program};
use masterbelt_sdk::{Description, File, Options, Result, Target, feature};

pub struct Lister;

masterbelt_sdk::export_target!(Lister);

impl Target for Lister {
    fn describe() -> Description {
        Description::new("attributes", "1.0.0", "Lists attributes").features(&[
            feature::ENUMS,
            feature::FUNCTIONS,
            feature::MASTERS,
            feature::REFERENCES,
        ])
    }

    fn generate(program: &Program, _: &Options) -> Result<Vec<File>> {
        let mut text = String::new();
        let mut list = |holder: &str, attributes: &[Attribute]| {
            for Attribute { name, arguments, span, .. } in attributes {
                text += &format!("{holder} {}:{} {name} {arguments:?}\n", span.start.line, span.start.column);
            }
        };
        let headers = (program.constants.iter().map(|it| &it.header))
            .chain(program.aliases.iter().map(|it| &it.header))
            .chain(program.functions.iter().map(|it| &it.header))
            .chain(program.masters.iter().map(|it| &it.header));
        headers.for_each(|header| list(&header.name, &header.attributes));
        for declared in &program.enums {
            list(&declared.header.name, &declared.header.attributes);
            declared.variants.iter().for_each(|variant| list(&variant.name, &variant.attributes));
        }
        for product in &program.products {
            list(&product.header.name, &product.header.attributes);
            product.fields.iter().for_each(|field| list(&field.name, &field.attributes));
        }
        Ok(vec![File::new("attributes.txt", text)])
    }
}
