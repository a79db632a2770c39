entry: main.mst
references: error
plugins:
  - path: ../frozen_importer.wasm
    sha256: 002bb27f713877584a205a93df2bc6d99e91dac1fe64283568e452d592de9a32
  - path: ../frozen-exporter.wasm
    sha256: 09b40fe5fa0f1c5297e0ced527a70d599b501463160d01faafa00ccfec52b7ec
  - path: ../frozen-target.wasm
    sha256: 3bbceaa6fd01a0dc8dc2c62f8c1f59296dc774f1db34fedb653fc36c8952e61a
exports:
  - { kind: frozen-exporter, out: out/rows.txt }
targets:
  - { kind: frozen-target, out: out, options: { title: Shop } }
