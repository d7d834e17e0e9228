import fs from "node:fs";
import type { ESLint, Linter } from "eslint";
import { relativePath } from "../../compiler/locations.js";
import { programOfParsed } from "../eslint/run.js";
import type { ConfigSource } from "./config-source.js";
import { fileConfigOf, resolvedConfigFor } from "./eslint-config.js";
import { filesAt } from "./paths.js";
import { bulkAllowance } from "./suppressions.js";
import { showProgress } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import type { LineReport, Workspace } from "./workspace.js";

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
  const text = fs.readFileSync(filePath, "utf8").replace(/^\uFEFF/, "");
  const { ast, services } = parser.parseForESLint(text, options) as { ast: unknown; services?: unknown };
  return programOfParsed(ast, services);
}

export function eslintWorkspace(cwd: string, source: ConfigSource, eslint: ESLint): Workspace {
  const unparsed: string[] = [];
  return {
    unparsed,
    async *sources(paths) {
      let count = 0;
      for (const name of filesAt(cwd, paths)) {
        const resolved = await resolvedConfigFor(eslint, name);
        if (!resolved) continue;
        const config = fileConfigOf(resolved, cwd);
        let typed: ReturnType<typeof parse>;
        try {
          typed = parse(resolved, name);
        } catch (error) {
          unparsed.push(`${relativePath(cwd, name)}: ${(error as Error).message.replace(/\s+/g, " ")}`);
        }
        if (!typed) continue;
        showProgress(`${String(++count)} ${relativePath(cwd, name)}`);
        yield { ...typed, ...config };
      }
      showProgress("");
      if (count === 0)
        throw new UsageError(
          `No file was linted with type information. Use the \`standalone\` preset, or set \`parserOptions.projectService\` for typescript-eslint's parser. ${unparsed[0] ?? ""}`,
        );
    },
    async lint({ file: { fileName }, prefix }) {
      const toReport = (
        { ruleId, message, line, endLine = line }: Linter.LintMessage,
        suppressedBy?: LineReport["suppressedBy"],
      ): LineReport[] =>
        ruleId?.startsWith(`${prefix}/`) ? [{ rule: ruleId, message, line, endLine, suppressedBy }] : [];
      return (await eslint.lintText(fs.readFileSync(fileName, "utf8"), { filePath: fileName })).flatMap(
        (result) => [
          ...result.messages.flatMap((each) =>
            toReport(
              each,
              each.severity === 2 &&
                result.messages.filter(({ ruleId }) => ruleId === each.ruleId).length <=
                  bulkAllowance(cwd, fileName, each.ruleId ?? "")
                ? "bulk"
                : undefined,
            ),
          ),
          ...result.suppressedMessages.flatMap((each) => toReport(each, "comment")),
        ],
      );
    },
    policyNames: (all) => source.policyNames(all),
  };
}
