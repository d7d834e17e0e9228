import * as parser from "@typescript-eslint/parser";
import type { Linter as Types, Rule } from "eslint";
import { Linter } from "eslint/universal";
import ts from "typescript";
import { settingsIn } from "../../../dist/src/engine/resolved-settings.js";
import { createEngine } from "../../../dist/src/engine/engine.js";
import { explainLine, NOTHING_APPLIES, sentencesOf } from "../../../dist/src/engine/explanation.js";
import type { Finding } from "../../../dist/src/engine/finding.js";
import { mergeRules, rulesAmong } from "../../../dist/src/hosts/cli/config/source.js";
import { examinePolicy, PolicyStatus } from "../../../dist/src/hosts/cli/policy-status.js";
import type { Answer, Question, Squiggle, Step } from "../playground/protocol.js";
import { configsIn } from "./config.js";
import { FILE, programFor } from "./project.js";

const linter = new Linter({ cwd: "/" });

/** ESLint's report has no trace, so that is taken from the engine's finding. */
function traceOf(report: Types.LintMessage, findings: readonly Finding[]): Step[] {
  const finding = findings.find(
    ({ location, message }) =>
      location.line === report.line &&
      location.column === report.column &&
      report.message.startsWith(message),
  );
  return (finding?.trace ?? []).map(({ location: { file, line, start, end }, text, source }) => ({
    text: text === finding?.message ? "It is reported here." : text,
    source: source.trim(),
    place: file === FILE ? { line, from: start, to: end } : undefined,
  }));
}

function squiggleOf(file: ts.SourceFile, report: Types.LintMessage, findings: readonly Finding[]): Squiggle {
  const { line, column, endLine = line, endColumn = column, fix, suggestions = [] } = report;
  const offsetOf = (row: number, at: number): number =>
    Math.min((file.getLineStarts()[row - 1] ?? 0) + at - 1, file.text.length);
  const edits = [
    ...(fix
      ? [{ desc: report.ruleId ? "Apply the policy's replacement." : "Remove the comment.", fix }]
      : []),
    ...suggestions,
  ];
  return {
    from: offsetOf(line, column),
    to: offsetOf(endLine, endColumn),
    isWarning: report.severity === 1,
    source: report.ruleId ?? (report.fatal ? "parser" : "ESLint"),
    message: report.message,
    edits: edits.map(({ desc, fix: { range, text } }) => ({
      name: desc,
      from: range[0],
      to: range[1],
      insert: text,
    })),
    trace: traceOf(report, findings),
  };
}

function compilerErrorsIn(program: ts.Program, file: ts.SourceFile): Squiggle[] {
  return program.getSemanticDiagnostics(file).map(({ start = 0, length = 0, messageText }) => ({
    from: start,
    to: start + length,
    isWarning: true,
    source: "TypeScript",
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    edits: [],
    trace: [],
  }));
}

/** ESLint merges the settings, and shows the result only to a rule. */
function settingsOf(configs: readonly Types.Config[]): Record<string, unknown> {
  let merged = {};
  const create = ({ settings }: Rule.RuleContext): Rule.RuleListener => {
    merged = settings;
    return {};
  };
  const probe: Types.Config = {
    plugins: { probe: { rules: { settings: { create } } } },
    rules: { "probe/settings": "error" },
  };
  linter.verify("", [...configs.map(({ settings = {} }) => ({ settings })), probe]);
  return merged;
}

function rulesOf(configs: readonly Types.Config[]): ReturnType<typeof rulesAmong>["rules"] {
  const withoutPrefix = ({ rules = {} }: Types.Config): Parameters<typeof mergeRules>[0] =>
    Object.fromEntries(
      Object.entries(rules).map(([id, entry]) => [id.replace("container-types/", ""), entry as "error"]),
    );
  return rulesAmong(configs.map(withoutPrefix).reduce((earlier, later) => mergeRules(earlier, later)) ?? {})
    .rules;
}

function lint({ code, line }: Question, configs: Types.Config[], allowInlineConfig = true): Answer {
  // The virtual disk takes an empty file for a missing one. ESLint would drop a byte-order mark, and so move all offsets.
  const text = code.replace(/^\uFEFF|^$/, " ");
  const program = programFor(text);
  const file = program.getSourceFile(FILE) as ts.SourceFile;
  const resolved = settingsIn(settingsOf(configs), ["/"]);
  const engine = createEngine(program, resolved);
  const rules = rulesOf(configs);
  const sites = explainLine(engine, file, line, rules);
  const findings = engine.checkFile(file, rules);
  const explanation = sites.length > 0 ? sites.map(sentencesOf) : [[NOTHING_APPLIES]];
  const typed = {
    files: ["**/*.ts"],
    languageOptions: { parser, parserOptions: { programs: [program], tsconfigRootDir: "/" } },
  } as unknown as Types.Config;
  const reports = linter
    .verify(text, [...configs, typed], { filename: FILE, allowInlineConfig })
    .map((each) => squiggleOf(file, each, findings));
  const mistakes = resolved.policies.flatMap((policy) => {
    const status = new PolicyStatus("policy", policy.name ?? "");
    examinePolicy(status, engine, policy);
    return status.findings.map((finding) => `Policy ${JSON.stringify(status.name)}: ${finding}`);
  });
  return {
    squiggles: [...reports, ...compilerErrorsIn(program, file)],
    explanation,
    settingsError: mistakes.join(" "),
  };
}

const causeOf = (error: unknown): string =>
  (error as Error).message.replace(/^Error while loading rule '.*?': /, "").split("\n")[0] ?? "";

/** A mistake in the settings or in a comment is named, and the rest goes on working without it. */
function answer(question: Question): Answer {
  const { settings, preset } = question;
  try {
    return lint(question, configsIn(settings, preset));
  } catch (error) {
    try {
      const answered = lint(question, configsIn(settings, preset), false);
      return {
        ...answered,
        settingsError: `The code's ESLint comments are not heeded, because one is mistaken: ${causeOf(error)}`,
      };
    } catch (errorOfSettings) {
      return { ...lint(question, configsIn("", preset), false), settingsError: causeOf(errorOfSettings) };
    }
  }
}

self.onmessage = ({ data }: MessageEvent<Question>): void => {
  self.postMessage(answer(data));
};
