import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter, type Rule } from "eslint";
import ts from "typescript";
import plugin from "../../index.js";
import { makeFolder, SCRATCH, writeFiles } from "./folders.js";
import { nativeParser } from "./native.js";

export const COMPILER_OPTIONS = {
  strict: true,
  target: "ES2023",
  lib: ["ESNext", "DOM"],
  module: "nodenext",
  moduleDetection: "force",
  jsx: "preserve",
  types: ["node"],
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
};

const compiles: Rule.RuleModule = {
  meta: { type: "problem", schema: [], messages: { error: "{{text}}" } },
  create: (context) => ({
    Program(node) {
      const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
      for (const { messageText, start } of program.getSemanticDiagnostics(esTreeNodeToTSNodeMap.get(node))) {
        const text = ts.flattenDiagnosticMessageText(messageText, " ");
        context.report({
          loc: context.sourceCode.getLocFromIndex(start),
          messageId: "error",
          data: { text },
        });
      }
    },
  }),
};

export interface LintOptions {
  name?: string;
  preset?: "recommended" | "strict";
  settings?: unknown;
  rules?: Linter.RulesRecord;
  compile?: boolean;
}

/** A project on disk, linted by the real ESLint through one long-lived project service, as in an editor. */
export function createProject({ files = {}, compilerOptions = {}, parent = SCRATCH } = {}) {
  const folder = makeFolder(parent, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions } },
    "case.ts": "",
    ...files,
  });
  const linter = new Linter({ cwd: folder });
  const native = process.env.BACKEND === "tsgo" ? nativeParser(folder) : undefined;
  const parserOptions = {
    projectService:
      process.env.BACKEND === "typescript-eslint" ? { EXPERIMENTAL_backend: "tsgo" as const } : true,
    tsconfigRootDir: folder,
    disallowAutomaticSingleRunInference: true,
  };
  const configFor = ({
    preset = "recommended",
    settings,
    rules = {},
    compile = true,
  }: LintOptions): Linter.Config[] => [
    plugin.configs[preset],
    {
      files: ["**/*.{ts,tsx,mts,cts,js}"],
      languageOptions: { parser: native ?? parser, parserOptions },
      plugins: { tsc: { rules: { compiles } } },
      settings: settings === undefined ? {} : { "container-types": settings },
      rules: { "tsc/compiles": compile ? "error" : "off", ...rules },
    },
  ];
  const isOurs = (message) => message.ruleId?.startsWith("container-types/");
  return {
    folder,
    write: (more) => {
      writeFiles(folder, more);
      native?.reload();
    },
    lint(code, options: LintOptions = {}) {
      const messages = linter.verify(code, configFor(options), path.join(folder, options.name ?? "case.ts"));
      return { reports: messages.filter(isOurs), errors: messages.filter((message) => !isOurs(message)) };
    },
    /** The types of the constants named `printed…`, as the checker writes them. */
    printTypes(code) {
      const { ast, services } = parser.parseForESLint(code, {
        ...parserOptions,
        filePath: path.join(folder, "case.ts"),
      });
      const checker = services.program.getTypeChecker();
      return checker
        .getSymbolsInScope(services.esTreeNodeToTSNodeMap.get(ast), ts.SymbolFlags.Variable)
        .filter(({ name }) => name.startsWith("printed"))
        .map((each) =>
          checker.typeToString(checker.getTypeOfSymbol(each), undefined, ts.TypeFormatFlags.NoTruncation),
        );
    },
    fix: (code, options: LintOptions = {}) =>
      linter.verifyAndFix(code, configFor(options), path.join(folder, options.name ?? "case.ts")).output,
  };
}

export function applyEdit(code, { range, text }) {
  const mark = code.startsWith("\uFEFF") ? 1 : 0;
  return code.slice(0, range[0] + mark) + text + code.slice(range[1] + mark);
}

/** Whether an edit is a suggestion that does not promise to compile. */
export const isUnproven = (report, edit) =>
  report.suggestions?.some(({ fix, desc }) => fix === edit && desc.includes("may need changes")) ?? false;

export function editsOf(report) {
  return [report.fix, ...(report.suggestions ?? []).map(({ fix }) => fix)].filter(Boolean);
}
