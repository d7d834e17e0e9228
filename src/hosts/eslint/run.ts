import path from "node:path";
import type { ParserServicesWithTypeInformation, TSESTree } from "@typescript-eslint/utils";
import type { Rule as ESLintRule } from "eslint";
import { firstDefined, remember } from "../../collections.js";
import { isOfThisCompiler, type Program, type ts } from "../../compiler/typescript.js";
import { type ResolvedSettings, settingsIn } from "../../engine/resolved-settings.js";
import { type Engine, engineFor } from "../../engine/engine.js";
import { NAMESPACE } from "../../manifest.js";
import { inferredProgramFor, ownProgramFor } from "../../projects/open-programs.js";
import { programForComponent } from "../../projects/parser-programs.js";
import { plainError } from "../../wording.js";

export type Services = ParserServicesWithTypeInformation;

export interface ResolvedConfig {
  settings?: Record<string, unknown>;
  languageOptions?: object;
}

export function settingsOf(
  { settings, languageOptions = {} }: ResolvedConfig,
  cwd: string,
  fileName?: string,
): ResolvedSettings {
  const { parserOptions } = languageOptions as { parserOptions?: { tsconfigRootDir?: string } };
  return settingsIn(settings, [parserOptions?.tsconfigRootDir ?? cwd, cwd], fileName);
}

function requireTypesIfTypeScript({ filename, physicalFilename }: ESLintRule.RuleContext): void {
  const isCodeBlock = filename !== physicalFilename;
  if (isCodeBlock || !/\.([cm]?ts|tsx)$/.test(filename)) return;
  throw plainError(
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
function programOfParsed(
  ast: unknown,
  services: unknown,
): { program: Program; file: ts.SourceFile } | undefined {
  const { program, esTreeNodeToTSNodeMap } = (services ?? {}) as Partial<Services>;
  const file = program && esTreeNodeToTSNodeMap && sourceFileOf(ast as TSESTree.Node, esTreeNodeToTSNodeMap);
  return file ? { program, file } : undefined;
}

export interface TypedFile {
  engine: Engine;
  file: ts.SourceFile;
  /** Absent where the file's text is the linted text for certain. */
  nodes?: Services["tsNodeToESTreeNodeMap"];
}

const sharedPrograms = new WeakMap<object, ReturnType<typeof programForComponent>>();

function isOxlint({ languageOptions: { parser } }: ESLintRule.RuleContext): boolean {
  const { name, meta } = (parser ?? {}) as { name?: string; meta?: { name?: string } };
  return /^ox(c|lint)/.test(meta?.name ?? name ?? "");
}

export function typedFileOf(context: ESLintRule.RuleContext): TypedFile | undefined {
  const { cwd, sourceCode } = context;
  const settings = settingsOf(context, cwd);
  const typedIn = (
    found?: { program: Program; file: ts.SourceFile },
    nodes?: TypedFile["nodes"],
  ): TypedFile | undefined =>
    found && { engine: engineFor(found.program, settings, cwd), file: found.file, nodes };
  const fileName = path.resolve(cwd, context.filename);
  if (isOxlint(context))
    return /\.[cm]?[jt]sx?$/.test(fileName) ? typedIn(ownProgramFor(fileName, sourceCode.text)) : undefined;
  const services = sourceCode.parserServices as (Services & { needsOwnProgram?: boolean }) | undefined;
  const parsed = programOfParsed(sourceCode.ast, services);
  if (parsed && isOfThisCompiler(parsed.program, parsed.file)) {
    const shared = remember(sharedPrograms, sourceCode, () =>
      fileName.endsWith(".vue") ? programForComponent(parsed.program, fileName, sourceCode.text) : undefined,
    );
    return shared ? typedIn(shared) : typedIn(parsed, services?.tsNodeToESTreeNodeMap);
  }
  if (!parsed && !services?.needsOwnProgram) {
    if (!services?.program) requireTypesIfTypeScript(context);
    return undefined;
  }
  // The parser runs on another version of TypeScript, whose program we would misread. So its tsconfig is loaded again.
  const config = parsed?.program.getCompilerOptions().configFilePath;
  const preferred = typeof config === "string" ? path.resolve(config) : undefined;
  return typedIn(
    ownProgramFor(fileName, sourceCode.text, preferred) ?? inferredProgramFor(fileName, sourceCode.text),
  );
}
