// Runs the TextMate grammar in the tokeniser that VS Code uses.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");

const onigLib = oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma);
const registry = new Registry({ onigLib, loadGrammar: async () => require("../syntaxes/masterbelt.tmLanguage.json") });

const cases = {
  "pub master Ores {": ["pub storage.modifier", "master storage.type", "Ores entity.name.type"],
  "scope: ref<int8> // why": [
    "ref support.type",
    "< keyword.operator",
    "int8 support.type",
    "> keyword.operator",
    "// why comment.line.double-slash",
  ],
  "indexed scope rich()": ["indexed storage.modifier", "scope storage.type", "rich entity.name.function"],
  "self.depth.in(0xF, 2.5e-3)": [
    "self variable.language",
    "depth variable.other.property",
    "in entity.name.function",
    "0xF constant.numeric",
    "2.5e-3 constant.numeric",
  ],
  '"\\"\\q" if': [
    '" string.quoted.double',
    '\\" constant.character.escape',
    "\\q invalid.illegal.escape",
    '" string.quoted.double',
    "if keyword.control",
  ],
  "@studio.type(1) Gold": ["@studio.type entity.other.attribute-name", "1 constant.numeric", "Gold entity.name.type"],
  "/// if": ["/// if comment.line.documentation"],
};

for (const [line, expected] of Object.entries(cases)) {
  test(line, async () => {
    const { tokens } = (await registry.loadGrammar("source.masterbelt")).tokenizeLine(line, null);
    const scoped = tokens.filter((token) => token.scopes.length > 1);
    const shown = (token) => `${line.slice(token.startIndex, token.endIndex)} ${token.scopes.at(-1).replace(".masterbelt", "")}`;
    assert.deepEqual(scoped.map(shown), expected);
  });
}
