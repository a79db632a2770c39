//! Generates the benchmark's tables and projects.

use anyhow::Result;
use std::fmt::Write;
use std::path::{Path, PathBuf};

pub const JSON: &str = "exports: [{ kind: json, out: out/data.json }]";
pub const SQLITE: &str = "exports: [{ kind: sqlite, out: out/data.db }]";
pub const TARGETS: &str = "targets:
  - { kind: golang, out: out/go, options: { package: masters } }
  - { kind: typescript, out: out/typescript }
  - { kind: csharp, out: out/csharp, options: { namespace: Masters } }";

const CATEGORIES: usize = 1000;

/// Five columns, at about 59 bytes a row.
pub fn items_csv(rows: usize) -> String {
    let words = ["mossy", "gleaming", "cracked", "ancient", "humming", "frozen", "borrowed"];
    let mut csv = "id,name,category_id,price,description\n".to_owned();
    for id in 1..=rows {
        let scattered = id.wrapping_mul(2_654_435_761) % 1_000_003;
        let (category, price, word) =
            (scattered % CATEGORIES + 1, scattered % 99_999 + 1, words[scattered % words.len()]);
        let _ = writeln!(
            csv,
            "{id},item_{scattered},{category},{price},a {word} thing from floor {:03}",
            id % 1000
        );
    }
    csv
}

pub fn master(name: &str, source: &str, category: &str, sections: &str) -> String {
    format!(
        "pub master {name} {{
  record {{ primary id: int, name: string, {category}, price: int, description: string }}
  source {{ {source} }}
  {sections}
}}\n"
    )
}

/// A folder of projects, with the tables that they share at its top.
pub struct Projects(pub PathBuf);

impl Projects {
    pub fn project(&self, name: &str, config: &str, schema: &str) -> Result<PathBuf> {
        let folder = self.0.join(name);
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join("masterbelt.yml"), format!("entry: main.mst\n{config}\n"))?;
        std::fs::write(folder.join("main.mst"), schema)?;
        Ok(folder)
    }

    /// The table's path from inside any project.
    pub fn table(&self, rows: usize) -> Result<String> {
        let name = format!("items{rows}.csv");
        if !self.0.join(&name).exists() {
            std::fs::write(self.0.join(&name), items_csv(rows))?;
        }
        Ok(format!("../{name}"))
    }

    pub fn plain(&self, name: &str, rows: usize, config: &str) -> Result<PathBuf> {
        self.project(
            name,
            config,
            &master("Items", &format!("csv \"{}\"", self.table(rows)?), "category_id: int", ""),
        )
    }

    pub fn with_rules(&self, rows: usize) -> Result<PathBuf> {
        let ids: Vec<String> = (1..=CATEGORIES).map(|id| id.to_string()).collect();
        std::fs::write(self.0.join("categories.csv"), format!("id\n{}\n", ids.join("\n")))?;
        let rules = "validation { each {
    validate named { assert row.name != \"\" }
    validate priced { assert row.price > 0 & row.price < 100_000 }
    validate brief { assert row.description.length <= 80 }
  } }";
        let items =
            master("Items", &format!("csv \"{}\"", self.table(rows)?), "category: ref<Categories>", rules);
        let categories =
            "pub master Categories { record { primary id: int } source { csv \"../categories.csv\" } }";
        self.project("rules", JSON, &(items + categories))
    }

    /// Each row of one master finds its twin in another, by a field that is not the key.
    pub fn with_lookup(&self, rows: usize) -> Result<PathBuf> {
        let source = format!("csv \"{}\"", self.table(rows)?);
        let scope = "scope named(name: string) => self.where(fn(row) => row.name.eq(name))";
        let rule =
            "validation { each { validate stocked { assert Stock.named(row.name).toList().size > 0 } } }";
        let schema = master("Stock", &source, "category_id: int", scope)
            + &master("Items", &source, "category_id: int", rule);
        self.project(&format!("lookup{rows}"), "", &schema)
    }

    /// Each master has a file of its own, of 1,000 rows.
    pub fn many(&self, masters: usize) -> Result<PathBuf> {
        let one =
            |index| master(&format!("Items{index}"), &format!("csv \"{index}.csv\""), "category_id: int", "");
        let schema: String = (0..masters).map(one).collect();
        let folder = self.project(&format!("many{masters}"), &format!("{JSON}\n{TARGETS}"), &schema)?;
        let csv = items_csv(1000);
        (0..masters).try_for_each(|index| std::fs::write(folder.join(format!("{index}.csv")), &csv))?;
        Ok(folder)
    }

    pub fn example(&self, root: &Path) -> Result<PathBuf> {
        xtask::shell::copy_folder(&root.join("examples/game"), &self.0.join("example"))?;
        Ok(self.0.join("example"))
    }
}
