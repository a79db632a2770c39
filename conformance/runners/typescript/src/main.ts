// The conformance runner of the TypeScript target: checks all cases as one program, and runs each.

import * as fs from "node:fs";
import { register } from "node:module";
import * as path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";
import { driver } from "./driver.js";
import type { Case, Manifest } from "./manifest.js";
import { Run } from "./run.js";

const HOME = fileURLToPath(new URL("../..", import.meta.url));
const DRIVER = "masterbelt_driver";
const NOT_ERASABLE = 1294;

/** A case may bring a `test.ts`, whose default export takes the dataset if there is one. */
function writeDriver(test: Case): string {
  const ownTest = path.join(test.project, "test.ts");
  const file = path.join(test.directory, `${DRIVER}.ts`);
  fs.mkdirSync(test.directory, { recursive: true });
  if (fs.existsSync(ownTest)) {
    fs.copyFileSync(ownTest, path.join(test.directory, "masterbelt_test.ts"));
  }
  fs.writeFileSync(file, driver(test, fs.existsSync(ownTest)));
  return file;
}

/** As strict as the runner's own code. */
function createProgram(manifest: Manifest): ts.Program {
  const config = JSON.parse(fs.readFileSync(path.join(HOME, "tsconfig.json"), "utf8")) as { compilerOptions: object };
  fs.copyFileSync(path.join(HOME, "src/run.ts"), path.join(manifest.root, "run.ts"));
  fs.writeFileSync(path.join(manifest.scratch, "package.json"), '{"type": "module"}');
  return ts.createProgram(manifest.cases.map(writeDriver), {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, HOME).options,
    module: ts.ModuleKind.ES2020,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    rewriteRelativeImportExtensions: true,
    allowSyntheticDefaultImports: true,
    typeRoots: [path.join(HOME, "node_modules/@types")],
    paths: { "better-sqlite3": [path.join(HOME, "node_modules/@types/better-sqlite3")] },
    rootDir: manifest.root,
    outDir: manifest.scratch,
  });
}

/** Returns the compiler's complaints. Only `enums: object` promises erasable syntax. */
function compile(program: ts.Program, test: Case): string {
  const folder = `${test.directory.replace(/\\/g, "/")}/`;
  const problems = [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()];
  for (const file of program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(folder))) {
    problems.push(...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file));
    problems.push(...program.emit(file).diagnostics);
  }
  const counted = problems.filter(({ code }) => code !== NOT_ERASABLE || test.options.enums === "object");
  return ts.formatDiagnostics(counted.slice(0, 20), {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => path.dirname(test.directory),
    getNewLine: () => "\n",
  });
}

async function answer(manifest: Manifest, program: ts.Program, test: Case): Promise<string[]> {
  const run = new Run(test.id);
  const problems = compile(program, test);
  if (problems !== "") {
    run.report({ error: problems });
    return run.lines;
  }
  try {
    const url = pathToFileURL(path.join(manifest.scratch, test.id, `${DRIVER}.js`));
    const module = (await import(url.href)) as { default: (run: Run) => Promise<void> };
    await module.default(run);
    run.report({});
  } catch (error) {
    run.report({ error: error instanceof Error ? error.stack : String(error) });
  }
  return run.lines;
}

async function main(manifestPath: string): Promise<void> {
  const manifest = JSON.parse(fs.readFileSync(manifestPath, "utf8")) as Manifest;
  const program = createProgram(manifest);
  register("./resolve.js", import.meta.url);
  fs.writeFileSync(manifest.results, "");
  for (const test of manifest.cases) {
    fs.appendFileSync(manifest.results, (await answer(manifest, program, test)).join(""));
  }
}

void main(process.argv[2] ?? "manifest.json");
