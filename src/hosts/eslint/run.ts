import type { ParserServicesWithTypeInformation, TSESTree } from "@typescript-eslint/utils";
import type { Rule as ESLintRule } from "eslint";
import { firstDefined, remember } from "../../collections.js";
import { isOfThisCompiler, type Program, ts } from "../../compiler/typescript.js";
import { type Configuration, readConfiguration } from "../../engine/configuration.js";
import { type Engine, engineFor } from "../../engine/engine.js";
import { NAMESPACE } from "../../manifest.js";

export type Services = ParserServicesWithTypeInformation;

const NO_SETTINGS = {};
const byIdentity = new WeakMap<object, Map<string, Configuration>>();
/** ESLint merges settings anew for each set of matching configs. Equal ones share their engine. */
const byContent = new Map<string, Configuration>();

export interface ResolvedConfig {
  settings?: Record<string, unknown>;
  languageOptions?: object;
}

export function configurationOf(
  { settings: all, languageOptions = {} }: ResolvedConfig,
  cwd: string,
): Configuration {
  const settings = all?.[NAMESPACE] ?? NO_SETTINGS;
  const { parserOptions } = languageOptions as { parserOptions?: { tsconfigRootDir?: string } };
  const roots = [parserOptions?.tsconfigRootDir ?? cwd, cwd];
  if (typeof settings !== "object") return readConfiguration(settings, roots);
  const known = remember(byIdentity, settings, () => new Map<string, Configuration>());
  return remember(known, roots.join(), () => {
    const configuration = readConfiguration(settings, roots);
    return remember(byContent, JSON.stringify([settings, roots]), () => configuration);
  });
}

function requireTypesIfTypeScript({ filename, physicalFilename }: ESLintRule.RuleContext): void {
  const isCodeBlock = filename !== physicalFilename;
  if (isCodeBlock || !/\.([cm]?ts|tsx)$/.test(filename)) return;
  throw new Error(
    `${NAMESPACE} needs type information, and this TypeScript file has none. Use the \`standalone\` preset, or set ` +
      "`languageOptions.parser` to @typescript-eslint/parser and `languageOptions.parserOptions.projectService` to true. " +
      "See https://typescript-eslint.io/getting-started/typed-linting",
  );
}

/** A parser for components makes a `Program` of its own, so the statements in it, or in its scripts, lead to the file. */
function sourceFileOf(
  node: TSESTree.Node,
  nodes: Services["esTreeNodeToTSNodeMap"],
): ts.SourceFile | undefined {
  if (nodes.has(node)) return nodes.get(node).getSourceFile();
  const parts = "body" in node && Array.isArray(node.body) ? node.body : [];
  return firstDefined<TSESTree.Node, ts.SourceFile>(parts, (part) => sourceFileOf(part, nodes));
}

/** The program and the file behind what a parser made, if it has types. */
export function programOfParsed(
  ast: unknown,
  services: unknown,
): { program: Program; file: ts.SourceFile } | undefined {
  const { program, esTreeNodeToTSNodeMap } = (services ?? {}) as Partial<Services>;
  const file = program && esTreeNodeToTSNodeMap && sourceFileOf(ast as TSESTree.Node, esTreeNodeToTSNodeMap);
  if (file && !isOfThisCompiler(program, file)) {
    const message = `${NAMESPACE} has loaded TypeScript ${ts.version} and the parser another version, so install one version for both, as \`npm dedupe\` or \`pnpm dedupe\` does.`;
    throw Object.assign(new Error(message), { stack: message });
  }
  return file ? { program, file } : undefined;
}

export interface TypedFile {
  engine: Engine;
  file: ts.SourceFile;
  nodes: Services["tsNodeToESTreeNodeMap"];
}

export function typedFileOf(context: ESLintRule.RuleContext): TypedFile | undefined {
  const { cwd, sourceCode } = context;
  const configuration = configurationOf(context, cwd);
  const services = sourceCode.parserServices as Services | undefined;
  if (!services?.program) requireTypesIfTypeScript(context);
  const typed = programOfParsed(sourceCode.ast, services);
  return (
    services &&
    typed && {
      engine: engineFor(typed.program, configuration, cwd),
      file: typed.file,
      nodes: services.tsNodeToESTreeNodeMap,
    }
  );
}
