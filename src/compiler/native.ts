import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { firstDefined, once } from "../collections.js";
import { foldersUpFrom, isProjectFile, readJsonField } from "./origin.js";
import { NO_INPUTS, type ProgramLoader, withErrors } from "./programs.js";
import { withResolved } from "./resolution.js";
import type { FileText, ts } from "./typescript.js";

const ALIAS = "@typescript/native";
/** Errors about the files that would be written, which leave the program whole. */
const OF_OUTPUT = [5011, 5055, 5056, 6059];

/** The part of `typescript/sync` that is used here. */
interface NativeProject {
  checker: { getSymbolAtLocation(nodes: unknown[]): unknown[] };
  program: {
    getConfigFileParsingDiagnostics(): readonly NativeDiagnostic[];
    getProgramDiagnostics(): readonly NativeDiagnostic[];
    getSourceFileNames(): readonly string[];
  };
}

interface NativeDiagnostic {
  code: number;
  text: string;
}

interface Snapshot {
  getConfiguredProject(config: string): NativeProject | undefined;
  update(changes: object): Snapshot;
  dispose(): void;
}

interface Api {
  createSnapshot(changes: object): Snapshot;
  close(): void;
}

/** TypeScript 7, and typescript-eslint's adapter, which gives its programs the interface of version 6. */
interface Modules {
  API: new (options: { cwd: string }) => Api;
  createFileSystemLayer(files: [string, string][]): unknown;
  createNativeNodeAdapter(options: { getSyntacticDiagnostics(): never[] }): {
    unwrapNode(node: ts.Node): unknown;
  };
  createNativeTypeAdapter(options: object): unknown;
  createNativeChecker(options: object): { checker: unknown };
  createNativeProgram(options: object): ts.Program;
}

/** The project's TypeScript 7, under its own name or the alias that it has beside an older one. */
export function findNativeCompiler(
  folder: string,
): { name: string; version: string; require: NodeJS.Require } | undefined {
  return firstDefined(foldersUpFrom(folder), (each) =>
    firstDefined([ALIAS, "typescript"], (name) => {
      const version = readJsonField(path.join(each, "node_modules", name, "package.json"), "version");
      return typeof version === "string" && parseInt(version, 10) >= 7
        ? { name, version, require: createRequire(path.join(each, "package.json")) }
        : undefined;
    }),
  );
}

function loadModules({
  name,
  require: fromProject,
}: NonNullable<ReturnType<typeof findNativeCompiler>>): Modules {
  const fromParser = createRequire(createRequire(import.meta.url).resolve("@typescript-eslint/parser"));
  const adapter = path.join(
    path.dirname(fromParser.resolve("@typescript-eslint/typescript-estree")),
    "native",
  );
  const files = new Map(
    ["/sync", "/ast", "/fs", "/package.json"].map((entry) => [
      ALIAS + entry,
      fromProject.resolve(name + entry),
    ]),
  );
  // The adapter asks for the compiler by its alias, which a project with just version 7 does not have.
  return withResolved(files, () => {
    // Since typescript-eslint 8.77, the adapter is handed the compiler.
    const chooser = path.join(adapter, "nativeModules.js");
    if (fs.existsSync(chooser))
      (
        fromProject(chooser) as { selectNativeModules(name: string, modules: object): void }
      ).selectNativeModules(
        "tsgo",
        Object.fromEntries(
          ["ast", "fs", "sync"].map((entry) => [entry, fromProject(`${name}/${entry}`) as unknown]),
        ),
      );
    const parts = [
      "checkNativeVersion",
      "nativeNodeAdapter",
      "nativeTypeAdapter",
      "nativeCheckerAdapter",
      "nativeProgramAdapter",
    ].map((each) => path.join(adapter, each));
    return Object.assign(
      {},
      ...[...parts, `${name}/sync`, `${name}/fs`].map((each) => fromProject(each) as object),
    ) as Modules;
  });
}

/** Most of a program is libraries, whose text is on disk, and whose trees are seldom needed. */
function fileTextOf(program: ts.Program, fileName: string): FileText {
  const read = once((): string =>
    isProjectFile(file) || !fs.existsSync(fileName)
      ? (program.getSourceFile(fileName)?.text ?? "")
      : fs.readFileSync(fileName, "utf8"),
  );
  const file: FileText = {
    fileName,
    isDeclarationFile: /\.d\.([cm]?|[^./]+\.)ts$/.test(fileName),
    get text() {
      return read();
    },
  };
  return file;
}

/** Loads one project at a time. Its process ends with ours, as that closes its input. */
export class NativeCompiler {
  private readonly modules: Modules;
  private api: Api | undefined;

  constructor(found: NonNullable<ReturnType<typeof findNativeCompiler>>) {
    this.modules = loadModules(found);
  }

  /** Throws if the process has died, since a question that failed on the way was taken as one with no answer. */
  close(): void {
    const { api } = this;
    this.api = undefined;
    try {
      api?.createSnapshot({});
    } catch (error) {
      throw new Error(
        "The process of TypeScript 7 has ended unexpectedly. Try again, or with `--compiler 6`.",
        { cause: error },
      );
    } finally {
      api?.close();
    }
  }

  /** The loader of a project's program, or else why the compiler refuses the config. */
  loaderFor(configPath: string): ProgramLoader | string {
    const { modules } = this;
    this.close();
    const api = (this.api = new modules.API({ cwd: path.dirname(configPath) }));
    const config = configPath.replaceAll(path.sep, "/");
    const base = api.createSnapshot({ openProjects: [config] });
    const first = base.getConfiguredProject(config);
    const [refusal] = first
      ? [...first.program.getConfigFileParsingDiagnostics(), ...first.program.getProgramDiagnostics()].filter(
          ({ code }) => ![...NO_INPUTS, ...OF_OUTPUT].includes(code),
        )
      : [];
    if (!first || refusal) return refusal?.text.split("\n")[0] ?? "It opens no project.";
    const nodeAdapter = modules.createNativeNodeAdapter({ getSyntacticDiagnostics: () => [] });
    let edited: Snapshot | undefined;
    return (overlay = new Map<string, string>()) => {
      edited?.dispose();
      edited =
        overlay.size > 0
          ? base.update({
              ensurePrograms: true,
              fileSystem: modules.createFileSystemLayer(
                [...overlay].map(([name, text]) => [name.replaceAll(path.sep, "/"), text]),
              ),
            })
          : undefined;
      const project = edited?.getConfiguredProject(config) ?? first;
      const typeAdapter = modules.createNativeTypeAdapter({ checker: project.checker, nodeAdapter, project });
      const { checker } = modules.createNativeChecker({
        api,
        checker: project.checker,
        nodeAdapter,
        typeAdapter,
      });
      const program = modules.createNativeProgram({ checker, nodeAdapter, project });
      return withErrors(program, {
        symbolsAt: (nodes) =>
          project.checker.getSymbolAtLocation(nodes.map((each) => nodeAdapter.unwrapNode(each))),
        files: () => project.program.getSourceFileNames().map((name) => fileTextOf(program, name)),
      });
    };
  }
}
