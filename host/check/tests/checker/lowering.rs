//! The shape of the IR.

use crate::{check, check_files, program};
use masterbelt_check::{Environment, MemoryEnvironment, verify};
use masterbelt_ir::*;

fn symbols(program: &Program, module: usize) -> Vec<String> {
    let describe = |&symbol: &Symbol| {
        let header = program.header(symbol);
        format!("{}{}", if header.public { "pub " } else { "" }, header.name)
    };
    program.modules[Id::new(module)].symbols.iter().map(describe).collect()
}

#[test]
fn anonymous_products_are_hoisted_under_their_paths() {
    let program = program(check(
        "pub type Monster<A, B> = { skills: list<{ cost: { mp: B } }>, drops: map<int, { rate: A }> }
         const MonsterSkills = 1
         pub fn spawn(at: { x: int }): { id: int } { const next: { id: int } = { id: at.x } return next }
         master Items { record { primary id: int, stats: { hp: int } } }",
    ));
    let expected = [
        "pub Monster",
        "pub MonsterSkills2",
        "pub MonsterSkillsCost",
        "pub MonsterDropsValue",
        "MonsterSkills",
        "pub spawn",
        "pub SpawnAt",
        "pub SpawnResult",
        "SpawnNext",
        "Items",
        "pub ItemsStats",
        "convertSpawnNextToSpawnResult",
    ];
    assert_eq!(symbols(&program, 0), expected);
    let cost = program.products.values().find(|product| product.header.name == "MonsterSkillsCost").unwrap();
    assert_eq!(cost.type_parameters, ["B"]);
}

#[test]
fn a_product_with_a_generic_union_is_copied_after_all_that_it_names() {
    let library =
        "pub type Maybe<T> = T | null pub type Slot<T> = { value: Maybe<T> } pub type Box<T> = { value: T }";
    let main = r#"pub * from "library" enum Rank { Gold }
        const A = Slot<Rank> { value: null } const B = Slot<list<int>> { value: null } const C = Box<Rank> { value: Rank.Gold }"#;
    let program = program(check_files(&[("library.mst", library), ("main.mst", main)]));
    assert_eq!(symbols(&program, 0), ["pub SlotListInt", "pub Box"]);
    assert_eq!(symbols(&program, 1), ["pub SlotRank", "Rank", "A", "B", "C"]);
    let reexports: Vec<_> =
        program.modules[Id::new(1)].reexports.iter().map(|reexport| &reexport.name).collect();
    assert_eq!(reexports, ["Box"]);
}

#[test]
fn error_is_a_product_only_where_it_is_a_value() {
    let direct = program(check(r#"failable fn f() { fail Error { message: "no" } }"#));
    assert_eq!(symbols(&direct, 0), ["f"]);
    let held = program(check(r#"const Reason = Error { message: "no" }"#));
    assert_eq!(symbols(&held, 0), ["Reason", "ErrorValue"]);
}

#[test]
fn effects_and_dataset_use_reach_a_fixed_point() {
    let program = program(check(
        "fn ping(n: int): int => pong(n)
         fn pong(n: int): int { if n > 0 { return ping(n - 1) } return slow() }
         asyncable fn slow(): int => 1
         fn passes(): int => Items.Limit
         fn holds(): int { const f = fn() => Items.toList() return 1 }
         fn reads(): int => Count
         fn builds() => Items.first()
         const Count = Items.toList().size
         master Items { record { primary id: int } static { const Limit = 1 } scope first() => self.take(passes()) }",
    ));
    let asyncable = Effects { asyncable: true, ..Effects::NONE };
    let found: Vec<_> =
        program.functions.values().map(|function| (function.callable.effects, function.dataset)).collect();
    let expected = [
        (asyncable, DatasetUse::None),
        (asyncable, DatasetUse::None),
        (asyncable, DatasetUse::None),
        (Effects::NONE, DatasetUse::Passes),
        (Effects::NONE, DatasetUse::Reads),
        (Effects::ALL, DatasetUse::Reads),
        (Effects::NONE, DatasetUse::None),
    ];
    assert_eq!(found, expected);
}

#[test]
fn masters_have_the_paths_that_the_entry_module_gives_them() {
    let library = "pub master A { record { primary id: int } master Inner { record { primary id: int } } }
        pub master B { record { primary id: int } } pub master C { record { primary id: int } }";
    let main = r#"master Own { record { primary id: int } } pub { A as X, B, B as Y } from "library" use { C } from "library""#;
    let program = program(check_files(&[("library.mst", library), ("main.mst", main)]));
    let found: Vec<_> = program
        .masters
        .values()
        .map(|master| format!("{}={}", master.header.name, master.entry_paths.join("+")))
        .collect();
    assert_eq!(found, ["A=X", "AInner=X.Inner", "B=B+Y", "C=", "Own=Own"]);
}

#[test]
fn a_groups_documentation_comes_before_each_items() {
    let program = program(check("/// All\npub const (\n/// First\nA = 1\nB = 2\n)"));
    let docs: Vec<_> = program.constants.values().map(|constant| constant.header.docs.join("|")).collect();
    assert_eq!(docs, [" All| First", " All"]);
}

#[test]
fn two_paths_to_one_file_are_one_module() {
    struct Linked(MemoryEnvironment);
    impl Environment for Linked {
        fn read(&mut self, path: &str) -> std::io::Result<Vec<u8>> {
            let target = self.identity(path);
            self.0.read(&target)
        }
        fn identity(&mut self, path: &str) -> String {
            path.replace("link", "real")
        }
        fn source_kinds(&mut self) -> Vec<String> {
            Vec::new()
        }
        fn source_options(&mut self, _: &str) -> Option<Vec<OptionSpec>> {
            None
        }
    }
    let files = MemoryEnvironment::default().with_file("real.mst", "pub enum Rank { Gold }").with_file(
        "main.mst",
        r#"use { Rank } from "real" use { Rank as Same } from "link" const A: Same = Rank.Gold"#,
    );
    assert_eq!(program(masterbelt_check::check("main.mst", &mut Linked(files))).modules.len(), 2);
}

#[test]
fn verification_finds_a_missing_conversion_and_a_missing_effect() {
    let sound = program(check("const A: int | null = 1 failable fn f() {} fn g() => f()"));
    let mut faulty = sound.clone();
    let ExprKind::Inject(bare) = faulty.expressions[faulty.constants[Id::new(0)].value].kind else {
        panic!()
    };
    faulty.constants[Id::new(0)].value = bare;
    assert_eq!(verify(&faulty), ["main.mst:1:23: a constant's value has its type"]);
    let mut faulty = sound;
    faulty.functions[Id::new(1)].callable.effects = Effects::NONE;
    assert_eq!(
        verify(&faulty),
        ["main.mst:1:54: a body has the effects and the dataset use of all that it runs"]
    );
}
