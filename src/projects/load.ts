import path from "node:path";
import { sourceTextOf } from "../compiler/locations.js";
import { type ProgramLoader, withErrors } from "../compiler/programs.js";
import { ts } from "../compiler/typescript.js";
import { isComponent } from "./components/frameworks.js";
import { Components } from "./components/index.js";
import { Resolver } from "./resolver.js";
import type { ProjectConfig } from "./tsconfig.js";

/** Parsed files by name, each with the text of the overlay that it was parsed from, if any. */
export type ParsedFiles = Map<string, { file: ts.SourceFile | undefined; overlaid: string | undefined }>;

/** A linter's own program, which has parsed most files and resolved their imports. With one, only scripts are read. */
export interface Lender {
  fileOf(name: string): ts.SourceFile | undefined;
  resolutionOf(
    literal: ts.StringLiteralLike,
    importer: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

/** `configFile` is not enumerable, and the compiler needs it. */
const allowingComponents = (options: ts.CompilerOptions): ts.CompilerOptions =>
  Object.defineProperties({ allowNonTsExtensions: true }, Object.getOwnPropertyDescriptors(options));

/** Gives a project's program under any overlay. Files whose text is as it was the last time are not parsed again. */
export function programLoader(
  { parsed, path: configPath, prefersSources }: Pick<ProjectConfig, "parsed" | "path" | "prefersSources">,
  known: ParsedFiles = new Map(),
  lender?: Lender,
): ProgramLoader {
  const { fileNames = [], projectReferences } = parsed ?? {};
  const given = parsed?.options ?? {};
  const options = fileNames.some(isComponent) ? allowingComponents(given) : given;
  const folder = path.dirname(configPath);
  const base = ts.createCompilerHost(options);
  const resolver = new Resolver(folder, prefersSources);
  const components = new Components(configPath, options, { readsMarkup: !lender });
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
        literals.map(
          (literal) =>
            lender?.resolutionOf(literal, importer) ??
            resolver.resolve(
              literal.text,
              importer.fileName,
              (under) => ts.getModeForUsageLocation(importer, literal, under),
              options,
              reference,
              host,
            ),
        ),
      getSourceFile(name, version) {
        const lent = lender?.fileOf(name);
        if (lent) return lent;
        const overlaid = overlay?.get(path.resolve(name));
        const earlier = known.get(name);
        // A component that is linted as it is on disk need not be generated again.
        const isSame =
          earlier?.overlaid === overlaid || (earlier?.file && sourceTextOf(earlier.file) === overlaid);
        if (earlier && isSame) return earlier.file;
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
