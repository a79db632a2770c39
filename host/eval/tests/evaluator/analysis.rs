//! Reachability, the uses of locals, scope plans and the names of types.

use crate::{checked, on_threads};
use masterbelt_ir::*;

#[test]
fn only_what_generated_code_needs_is_reachable() {
    let program = checked(
        "enum InRecord { A }
        enum InSignature { A }
        enum InPattern { A }
        enum DeadEnum { A }
        type InList = { value: int, fn method(): int => viaMethod() }
        type DeadProduct = { value: int, fn deadMethod(): int => 1 }
        type DeadAlias = int
        const ViaLiteral = 1
        const DeadInFilter = 2
        fn viaMethod(): int => 1
        fn viaScope(): int => 1
        fn deadInRule(): bool => true
        fn deadInScope(): int => 1
        fn deadCycle(): int => deadCycle()
        pub type Lists = list<InList>
        pub fn root(unused: InSignature, choice: InPattern | null): fn(): int => fn(): int => ViaLiteral
        master Items {
          record { primary id: int, kind: InRecord }
          filter { include \"few\" { return self.id < DeadInFilter } }
          validation { each { validate rule { assert deadInRule() } } }
          static {
            const DeadStatic = 1
            const ViaStatic = 1
            pub fn open(): int => Items.ViaStatic
          }
          scope inner() => self.take(viaScope())
          pub scope outer() => self.inner()
          indexed scope deadScope() => self.take(deadInScope())
        }",
    );
    let headers = (program.constants.values().map(|it| &it.header))
        .chain(program.aliases.values().map(|it| &it.header))
        .chain(program.products.values().map(|it| &it.header))
        .chain(program.enums.values().map(|it| &it.header))
        .chain(program.functions.values().map(|it| &it.header))
        .chain(program.masters.values().map(|it| &it.header))
        .chain(program.scopes.values().map(|it| &it.header));
    let headers: Vec<_> = headers.filter(|header| header.name != "Error").collect();
    assert!(headers.len() >= 26);
    for header in headers {
        assert_eq!(header.reachable, !header.name.to_lowercase().starts_with("dead"), "{}", header.name);
    }
}

#[test]
fn locals_know_whether_they_are_read_and_assigned() {
    let program = checked(
        "pub fn run(idle: int, read: int): int {
          let written = read
          let both = 0
          const change = fn(): int {
            written = 1
            both = both + 1
            return 0
          }
          return change()
        }",
    );
    let uses =
        |name: &str| program.locals.values().find(|it| it.name == name).map(|it| (it.read, it.assigned));
    let expected = [(false, false), (true, false), (false, true), (true, true)];
    assert_eq!(["idle", "read", "written", "both"].map(uses), expected.map(Some));
}

/// The plans of the scope `tested`, each as its stages' operands, and whether they are complete.
fn plans(scopes: &str) -> (Vec<String>, bool) {
    let text = format!("master Items {{ record {{ primary id: int }}\n{scopes} }}");
    let program = checked(&text);
    let scope = program.scopes.values().find(|scope| scope.header.name == "tested").unwrap();
    let spell = |plan: &Plan| {
        let operands = plan.iter().flat_map(Stage::operands);
        operands.map(|id| &text[program.expressions[id].span.range()]).collect::<Vec<_>>().join(" ")
    };
    let mut spelled: Vec<_> = scope.plans.iter().map(spell).collect();
    spelled.sort();
    (spelled, scope.plans_complete)
}

#[test]
fn called_scopes_are_inlined_with_their_arguments() {
    let found = plans(
        "scope tested(top: int) => self.skip(1).middle(top).inner(2, 3)
        scope middle(limit: int) => self.inner(4, limit)
        scope inner(low: int, high: int) => self.where(fn(row) => not(row.id.between(low, high))).take(low + 1)",
    );
    assert_eq!(found, (vec!["1 4 top low + 1 2 3 low + 1".to_owned()], true));
}

#[test]
fn each_path_has_a_plan() {
    let (found, complete) = plans(
        "scope tested(mode: int | null, extras: list<int>) {
          let rows = self
          match mode {
            null => { return rows.take(0) }
            int if mode > 0 => { rows = rows.take(1) }
            int => { }
          }
          for extra in extras {
            if extra == 0 {
              rows = rows.take(2)
              break
            }
            rows = rows.take(3)
          }
          return rows
        }",
    );
    assert_eq!(found, ["", "0", "1", "1 2", "1 3", "2", "3"]);
    assert!(complete);
}

#[test]
fn branches_that_leave_the_relation_alone_add_no_paths() {
    let branches = "if count > 0 { count = count - 1 }\n".repeat(40);
    let found = plans(&format!("scope tested() {{ let count = 50\n{branches} return self.take(count) }}"));
    assert_eq!(found, (vec!["count".to_owned()], true));
}

#[test]
fn too_many_paths_are_cut_and_flagged() {
    let branches = "if flag { rows = rows.take(1) } else { rows = rows.take(2) }\n".repeat(30);
    let (found, complete) =
        plans(&format!("scope tested(flag: bool) {{ let rows = self\n{branches} return rows }}"));
    assert!((1..=64).contains(&found.len()) && !complete, "{}", found.len());
}

#[test]
fn scopes_that_double_at_every_level_stay_small() {
    let levels: String =
        (0..200).map(|level| format!("scope s{}() => self.s{level}().s{level}()\n", level + 1)).collect();
    let found = on_threads(1, || {
        plans(&format!("scope s0() => self.take(1)\n{levels}scope tested() => self.s200()"))
    });
    assert_eq!(found, (vec![], false));
}

#[test]
fn types_are_named_as_source_spells_them() {
    let spellings =
        ["map<string, list<int8 | null>>", "Box<Items>", "failable fn(a: Kind, *rest: float): bool"];
    let aliases: String =
        (spellings.iter().enumerate()).map(|(index, ty)| format!("pub type T{index} = {ty}\n")).collect();
    let program = checked(&format!(
        "enum Kind {{ A }} type Box<T> = {{ value: T }} master Items {{ record {{ primary id: int }} }}\n{aliases}"
    ));
    assert_eq!(
        program.aliases.values().map(|alias| program.type_name(alias.target)).collect::<Vec<_>>(),
        spellings
    );
}

#[test]
fn the_name_of_a_type_that_doubles_is_cut() {
    let mut program = Program::default();
    let bool = program.types.push(Type::Bool);
    let largest = (0..100).fold(bool, |half, _| program.types.push(Type::Map { key: half, value: half }));
    let name = program.type_name(largest);
    assert!(name.len() < 1000 && name.ends_with('…'), "{name}");
}
