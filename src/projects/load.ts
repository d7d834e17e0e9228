import path from "node:path";
import { type ProgramLoader, withErrors } from "../compiler/programs.js";
import { ts } from "../compiler/typescript.js";
import { isComponent } from "./components/frameworks.js";
import { Components } from "./components/index.js";
import { Resolver } from "./resolver.js";
import type { ProjectConfig } from "./tsconfig.js";

/** Parsed files by name, each with the text of the overlay that it was parsed from, if any. */
export type ParsedFiles = Map<string, { file: ts.SourceFile | undefined; overlaid: string | undefined }>;

/** `configFile` is not enumerable, and the compiler needs it. */
const allowingComponents = (options: ts.CompilerOptions): ts.CompilerOptions =>
  Object.defineProperties({ allowNonTsExtensions: true }, Object.getOwnPropertyDescriptors(options));

/** Gives a project's program under any overlay. Files whose text is as it was the last time are not parsed again. */
export function programLoader(
  { parsed, path: configPath, prefersSources }: Pick<ProjectConfig, "parsed" | "path" | "prefersSources">,
  known: ParsedFiles = new Map(),
): ProgramLoader {
  const { fileNames = [], projectReferences } = parsed ?? {};
  const given = parsed?.options ?? {};
  const options = fileNames.some(isComponent) ? allowingComponents(given) : given;
  const folder = path.dirname(configPath);
  const base = ts.createCompilerHost(options);
  const resolver = new Resolver(folder, prefersSources);
  const components = new Components(configPath, options);
  let oldProgram: ts.Program | undefined;
  return (overlay) => {
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      ...base,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      getCurrentDirectory: () => folder,
      // As in an editor, a referenced project need not be built.
      useSourceOfProjectReferenceRedirect: () => true,
      getModuleResolutionCache: () => resolver.cacheFor(options),
      resolveModuleNameLiterals: (literals, _name, reference, _options, importer) =>
        literals.map((literal) => resolver.resolve(literal, importer, options, reference, host)),
      getSourceFile(name, version) {
        const overlaid = overlay?.get(path.resolve(name));
        const earlier = known.get(name);
        if (earlier && earlier.overlaid === overlaid) return earlier.file;
        const text = overlaid ?? components.declarationsIn(name) ?? base.readFile(name);
        const file =
          text === undefined
            ? undefined
            : (components.parse(name, text, version) ?? ts.createSourceFile(name, text, version));
        known.set(name, { file, overlaid });
        return file;
      },
    };
    oldProgram = ts.createProgram({ rootNames: fileNames, options, projectReferences, host, oldProgram });
    return withErrors(oldProgram);
  };
}
