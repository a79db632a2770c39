//! Attributes with a dot reach a plugin, and the host's own do not.

use crate::support::Project;
use xtask::wasm::{self, Profile, Target};

const SOURCE: &str = r#"@a.enum pub enum Tier { @label("低") Low, @a.colour("金") High = 5 }
@a.group pub const (Folder = "icons" @a.own Most = 9)
@a.alias pub type Count = int
@a.fn pub fn most(): int => Most
@a.values(null, true, -9223372036854775808, 2.5, Tier.High, [Folder, "b"]) @a.values
pub master Items { record { @a.key primary id: int } }
pub master Drops { record { primary id: int, @a.link item: ref<Items> } }
"#;

#[test]
fn each_holder_and_each_kind_of_value_comes_through_the_sdk() {
    let config = "entry: main.mst\nplugins: [{ path: p.wasm }]\ntargets: [{ kind: attributes, out: out }]\n";
    let project = Project::new(&[("masterbelt.yml", config), ("main.mst", SOURCE)]);
    let folder = xtask::shell::root().join("host/sandbox/tests/guests/attributes");
    project.write("p.wasm", wasm::build(&folder, Target::Bare, Profile::Quick).unwrap());
    project.run(&["codegen"]).clean();
    let values = r#"[Null, Bool(true), Int(-9223372036854775808), Float(2.5), Variant("High", 5), List([String("icons"), String("b")])]"#;
    assert_eq!(
        project.read("out/attributes.txt").lines().collect::<Vec<_>>(),
        [
            "Folder 1:0 a.group []",
            "Most 1:0 a.group []",
            "Most 1:37 a.own []",
            "Count 2:0 a.alias []",
            "most 3:0 a.fn []",
            &format!("Items 4:0 a.values {values}"),
            "Items 4:75 a.values []",
            "Tier 0:0 a.enum []",
            "High 0:41 a.colour [String(\"金\")]",
            &format!("ItemsRecord 4:0 a.values {values}"),
            "ItemsRecord 4:75 a.values []",
            "id 5:28 a.key []",
            "item_id 6:45 a.link []",
        ]
    );
}
