//! The indexes that the SQLite exporter infers, judged by SQLite's own query planner.

use super::{open_database, project, texts};

/// Each scope's name, its stages, the query that it stands for, and what the plan must hold.
const SCOPES: [(&str, &str, &str, &[&str]); 10] = [
    (
        "rich",
        "where(fn(row) => row.gold.gt(190))",
        "WHERE likelihood(gold > 190, 0.01) ORDER BY _rowid_",
        &["INDEX idx_monsters_rich (gold>?)"],
    ),
    ("ofKind", "where(fn(row) => row.kind.eq(1))", "WHERE kind = 1", &["INDEX idx_monsters_ofKind (kind=?)"]),
    (
        "strong",
        "where(fn(row) => row.level.ge(20)).orderBy(fn(row) => row.level.desc())",
        "WHERE level >= 20 ORDER BY level DESC",
        &["INDEX idx_monsters_strong (level>?)"],
    ),
    (
        "bosses",
        "where(fn(row) => row.weight.lt(2.5)).where(fn(row) => row.boss.eq(true)).orderBy(fn(row) => row.name.asc())",
        "WHERE weight < 2.5 AND boss = 1 ORDER BY name",
        &["INDEX idx_monsters_bosses (boss=? AND weight<?)"],
    ),
    (
        "middling",
        "where(fn(row) => row.weight.between(1.0, 2.0))",
        "WHERE weight BETWEEN 1.0 AND 2.0",
        &["INDEX idx_monsters_middling (weight>? AND weight<?)"],
    ),
    (
        "named",
        "where(fn(row) => row.name.in(\"imp\", \"orc\"))",
        "WHERE name IN ('imp', 'orc')",
        &["INDEX idx_monsters_named (name=?)"],
    ),
    (
        "homeless",
        "where(fn(row) => row.home.isNull())",
        "WHERE home IS NULL",
        &["INDEX idx_monsters_homeless (home=?)"],
    ),
    (
        "ranking",
        "orderBy(fn(row) => row.speed.desc()).thenBy(fn(row) => row.name.asc()).take(3)",
        "ORDER BY speed DESC, name, _rowid_ LIMIT 3",
        &["INDEX idx_monsters_ranking"],
    ),
    (
        "either",
        "where(fn(row) => or(row.attack.eq(1), row.guard.eq(2)))",
        "WHERE attack = 1 OR guard = 2",
        &["MULTI-INDEX OR", "INDEX idx_monsters_either (attack=?)", "INDEX idx_monsters_either_2 (guard=?)"],
    ),
    (
        "chained",
        "rich().where(fn(row) => row.speed.eq(4))",
        "WHERE gold > 190 AND speed = 4",
        &["INDEX idx_monsters_chained (speed=? AND gold>?)"],
    ),
];

#[test]
fn each_index_serves_its_scope() {
    let scopes: String = SCOPES
        .iter()
        .map(|(name, stages, ..)| format!("indexed scope {name}() => self.{stages}\n"))
        .collect();
    let source = format!(
        "master Monsters {{
           record {{
             primary id: int, name: string, kind: int, level: int, boss: bool, weight: float,
             home: int | null, speed: int, attack: int, guard: int, gold: int,
           }}
           source {{ csv \"rows.csv\" }}
           {scopes}
         }}"
    );
    let rows: String =
        (0..200).map(|n| format!("{n},m{n},{},{n},{},{n}.5,,{n},{n},{n},{n}\n", n % 9, n % 2)).collect();
    let project =
        project(&source, &format!("id,name,kind,level,boss,weight,home,speed,attack,guard,gold\n{rows}"));
    let run = project.run(&["export"]);
    assert_eq!(
        (run.code, run.codes()),
        (Some(0), vec!["scope.index_generated"; SCOPES.len() + 1]),
        "{run:#?}"
    );
    let database = open_database(&project);
    for (name, _, query, expected) in SCOPES {
        let plan =
            texts(&database, &format!("EXPLAIN QUERY PLAN SELECT * FROM monsters {query}"), 3).join("\n");
        assert!(expected.iter().all(|part| plan.contains(part)), "{name}: {plan}");
        // After a range, an index can no longer give another order.
        assert_eq!(plan.contains("TEMP B-TREE"), ["bosses", "rich"].contains(&name), "{name}: {plan}");
    }
}
