entry: main.mst

targets:
  - { kind: csharp, out: Masters, options: { namespace: Masters, profile: unity } }
