// The backend of `storage: sql`.

import { type Key, MapIndex, keyOf } from "./keys.js";
import type { QueryPlan } from "./plan.js";
import type { Executor } from "./relation.js";
import type { SQLiteValue, SqlStatement, SqlTable } from "./statement.js";
import { translateCount, translatePKLookup, translatePlan } from "./statement.js";

/** A row, by the names of its columns. */
export type SQLiteRow = Readonly<Record<string, unknown>>;

/** A connection to a database that the SQLite exporter wrote. It may answer at once or later. */
export interface SQLiteDatabase {
  all(sql: string, params: readonly SQLiteValue[]): readonly SQLiteRow[] | Promise<readonly SQLiteRow[]>;
  get(sql: string, params: readonly SQLiteValue[]): SQLiteRow | undefined | Promise<SQLiteRow | undefined>;
}

/** Checks the values of a row, and makes a record of them. */
export interface RowDecoder<R> {
  /** The fields that are not named get an empty value. */
  readColumns(table: string, names: readonly string[], value: (column: number) => unknown): R;
}

/** Stays well within SQLite's limits on one statement. */
const KEYS_PER_QUERY = 64;

/** The table of one master. */
export class SqlExecutor<R extends object> implements Executor<R> {
  private readonly database: SQLiteDatabase;
  private readonly decoder: RowDecoder<R>;
  private readonly declared: SqlTable;
  private stored: SqlTable | undefined;

  constructor(database: SQLiteDatabase, decoder: RowDecoder<R>, table: SqlTable) {
    this.database = database;
    this.decoder = decoder;
    this.declared = table;
  }

  async execute(plan: QueryPlan<R>, signal: AbortSignal): Promise<R[]> {
    return this.query((table) => translatePlan(table, plan), signal);
  }

  async count(plan: QueryPlan<R>, signal: AbortSignal): Promise<number> {
    signal.throwIfAborted();
    const { sql, params } = translateCount(this.declared, plan);
    const row = await this.database.get(sql, params);
    signal.throwIfAborted();
    return Number(row?.["c0"]);
  }

  async findByPK(plan: QueryPlan<R>, key: Key, signal: AbortSignal): Promise<R | undefined> {
    const [record] = await this.query((table) => translatePKLookup(table, plan, key), signal);
    return record;
  }

  async findEachByPK<L>(
    plan: QueryPlan<R>,
    referrers: readonly L[],
    fields: readonly (keyof L)[],
    signal: AbortSignal,
  ): Promise<(R | undefined)[]> {
    const keys = referrers.map((referrer) => keyOf(referrer, fields));
    const seen = new MapIndex<Key>();
    const distinct = keys.filter((key) => seen.add(key, key));
    const found = new MapIndex<R>();
    for (let start = 0; start < distinct.length; start += KEYS_PER_QUERY) {
      const batch = distinct.slice(start, start + KEYS_PER_QUERY);
      for (const record of await this.query((table) => translatePKLookup(table, plan, ...batch), signal)) {
        found.add(keyOf(record, this.declared.key as readonly (keyof R)[]), record);
      }
    }
    return keys.map((key) => found.get(key));
  }

  private async query(translate: (table: SqlTable) => SqlStatement, signal: AbortSignal): Promise<R[]> {
    signal.throwIfAborted();
    const table = (this.stored ??= await this.storedTable());
    const { sql, params } = translate(table);
    const rows = await this.database.all(sql, params);
    signal.throwIfAborted();
    const names = table.columns.map(([name]) => name);
    const readers = table.columns.map(([, storage], i) => columnReader(`c${i}`, storage));
    return rows.map((row) => this.decoder.readColumns(table.name, names, (column) => readers[column]?.(row)));
  }

  /** Leaves out the JSON columns that an export without `composites: json` lacks. */
  private async storedTable(): Promise<SqlTable> {
    const { name, columns, key } = this.declared;
    const isOptional = ([column, storage]: SqlTable["columns"][number]): boolean => {
      return storage === "json" && !key.includes(column);
    };
    if (!columns.some(isOptional)) {
      return this.declared;
    }
    const rows = await this.database.all("SELECT name FROM pragma_table_info(?)", [name]);
    const present = new Set(rows.map((row) => row["name"]));
    return { ...this.declared, columns: columns.filter((column) => !isOptional(column) || present.has(column[0])) };
  }
}

function columnReader(alias: string, storage: SqlTable["columns"][number][1]): (row: SQLiteRow) => unknown {
  return (row) => {
    const value = row[alias];
    if (storage === "bool" && (value === 0 || value === 1 || value === 0n || value === 1n)) {
      return Boolean(value);
    }
    return storage === "json" && typeof value === "string" ? JSON.parse(value) : value;
  };
}
