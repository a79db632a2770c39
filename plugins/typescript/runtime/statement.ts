// Turns a plan into SQL with bound parameters.

import { AndPredicate, NotPredicate, OrPredicate } from "./combinators.js";
import type { Key } from "./keys.js";
import { AscOrdering, BetweenPredicate, DescOrdering, EqPredicate, GePredicate } from "./nodes.js";
import { GtPredicate, InPredicate, IsNotNullPredicate, IsNullPredicate } from "./nodes.js";
import { LePredicate, LtPredicate, NePredicate, type Scalar } from "./nodes.js";
import type { Predicate, QueryPlan } from "./plan.js";

/** A bound parameter. */
export type SQLiteValue = number | bigint | string | null;

/** A statement and the values of its `?` marks. */
export interface SqlStatement {
  readonly sql: string;
  readonly params: readonly SQLiteValue[];
}

/** How a column is stored. A `bigint` is fetched as text, so that no driver can round it. */
export type SqlStorage = "plain" | "bool" | "bigint" | "json";

/** How the SQLite export stores a master. */
export interface SqlTable {
  readonly name: string;
  readonly columns: readonly (readonly [name: string, storage: SqlStorage])[];
  readonly key: readonly string[];
  /** A name of the row number that no column hides. */
  readonly rowId: string;
}

/** Selects the rows of a plan. The columns are named `c0`, `c1` and so on. */
export function translatePlan<R>(table: SqlTable, plan: QueryPlan<R>): SqlStatement {
  const writer = new SqlWriter(table);
  const clauses = writer.where(plan) + writer.orderBy(plan) + writer.limit(plan);
  return { sql: writer.select() + clauses, params: writer.params };
}

/** Counts the rows of a plan, as the column `c0`. */
export function translateCount<R>(table: SqlTable, plan: QueryPlan<R>): SqlStatement {
  const writer = new SqlWriter(table);
  const rows = `SELECT 1 FROM ${quoted(table.name)}${writer.where(plan)}${writer.limit(plan)}`;
  return { sql: `SELECT count(*) AS c0 FROM (${rows})`, params: writer.params };
}

/** Selects the rows that have one of the keys and pass the plan's predicates. */
export function translatePKLookup<R>(table: SqlTable, plan: QueryPlan<R>, ...keys: readonly Key[]): SqlStatement {
  const writer = new SqlWriter(table);
  const hasKey = junction(keys.map((key) => writer.hasKey(key)), "OR");
  const tests = [hasKey, ...plan.predicates.map((predicate) => writer.test(predicate))];
  return { sql: `${writer.select()} WHERE ${junction(tests, "AND")}`, params: writer.params };
}

function quoted(name: string): string {
  return `"${name.replace(/"/g, '""')}"`;
}

/** Nests by halves, because SQLite limits the depth of an expression. */
function junction(tests: readonly string[], operator: "AND" | "OR"): string {
  if (tests.length < 2) {
    return tests[0] ?? (operator === "AND" ? "1" : "0");
  }
  const half = tests.length >> 1;
  return `(${junction(tests.slice(0, half), operator)} ${operator} ${junction(tests.slice(half), operator)})`;
}

/** Gathers parameters, so clauses must be written in the order in which they stand. */
class SqlWriter {
  readonly params: SQLiteValue[] = [];
  private readonly table: SqlTable;

  constructor(table: SqlTable) {
    this.table = table;
  }

  select(): string {
    const columns = this.table.columns.map(([name, storage], i) => {
      return `${storage === "bigint" ? `CAST(${this.column(name)} AS TEXT)` : this.column(name)} AS c${i}`;
    });
    return `SELECT ${columns.join(", ")} FROM ${quoted(this.table.name)}`;
  }

  where<R>({ predicates }: QueryPlan<R>): string {
    return predicates.length > 0 ? ` WHERE ${this.test(new AndPredicate(predicates))}` : "";
  }

  orderBy<R>(plan: QueryPlan<R>): string {
    const keys = plan.orderings.map((ordering) => {
      if (!(ordering instanceof AscOrdering || ordering instanceof DescOrdering)) {
        throw new TypeError("masterbelt: only an ordering that a field handle made can run as SQL");
      }
      return this.column(ordering.field.name) + (ordering instanceof DescOrdering ? " DESC" : "");
    });
    return ` ORDER BY ${[...keys, this.column(this.table.rowId)].join(", ")}`;
  }

  limit<R>({ skip, take }: QueryPlan<R>): string {
    return skip > 0 || take >= 0 ? ` LIMIT ${this.bind(take)} OFFSET ${this.bind(skip)}` : "";
  }

  hasKey(key: Key): string {
    // SQLite would take NaN for null.
    if (key.some(Number.isNaN)) {
      return "0";
    }
    const tests = this.table.key.map((name, i) => {
      const part = key[i] ?? null;
      const isJson = this.table.columns.some(([column, storage]) => column === name && storage === "json");
      return `${this.column(name)} IS ${this.bind(isJson && part !== null ? jsonText(part) : part)}`;
    });
    return junction(tests, "AND");
  }

  test<R>(node: Predicate<R>): string {
    if (node instanceof AndPredicate || node instanceof OrPredicate) {
      const tests = node.operands.map((operand) => this.test(operand));
      return junction(tests, node instanceof AndPredicate ? "AND" : "OR");
    }
    if (node instanceof NotPredicate) {
      // A comparison with null gives NULL, which NOT alone would leave as it is.
      return `NOT coalesce(${this.test(node.operand)}, 0)`;
    }
    if (node instanceof InPredicate) {
      return `${this.column(node.field.name)} IN (${node.values.map((value) => this.bind(value)).join(", ")})`;
    }
    if (node instanceof BetweenPredicate) {
      return `${this.column(node.field.name)} BETWEEN ${this.bind(node.low)} AND ${this.bind(node.high)}`;
    }
    for (const [kind, operator] of [[IsNullPredicate, "IS NULL"], [IsNotNullPredicate, "IS NOT NULL"]] as const) {
      if (node instanceof kind) {
        return `${this.column(node.field.name)} ${operator}`;
      }
    }
    for (const [kind, operator] of [[EqPredicate, "="], [NePredicate, "IS NOT"]] as const) {
      if (node instanceof kind) {
        return `${this.column(node.field.name)} ${operator} ${this.bind(node.value)}`;
      }
    }
    const bounds = [[LtPredicate, "<"], [LePredicate, "<="], [GtPredicate, ">"], [GePredicate, ">="]] as const;
    for (const [kind, operator] of bounds) {
      if (node instanceof kind) {
        // Without the hint, SQLite would rather scan in row order than search an index and sort.
        return `likelihood(${this.column(node.field.name)} ${operator} ${this.bind(node.value)}, 0.01)`;
      }
    }
    throw new TypeError("masterbelt: only a predicate that field handles made can run as SQL");
  }

  /** Names the table too. Without that, SQLite would take the name of a missing column for a string. */
  private column(name: string): string {
    return `${quoted(this.table.name)}.${quoted(name)}`;
  }

  private bind(value: Scalar | null): string {
    // SQLite has no integer past 64 bits. As a real, it exceeds all that SQLite has.
    const isTooWide = typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
    this.params.push(typeof value === "boolean" || isTooWide ? Number(value) : value);
    return "?";
  }
}

function jsonText(value: Scalar): string {
  if (typeof value !== "bigint") {
    return JSON.stringify(value);
  }
  return Number.isSafeInteger(Number(value)) ? `${value}` : `"${value}"`;
}
