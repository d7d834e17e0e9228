import * as v from "valibot";
import { type RuleName, RULES } from "../../rules/index.js";
import { readyMadeNamed } from "../catalog/ready-made/index.js";
import { type OneOrMore, toList } from "../collections.js";
import { isTable, keyed, NAME, oneOf, table } from "../constraints/schemas.js";
import { NAMESPACE } from "../manifest.js";
import { ACCEPT, BASELINE, isBuiltInSettings } from "../policy/schema.js";
import type { BuiltInSettings, PolicySettings, Settings } from "../policy/settings.js";
import { hint, plainError } from "../wording.js";
import { globsOfFiles, globsOfIgnores } from "./policy-files.js";
import { type Preset, PRESETS, ruleNamed, type RuleOptions, rulesOfPreset } from "./presets.js";

export type Severity = "off" | "warn" | "error";

export type RuleEntry = Severity | 0 | 1 | 2 | readonly [Severity | 0 | 1 | 2, RuleOptions?];

/** One config for every host. A list of them merges as ESLint's do. */
export interface Config {
  /** The default is `"recommended"`. `false` turns on no rule but those of the policies. */
  preset?: Preset | false;
  files?: readonly string[];
  ignores?: readonly string[];
  policies?: Record<string, ((PolicySettings | BuiltInSettings) & { severity?: Severity }) | boolean>;
  types?: Settings["types"];
  models?: Settings["models"];
  rules?: Partial<Record<RuleName, RuleEntry>>;
  accept?: Settings["accept"];
  baseline?: Settings["baseline"];
}

/** A config in ESLint's terms, with rule names that have no prefix. */
export interface ConfigEntry {
  files?: string[];
  ignores?: string[];
  settings: Record<string, unknown>;
  rules: Record<string, RuleEntry>;
}

export const POLICY_RULE = "policy/";

/** The key in ESLint's settings under which `define` lists the policies that are rules. */
export const OWN_RULES = `${NAMESPACE}/policy`;

const SEVERITIES = ["off", "warn", "error"] as const;

export function severityOf(entry: unknown): Severity | undefined {
  const [level] = toList(entry);
  return typeof level === "number" ? SEVERITIES[level] : SEVERITIES.find((each) => each === level);
}

const GLOBS = v.optional(v.array(NAME, 'must be a list of globs, such as ["src/**"].'));
const BY_NAME = v.optional(table(v.record(v.string(), v.unknown()), "an object keyed by name"));
const CONFIG = keyed({
  preset: v.optional(oneOf(PRESETS, false)),
  files: GLOBS,
  ignores: GLOBS,
  policies: BY_NAME,
  types: BY_NAME,
  models: BY_NAME,
  rules: BY_NAME,
  accept: v.optional(ACCEPT),
  baseline: v.optional(BASELINE),
});

/** What is wrong with a rule's severity or options, as the end of a sentence about the rule. */
export function problemInRuleEntry(name: string, entry: unknown): string | undefined {
  const [, options = {}, ...others] = toList(entry);
  if (!severityOf(entry) || !isTable(options) || others.length > 0)
    return 'must be "off", "warn" or "error", or a list of one of these and the options.';
  const rule = ruleNamed(name);
  const known = Object.keys(rule ? (rule.options ?? {}) : options);
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined) return `has no option ${JSON.stringify(stray)}.${hint(stray, known)}`;
  const [wrong] =
    Object.entries(options).find(([, value]) => value !== undefined && typeof value !== "boolean") ?? [];
  return wrong === undefined ? undefined : `takes true or false for ${JSON.stringify(wrong)}.`;
}

/** Policies are checked once they are merged, since a later config may give just a part of one. */
function validateConfig(config: Config, fileName: string | undefined): void {
  const invalid = (key: string, cause: string): Error =>
    plainError(
      `${fileName ?? `Invalid ${NAMESPACE} config`}: ${key === "" ? "it" : JSON.stringify(key)} ${cause}`,
    );
  const [issue] = v.safeParse(CONFIG, config).issues ?? [];
  if (issue) throw invalid((issue.path ?? []).map(({ key }) => String(key)).join("."), issue.message);
  for (const [name, policy] of Object.entries(config.policies ?? {}))
    if (isTable(policy) && policy.severity !== undefined && !severityOf(policy.severity))
      throw invalid(`policies.${name}.severity`, 'must be "off", "warn" or "error".');
  const ruleNames = RULES.map((each) => each.name);
  for (const [name, entry] of Object.entries(config.rules ?? {})) {
    const problem =
      (ruleNamed(name) ?? name.startsWith(POLICY_RULE))
        ? problemInRuleEntry(name, entry)
        : name.startsWith(`${NAMESPACE}/`)
          ? `needs no "${NAMESPACE}/" here.`
          : `is not a rule.${hint(name, ruleNames)}`;
    if (problem !== undefined) throw invalid(`rules.${name}`, problem);
  }
}

export function optionsOf(entry: RuleEntry): RuleOptions | undefined {
  return typeof entry === "object" ? entry[1] : undefined;
}

export function rulesRecordOf(preset: Preset): ConfigEntry["rules"] {
  return Object.fromEntries(
    [...rulesOfPreset(preset)].map(([name, options]) => [
      name,
      Object.keys(options).length > 0 ? ["error", options] : "error",
    ]),
  );
}

/** `earlier` has the configs before this one. */
function entryOf(
  { preset, files, ignores, policies = {}, types, models, accept, baseline, rules: own }: Config,
  earlier: readonly Config[],
): ConfigEntry {
  const rules: ConfigEntry["rules"] = { ...(preset && rulesRecordOf(preset)), ...own };
  const settings: NonNullable<Settings["policies"]> = {};
  const ownRules: Record<string, true> = {};
  const switchedOn: Record<string, true> = {};
  for (const [name, policy] of Object.entries(policies)) {
    const isReadyMade = readyMadeNamed(name) !== undefined;
    if (!isTable(policy)) settings[name] = policy;
    if (!isTable(policy) && !(policy === true && isReadyMade)) continue;
    const { severity, ...rest } = (isTable(policy) ? policy : {}) as PolicySettings & { severity?: Severity };
    // With just a severity, a built-in policy stays as it is, and a ready-made one is on unless the settings say otherwise.
    if (isTable(policy) && (Object.keys(rest).length > 0 || severity === undefined)) settings[name] = rest;
    else if (isReadyMade && severityOf(severity) !== "off") switchedOn[name] = true;
    const isDefined = (rest.container ?? rest.forbid) !== undefined || policy === true;
    // A `message` alone may be a part of a policy that another call of `define` has, with a severity of its own.
    const isAdjusted = isBuiltInSettings(rest) && !earlier.some((each) => isTable(each.policies?.[name]));
    if (isAdjusted && severity === undefined && Object.keys(rest).join() === "message") continue;
    ownRules[name] = true;
    const level = severity ?? (isDefined || isAdjusted ? "error" : undefined);
    if (level) rules[POLICY_RULE + name] ??= level;
  }
  // A policy's rule has the options of the rules that would word its faults.
  const options = Object.fromEntries(
    Object.values(rules).flatMap((entry) => Object.entries(optionsOf(entry) ?? {})),
  );
  return {
    ...(files && { files: files.flatMap(globsOfFiles) }),
    ...(ignores && { ignores: ignores.flatMap(globsOfIgnores) }),
    settings: {
      [NAMESPACE]: {
        policies: settings,
        ...(types && { types }),
        ...(models && { models }),
        ...(accept && { accept }),
        ...(baseline && { baseline }),
      },
      [OWN_RULES]: { names: ownRules, options, ...(Object.keys(switchedOn).length > 0 && { switchedOn }) },
    },
    rules,
  };
}

/** `name` is the file that errors are about. */
export function entriesOf(
  input: OneOrMore<Config>,
  { name, defaultPreset = "recommended" }: { name?: string; defaultPreset?: Preset } = {},
): ConfigEntry[] {
  const configs = Array.isArray(input) ? (input as readonly Config[]).flat() : [input as Config];
  for (const config of configs) validateConfig(config, name);
  const isJustIgnores = (config: Config): boolean => Object.keys(config).join() === "ignores";
  const everywhere = configs.filter(isJustIgnores).flatMap(({ ignores = [] }) => ignores);
  const others = configs.filter((each) => !isJustIgnores(each));
  const [first = {}, ...rest] = others;
  const hasPreset = others.some(({ preset }) => preset !== undefined);
  // In a list, the default preset is not narrowed by the `files` of whichever config comes first.
  const all = hasPreset
    ? others
    : rest.length > 0
      ? [{ preset: defaultPreset }, ...others]
      : [{ ...first, preset: defaultPreset }];
  return all.map((config, index) =>
    entryOf(
      everywhere.length > 0 ? { ...config, ignores: [...(config.ignores ?? []), ...everywhere] } : config,
      all.slice(0, index),
    ),
  );
}
