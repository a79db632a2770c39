//! A small project with one master, one export and two targets.

use crate::support::Project;

pub const CONFIG: &str = "entry: main.mst
exports: [{ kind: json, out: out/data.json }]
targets:
  - { kind: golang, out: out/go, options: { package: masters } }
  - { kind: typescript, out: out/ts }
";
pub const SCHEMA: &str =
    "pub master Gems { record { primary id: int, name: string } source { csv \"gems.csv\" } }\n";

pub fn gems() -> Project {
    Project::new(&[("masterbelt.yml", CONFIG), ("main.mst", SCHEMA), ("gems.csv", "id,name\n1,opal\n")])
}
