import { parseArgs } from "node:util";
import { nearMiss } from "../../wording.js";
import { UsageError } from "./usage-error.js";

/** `value` is what the help calls an option's value. */
export const OPTIONS = {
  format: { type: "string", short: "f", value: "FORMAT", help: "Print text, json, sarif or github." },
  rule: {
    type: "string",
    multiple: true,
    value: "NAME",
    help: "Run just this rule or policy/NAME. It can be repeated.",
  },
  "max-warnings": { type: "string", value: "N", help: "Exit with 1 if there are more warnings than this." },
  "report-unused-disable-directives": {
    type: "boolean",
    help: "Report comments that disable one of these rules for nothing.",
  },
  "require-coverage": {
    type: "boolean",
    help: "Fail if any code was not judged, or under doctor if a policy sees nothing.",
  },
  "update-baseline": { type: "boolean", help: "Accept today's findings, which later runs leave out." },
  "prune-baseline": {
    type: "boolean",
    help: "Drop the baseline's entries that are no longer needed, and accept nothing new.",
  },
  "no-baseline": { type: "boolean", help: "Also report what the baseline accepts." },
  cache: {
    type: "boolean",
    help: "Keep each project's result, and check it again only if something that it read has changed.",
  },
  watch: { type: "boolean", short: "w", help: "Check again after each save." },
  concurrency: {
    type: "string",
    value: "N",
    help: "Check up to N projects at once. The default is what the cores and the memory allow.",
  },
  suggestions: {
    type: "boolean",
    help: "Also apply a finding's only suggestion, which may change behaviour.",
  },
  "dry-run": { type: "boolean", help: "Print a diff, and write nothing." },
  json: { type: "boolean", help: "Print JSON." },
  config: {
    type: "string",
    short: "c",
    value: "FILE",
    help: "Use this config, the plugin's own or ESLint's.",
  },
  preset: {
    type: "string",
    value: "NAME",
    help: "Use recommended or strict, in place of the config's preset.",
  },
  project: {
    type: "string",
    short: "p",
    multiple: true,
    value: "FILE",
    help: "Use this tsconfig. It can be repeated.",
  },
  compiler: { type: "string", value: "6|7", help: "Use this version of TypeScript." },
  help: { type: "boolean", short: "h", help: "Print this." },
  version: { type: "boolean", short: "v", help: "Print the version." },
} as const;

export type OptionName = keyof typeof OPTIONS;

export type Flags = ReturnType<
  typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>
>["values"];

/** Every command has these. */
export const COMMON_OPTIONS: readonly OptionName[] = [
  "json",
  "config",
  "preset",
  "project",
  "compiler",
  "help",
  "version",
];

export function usageOf(name: OptionName): string {
  const { short, value }: { short?: string; value?: string; help: string } = OPTIONS[name];
  return [short && `-${short},`, `--${name}`, value].filter(Boolean).join(" ");
}

function refusalOf(name: string, rawName: string): UsageError {
  const names = Object.keys(OPTIONS);
  const meant =
    nearMiss(name, names) ?? (name.length > 2 ? names.find((each) => each.startsWith(name)) : undefined);
  const advice =
    name === "fix"
      ? "Did you mean the command `fix`?"
      : meant === undefined
        ? "`--help` lists them."
        : `Did you mean --${meant}?`;
  return new UsageError(`${rawName} is not an option. ${advice}`);
}

export function readArguments(args: string[]): { flags: Flags; positionals: string[] } {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens)
    if (token.kind === "option" && !Object.hasOwn(OPTIONS, token.name))
      throw refusalOf(token.name, token.rawName);
  // `--max-warnings -1` means no limit, and would be refused as a missing value.
  const joined = args.join("\0").replace(/(^|\0)--max-warnings\0(?=-1(\0|$))/, "$1--max-warnings=");
  const { values, positionals } = parseArgs({
    args: args.length > 0 ? joined.split("\0") : [],
    options: OPTIONS,
    allowPositionals: true,
  });
  return { flags: values, positionals };
}
