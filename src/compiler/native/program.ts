import path from "node:path";
import { once, remember } from "../../collections.js";
import { type CompilerProgram, type Overlay, type ProgramLoader, withErrors } from "../programs.js";
import type { ts } from "../typescript.js";
import { createChecker } from "./checker.js";
import type { Protocol } from "./client.js";
import { Connection } from "./connection.js";
import { handleOf, keyOf, NativeFile, type Place, slashed } from "./files.js";
import { NativeSignature, NativeSymbol } from "./objects.js";
import { translateOptions } from "./options.js";
import { Session } from "./session.js";
import { NativeType } from "./types.js";

export interface NativeProject {
  configPath: string;
  parsed: ts.ParsedCommandLine;
  /** Takes the place of the compiler's own resolution. That costs a round trip for each import. */
  resolve?: (module: string, folder: string, mode: ts.ResolutionMode) => ts.ResolvedModuleFull | undefined;
}

type Files = Map<string, NativeFile>;

const CLASSES = { Type: NativeType, Symbol: NativeSymbol, Signature: NativeSignature };
/** None, CommonJS and ESNext. */
const MODES = [0, 1, 99];
const RESOLVE = "resolveModuleName";

const messageOf = ({ text, messageChain = [] }: Protocol.Diagnostic): string =>
  [text, ...messageChain.map(messageOf)].join(" ");

function programOf(
  connection: Connection,
  place: Place,
  files: Files,
  { configPath, parsed }: NativeProject,
): CompilerProgram {
  const folder = slashed(path.dirname(configPath));
  const session = new Session(
    connection,
    place,
    (name) =>
      files.get(keyOf(name)) ??
      connection.fail(`TypeScript 7 has named ${name}, which is not in the program`),
    CLASSES,
  );
  const getSourceFile = (name: string): ts.SourceFile | undefined =>
    (files.get(keyOf(name)) ?? files.get(keyOf(slashed(path.resolve(folder, name)))))?.file;
  const diagnostics =
    (method: "getSyntacticDiagnostics" | "getSemanticDiagnostics" | "getDeclarationDiagnostics") =>
    (of?: ts.SourceFile): ts.DiagnosticWithLocation[] =>
      (session.ask(method, { files: of && [of.fileName] }) ?? []).flatMap((each) => {
        const file = each.fileName && getSourceFile(each.fileName);
        const { pos, end, code, category } = each;
        return file
          ? { file, start: pos, length: end - pos, code, category, messageText: messageOf(each) }
          : [];
      });
  return {
    getCompilerOptions: () => parsed.options,
    getCurrentDirectory: () => folder,
    getSourceFile,
    getSourceFiles: once(() => [...files.values()].map(({ file }) => file)),
    getTypeChecker: once(() => createChecker(session)),
    getSyntacticDiagnostics: diagnostics("getSyntacticDiagnostics"),
    getSemanticDiagnostics: diagnostics("getSemanticDiagnostics"),
    getDeclarationDiagnostics: diagnostics("getDeclarationDiagnostics"),
    getSymbolsAtLocations: (nodes) =>
      nodes.length > 0
        ? session.ask("getSymbolsAtLocations", { locations: nodes.map(handleOf) }).map(session.symbol)
        : [],
    getResolvedFiles: (file, moduleName) =>
      MODES.flatMap(
        (mode) => session.ask("getResolvedModule", { file, moduleName, mode })?.resolvedFileName ?? [],
      ),
  };
}

/** Loads projects in one process, so that they share the libraries that it has parsed. */
export class NativeCompiler {
  private connection: Connection | undefined;
  private readonly snapshots = new Set<number>();
  private resolvers = 0;

  constructor(
    private readonly executable: string,
    private readonly cwd: string,
  ) {}

  private release(snapshots: Iterable<number>): void {
    for (const snapshot of snapshots)
      if (this.snapshots.delete(snapshot)) this.connection?.ask("release", { snapshot });
  }

  private open(connection: Connection, { configPath, parsed, resolve }: NativeProject): Place {
    const compilerOptions = translateOptions(parsed.options, configPath);
    const name = `${RESOLVE}/${String(++this.resolvers)}`;
    if (resolve)
      connection.answer(
        name,
        (asked: { moduleName: string; containingDirectory: string; resolutionMode?: ts.ResolutionMode }) => {
          const { resolvedFileName, packageId } =
            resolve(asked.moduleName, asked.containingDirectory, asked.resolutionMode) ?? {};
          return resolvedFileName === undefined ? null : { resolvedFileName, packageId };
        },
      );
    const moduleResolver =
      resolve && connection.ask("createModuleResolver", { compilerOptions, resolveModuleNameCallback: name });
    const projectReferences = parsed.projectReferences?.map((each) => ({
      path: slashed(each.path) as Protocol.ProjectReference["path"],
    }));
    const { snapshot, projects } = connection.ask("createSnapshot", {
      createPrograms: [
        {
          rootFiles: parsed.fileNames.map(slashed),
          compilerOptions,
          options: { moduleResolver, projectReferences },
        },
      ],
    });
    this.snapshots.add(snapshot);
    return { snapshot, project: projects[0]?.handle ?? connection.fail("TypeScript 7 has made no program") };
  }

  /** The programs that were loaded before cannot be used any more. */
  loaderFor(project: NativeProject): ProgramLoader {
    const connection = (this.connection ??= new Connection(this.executable, this.cwd));
    const others = [...this.snapshots];
    const base = this.open(connection, project);
    this.release(others);
    /** A file that is as it was keeps its tree, and with that all that is derived from it. */
    const filesAt = (place: Place, overlay: Overlay, known?: Files): Files => {
      const texts = new Map([...overlay].map(([name, text]) => [keyOf(slashed(name)), text]));
      const files: Files = new Map();
      for (const name of connection.ask("getSourceFileNames", place)) {
        const [key, text] = [keyOf(name), texts.get(keyOf(name))];
        remember(
          files,
          key,
          () => (text === undefined && known?.get(key)) || new NativeFile(connection, place, name, text),
        );
      }
      return files;
    };
    const baseFiles = filesAt(base, new Map());
    const unedited = once(() => withErrors(programOf(connection, base, baseFiles, project)));
    let edited: number[] = [];
    return (overlay) => {
      if (!overlay?.size) return unedited();
      const { snapshot, projects } = connection.ask("updateSnapshot", {
        snapshot: base.snapshot,
        changes: {
          ensurePrograms: true,
          fileSystem: {
            kind: "layer",
            files: Object.fromEntries([...overlay].map(([name, text]) => [slashed(name), text])),
          },
        },
      });
      this.snapshots.add(snapshot);
      this.release(edited);
      edited = snapshot === base.snapshot ? [] : [snapshot];
      const place = { snapshot, project: projects[0]?.handle ?? base.project };
      return withErrors(programOf(connection, place, filesAt(place, overlay, baseFiles), project));
    };
  }

  get isRunning(): boolean {
    return this.connection !== undefined;
  }

  requireNoFailure(): void {
    if (this.connection?.failure) throw this.connection.failure;
  }

  stop(): void {
    this.connection?.close();
    this.connection = undefined;
    this.snapshots.clear();
  }

  /** Throws if any question has failed. */
  close(): void {
    const failure = this.connection?.failure;
    this.stop();
    if (failure) throw failure;
  }
}
