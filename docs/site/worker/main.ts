import * as parser from "@typescript-eslint/parser";
import type { Linter as Types } from "eslint";
import { Linter } from "eslint/universal";
import JSON5 from "json5";
import ts from "typescript";
import plugin from "../../../dist/index.js";
import { resolveSettings } from "../../../dist/src/engine/resolved-settings.js";
import { createEngine } from "../../../dist/src/engine/engine.js";
import { explainLine, NOTHING_APPLIES, sentencesOf } from "../../../dist/src/engine/explanation.js";
import { rulesOfPreset } from "../../../dist/src/engine/presets.js";
import { examinePolicy, PolicyStatus } from "../../../dist/src/hosts/cli/policy-status.js";
import type { Answer, Question, Squiggle } from "../playground/protocol.js";
import { FILE, programFor } from "./project.js";

const linter = new Linter({ cwd: "/" });

function squiggleOf(file: ts.SourceFile, report: Types.LintMessage): Squiggle {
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
    source: report.ruleId ?? (report.fatal ? "parser" : "ESLint"),
    message: report.message,
    edits: edits.map(({ desc, fix: { range, text } }) => ({
      name: desc,
      from: range[0],
      to: range[1],
      insert: text,
    })),
  };
}

function compilerErrorsIn(program: ts.Program, file: ts.SourceFile): Squiggle[] {
  return program.getSemanticDiagnostics(file).map(({ start = 0, length = 0, messageText }) => ({
    from: start,
    to: start + length,
    source: "TypeScript",
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    edits: [],
  }));
}

function lint({ code, preset, line }: Question, settings: unknown): Answer {
  // The editor cannot tell an empty file from one with a space, and the virtual disk takes it for a missing one.
  const text = code || " ";
  const program = programFor(text);
  const file = program.getSourceFile(FILE) as ts.SourceFile;
  const resolved = resolveSettings(settings, ["/"]);
  const engine = createEngine(program, resolved);
  const sites = explainLine(engine, file, line, rulesOfPreset(preset));
  const explanation = sites.length > 0 ? sites.map(sentencesOf) : [[NOTHING_APPLIES]];
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser, parserOptions: { programs: [program], tsconfigRootDir: "/" } },
    settings: { "container-types": settings },
  } as unknown as Types.Config;
  const reports = linter
    .verify(text, [plugin.configs[preset], config], FILE)
    .map((each) => squiggleOf(file, each));
  const findings = resolved.policies.flatMap((policy) => {
    const status = new PolicyStatus("policy", policy.name ?? "");
    examinePolicy(status, engine, policy);
    return status.findings.map((finding) => `Policy ${JSON.stringify(status.name)}: ${finding}`);
  });
  return {
    squiggles: [...reports, ...compilerErrorsIn(program, file)],
    explanation,
    settingsError: findings.join(" "),
  };
}

/** Takes an object, or the `const policies = { … };` of a recipe. */
function parseSettings(text: string): unknown {
  const [before = "", ...parts] = text.split(/^\s*(?:export\s+)?const\s+(policies|types)\s*=/m);
  const entries = parts.map((part, index) => (index % 2 ? `${part.replace(/;\s*$/, "")}\n,` : `${part}:`));
  return JSON5.parse(parts.length > 0 ? `{${before}\n${entries.join("")}}` : text.trim() || "{}");
}

/** Mistaken settings are named, and the built-in policies go on working without them. */
function answer(question: Question): Answer {
  try {
    return lint(question, parseSettings(question.settings));
  } catch (error) {
    const [message = ""] = (error as Error).message
      .replace(/^Error while loading rule '.*?': /, "")
      .split("\n");
    return {
      ...lint(question, {}),
      settingsError: message.replace(
        /^JSON5: (.*)/,
        'These settings do not parse: $1. Write { policies: { name: { container: "Map", deny: "any" } } }, or paste a recipe\'s const policies = { … };',
      ),
    };
  }
}

self.onmessage = ({ data }: MessageEvent<Question>): void => {
  self.postMessage(answer(data));
};
