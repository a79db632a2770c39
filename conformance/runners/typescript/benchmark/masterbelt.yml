entry: main.mst
targets:
  - kind: typescript
    out: masters
    options:
      import_extension: .js
