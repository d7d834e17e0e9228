import type { ESLint, Linter, Rule as ESLintRule } from "eslint";
import { type RuleName, RULES } from "./rules/index.js";
import { type Preset, rulesOfPreset } from "./src/engine/presets.js";
import { toESLintRule } from "./src/hosts/eslint/rule.js";
import { standaloneParser } from "./src/hosts/eslint/standalone-parser.js";
import { manifest, NAMESPACE } from "./src/manifest.js";

export type { Specifier } from "./src/compiler/specifier.js";
export type { TypePattern } from "./src/constraints/fields.js";
export type { Condition, PolicySettings, Settings, TypeSettings } from "./src/policy/settings.js";

function rulesOf(preset: Preset): Linter.RulesRecord {
  return Object.fromEntries(
    [...rulesOfPreset(preset)].map(([name, options]): [string, Linter.RuleEntry] => [
      `${NAMESPACE}/${name}`,
      Object.keys(options).length > 0 ? ["error", options] : "error",
    ]),
  );
}

export const meta = { name: manifest.name, version: manifest.version, namespace: NAMESPACE };

export const rules = Object.fromEntries(RULES.map((rule) => [rule.name, toESLintRule(rule)])) as Record<
  RuleName,
  ESLintRule.RuleModule
>;

const plugins: Record<string, ESLint.Plugin> = {};

export const configs: Record<"recommended" | "strict" | "standalone", Linter.Config> = {
  recommended: { name: `${NAMESPACE}/recommended`, plugins, rules: rulesOf("recommended") },
  strict: { name: `${NAMESPACE}/strict`, plugins, rules: rulesOf("strict") },
  standalone: {
    name: `${NAMESPACE}/standalone`,
    files: ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((extension) => `**/*.${extension}`),
    languageOptions: { parser: standaloneParser, parserOptions: { projectService: true } },
    plugins,
    rules: rulesOf("recommended"),
  },
};

const plugin = { meta, rules, configs };
plugins[NAMESPACE] = plugin;

// `require()` has to give the very object that the presets hold, or ESLint sees two plugins of one name.
Object.defineProperty(plugin, "default", { value: plugin });
export { plugin as default, plugin as "module.exports" };
