import fs from "node:fs";
import path from "node:path";
import { ESLint, type Linter } from "eslint";
import { toList } from "../collections.js";
import { manifest } from "../reporting/rule.js";
import { type RuleContext, runOf, type Subject } from "../reporting/run.js";
import { type Request, UsageError } from "./command.js";
import { showProgress } from "./terminal.js";

const PROBE = "container-types-survey";

export interface Survey {
  eslint: ESLint;
  results: ESLint.LintResult[];
  /** The plugin's rules that are on for a file, by their names without a prefix. */
  rulesFor: (file: string) => Promise<ReadonlySet<string>>;
}

interface Plan {
  paths: readonly string[];
  /** Whether one of the plugin's own rules runs too. No other plugin's does. */
  runs?: (rule: string) => boolean;
  /** Called for each file that has type information. */
  visit: (subject: Subject) => void;
}

function hasTypes({ sourceCode }: RuleContext<string>): boolean {
  return Boolean(sourceCode.parserServices?.program);
}

function whyUntyped(results: readonly ESLint.LintResult[], cwd: string): string {
  const [first] = results.filter(({ messages }) => messages.some(({ ruleId }) => ruleId === null));
  const reason = first?.messages[0]?.message.replace(/\s+/g, " ");
  const cause = first && reason ? ` ${path.relative(cwd, first.filePath)}: ${reason}` : "";
  return (
    "No file was linted with type information. Use the `standalone` preset, or set " +
    `\`parserOptions.projectService\` for typescript-eslint's parser.${cause}`
  );
}

async function rulesOn(eslint: ESLint, file: string): Promise<ReadonlySet<string>> {
  const { plugins = {}, rules = {} } = ((await eslint.calculateConfigForFile(file)) ?? {}) as Linter.Config;
  const prefixes = Object.keys(plugins).filter((prefix) => plugins[prefix]?.meta?.name === manifest.name);
  const isOn = (entry: Linter.RuleEntry | undefined): boolean =>
    (Array.isArray(entry) ? entry[0] : entry) !== 0;
  return new Set(
    Object.keys(rules)
      .filter((id) => isOn(rules[id]) && prefixes.includes(path.posix.dirname(id)))
      .map((id) => path.posix.basename(id)),
  );
}

/** ESLint's own errors for bad use take several lines, or none that says what to do. */
function asUsageError(error: unknown): unknown {
  const { messageTemplate, message } = error as { messageTemplate?: string; message: string };
  if (messageTemplate === "config-file-missing")
    return new UsageError("No ESLint config was found in this folder or above it.");
  return messageTemplate ? new UsageError(message.split("\n")[0]) : error;
}

/** Lints under the project's real config, with a rule added that hands over each file. */
export async function survey({ cwd, config }: Request, { paths, runs, visit }: Plan): Promise<Survey> {
  const missing = [...paths, ...toList(config)].find(
    (each) => !/[*?{]/.test(each) && !fs.existsSync(path.resolve(cwd, each)),
  );
  if (missing !== undefined) throw new UsageError(`${JSON.stringify(missing)} does not exist.`);
  let visited = 0;
  const create = (context: RuleContext<string>): object => {
    const subject = hasTypes(context) ? runOf(context).typed?.subject : undefined;
    if (!subject) return {};
    showProgress(`${String(++visited)} ${path.relative(cwd, context.filename)}`);
    return {
      "Program:exit": () => {
        visit(subject);
      },
    };
  };
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: config,
    overrideConfig: {
      plugins: { [PROBE]: { rules: { visit: { create } } } as unknown as ESLint.Plugin },
      rules: { [`${PROBE}/visit`]: "error" },
      linterOptions: { reportUnusedDisableDirectives: "off" },
    },
    ruleFilter: ({ ruleId }) =>
      ruleId.startsWith(`${PROBE}/`) || (runs?.(path.posix.basename(ruleId)) ?? false),
  });
  showProgress("Reading the project…");
  try {
    const results = await eslint.lintFiles(paths.length > 0 ? [...paths] : ["."]);
    if (visited === 0) throw new UsageError(whyUntyped(results, cwd));
    return { eslint, results, rulesFor: (file) => rulesOn(eslint, file) };
  } catch (error) {
    throw asUsageError(error);
  } finally {
    showProgress("");
  }
}
