// Reads a project on TypeScript 7 as `load.ts` does on 6.

import path from "node:path";
import { once } from "../collections.js";
import { ignoresExports, needsResolver } from "../compiler/native/options.js";
import type { NativeCompiler, NativeProject } from "../compiler/native/program.js";
import { codeFilesOf, projectFilesOf } from "../compiler/origin.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/programs.js";
import { importsIn, namespaceImportsIn } from "../compiler/syntax/modules.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { ts } from "../compiler/typescript.js";
import { isComponent } from "./components/frameworks.js";
import { withDefaults } from "./defaults.js";
import { reachedFrom } from "./find.js";
import { mayInferLess } from "./javascript.js";
import { hasTypes, Resolver } from "./resolver.js";
import { type ProjectConfig, readProjectConfig } from "./tsconfig.js";

const { SyntaxKind, ModuleKind } = ts;

/** The options of the referenced projects, by each folder that they have files in. */
function referencesOf(project: ProjectConfig): Map<string, ts.ResolvedProjectReference> {
  const configs = reachedFrom(project.path, (each) =>
    each === project.path ? project : readProjectConfig(each),
  );
  return new Map(
    configs.flatMap(({ path: file, parsed, fileNames }) => {
      if (file === project.path || !parsed) return [];
      const reference = {
        commandLine: parsed,
        sourceFile: parsed.options.configFile as unknown as ts.SourceFile,
      };
      return fileNames.map((name) => [path.dirname(name), reference] as const);
    }),
  );
}

/** The compiler names only the folder that an import is in. */
function resolverFor(
  project: ProjectConfig,
  options: ts.CompilerOptions,
): NonNullable<NativeProject["resolve"]> {
  const resolver = new Resolver(path.dirname(project.path), project.prefersSources);
  const references = once(() => referencesOf(project));
  return (module, folder, mode) => {
    const found = resolver.resolve(
      module,
      `${folder}/index.ts`,
      (under) => (ignoresExports(under) ? undefined : mode || undefined),
      options,
      references().get(path.resolve(folder)),
      ts.sys,
    );
    return hasTypes(found) ? found.resolvedModule : undefined;
  };
}

/** Whether a program lacks a module only because its package is not built. */
function lacksUnbuilt(program: LoadedProgram, project: ProjectConfig, options: ts.CompilerOptions): boolean {
  const resolver = new Resolver(path.dirname(project.path));
  const asked = new Set<string>();
  return projectFilesOf(program).some((file) =>
    program.importsIn(file).some(({ module, isResolved }) => {
      const key = `${path.dirname(file.fileName)} ${module.text}`;
      if (isResolved || asked.has(key)) return false;
      asked.add(key);
      return ([ModuleKind.ESNext, ModuleKind.CommonJS] as const).some((mode) =>
        resolver.resolveUnbuilt(module.text, file.fileName, options, mode),
      );
    }),
  );
}

const importsComponent = (program: LoadedProgram): boolean =>
  projectFilesOf(program).some((file) =>
    [...importsIn(file), ...program.importsIn(file).map(({ module }) => module)].some(({ text }) =>
      isComponent(text),
    ),
  );

/** As `moment()` does after `import * as moment`. It has no type with `esModuleInterop`, which 7 cannot turn off. */
function callsNamespace(file: ts.SourceFile): boolean {
  const namespaces = namespaceImportsIn(file);
  return (
    namespaces.size > 0 &&
    nodesOfKind(
      file,
      SyntaxKind.CallExpression,
      SyntaxKind.NewExpression,
      SyntaxKind.ExpressionWithTypeArguments,
    ).some(({ expression }) => ts.isIdentifier(expression) && namespaces.has(expression.text))
  );
}

const READS_NO_COMPONENTS = "it cannot read components";

function obstacleIn(
  program: LoadedProgram,
  options: ts.CompilerOptions,
  isChosen: boolean,
): string | undefined {
  if (importsComponent(program)) return READS_NO_COMPONENTS;
  if (options.esModuleInterop === false && projectFilesOf(program).some(callsNamespace))
    return "it cannot turn off esModuleInterop, and a namespace import is called";
  const script = isChosen ? undefined : codeFilesOf(program).find((file) => mayInferLess(program, file));
  return script && `it may infer less in ${path.basename(script.fileName)}`;
}

/** A project's loader, or else why TypeScript 7 cannot serve it. Unless 7 `isChosen`, it must judge all that 6 would. */
export function nativeLoaderFor(
  compiler: NativeCompiler,
  project: ProjectConfig,
  isChosen = true,
): ProgramLoader | string {
  if (!project.parsed) return "it has no config";
  if (project.fileNames.some(isComponent)) return READS_NO_COMPONENTS;
  const options = withDefaults(project.parsed.options);
  const load = (hasResolver: boolean): ProgramLoader =>
    compiler.loaderFor({
      configPath: project.path,
      parsed: { ...(project.parsed as ts.ParsedCommandLine), options },
      resolve: hasResolver ? resolverFor(project, project.parsed?.options ?? {}) : undefined,
    });
  // The compiler would resolve a referenced project's imports by that one's tsconfig, which is not translated.
  const hasResolver =
    needsResolver(options) || project.references.length > 0 || project.prefersSources === true;
  let loader = load(hasResolver);
  if (!hasResolver && lacksUnbuilt(loader(), project, options)) loader = load(true);
  return obstacleIn(loader(), options, isChosen) ?? loader;
}

/** Whether a program that was edited since it was loaded on 7 would be loaded in the same way now. */
export function isStillServed(program: LoadedProgram, project: ProjectConfig, isChosen: boolean): boolean {
  const options = withDefaults(project.parsed?.options ?? {});
  return !lacksUnbuilt(program, project, options) && obstacleIn(program, options, isChosen) === undefined;
}
