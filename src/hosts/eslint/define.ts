export function withPrefix(rules: ConfigEntry["rules"]): Linter.RulesRecord {
  return Object.fromEntries(
    Object.entries(rules).map(([name, entry]) => [`${NAMESPACE}/${name}`, entry as Linter.RuleEntry]),
  );
}

/** It holds nothing but the name and a link, so a config that an editor loads again finds it as good as new. */
function ruleOfPolicy(name: string): ESLintRule.RuleModule {
  return toESLintRule(
    {
      name,
      description: "Enforce a policy of the project's config",
      preset: "recommended",
      edits: ["fix", "suggestions"],
      messages: { policy: "{{message}}" },
    },
    "policies",
  );
}

/** An editor links a report to its rule's page. A config that is loaded again may have changed that, or dropped it. */
function linkToDocs({ settings }: ConfigEntry, rules: Partial<Record<string, ESLintRule.RuleModule>>): void {
  for (const [name, policy] of Object.entries((settings[NAMESPACE] as Settings).policies ?? {})) {
    const { docs: url, container, forbid } = (isTable(policy) ? policy : {}) as PolicySettings;
    const docs = rules[POLICY_RULE + name]?.meta?.docs;
    if (docs && (policy === true || (url ?? container ?? forbid) !== undefined))
      docs.url = url ?? docsUrl("policies");
  }
}

/** Flat configs for a config. Each of its policies is added to `rules`. */
export function toFlatConfigs(
  config: OneOrMore<Config>,
  plugins: Record<string, ESLint.Plugin>,
  rules: Record<string, ESLintRule.RuleModule>,
): Linter.Config[] {
  return entriesOf(config).map((entry) => {
    // They are not listed, so that what counts or documents the plugin's rules sees the same in every project.
    for (const name of Object.keys(entry.rules).filter((each) => !(each in rules)))
      Object.defineProperty(rules, name, { value: ruleOfPolicy(name) });
    linkToDocs(entry, rules);
    return {
      name: `${NAMESPACE}/define`,
      plugins,
      ...entry,
      settings: settingsForCache(entry.settings),
      rules: withPrefix(entry.rules),
    };
  });
}
import type { ESLint, Linter, Rule as ESLintRule } from "eslint";
import type { OneOrMore } from "../../collections.js";
import { isTable } from "../../constraints/schemas.js";
import { type Config, type ConfigEntry, entriesOf, POLICY_RULE } from "../../engine/config.js";
import { docsUrl, NAMESPACE } from "../../manifest.js";
import type { PolicySettings, Settings } from "../../policy/settings.js";
import { settingsForCache } from "./baseline.js";
import { toESLintRule } from "./rule.js";
