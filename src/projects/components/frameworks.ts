import { ts } from "../../compiler/typescript.js";
import { astro } from "./astro.js";
import type { Framework } from "./framework.js";
import { svelte } from "./svelte.js";
import { vue } from "./vue.js";

const FRAMEWORKS = [vue, svelte, astro];
const EXTENSIONS = FRAMEWORKS.map(({ extension }) => extension);

export const frameworkOf = (fileName: string): Framework | undefined =>
  FRAMEWORKS.find(({ extension }) => fileName.endsWith(extension));

export const isComponent = (fileName: string): boolean => frameworkOf(fileName) !== undefined;

/** For reading a tsconfig. A pattern for scripts, such as `src/*.ts`, also stands for the components beside them. */
export const readDirectoryWithComponents: ts.ParseConfigHost["readDirectory"] = (
  folder,
  extensions,
  excludes,
  includes,
  depth,
) => {
  const alike = includes.flatMap((pattern) => {
    const [, stem] = /^(.*\*)\.[jt]sx?$/.exec(pattern) ?? [];
    return stem === undefined ? [] : EXTENSIONS.map((extension) => stem + extension);
  });
  return ts.sys.readDirectory(
    folder,
    [...extensions, ...EXTENSIONS],
    excludes,
    [...includes, ...alike],
    depth,
  );
};

/**
 * The component that an import leads to. The compiler looks for `List.d.vue.ts` when `./List.vue` is imported, so
 * this lets it find that, with all of its `paths` and `exports`.
 */
export function resolveComponent(
  resolve: (host: ts.ModuleResolutionHost) => ts.ResolvedModuleWithFailedLookupLocations,
): ts.ResolvedModuleWithFailedLookupLocations | undefined {
  const componentOf = (name: string): string | undefined => {
    const component = name.replace(/\.d(\.\w+)\.ts$/, "$1");
    return component !== name && isComponent(component) && ts.sys.fileExists(component)
      ? component
      : undefined;
  };
  const { resolvedModule } = resolve({
    fileExists: (name) => ts.sys.fileExists(name) || componentOf(name) !== undefined,
    directoryExists: (name) => ts.sys.directoryExists(name),
    readFile: (name) => ts.sys.readFile(name),
  });
  const found = resolvedModule && componentOf(resolvedModule.resolvedFileName);
  if (!found) return undefined;
  // A package of the workspace is linked, and its files are known by their real paths.
  const real = resolvedModule.isExternalLibraryImport ? (ts.sys.realpath?.(found) ?? found) : found;
  return {
    resolvedModule: {
      ...resolvedModule,
      resolvedFileName: real.replaceAll("\\", "/"),
      extension: ts.Extension.Ts,
    },
  };
}
