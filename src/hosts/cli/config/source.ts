import path from "node:path";
import { optionsOf, type RuleEntry, severityOf } from "../../../engine/config.js";
import type { RuleOptions, RuleSettings } from "../../../engine/presets.js";
import type { ResolvedSettings } from "../../../engine/resolved-settings.js";
import { NAMESPACE } from "../../../manifest.js";
import { isBuiltInSettings } from "../../../policy/schema.js";
import type { Settings } from "../../../policy/settings.js";

/** The rules that are on. */
export interface Rules {
  rules: RuleSettings;
  /** Those whose findings are only warnings. */
  warnings: ReadonlySet<string>;
}

/** What a config says of one file. */
export interface FileConfig extends Rules {
  origin: ConfigSource;
  settings: ResolvedSettings;
  /** The settings before they were resolved, which is plain data. */
  written: unknown;
  /** Every rule that the config mentions, also if it is off, by its name without the prefix. */
  entries: Readonly<Record<string, RuleEntry>>;
  /** What rule ids start with. */
  prefix: string;
  noInlineConfig?: boolean;
  /** ESLint warns of them by default. This is set where its config makes them errors. */
  reportsUnusedDirectives?: boolean;
}

/** One config, the plugin's own or ESLint's. */
export interface ConfigSource {
  /** Absent for the default config. */
  file?: string;
  /** The folder that its paths start from. */
  root: string;
  isESLint: boolean;
  /** Nothing for a file that it ignores. */
  configFor(file: string): Promise<FileConfig | undefined>;
  /** Whether `ignores` rules out a folder, and with it any config inside. */
  ignoresFolder(folder: string): Promise<boolean>;
  /** Its `files`, each as it is written and with the globs of which one has to match. */
  filePatterns: readonly { text: string; globs: readonly string[] }[];
  /** Its entries, whichever files they are for. */
  entries: readonly {
    files?: unknown;
    ignores?: unknown;
    settings?: Record<string, unknown>;
    rules?: object;
  }[];
}

/** A name that only a glob for the whole folder matches. */
export const anyFileIn = (folder: string): string => path.join(folder, "_");

/** The policies that a config spells out, by default only those that none of its entries switches off. */
export function policyNamesIn({ entries }: ConfigSource, withSwitchedOff = false): string[] {
  const policies = entries.flatMap(({ settings }) =>
    Object.entries((settings?.[NAMESPACE] as Settings | undefined)?.policies ?? {}),
  );
  const isSwitched = (name: string): boolean =>
    policies.some(([other, policy]) => other === name && typeof policy !== "object");
  return policies.flatMap(([name, policy]) =>
    typeof policy === "object" && !isBuiltInSettings(policy) && (withSwitchedOff || !isSwitched(name))
      ? name
      : [],
  );
}

/** As in ESLint, a severity alone keeps the options that an earlier entry gave. */
export function mergeRules(
  earlier: FileConfig["entries"] = {},
  later: FileConfig["entries"] = {},
): FileConfig["entries"] {
  const merge = ([name, entry]: [string, RuleEntry]): [string, RuleEntry] => {
    const options = optionsOf(entry) ?? optionsOf(earlier[name] ?? "off");
    return [name, [severityOf(entry) ?? "off", options]];
  };
  return { ...earlier, ...Object.fromEntries(Object.entries(later).map(merge)) };
}

export function rulesAmong(entries: FileConfig["entries"]): Rules & Pick<FileConfig, "entries"> {
  const [rules, warnings] = [new Map<string, RuleOptions>(), new Set<string>()];
  for (const [name, entry] of Object.entries(entries)) {
    if (severityOf(entry) !== "off") rules.set(name, optionsOf(entry) ?? {});
    if (severityOf(entry) === "warn") warnings.add(name);
  }
  return { entries, rules, warnings };
}
