// Spells a case's probes and queries in the generated API, as a module for the compiler to check.

import type { Case, Chain, Field, Predicate, Query, Stage, Value } from "./manifest.js";

const quote = JSON.stringify;

/** The text of a module whose default export answers the case. */
export function driver(test: Case, hasOwnTest: boolean): string {
  return new Driver(test).text(hasOwnTest);
}

class Driver {
  private readonly test: Case;
  private readonly imports = new Map<string, string>();

  constructor(test: Case) {
    this.test = test;
  }

  text(hasOwnTest: boolean): string {
    const { json, sqlite, options, probes, queries, refused, files } = this.test;
    const isSql = options.storage === "sql";
    const lines = ["const signal = new AbortController().signal;", "void [run, signal];"];
    if (json !== null) {
      const api = this.file("masterbelt_masterdata");
      const data = isSql ? `new ${api}.MasterData(run.open(${quote(sqlite)}))` : `${api}.loadJSON(run.read(${quote(json)}))`;
      lines.push(`const data = ${data};`, "void data;");
      for (const document of refused) {
        const load = `() => typeof ${api}.loadJSON(run.read(${quote(document.json)}))`;
        lines.push(isSql ? `run.skip(${quote(document.name)});` : `await run.item(${quote(document.name)}, ${load});`);
      }
    }
    for (const { name, module, dataset, effects } of probes) {
      const threaded = dataset !== "none" ? "data, signal" : effects.cancellable ? "signal" : "";
      lines.push(`await run.item(${quote(name)}, () => ${this.module(module)}.${name}(${threaded}));`);
    }
    for (const query of queries) {
      lines.push(`await run.item(${quote(query.name)}, async () => ${this.query(query)});`);
    }
    if (hasOwnTest) {
      lines.push(`await ${this.file("masterbelt_test")}.default(${json === null ? "" : "data"});`);
    }
    return [
      // Every file is loaded, so that a constant which cannot start shows.
      ...files.map((file) => `import ${quote(`./${file.replace(/\.ts$/, ".js")}`)};`),
      ...Array.from(this.imports, ([stem, alias]) => `import * as ${alias} from ${quote(`./${stem}.js`)};`),
      'import type { Run } from "../run.js";',
      "export default async function (run: Run): Promise<void> {",
      ...lines,
      "}",
    ].join("\n");
  }

  private file(stem: string): string {
    const alias = this.imports.get(stem) ?? `module${this.imports.size}`;
    this.imports.set(stem, alias);
    return alias;
  }

  private module(path: string): string {
    return this.file(path.replace(/\.mst$/, "").replace(/\.\.\//g, "_parent/"));
  }

  private query(query: Query): string {
    const relation = this.relation(query);
    const threaded = `data, ${query.cancelled ? "AbortSignal.abort()" : "signal"}`;
    const row = `(${query.columns.length > 0 ? "row" : ""}) => [${query.columns.map(access).join(", ")}]`;
    switch (query.terminal) {
      case "list":
      case "iterate":
        return `(await ${relation}.toArray(${threaded})).map(${row})`;
      case "first":
        return `run.row(await ${relation}.firstOrDefault(${threaded}), ${row})`;
      case "findBy":
        return `run.row(await ${relation}.findBy(${threaded}, ${this.values(query.key)}), ${row})`;
      default:
        return `${relation}.${query.terminal}(${threaded})`;
    }
  }

  private relation({ master, module, stages }: Chain): string {
    const entryPoint = master.replace(/^./, (first) => first.toLowerCase());
    return [this.module(module), entryPoint, ...stages.map((stage) => this.stage(stage))].join(".");
  }

  private stage(stage: Stage): string {
    switch (stage.stage) {
      case "where":
        return `where((row) => ${this.predicate(stage.predicate)})`;
      case "orderBy":
      case "thenBy":
        return `${stage.stage}((row) => ${access(stage.field)}.${stage.descending ? "desc" : "asc"}())`;
      case "skip":
      case "take":
        return `${stage.stage}(${stage.count})`;
      case "scope":
        return `${stage.name}(${this.values(stage.arguments)})`;
      case "select":
        return `select${upperFirst(stage.name)}()`;
      case "join":
        return `join${upperFirst(stage.reference)}(${this.relation(stage.right)})`;
    }
  }

  private predicate(predicate: Predicate): string {
    if ("operands" in predicate) {
      const operands = predicate.operands.map((operand) => this.predicate(operand));
      return `${this.file("masterbelt_query")}.${predicate.op}(${operands.join(", ")})`;
    }
    return `${access(predicate.field)}.${predicate.op}(${this.values(predicate.values)})`;
  }

  private values(values: Value[]): string {
    const literals = values.map(({ type, value }) => {
      const isBig = this.test.options.int64 === "bigint" && type.kind.endsWith("int64");
      return type.kind === "string" ? quote(value) : `${value}${isBig ? "n" : ""}`;
    });
    return literals.join(", ");
  }
}

function access({ side, name }: Field): string {
  return side === null ? `row.${name}` : `row.${side}.${name}`;
}

function upperFirst(name: string): string {
  return name.replace(/^./, (first) => first.toUpperCase());
}
