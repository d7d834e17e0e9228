import path from "node:path";
import { ConfigArray } from "@eslint/config-array";
import { distinct, memoize, toList } from "../../../collections.js";
import { isTable } from "../../../constraints/schemas.js";
import { type Config, type ConfigEntry, entriesOf } from "../../../engine/config.js";
import { globsOfFiles } from "../../../engine/policy-files.js";
import type { Preset } from "../../../engine/presets.js";
import { settingsIn } from "../../../engine/resolved-settings.js";
import { NAMESPACE } from "../../../manifest.js";
import { globFromRoot } from "../selection.js";
import { anyFileIn, type ConfigSource, type FileConfig, mergeRules, rulesAmong } from "./source.js";

function mergeDeeply(earlier: unknown, later: unknown): unknown {
  if (!isTable(earlier) || !isTable(later)) return later === undefined ? earlier : later;
  return Object.fromEntries(
    distinct([...Object.keys(earlier), ...Object.keys(later)]).map((key) => [
      key,
      mergeDeeply(earlier[key], later[key]),
    ]),
  );
}

/** `entriesOf` has validated them. */
const SCHEMA = {
  settings: { merge: mergeDeeply, validate: () => undefined },
  rules: { merge: mergeRules, validate: () => undefined },
};

/** Merges the entries for a file as ESLint does. Nothing if none is for it. */
function matcherOf(entries: readonly ConfigEntry[], root: string): (file: string) => ConfigEntry | undefined {
  const array = new ConfigArray(
    [
      // ESLint leaves out a file that no entry names by its extension. Here the tsconfig has named it.
      { files: [() => true] },
      // With the folder as their base, entries would not hold for files outside it.
      ...entries
        .filter(({ files }) => files?.length !== 0)
        .map(({ files, ignores, ...rest }) => ({
          ...rest,
          ...(files && { files: files.map((each) => globFromRoot(root, each)) }),
          ...(ignores && { ignores: ignores.map((each) => globFromRoot(root, each)) }),
        })),
    ],
    { basePath: path.parse(root).root, schema: SCHEMA },
  ).normalizeSync();
  return (file) => {
    const merged = array.getConfig(file) as Partial<ConfigEntry> | undefined;
    return merged?.rules && (merged as ConfigEntry);
  };
}

/** `--preset` takes the place of each preset that is set, or else of the default. */
function withPreset(configs: readonly Config[], preset: Preset): Config[] {
  const isSet = configs.some((each) => each.preset);
  const isReplaced = (config: Config): boolean => (isSet ? Boolean(config.preset) : config.preset === false);
  return configs.map((config) => (isReplaced(config) ? { ...config, preset } : config));
}

const withoutSchema = (config: unknown): unknown =>
  isTable(config) ? Object.fromEntries(Object.entries(config).filter(([key]) => key !== "$schema")) : config;

/** `name` is what errors call the file. */
export function ownConfigSource(
  loaded: unknown,
  { file, name, root, preset }: { file?: string; name?: string; root: string; preset?: Preset },
): ConfigSource {
  const configs = toList(loaded).flat().map(withoutSchema) as Config[];
  const written = entriesOf(configs, { name });
  const entries = preset ? entriesOf(withPreset(configs, preset), { defaultPreset: preset }) : written;
  const entryFor = matcherOf(entries, root);
  const unignoredEntryFor = matcherOf(
    entries.map(({ ignores, settings, rules }) => ({ ...(ignores && { ignores }), settings, rules })),
    root,
  );
  const read = memoize(({ settings, rules }: ConfigEntry): FileConfig => ({
    origin: source,
    written: settings,
    settings: settingsIn(settings, [root], name),
    ...rulesAmong(rules),
    prefix: NAMESPACE,
  }));
  const source: ConfigSource = {
    file,
    root,
    isESLint: false,
    entries,
    filePatterns: distinct(configs.flatMap(({ files = [] }) => files))
      .filter((text) => !text.startsWith("!"))
      .map((text) => ({ text, globs: globsOfFiles(text) })),
    configFor(each) {
      const entry = entryFor(each);
      return Promise.resolve(entry && read(entry));
    },
    ignoresFolder: (folder) => Promise.resolve(!unignoredEntryFor(anyFileIn(folder))),
  };
  return source;
}
