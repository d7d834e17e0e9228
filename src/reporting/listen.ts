import type {
  ParserServicesWithTypeInformation as Services,
  TSESLint,
  TSESTree,
} from "@typescript-eslint/utils";
import type ts from "typescript";
import { firstDefined, remember } from "../collections.js";
import { type Configuration, readConfiguration } from "../policy/configuration.js";
import { unlessCompilerFails } from "../program/failures.js";
import { type Analysis, analysisOf } from "../sites/analysis.js";
import { createReporter, type Report } from "./reporter.js";
import { NAMESPACE } from "./rule.js";

type Context<MessageId extends string> = Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>;

/** The file that a rule is asked about. */
export interface Linted<MessageId extends string> {
  file: ts.SourceFile;
  program: ts.Program;
  checker: ts.TypeChecker;
  cwd: string;
  analyse: () => Analysis;
  report: (report: Report<MessageId>) => void;
}

const NO_SETTINGS = {};
const byIdentity = new WeakMap<object, Map<string, Configuration>>();
/** ESLint merges settings anew for each set of matching configs. Equal ones share their analysis. */
const byContent = new Map<string, Configuration>();

function configurationOf(context: Context<string>): Configuration {
  const settings = context.settings[NAMESPACE] ?? NO_SETTINGS;
  const { parserOptions } = context.languageOptions as Partial<typeof context.languageOptions>;
  const roots = [parserOptions?.tsconfigRootDir ?? context.cwd, context.cwd];
  if (typeof settings !== "object") return readConfiguration(settings, roots);
  const known = remember(byIdentity, settings, () => new Map<string, Configuration>());
  return remember(known, roots.join(), () => {
    const configuration = readConfiguration(settings, roots);
    return remember(byContent, JSON.stringify([settings, roots]), () => configuration);
  });
}

function requireTypesIfTypeScript({ filename, physicalFilename }: Context<string>): void {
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

/**
 * Calls `check` once, for the whole file. Rules share one outline of TypeScript's tree, which costs less
 * than a listener each on nodes as common as calls.
 */
export function onFile<MessageId extends string>(
  context: Context<MessageId>,
  check: (linted: Linted<MessageId>) => void,
): TSESLint.RuleListener {
  const configuration = configurationOf(context);
  const services = context.sourceCode.parserServices as Partial<Services> | undefined;
  const { program, esTreeNodeToTSNodeMap, tsNodeToESTreeNodeMap } = services ?? {};
  if (!program || !esTreeNodeToTSNodeMap || !tsNodeToESTreeNodeMap) {
    requireTypesIfTypeScript(context);
    return {};
  }
  return {
    // By then, other rules have asked the checker much that would otherwise have to be worked out here.
    "Program:exit"(node): void {
      const file = sourceFileOf(node, esTreeNodeToTSNodeMap);
      if (!file) return;
      const linted: Linted<MessageId> = {
        file,
        program,
        checker: program.getTypeChecker(),
        cwd: context.cwd,
        analyse: () => analysisOf(program, configuration),
        report: createReporter(context, file, tsNodeToESTreeNodeMap),
      };
      unlessCompilerFails(() => {
        check(linted);
      });
    },
  };
}
