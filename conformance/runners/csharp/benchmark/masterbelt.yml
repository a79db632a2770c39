entry: main.mst

exports:
  - { kind: json, out: empty.json }

targets:
  - { kind: csharp, out: Masters, options: { namespace: Masters, profile: unity } }
