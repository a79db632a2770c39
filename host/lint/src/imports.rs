//! Imports that nothing in their module uses.

use crate::codes;
use masterbelt_check::Checked;
use masterbelt_check::index::{DefinitionKind as Kind, ModuleOutline};
use masterbelt_diagnostics::{Diagnostic, SourceFile};
use masterbelt_ir::{Module, Program, Symbol};
use masterbelt_syntax::ast::{self, AstNode, HasName, HasVisibility};
use std::collections::HashSet;

pub fn find_unused(checked: &Checked, program: &Program, findings: &mut Vec<Diagnostic>) {
    let (outlines, modules) = (&checked.index.modules, program.modules.values().as_slice());
    let mut importers = vec![0; outlines.len()];
    let mut brings_masters: Vec<bool> = Vec::new();
    for (outline, module) in outlines.iter().zip(modules) {
        outline.imports.iter().for_each(|import| importers[import.module] += 1);
        let has_own = module.symbols.iter().any(|symbol| matches!(symbol, Symbol::Master(_)));
        brings_masters.push(has_own || outline.imports.iter().any(|import| brings_masters[import.module]));
    }
    for (source, outline) in checked.sources.iter().zip(outlines) {
        let declarations = use_declarations(outline);
        if declarations.iter().all(HasVisibility::is_public) {
            continue;
        }
        let used = foreign_names_in_use(checked, source, &declarations);
        for declaration in declarations.iter().filter(|declaration| !declaration.is_public()) {
            let Some(from) = outline.module_of(declaration) else { continue };
            let (mut unused, mut written) = (Vec::new(), 0);
            for import in declaration.imports() {
                written += 1;
                let name = import.alias().or_else(|| import.name()).filter(|it| !used.contains(it.text()));
                unused.extend(name.map(|name| codes::unused_import(name).at(source.span(import.range()))));
            }
            if declaration.is_star() {
                written += 1;
                if !public_names(program, &modules[from]).any(|name| used.contains(name)) {
                    unused
                        .push(codes::unused_import(&modules[from].path).at(source.span(declaration.range())));
                }
            }
            // Every master that the entry leads to is exported, so the line does something after all.
            let is_only_route = unused.len() == written && importers[from] == 1 && brings_masters[from];
            findings.extend(unused.into_iter().map(|finding| match is_only_route {
                true => finding.with_note(codes::import_brings_masters(&modules[from].path)),
                false => finding,
            }));
        }
    }
}

fn use_declarations(outline: &ModuleOutline) -> Vec<ast::UseDeclaration> {
    outline.parse.syntax().children().filter_map(ast::UseDeclaration::cast).collect()
}

fn public_names<'a>(program: &'a Program, module: &'a Module) -> impl Iterator<Item = &'a str> {
    let headers = module.symbols.iter().map(|&symbol| program.header(symbol));
    let declared = headers.filter(|header| header.public).map(|header| header.name.as_str());
    declared.chain(module.reexports.iter().map(|reexport| reexport.name.as_str()))
}

/// The imported names that a module writes outside its `use` declarations.
fn foreign_names_in_use<'a>(
    checked: &Checked,
    source: &'a SourceFile,
    declarations: &[ast::UseDeclaration],
) -> HashSet<&'a str> {
    let ranges: Vec<_> = declarations.iter().map(AstNode::range).collect();
    let is_in_declaration = |offset: usize| {
        let next = ranges.partition_point(|range| range.end <= offset);
        ranges.get(next).is_some_and(|range| range.contains(&offset))
    };
    let foreign = checked.index.references_in(source.path()).iter().filter(|reference| {
        let definition = &checked.index.definitions[reference.definition];
        let is_imported = match definition.kind {
            Kind::ImportAlias => true,
            Kind::Const | Kind::Function | Kind::Type | Kind::Enum | Kind::Master => {
                definition.parent.is_none() && definition.name_span.file != *source.path()
            }
            _ => false,
        };
        is_imported && !is_in_declaration(reference.span.range().start)
    });
    foreign.filter_map(|reference| source.text().get(reference.span.range())).collect()
}
