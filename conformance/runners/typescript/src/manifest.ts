// The part of the manifest that this runner reads. spec/conformance.md describes it.

export interface Manifest {
  root: string;
  scratch: string;
  results: string;
  cases: Case[];
}

export interface Case {
  id: string;
  options: Partial<Record<"storage" | "int64" | "enums", string>>;
  directory: string;
  files: string[];
  project: string;
  json: string | null;
  sqlite: string | null;
  probes: Probe[];
  queries: Query[];
  refused: { name: string; json: string }[];
}

export interface Probe {
  name: string;
  module: string;
  effects: { cancellable: boolean };
  dataset: "none" | "passes" | "reads";
}

export interface Chain {
  master: string;
  module: string;
  stages: Stage[];
}

export interface Query extends Chain {
  name: string;
  terminal: "list" | "iterate" | "first" | "findBy" | "count" | "any";
  key: Value[];
  columns: Field[];
  cancelled: boolean;
}

export type Stage =
  | { stage: "where"; predicate: Predicate }
  | { stage: "orderBy" | "thenBy"; field: Field; descending: boolean }
  | { stage: "skip" | "take"; count: number }
  | { stage: "scope"; name: string; arguments: Value[] }
  | { stage: "select"; name: string }
  | { stage: "join"; reference: string; right: Chain };

export type Predicate = { op: string; field: Field; values: Value[] } | { op: string; operands: Predicate[] };

export interface Field {
  name: string;
  side: "left" | "right" | null;
}

export interface Value {
  type: { kind: string };
  value: string | number | boolean;
}
