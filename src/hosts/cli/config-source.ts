/** What a config says of one file. */
export interface FileConfig {
  settings: ResolvedSettings;
  rules: RuleSettings;
  /** The rules whose findings are only warnings. */
  warnings: ReadonlySet<string>;
  /** What rule ids start with. */
  prefix: string;
}

export interface ConfigSource {
  /** The folder that its paths start from. */
  root: string;
  /** Nothing for a file that it ignores. */
  configFor(file: string): Promise<FileConfig | undefined>;
  /** The policies that it spells out, whichever files they are for. */
  policyNames(withSwitchedOff?: boolean): Promise<string[]>;
  /** Set if it is an ESLint config. */
  eslint?: ESLint;
}

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "json"].map(
  (extension) => `${NAMESPACE}.config.${extension}`,
);

export function findConfigFile(cwd: string): string | undefined {
  return firstDefined(foldersUpFrom(cwd), (folder) =>
    CONFIG_NAMES.map((name) => path.join(folder, name)).find((each) => fs.existsSync(each)),
  );
}

/** Node 20 does not run TypeScript. The output stands beside the source, so that its imports resolve. */
async function importTypeScript(file: string): Promise<unknown> {
  const output = path.join(path.dirname(file), `.${path.basename(file)}.${String(process.pid)}.mjs`);
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  fs.writeFileSync(output, ts.transpileModule(fs.readFileSync(file, "utf8"), { compilerOptions }).outputText);
  try {
    return await import(pathToFileURL(output).href);
  } finally {
    fs.rmSync(output);
  }
}

export async function loadConfigFile(file: string): Promise<unknown> {
  try {
    if (file.endsWith(".json"))
      return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""), (key, value: unknown) =>
        key === "$schema" ? undefined : value,
      );
    const loaded = (await (file.endsWith("ts")
      ? importTypeScript(file)
      : import(pathToFileURL(file).href))) as { default?: unknown };
    return await loaded.default;
  } catch (error) {
    throw new UsageError(`${path.basename(file)} cannot be loaded: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

/** The policies that some settings spell out, by default only those that none of them switches off. */
export function policyNamesIn(
  entries: readonly { settings?: Record<string, unknown> }[],
  withSwitchedOff = false,
): string[] {
  const policies = entries.flatMap(({ settings }) =>
    Object.entries((settings?.[NAMESPACE] as Settings | undefined)?.policies ?? {}),
  );
  const isSwitched = (name: string): boolean =>
    policies.some(([other, policy]) => other === name && typeof policy !== "object");
  return policies.flatMap(([name, policy]) =>
    typeof policy === "object" && (withSwitchedOff || !isSwitched(name)) ? name : [],
  );
}

function merged(earlier: unknown, later: unknown): unknown {
  if (!isTable(earlier) || !isTable(later)) return later === undefined ? earlier : later;
  return Object.fromEntries(
    distinct([...Object.keys(earlier), ...Object.keys(later)]).map((key) => [
      key,
      merged(earlier[key], later[key]),
    ]),
  );
}

/** Rules with their severities, as one setting of each. A severity alone keeps the options that an earlier one gave. */
export function rulesAmong(
  entries: readonly (readonly [string, ConfigEntry["rules"][string]])[],
): Pick<FileConfig, "rules" | "warnings"> {
  const [rules, warnings] = [new Map<string, RuleOptions>(), new Set<string>()];
  for (const [name, settings] of groupBy(entries, ([name]) => name)) {
    const severity = severityOf(settings.at(-1)?.[1]);
    if (severity !== "off")
      rules.set(name, firstDefined(settings.toReversed(), ([, entry]) => optionsOf(entry)) ?? {});
    if (severity === "warn") warnings.add(name);
  }
  return { rules, warnings };
}

export function ownConfigSource(config: OneOrMore<Config>, root: string): ConfigSource {
  const entries = entriesOf(config);
  const globs = new Map<string, Minimatch>();
  const fits = (file: string, glob: string): boolean =>
    remember(
      globs,
      glob,
      () => new Minimatch(glob.replace(/^\.\//, "").replace(/\/$/, ""), { dot: true }),
    ).match(file);
  // The last glob that fits the file, or a folder above it, decides.
  const isIgnored = (file: string, ignores: readonly string[] = []): boolean => {
    const places = file.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/"));
    return (
      ignores
        .findLast((glob) => places.some((place) => fits(place, glob.replace(/^!/, ""))))
        ?.startsWith("!") === false
    );
  };
  const known = new Map<string, FileConfig>();
  const configFor = (name: string): FileConfig | undefined => {
    const file = relativePath(root, name);
    const own = entries.filter(
      ({ files, ignores }) => (files?.some((glob) => fits(file, glob)) ?? true) && !isIgnored(file, ignores),
    );
    if (own.length === 0) return undefined;
    return remember(known, own.map((each) => entries.indexOf(each)).join(), () => ({
      settings: settingsIn(
        own.map(({ settings }): unknown => settings).reduce(merged) as Record<string, unknown>,
        [root],
      ),
      ...rulesAmong(own.flatMap(({ rules }) => Object.entries(rules))),
      prefix: NAMESPACE,
    }));
  };
  return {
    root,
    configFor: (file) => Promise.resolve(configFor(file)),
    policyNames: (all) => Promise.resolve(policyNamesIn(entries, all)),
  };
}
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import { Minimatch } from "minimatch";
import { distinct, firstDefined, groupBy, type OneOrMore, remember } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { foldersUpFrom } from "../../compiler/origin.js";
import { ts } from "../../compiler/typescript.js";
import { isTable } from "../../constraints/schemas.js";
import { type Config, type ConfigEntry, entriesOf, optionsOf, severityOf } from "../../engine/config.js";
import { type ResolvedSettings, settingsIn } from "../../engine/resolved-settings.js";
import type { RuleOptions, RuleSettings } from "../../engine/presets.js";
import { NAMESPACE } from "../../manifest.js";
import type { Settings } from "../../policy/settings.js";
import { UsageError } from "./usage-error.js";
