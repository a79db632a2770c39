entry: main.mst

exports:
  - { kind: json, out: out/data.json }
  - { kind: sqlite, out: out/data.db, options: { composites: json } }
  - { kind: sqlite, out: out/plain.db }

targets:
  - { kind: golang, out: memory/api, options: { package: api } }
  - { kind: golang, out: stored/api, options: { package: api, storage: sql } }
