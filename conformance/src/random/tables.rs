//! Seeded rows for the random queries. Values come from small pools, so that they tie.

use crate::case::{Case, ENTRY};
use crate::features::Features;
use fastrand::Rng;
use masterbelt_sandbox::Role;

const SCHEMA: &str = r#"pub enum Grade: int16 { Worn = 2, Fine = 300, Plain = 7 }

pub master Towns {
  record {
    primary code: string,
    primary zone: uint8,
    name: string,
    size: int32 | null,
  }
  source { csv "towns.csv" }
  select Sign { name: name, zone: zone }
}

pub master Heroes {
  record {
    primary id: int,
    name: string,
    title: string | null,
    level: int8,
    luck: float | null,
    brave: bool,
    home: ref<Towns> | null,
    rival: ref<Heroes> | null,
  }
  source { csv "heroes.csv" }
  select Card { level: level, name: name, brave: brave }
}

pub master Relics {
  record {
    primary serial: int64,
    owner: ref<Heroes>,
    grade: Grade,
    former: Grade | null,
    weight: float,
    cursed: bool | null,
    readonly value: uint32,
  }
  source { csv "relics.csv" }
  select Tag { weight: weight, serial: serial, former: former, value: value }
}
"#;

/// A line of the schema that has the text needs the feature. `Tag` needs those of its fields.
const NEEDS: [(&str, &str); 8] = [
    ("float", "float"),
    ("Grade", "enums"),
    ("| null", "nullable"),
    ("ref<", "references"),
    ("select ", "projections"),
    ("select Tag", "float"),
    ("select Tag", "enums"),
    ("select Tag", "nullable"),
];

/// Their order differs by code point, by UTF-16 unit, by locale and without regard to case.
const TEXTS: [&str; 18] = [
    "", "a", "A", "ab", "a b", "B", "z", "é", "e\u{301}", "ß", "10", "9", "it's", "%_", "あ", "ｚ",
    "\u{ffee}", "🐉",
];
const FLOATS: [&str; 7] = ["-2.5", "0", "0.1", "0.25", "1", "1e10", "-1e-7"];
const GRADES: [&str; 3] = ["Worn", "Fine", "Plain"];
const BOOLS: [&str; 2] = ["true", "false"];

pub fn case(name: String, seed: u64, role: Role, features: &Features) -> Case {
    let random = &mut Rng::with_seed(seed);
    let town_keys = TEXTS.iter().flat_map(|code| [0, 200].map(|zone| format!("{code},{zone}")));
    let town_keys: Vec<String> = shuffled(random, town_keys.filter(|key| !key.starts_with(',')));
    let hero_keys = shuffled(random, (-5..45).map(|id| id.to_string()));
    let relic_keys = shuffled(random, (-30..30_i64).map(|serial| (serial * 3_000_000_007).to_string()));

    // The keys that are left over make refs that lead nowhere.
    let towns = table("code,zone,name,size", &town_keys[..24], || {
        format!("{},{}", pick(random, &TEXTS), nullable(random, &["-2147483648", "0", "5", "40"]))
    });
    let heroes =
        table("id,name,title,level,luck,brave,home_code,home_zone,rival_id", &hero_keys[..40], || {
            let home = if random.u8(..4) == 0 { "," } else { pick(random, &town_keys) };
            let (name, title, level) = (pick(random, &TEXTS), nullable(random, &TEXTS), random.i8(-2..4));
            let (luck, brave, rival) =
                (nullable(random, &FLOATS), pick(random, &BOOLS), nullable(random, &hero_keys));
            format!("{name},{title},{level},{luck},{brave},{home},{rival}")
        });
    let relics = table("serial,owner_id,grade,former,weight,cursed,value", &relic_keys, || {
        let value = pick(random, &["0", "1", "2147483648", "4294967295"]);
        let (owner, grade, former) =
            (pick(random, &hero_keys), pick(random, &GRADES), nullable(random, &GRADES));
        format!("{owner},{grade},{former},{},{},{value}", pick(random, &FLOATS), nullable(random, &BOOLS))
    });
    Case::generated(name)
        .with_section(ENTRY, schema(role, features))
        .with_section("towns.csv", towns)
        .with_section("heroes.csv", heroes)
        .with_section("relics.csv", relics)
}

/// The files keep the columns of the fields that are left out, which the host does not read.
fn schema(role: Role, features: &Features) -> String {
    let has = |feature: &str| {
        features.has(feature) || (role == Role::Exporter && matches!(feature, "references" | "projections"))
    };
    let fits = |line: &&str| NEEDS.iter().all(|(text, feature)| !line.contains(text) || has(feature));
    SCHEMA.split_inclusive('\n').filter(fits).collect()
}

fn table(header: &str, keys: &[String], mut rest: impl FnMut() -> String) -> String {
    keys.iter().fold(format!("{header}\n"), |text, key| format!("{text}{key},{}\n", rest()))
}

fn shuffled(random: &mut Rng, keys: impl Iterator<Item = String>) -> Vec<String> {
    let mut keys: Vec<String> = keys.collect();
    random.shuffle(&mut keys);
    keys
}

fn pick<'a>(random: &mut Rng, pool: &'a [impl AsRef<str>]) -> &'a str {
    pool[super::index(random, pool.len())].as_ref()
}

fn nullable<'a>(random: &mut Rng, pool: &'a [impl AsRef<str>]) -> &'a str {
    if random.u8(..4) == 0 { "" } else { pick(random, pool) }
}
