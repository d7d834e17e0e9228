import type {
  ParserServicesWithTypeInformation as Services,
  TSESLint,
  TSESTree,
} from "@typescript-eslint/utils";
import { type Analysis, analysisOf, existingAnalysisOf } from "../analysis/analysis.js";
import { firstDefined, remember } from "../collections.js";
import type { ts } from "../compiler.js";
import { type Configuration, readConfiguration } from "../policy/configuration.js";
import { NAMESPACE } from "./rule.js";

export type RuleContext<MessageId extends string> = Readonly<
  TSESLint.RuleContext<MessageId, readonly unknown[]>
>;

/** The file that rules are asked about. */
export interface Subject {
  file: ts.SourceFile;
  program: ts.Program;
  checker: ts.TypeChecker;
  cwd: string;
  configuration: Configuration;
  analyse: () => Analysis;
}

const NO_SETTINGS = {};
const byIdentity = new WeakMap<object, Map<string, Configuration>>();
/** ESLint merges settings anew for each set of matching configs. Equal ones share their analysis. */
const byContent = new Map<string, Configuration>();

function configurationOf(context: RuleContext<string>): Configuration {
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

function requireTypesIfTypeScript({ filename, physicalFilename }: RuleContext<string>): void {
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

/** What all rules have in common in one run over one file. */
interface Run {
  settings: object;
  cwd: string;
  /** Absent if the file has no type information. */
  typed?: {
    subject: Subject;
    nodes: Services["tsNodeToESTreeNodeMap"];
    mayHaveSites: boolean;
  };
}

function startRun(context: RuleContext<string>): Run {
  const { settings, cwd, sourceCode } = context;
  const configuration = configurationOf(context);
  const services = sourceCode.parserServices as Partial<Services> | undefined;
  const { program, esTreeNodeToTSNodeMap, tsNodeToESTreeNodeMap: nodes } = services ?? {};
  if (!program || !esTreeNodeToTSNodeMap || !nodes) {
    requireTypesIfTypeScript(context);
    return { settings, cwd };
  }
  const file = sourceFileOf(sourceCode.ast, esTreeNodeToTSNodeMap);
  if (!file) return { settings, cwd };
  const checker = program.getTypeChecker();
  let analysis = existingAnalysisOf(checker, configuration);
  const mayHaveSites = analysis?.mayHaveSitesIn(file) ?? true;
  const analyse = (): Analysis => (analysis ??= analysisOf(program, configuration));
  return {
    settings,
    cwd,
    typed: { subject: { file, program, checker, cwd, configuration, analyse }, nodes, mayHaveSites },
  };
}

const runs = new WeakMap<object, Run>();

export function runOf(context: RuleContext<string>): Run {
  const known = runs.get(context.sourceCode);
  // A program may lint one `SourceCode` again under another config.
  if (known?.settings === context.settings && known.cwd === context.cwd) return known;
  const run = startRun(context);
  runs.set(context.sourceCode, run);
  return run;
}
