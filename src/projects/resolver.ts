import path from "node:path";
import { memoize } from "../collections.js";
import { ts } from "../compiler/typescript.js";
import { isComponent, resolveComponent } from "./components/frameworks.js";
import { createSourceFinder } from "./unbuilt.js";

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

export const hasTypes = ({ resolvedModule }: Resolution): boolean =>
  resolvedModule !== undefined &&
  !(/^\.[cm]?jsx?$/.test(resolvedModule.extension) && resolvedModule.isExternalLibraryImport);

/** Resolves the imports of one program as its compiler would, had the repository's other packages been built. */
export class Resolver {
  private readonly sourceOf = createSourceFinder();
  /** The packages that are read from their source. Their own imports follow their own `paths`. */
  private readonly unbuilt = new Map<string, ts.CompilerOptions | undefined>();
  readonly cacheFor = memoize((options: ts.CompilerOptions) =>
    ts.createModuleResolutionCache(
      this.folder,
      (name) => (ts.sys.useCaseSensitiveFileNames ? name : name.toLowerCase()),
      options,
    ),
  );

  constructor(
    private readonly folder: string,
    private readonly prefersSources = false,
  ) {}

  /** The source of the file that an import would lead to after a build. */
  resolveUnbuilt(
    module: string,
    importer: string,
    options: ts.CompilerOptions,
    mode?: ts.ResolutionMode,
  ): Resolution | undefined {
    const asBuilt: ts.ModuleResolutionHost = {
      fileExists: (name) => ts.sys.fileExists(name) || this.sourceOf(name) !== undefined,
      readFile: (name) => ts.sys.readFile(name),
    };
    const { resolvedModule } = ts.resolveModuleName(
      module,
      importer,
      options,
      asBuilt,
      undefined,
      undefined,
      mode,
    );
    const output = resolvedModule?.resolvedFileName;
    const source =
      output === undefined || (!this.prefersSources && ts.sys.fileExists(output))
        ? undefined
        : this.sourceOf(output);
    if (!source) return undefined;
    if (!(this.folder + path.sep).startsWith(source.packageFolder + path.sep))
      this.unbuilt.set(source.packageFolder + path.sep, source.project?.parsed?.options);
    return {
      resolvedModule: {
        resolvedFileName: source.file.replaceAll(path.sep, "/"),
        extension: path.extname(source.file),
        isExternalLibraryImport: resolvedModule?.isExternalLibraryImport,
      },
    };
  }

  resolve(
    module: string,
    fileName: string,
    modeUnder: (options: ts.CompilerOptions) => ts.ResolutionMode,
    programOptions: ts.CompilerOptions,
    reference: ts.ResolvedProjectReference | undefined,
    host: ts.ModuleResolutionHost,
  ): Resolution {
    const ownOptions = [...this.unbuilt].findLast(
      ([folder]) => path.resolve(fileName).startsWith(folder) && !fileName.includes("/node_modules/"),
    )?.[1];
    const options = ownOptions ?? programOptions;
    const effective = reference?.commandLine.options ?? options;
    const mode = modeUnder(effective);
    const found = ts.resolveModuleName(
      module,
      fileName,
      options,
      host,
      this.cacheFor(options),
      reference,
      mode,
    );
    if (fileName.includes("/node_modules/")) return found;
    // `./table.svelte` is the component, even beside a `table.svelte.ts`, which the compiler would take.
    const mayBeComponent =
      !found.resolvedModule || isComponent(found.resolvedModule.resolvedFileName.replace(/\.[jt]s$/, ""));
    const component =
      mayBeComponent && !/\.[jt]s$/.test(module)
        ? resolveComponent((asIf) =>
            ts.resolveModuleName(module, fileName, options, asIf, undefined, reference, mode),
          )
        : undefined;
    const hasSource = this.prefersSources && this.sourceOf(found.resolvedModule?.resolvedFileName ?? "");
    if (component ?? (hasTypes(found) && !hasSource)) return component ?? found;
    return this.resolveUnbuilt(module, fileName, effective, mode) ?? found;
  }
}
