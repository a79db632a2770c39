// What a driver is given. This file is also copied beside the cases, for its types.

import { readFileSync } from "node:fs";
import Database from "better-sqlite3";

type Row = Record<string, unknown>;

export interface Adapter {
  all(sql: string, params: readonly unknown[]): Row[];
  get(sql: string, params: readonly unknown[]): Row | undefined;
}

/** Gathers the lines of one case's results. */
export class Run {
  readonly lines: string[] = [];
  private readonly id: string;

  constructor(id: string) {
    this.id = id;
  }

  report(fields: object): void {
    const exact = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}` : value);
    this.lines.push(`${JSON.stringify({ case: this.id, ...fields }, exact)}\n`);
  }

  async item(item: string, answer: () => unknown): Promise<void> {
    try {
      this.report({ item, value: await answer() });
    } catch (error) {
      this.report({ item, error: error instanceof Error ? error.message : String(error) });
    }
  }

  skip(item: string): void {
    this.report({ item, skipped: true });
  }

  row<R>(record: R | undefined, columns: (record: R) => unknown[]): unknown[] | null {
    return record === undefined ? null : columns(record);
  }

  read(path: string): string {
    return readFileSync(path, "utf8");
  }

  open(path: string): Adapter {
    const database = new Database(path, { readonly: true });
    return {
      all: (sql, params) => database.prepare<unknown[], Row>(sql).all(...params),
      get: (sql, params) => database.prepare<unknown[], Row>(sql).get(...params),
    };
  }
}
