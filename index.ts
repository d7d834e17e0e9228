import type { ESLint, Linter, Rule as ESLintRule } from "eslint";
import { type RuleName, RULES } from "./rules/index.js";
import { type Config, rulesRecordOf } from "./src/engine/config.js";
import { toFlatConfigs, withPrefix } from "./src/hosts/eslint/define.js";
import { toESLintRule } from "./src/hosts/eslint/rule.js";
import { standaloneParser, standaloneParserOptions } from "./src/hosts/eslint/standalone-parser.js";
import { manifest, NAMESPACE } from "./src/manifest.js";

export type { Specifier } from "./src/compiler/specifier.js";
export type { Config, Severity } from "./src/engine/config.js";
export type { TypePattern } from "./src/constraints/fields.js";
export type { ModelSettings } from "./src/flow/models.js";
export type {
  BuiltInSettings,
  Condition,
  PolicySettings,
  Settings,
  TypeSettings,
} from "./src/policy/settings.js";

export const meta = { name: manifest.name, version: manifest.version, namespace: NAMESPACE };

export const rules = Object.fromEntries(RULES.map((rule) => [rule.name, toESLintRule(rule)])) as Record<
  RuleName,
  ESLintRule.RuleModule
>;

const plugins: Record<string, ESLint.Plugin> = {};

export const configs: Record<"recommended" | "strict" | "standalone", Linter.Config> = {
  recommended: { name: `${NAMESPACE}/recommended`, plugins, rules: withPrefix(rulesRecordOf("recommended")) },
  strict: { name: `${NAMESPACE}/strict`, plugins, rules: withPrefix(rulesRecordOf("strict")) },
  standalone: {
    name: `${NAMESPACE}/standalone`,
    files: ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((extension) => `**/*.${extension}`),
    languageOptions: { parser: standaloneParser, parserOptions: standaloneParserOptions },
    plugins,
    rules: withPrefix(rulesRecordOf("recommended")),
  },
};

/** Turns a config into flat configs, in which each policy is a rule of its own: `container-types/policy/NAME`. */
export function define(config: Config | readonly Config[] = {}): Linter.Config[] {
  return toFlatConfigs(config, plugins, rules);
}

const plugin = { meta, rules, configs, define };
plugins[NAMESPACE] = plugin;

// `require()` has to give the very object that the presets hold, or ESLint sees two plugins of one name.
Object.defineProperty(plugin, "default", { value: plugin });
export { plugin as default, plugin as "module.exports" };
