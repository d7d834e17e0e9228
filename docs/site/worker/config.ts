import type { Linter } from "eslint";
import plugin, { type Config } from "../../../dist/index.js";
import type { State } from "../playground/protocol.js";
import { type Call, evaluate, Imported } from "./evaluate.js";

type Table = Record<string, unknown>;

/** What only the command's config has, beside a policy's `severity`. */
const CONFIG_KEYS = ["preset", "rules", "files", "ignores"];

const isTable = (value: unknown): value is Table => typeof value === "object" && value !== null;

/** The playground has one file, which everything is for. */
const forAllFiles = (config: Table): Table =>
  Object.fromEntries(
    Object.entries(config).filter(([key]) => !["files", "ignores", "baseline", "$schema"].includes(key)),
  );

function defined(configs: unknown, preset: State["preset"]): Linter.Config[] {
  const list = [configs].flat().map((each) => (isTable(each) ? forAllFiles(each) : each)) as Config[];
  return plugin.define(list.some((each) => each.preset !== undefined) ? list : [{ preset }, ...list]);
}

const isESLintConfig = (entry: unknown): boolean =>
  entry instanceof Imported ||
  (isTable(entry) && ["settings", "plugins", "languageOptions", "extends"].some((key) => key in entry));

/** Of an ESLint config, the presets, the settings and the rules of this plugin. */
function partsOf(entry: unknown): Linter.Config[] {
  if (entry instanceof Imported)
    return entry.path.at(-1) === "strict" && !/^tseslint/.test(entry.path[0] ?? "")
      ? [plugin.configs.strict]
      : [];
  const { settings = {}, rules = {} }: Linter.Config = isTable(entry) ? entry : {};
  const own = Object.entries(rules).filter(([id]) => id.startsWith("container-types/"));
  return [{ plugins: plugin.configs.recommended.plugins, settings, rules: Object.fromEntries(own) }];
}

/**
 * The flat configs for the text of the settings pane. That may be the command's config, an ESLint config, a recipe's
 * `const policies = { … };`, or the plugin's settings alone.
 */
export function configsIn(text: string, preset: State["preset"]): Linter.Config[] {
  const call: Call = ({ path }, args) => {
    if (path.at(-1) === "define") return defined(args[0] ?? {}, preset);
    if (path.at(-1) === "require") return new Imported();
    return ["defineConfig", "config"].includes(path.at(-1) ?? "") ? args : undefined;
  };
  const { exported, constants } = evaluate(text, call);
  const { policies, types, models } = constants;
  const entries = [
    exported ?? {
      ...(isTable(policies) && { policies }),
      ...(isTable(types) && { types }),
      ...(isTable(models) && { models }),
    },
  ].flat(Infinity);
  if (entries.some(isESLintConfig)) return [plugin.configs[preset], ...entries.flatMap(partsOf)];
  const [only, ...others] = entries;
  const hasSeverity = ({ policies: own }: Table): boolean =>
    Object.values(isTable(own) ? own : {}).some((each) => isTable(each) && "severity" in each);
  const isSettings =
    isTable(only) && others.length === 0 && !hasSeverity(only) && !CONFIG_KEYS.some((key) => key in only);
  return isSettings
    ? [plugin.configs[preset], { settings: { "container-types": forAllFiles(only) } }]
    : defined(entries, preset);
}
