entry: main.mst
references: error

exports:
  - kind: json
    out: out/masterdata.json
  - kind: sqlite
    out: out/masterdata.db
    options:
      composites: json

targets:
  - kind: golang
    out: go/masters
    options:
      package: masters
      field_case: pascal
      enum_prefix: true
  - kind: typescript
    out: typescript/masters
    options:
      import_extension: .js
  - kind: csharp
    out: csharp/Masters
    options:
      namespace: Game.Masters
      field_case: pascal
