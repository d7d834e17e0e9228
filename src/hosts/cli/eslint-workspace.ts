import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint, Linter } from "eslint";
import { toList } from "../../collections.js";
import { readJsonField } from "../../compiler/origin.js";
import { ruleNamed, type RuleOptions, type RuleSettings } from "../../engine/presets.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import type { Settings } from "../../policy/settings.js";
import { configurationOf, programOfParsed } from "../eslint/run.js";
import { type Request, UsageError } from "./command.js";
import { filesAt, relativePath } from "./paths.js";
import { showProgress } from "./terminal.js";
import type { LineReport, Workspace } from "./workspace.js";

/** The plugin's rule that an id names, under whichever prefix a config gives the plugin. */
function ownRuleOf({ plugins = {} }: Linter.Config, id: string): string | undefined {
  const prefix = Object.keys(plugins).find(
    (each) => id.startsWith(`${each}/`) && plugins[each]?.meta?.name === manifest.name,
  );
  return prefix && id.slice(prefix.length + 1);
}

function rulesOf(config: Linter.Config): RuleSettings {
  return new Map(
    Object.entries(config.rules ?? {}).flatMap(([id, entry]): [string, RuleOptions][] => {
      const [severity, options = {}] = entry as [number, RuleOptions?];
      const name = ownRuleOf(config, id);
      return name === undefined || severity === 0 ? [] : [[name, options]];
    }),
  );
}

/** Parses as ESLint would, which is what gives a Vue or Svelte file its types. */
function parse({ languageOptions }: Linter.Config, filePath: string): ReturnType<typeof programOfParsed> {
  const { parser, parserOptions, ecmaVersion, sourceType } = languageOptions as Linter.LanguageOptions;
  if (!parser || !("parseForESLint" in parser)) return undefined;
  const options = {
    ecmaVersion,
    sourceType,
    ...parserOptions,
    filePath,
    loc: true,
    range: true,
    tokens: true,
    comment: true,
  };
  const { ast, services } = parser.parseForESLint(
    fs.readFileSync(filePath, "utf8").replace(/^\uFEFF/, ""),
    options,
  );
  return programOfParsed(ast, services);
}

/** A bulk suppression covers a rule's errors in a file, unless there are more of them than it counts. */
function isSuppressedInBulk(
  cwd: string,
  { filePath, messages }: ESLint.LintResult,
  { ruleId, severity }: Linter.LintMessage,
): boolean {
  const counts = readJsonField(path.join(cwd, "eslint-suppressions.json"), relativePath(cwd, filePath)) as
    Partial<Record<string, { count: number }>> | undefined;
  return (
    severity === 2 &&
    messages.filter((each) => each.ruleId === ruleId).length <= (counts?.[ruleId ?? ""]?.count ?? 0)
  );
}

/** ESLint's API shows only the policies of a linted file. */
async function policyNamesIn(file: string | undefined): Promise<string[]> {
  if (!file?.endsWith("js")) return [];
  const loaded = (await import(pathToFileURL(file).href)) as { default?: Promise<Linter.Config[]> };
  const policies = toList(await loaded.default)
    .flat()
    .flatMap(({ settings }) =>
      Object.entries((settings?.[NAMESPACE] as Settings | undefined)?.policies ?? {}),
    );
  return policies
    .map(([name]) => name)
    .filter((name) => policies.every(([other, policy]) => other !== name || typeof policy === "object"));
}

export async function eslintWorkspace({ cwd, config }: Request): Promise<Workspace> {
  const { ESLint } = await import("eslint");
  const ruleFilter = ({ ruleId }: { ruleId: string }): boolean =>
    ruleNamed(path.posix.basename(ruleId)) !== undefined;
  const eslint = new ESLint({ cwd, overrideConfigFile: config, ruleFilter });
  if ((await eslint.findConfigFile()) === undefined)
    throw new UsageError("No ESLint config was found in this folder or above it.");
  const configFor = (file: string): Promise<Linter.Config | undefined> =>
    eslint.calculateConfigForFile(file) as Promise<Linter.Config | undefined>;
  const unparsed: string[] = [];
  return {
    unparsed,
    async *sources(paths) {
      let count = 0;
      for (const name of filesAt(cwd, paths)) {
        const resolved = await configFor(name);
        if (!resolved) continue;
        const configuration = configurationOf(resolved, cwd);
        let typed: ReturnType<typeof parse>;
        try {
          typed = parse(resolved, name);
        } catch (error) {
          unparsed.push(`${relativePath(cwd, name)}: ${(error as Error).message.replace(/\s+/g, " ")}`);
        }
        if (!typed) continue;
        showProgress(`${String(++count)} ${relativePath(cwd, name)}`);
        yield { ...typed, configuration, rules: rulesOf(resolved) };
      }
      showProgress("");
      if (count === 0)
        throw new UsageError(
          `No file was linted with type information. Use the \`standalone\` preset, or set \`parserOptions.projectService\` for typescript-eslint's parser. ${unparsed[0] ?? ""}`,
        );
    },
    async lint({ file: { fileName } }) {
      const resolved = (await configFor(fileName)) ?? {};
      const toReport = (
        { ruleId, message, line, endLine = line }: Linter.LintMessage,
        suppressedBy?: LineReport["suppressedBy"],
      ): LineReport[] =>
        ruleId && ownRuleOf(resolved, ruleId) ? [{ rule: ruleId, message, line, endLine, suppressedBy }] : [];
      return (await eslint.lintText(fs.readFileSync(fileName, "utf8"), { filePath: fileName })).flatMap(
        (result) => [
          ...result.messages.flatMap((each) =>
            toReport(each, isSuppressedInBulk(cwd, result, each) ? "bulk" : undefined),
          ),
          ...result.suppressedMessages.flatMap((each) => toReport(each, "comment")),
        ],
      );
    },
    policyNames: async () => policyNamesIn(await eslint.findConfigFile()),
  };
}
