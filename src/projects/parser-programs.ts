// ESLint's parser for Vue makes a new program for each component, whose checker works out the same types again, and
// which has nothing of the template. So the rules use one program for all components, made of that parser's other files.

import fs from "node:fs";
import path from "node:path";
import { sourceTextOf } from "../compiler/locations.js";
import { mappingOf } from "../compiler/mapping.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/programs.js";
import { surroundingsOf } from "../compiler/surroundings.js";
import type { Program, ts } from "../compiler/typescript.js";
import { isComponent } from "./components/frameworks.js";
import { type Lender, programLoader } from "./load.js";
import { hasPaused, noteUse } from "./open-programs.js";

/** The compiler's programs have these, and those of TypeScript 7's adapter do not. */
interface ParserProgram extends ts.Program {
  getResolvedModule(
    file: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  getFilesByNameMap(): unknown;
}

const canLend = (program: Program): program is ParserProgram =>
  "getFilesByNameMap" in program && "getResolvedModule" in program;

class ComponentsProgram implements Lender {
  private readonly load: ProgramLoader;
  private readonly overlay = new Map<string, string>();
  private last: { program: LoadedProgram; surroundings: object } | undefined;

  /** `key` stands for the options and the root files. */
  constructor(
    public parsed: ParserProgram,
    readonly key: string,
    configPath: string,
  ) {
    const [options, projectReferences] = [parsed.getCompilerOptions(), parsed.getProjectReferences()];
    const config = { options, projectReferences, fileNames: [...parsed.getRootFileNames()], errors: [] };
    this.load = programLoader({ path: configPath, parsed: config }, new Map(), this);
  }

  fileOf(name: string): ts.SourceFile | undefined {
    const file = isComponent(name) ? undefined : this.parsed.getSourceFile(name);
    // The second copy of a package is a view of the first, which each program makes for itself.
    const { redirectInfo } = (file ?? {}) as { redirectInfo?: { unredirected: ts.SourceFile } };
    return file?.fileName === name ? (redirectInfo?.unredirected ?? file) : undefined;
  }

  resolutionOf(literal: ts.StringLiteralLike, importer: ts.SourceFile): ReturnType<Lender["resolutionOf"]> {
    if (isComponent(importer.fileName) || isComponent(literal.text)) return undefined;
    const mode = this.parsed.getModeForUsageLocation(importer, literal);
    return this.parsed.getResolvedModule(importer, literal.text, mode);
  }

  /** The program with the parser's latest files, and with a text in the place of one component. */
  with(fileName: string, text: string): LoadedProgram {
    const { overlay, last } = this;
    if (hasPaused())
      for (const { fileName: name } of last?.program.getSourceFiles() ?? [])
        if (isComponent(name) && fs.existsSync(name))
          overlay.set(path.resolve(name), fs.readFileSync(name, "utf8").replace(/^\uFEFF/, ""));
    overlay.set(fileName, text);
    const surroundings = surroundingsOf(this.parsed);
    const isCurrent = ([name, own]: [string, string]): boolean => {
      const file = last?.program.getSourceFile(name);
      return !file || sourceTextOf(file) === own;
    };
    if (last?.surroundings === surroundings && [...overlay].every(isCurrent)) return last.program;
    return (this.last = { program: this.load(overlay), surroundings }).program;
  }
}

const byConfig = new Map<string, ComponentsProgram>();

/** Nothing if the parser's own program has to do. */
export function programForComponent(
  parsed: Program,
  fileName: string,
  text: string,
): { program: LoadedProgram; file: ts.SourceFile } | undefined {
  const { configFilePath: config } = parsed.getCompilerOptions();
  if (!canLend(parsed) || typeof config !== "string") return undefined;
  // eslint-disable-next-line container-types/require-plain-data -- The tree of the tsconfig among the options is not enumerable.
  const key = JSON.stringify([parsed.getCompilerOptions(), parsed.getRootFileNames().toSorted()]);
  const known = byConfig.get(config);
  const own = known?.key === key ? known : new ComponentsProgram(parsed, key, config);
  byConfig.set(config, Object.assign(own, { parsed }));
  const program = own.with(fileName, text);
  noteUse();
  const file = program.getSourceFile(fileName);
  return file && !mappingOf(file)?.problem ? { program, file } : undefined;
}
