//! Rewrites a module so that our limits hold where Extism's own do not.
//!
//! Extism runs a module's initialisers before its timer starts, lets tables grow without bound, and links
//! the real clock. So the initialisers move into one export, tables get a maximum, and `wasi.wat` is added.

use std::collections::HashMap;
use std::convert::Infallible;
use wasm_encoder::reencode::{self, Reencode, utils};
use wasm_encoder::{
    CodeSection, EntityType, ExportKind, ExportSection, Function, FunctionSection, ImportSection, Module,
    TableType, TypeSection, ValType,
};
use wasmparser::{ExternalKind, FunctionBody, Parser, Payload, TypeRef};

/// The export that runs the initialisers.
pub(super) const INITIALISE: &str = "masterbelt:initialise";
/// The module of the imports that the stand-ins call.
pub(super) const STAND_IN_MODULE: &str = "masterbelt";
/// In the order of `wasi.wat`.
const REPLACED: [&str; 4] = ["clock_time_get", "random_get", "fd_write", "poll_oneoff"];
/// The exports that Extism or wasmtime would call unasked.
const INITIALISERS: [&str; 3] = ["__wasm_call_ctors", "_initialize", "hs_init"];
const MOST_TABLE_ENTRIES: u64 = 1 << 21;
const MOST_TABLE_GROWTH: u64 = 1 << 16;

type Outcome<T = ()> = Result<T, reencode::Error>;

pub(super) fn module(bytes: &[u8]) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    // The indexes that are added below must not give a meaning to one that was out of range.
    wasmparser::validate(bytes)?;
    let wasi = wat::parse_str(include_str!("wasi.wat"))?;
    let mut rewriter = Rewriter { table_entries_left: MOST_TABLE_ENTRIES, ..Rewriter::default() };
    for payload in Parser::new(0).parse_all(&wasi) {
        if let Payload::CodeSectionEntry(body) = payload? {
            rewriter.stand_in_bodies.push(body);
        }
    }
    rewriter.survey(bytes)?;
    let mut module = Module::new();
    rewriter.parse_core_module(&mut module, Parser::new(0), bytes)?;
    Ok(module.finish())
}

/// Adds two types, `() -> ()` and that of the stand-ins' imports; and then these functions: one that does
/// nothing, the initialiser, and a stand-in for each replaced import.
#[derive(Default)]
struct Rewriter<'a> {
    stand_in_bodies: Vec<FunctionBody<'a>>,
    type_count: u32,
    function_count: u32,
    replaced: Vec<Replaced>,
    start: Option<u32>,
    initialisers: HashMap<&'a str, u32>,
    table_entries_left: u64,
}

struct Replaced {
    function: u32,
    ty: u32,
    /// An index into `REPLACED`.
    stand_in: usize,
}

impl<'a> Rewriter<'a> {
    fn survey(&mut self, bytes: &'a [u8]) -> wasmparser::Result<()> {
        for payload in Parser::new(0).parse_all(bytes) {
            match payload? {
                Payload::TypeSection(groups) => {
                    for group in groups {
                        self.type_count += group?.types().len() as u32;
                    }
                }
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        let import = import?;
                        let (TypeRef::Func(ty) | TypeRef::FuncExact(ty)) = import.ty else { continue };
                        let function = self.function_count;
                        self.replaced.extend(stand_in(&import).map(|stand_in| Replaced {
                            function,
                            ty,
                            stand_in,
                        }));
                        self.function_count += 1;
                    }
                }
                Payload::FunctionSection(functions) => self.function_count += functions.count(),
                Payload::StartSection { func, .. } => self.start = Some(func),
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let export = export?;
                        if export.kind == ExternalKind::Func && INITIALISERS.contains(&export.name) {
                            self.initialisers.insert(export.name, export.index);
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Calls what Extism would have, in its order.
    fn initialiser(&mut self) -> Outcome<Function> {
        let [constructors, reactor, haskell] = INITIALISERS.map(|name| self.initialisers.get(name).copied());
        let mut function = Function::new([]);
        for callee in self.start.into_iter().chain(constructors.filter(|_| haskell.is_none()).or(reactor)) {
            function.instructions().call(self.function_index(callee)?);
        }
        if let Some(callee) = haskell {
            function.instructions().i32_const(0).i32_const(0).call(self.function_index(callee)?);
        }
        function.instructions().return_().end();
        Ok(function)
    }
}

fn stand_in(import: &wasmparser::Import) -> Option<usize> {
    REPLACED.iter().position(|name| import.module == "wasi_snapshot_preview1" && import.name == *name)
}

impl Reencode for Rewriter<'_> {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Outcome<u32> {
        let position = self.replaced.binary_search_by_key(&function, |replaced| replaced.function);
        Ok(position.map_or(function, |position| self.function_count + 2 + position as u32))
    }

    fn start_section(&mut self, _: u32) -> Outcome<u32> {
        Ok(self.function_count)
    }

    fn table_type(&mut self, table: wasmparser::TableType) -> Outcome<TableType> {
        let wanted = table.maximum.unwrap_or(u64::MAX).min(table.initial.saturating_add(MOST_TABLE_GROWTH));
        let maximum = wanted.min(self.table_entries_left);
        self.table_entries_left -= maximum;
        utils::table_type(self, wasmparser::TableType { maximum: Some(maximum), ..table })
    }

    fn parse_type_section(
        &mut self,
        types: &mut TypeSection,
        section: wasmparser::TypeSectionReader,
    ) -> Outcome {
        utils::parse_type_section(self, types, section)?;
        types.ty().function([], []);
        types.ty().function([ValType::I64; 2], [ValType::I64]);
        Ok(())
    }

    fn parse_import_section(
        &mut self,
        imports: &mut ImportSection,
        section: wasmparser::ImportSectionReader,
    ) -> Outcome {
        for import in section.into_imports() {
            let import = import?;
            match stand_in(&import).filter(|_| matches!(import.ty, TypeRef::Func(_) | TypeRef::FuncExact(_)))
            {
                Some(_) => {
                    imports.import(STAND_IN_MODULE, import.name, EntityType::Function(self.type_count + 1))
                }
                None => imports.import(import.module, import.name, self.entity_type(import.ty)?),
            };
        }
        Ok(())
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: wasmparser::FunctionSectionReader,
    ) -> Outcome {
        utils::parse_function_section(self, functions, section)?;
        for ty in [self.type_count; 2].into_iter().chain(self.replaced.iter().map(|replaced| replaced.ty)) {
            functions.function(ty);
        }
        Ok(())
    }

    fn parse_export_section(
        &mut self,
        exports: &mut ExportSection,
        section: wasmparser::ExportSectionReader,
    ) -> Outcome {
        for export in section {
            let export = export?;
            if !INITIALISERS.contains(&export.name) {
                self.parse_export(exports, export)?;
            }
        }
        exports.export(INITIALISE, ExportKind::Func, self.function_count + 1);
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: wasmparser::CodeSectionReader,
    ) -> Outcome {
        utils::parse_code_section(self, code, section)?;
        let mut nothing = Function::new([]);
        nothing.instructions().end();
        code.function(&nothing).function(&self.initialiser()?);
        self.replaced.iter().try_for_each(|replaced| {
            Calling(replaced.function)
                .parse_function_body(code, self.stand_in_bodies[replaced.stand_in].clone())
        })
    }

    /// Names and debugging information would no longer fit.
    fn parse_custom_section(&mut self, _: &mut Module, _: wasmparser::CustomSectionReader) -> Outcome {
        Ok(())
    }
}

/// Copies a stand-in, whose one call goes to this import.
struct Calling(u32);

impl Reencode for Calling {
    type Error = Infallible;

    fn function_index(&mut self, _: u32) -> Outcome<u32> {
        Ok(self.0)
    }
}
