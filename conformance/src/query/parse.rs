//! Reads a query, and resolves its names against a program.

use super::cursor::Cursor;
use super::{Combinator, Field, Operand, Predicate, Query, Relation, Shape, Stage, Terminal, Test};
use crate::schema::{describe_type, module_of};
use anyhow::{Context, Result, bail, ensure};
use masterbelt_ir::{Program, Type, TypeId};
use serde_json::{Number, Value};

/// What a line says of its query's answer.
pub enum Stated {
    Answer(Value),
    SameAs(Query),
}

pub fn line(text: &str, program: &Program) -> Result<(Query, Option<Stated>)> {
    let cursor = &mut Cursor(text);
    let name = cursor.word()?;
    cursor.expect(":")?;
    let first = query(cursor, program, name)?;
    if cursor.eat("=>") {
        return Ok((first, Some(Stated::Answer(serde_json::from_str(cursor.0)?))));
    }
    let stated = if cursor.eat("==") { Some(Stated::SameAs(query(cursor, program, name)?)) } else { None };
    ensure!(cursor.0.trim().is_empty(), "`{}` is left over", cursor.0);
    Ok((first, stated))
}

fn query(cursor: &mut Cursor, program: &Program, name: &str) -> Result<Query> {
    let (relation, shape) = relation(cursor, program)?;
    let cancelled = cursor.eat(".cancelled");
    cursor.expect(".")?;
    let terminal = named(cursor.word()?).context("expected a terminal")?;
    cursor.expect("(")?;
    let mut key = Vec::new();
    if terminal == Terminal::FindBy {
        ensure!(shape.is_source, "only a master's own rows have a key");
        let record = program.record_fields(shape.master);
        let types: Vec<TypeId> =
            program.masters[shape.master].key.iter().map(|&field| record[field as usize].ty).collect();
        key = arguments(cursor, program, &types, None)?;
        cursor.eat(";");
    }
    let mut columns = cursor.items(|cursor, _| field(cursor, &shape))?;
    cursor.expect(")")?;
    if columns.is_empty() && !matches!(terminal, Terminal::Count | Terminal::Any) {
        columns = shape.fields;
    }
    Ok(Query { name: name.to_owned(), relation, terminal, key, columns, cancelled })
}

fn relation(cursor: &mut Cursor, program: &Program) -> Result<(Relation, Shape)> {
    let name = cursor.word()?;
    let found = program.masters.iter().find(|(_, master)| master.header.name == name);
    let (id, master) = found.with_context(|| format!("no master is named `{name}`"))?;
    let mut shape = Shape::source(program, id);
    let mut stages = Vec::new();
    loop {
        let mut ahead = *cursor;
        let word = if ahead.eat(".") { ahead.word()? } else { break };
        if word == "cancelled" || named::<Terminal>(word).is_some() {
            break;
        }
        *cursor = ahead;
        cursor.expect("(")?;
        stages.push(stage(cursor, program, word, &mut shape)?);
        cursor.expect(")")?;
    }
    let module = module_of(program, &master.header).to_owned();
    Ok((Relation { id, master: name.to_owned(), module, stages }, shape))
}

fn stage(cursor: &mut Cursor, program: &Program, word: &str, shape: &mut Shape) -> Result<Stage> {
    let master = &program.masters[shape.master];
    Ok(match word {
        "where" => Stage::Where { predicate: predicate(cursor, program, shape)? },
        "orderBy" | "thenBy" => {
            let field = field(cursor, shape)?;
            let descending = cursor.eat(".desc");
            if !descending {
                cursor.expect(".asc")?;
            }
            if word == "orderBy" {
                Stage::OrderBy { field, descending }
            } else {
                Stage::ThenBy { field, descending }
            }
        }
        "skip" => Stage::Skip { count: cursor.scalar()?.1.parse()? },
        "take" => Stage::Take { count: cursor.scalar()?.1.parse()? },
        _ if !shape.is_source => bail!("`{word}` cannot follow a projection or a join"),
        "select" => {
            let name = cursor.word()?;
            let projection = master.projections.iter().find(|projection| projection.name == name);
            *shape = shape.projected(program, projection.with_context(|| format!("no `select {name}`"))?);
            Stage::Select { name: name.to_owned() }
        }
        "join" => {
            let name = cursor.word()?;
            let reference = master.references.iter().find(|reference| reference.name == name);
            let reference = reference.with_context(|| format!("`{name}` is no ref"))?;
            cursor.expect(",")?;
            let (right, right_shape) = relation(cursor, program)?;
            ensure!(right.id == reference.target && right_shape.is_source, "`{name}` points to other rows");
            *shape = shape.joined(program, reference);
            Stage::Join { reference: name.to_owned(), right }
        }
        _ => {
            let mut scopes = master.scopes.iter().map(|&scope| &program.scopes[scope]);
            let scope = scopes.find(|scope| scope.header.name == word && scope.header.public);
            let scope = scope.with_context(|| format!("`{word}` is no stage, terminal or `pub` scope"))?;
            let mut types: Vec<TypeId> =
                scope.parameters.iter().map(|&local| program.locals[local].ty).collect();
            let rest = types.pop_if(|_| scope.variadic).map(|list| match program.types[list] {
                Type::List(item) => item,
                _ => list,
            });
            Stage::Scope { name: word.to_owned(), arguments: arguments(cursor, program, &types, rest)? }
        }
    })
}

fn predicate(cursor: &mut Cursor, program: &Program, shape: &Shape) -> Result<Predicate> {
    let mut ahead = *cursor;
    if let Some(op) = named::<Combinator>(ahead.word()?)
        && ahead.eat("(")
    {
        *cursor = ahead;
        let operands = cursor.items(|cursor, _| predicate(cursor, program, shape))?;
        let fits = if op == Combinator::Not { operands.len() == 1 } else { operands.len() >= 2 };
        ensure!(fits, "`not` takes one predicate, and `and` and `or` two or more");
        cursor.expect(")")?;
        return Ok(Predicate::Combination { op, operands });
    }
    let field = field(cursor, shape)?;
    cursor.expect(".")?;
    let op = named(cursor.word()?).with_context(|| format!("expected a test of `{field}`"))?;
    cursor.expect("(")?;
    let count = match op {
        Test::In | Test::IsNull | Test::IsNotNull => 0,
        Test::Between => 2,
        _ => 1,
    };
    let values =
        arguments(cursor, program, &vec![field.base; count], (op == Test::In).then_some(field.base))?;
    cursor.expect(")")?;
    Ok(Predicate::Test { op, field: Box::new(field), values })
}

fn field(cursor: &mut Cursor, shape: &Shape) -> Result<Field> {
    let mut spelling = cursor.word()?.to_owned();
    if shape.is_joined() {
        cursor.expect(".")?;
        spelling = format!("{spelling}.{}", cursor.word()?);
    }
    shape.field(&spelling).cloned().with_context(|| format!("`{spelling}` is no scalar field here"))
}

/// One value for each of `types`, and then any number of the type `rest`.
fn arguments(
    cursor: &mut Cursor,
    program: &Program,
    types: &[TypeId],
    rest: Option<TypeId>,
) -> Result<Vec<Operand>> {
    let values = cursor.items(|cursor, index| {
        operand(cursor, program, types.get(index).copied().or(rest).context("there are too many values")?)
    })?;
    ensure!(values.len() >= types.len(), "there are too few values");
    Ok(values)
}

fn operand(cursor: &mut Cursor, program: &Program, ty: TypeId) -> Result<Operand> {
    let (value, text) = cursor.scalar()?;
    let mut variant = None;
    let cell = match (&program.types[ty], value) {
        (Type::Enum(id), _) => {
            variant = Some(text.to_owned());
            let found = program.enums[*id].variants.iter().find(|variant| variant.name == text);
            found.and_then(|variant| Number::from_i128(variant.value)).map(Value::Number)
        }
        (Type::Int(kind), Some(Value::Number(number))) => {
            number.as_i128().is_some_and(|number| kind.holds(number)).then_some(Value::Number(number))
        }
        (Type::Float, Some(Value::Number(number))) => number.as_f64().map(Value::from),
        (Type::Bool, value @ Some(Value::Bool(_))) | (Type::String, value @ Some(Value::String(_))) => value,
        _ => None,
    };
    let cell = cell.with_context(|| format!("`{text}` is no `{}`", program.type_name(ty)))?;
    let value = if cell.is_i64() || cell.is_u64() { cell.to_string().into() } else { cell.clone() };
    Ok(Operand { description: describe_type(program, ty), value, variant, cell })
}

/// The variant that serialises to this word.
fn named<T: serde::de::DeserializeOwned>(word: &str) -> Option<T> {
    serde_json::from_value(word.into()).ok()
}
