import type { ESLint, Linter, Rule } from "eslint";
import allowedTypes from "./rules/allowed-types.js";
import noIdentityLookup from "./rules/no-identity-lookup.js";
import noMisusedContainer from "./rules/no-misused-container.js";
import noUnsafeWidening from "./rules/no-unsafe-widening.js";
import noUntypedContainer from "./rules/no-untyped-container.js";
import requireComparableElements from "./rules/require-comparable-elements.js";
import requireOrderedContainer from "./rules/require-ordered-container.js";
import requirePlainData from "./rules/require-plain-data.js";
import validComparator from "./rules/valid-comparator.js";
import validConstraint from "./rules/valid-constraint.js";
import { manifest, NAMESPACE } from "./src/reporting/rule.js";
import { standaloneParser } from "./src/standalone-parser.js";

export type { TypePattern } from "./src/constraints/fields.js";
export type { Condition, PolicySettings, Settings, TypeSettings } from "./src/policy/settings.js";
export type { Specifier } from "./src/program/specifier.js";

const modules = {
  "allowed-types": allowedTypes,
  "no-identity-lookup": noIdentityLookup,
  "no-misused-container": noMisusedContainer,
  "no-unsafe-widening": noUnsafeWidening,
  "no-untyped-container": noUntypedContainer,
  "require-comparable-elements": requireComparableElements,
  "require-ordered-container": requireOrderedContainer,
  "require-plain-data": requirePlainData,
  "valid-comparator": validComparator,
  "valid-constraint": validConstraint,
};

function rulesOf(preset: "recommended" | "strict"): Linter.RulesRecord {
  const entries = Object.entries(modules).flatMap(([name, rule]): [string, Linter.RuleEntry][] => {
    const { docs } = rule.meta;
    if (preset === "recommended" && docs?.preset !== preset) return [];
    const options = preset === "strict" ? docs?.strictOptions : undefined;
    return [[`${NAMESPACE}/${name}`, options ? ["error", options] : "error"]];
  });
  return Object.fromEntries(entries);
}

export const meta = { name: manifest.name, version: manifest.version, namespace: NAMESPACE };

// typescript-eslint's rule type is not assignable to ESLint's, which is the one that `defineConfig` wants.
export const rules = modules as unknown as Record<keyof typeof modules, Rule.RuleModule>;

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
