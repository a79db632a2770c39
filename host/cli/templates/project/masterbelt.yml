entry: main.mst

exports:
  - kind: json
    out: out/masterdata.json

# Keep the languages that you use.
targets:
  - kind: golang
    out: out/go
    options:
      package: masters
  - kind: typescript
    out: out/typescript
  - kind: csharp
    out: out/csharp
    options:
      namespace: Masters
