// `--rule`, which runs just the rules that it names.

import { RULES } from "../../../../rules/index.js";
import { distinct, memoize } from "../../../collections.js";
import { optionsOf, POLICY_RULE, type RuleEntry, severityOf } from "../../../engine/config.js";
import { ruleNamed } from "../../../engine/presets.js";
import { NAMESPACE } from "../../../manifest.js";
import { hint } from "../../../wording.js";
import { UsageError } from "../usage-error.js";
import { type FileConfig, rulesAmong } from "./source.js";

export class ChosenRules {
  readonly names: readonly string[];
  /** The policies that any file has had. */
  private readonly policies = new Set<string>();

  constructor(ids: readonly string[]) {
    this.names = distinct(
      ids.map((id) => (id.startsWith(`${NAMESPACE}/`) ? id.slice(NAMESPACE.length + 1) : id)),
    );
    this.require(
      (name) => name.startsWith(POLICY_RULE),
      RULES.map(({ name }) => name),
      'rule, and a policy is "policy/NAME"',
    );
  }

  private require(isExcused: (name: string) => boolean, known: readonly string[], what: string): void {
    const wrong = this.names.find((name) => !isExcused(name) && !known.includes(name));
    if (wrong !== undefined)
      throw new UsageError(`--rule ${JSON.stringify(wrong)} is no ${what}.${hint(wrong, known)}`);
  }

  /** Call it once all files have been seen, since each may have other policies. */
  requirePolicies(): void {
    this.require((name) => !name.startsWith(POLICY_RULE), [...this.policies], "policy of these files");
  }

  /** A config with just these rules on, also where it had them off. Nothing if it has none of them. */
  readonly apply = memoize((config: FileConfig): FileConfig | undefined => {
    const { settings, entries } = config;
    const policies = [...settings.policies, ...settings.catalog].map(({ name = "" }) => POLICY_RULE + name);
    for (const each of policies) this.policies.add(each);
    const names = this.names.filter((name) => ruleNamed(name) ?? policies.includes(name));
    if (names.length === 0) return undefined;
    const entryOf = (name: string): RuleEntry => [
      severityOf(entries[name]) === "warn" ? "warn" : "error",
      optionsOf(entries[name] ?? "off"),
    ];
    // A policy that is not a rule of its own becomes one.
    const chosenPolicies = names
      .filter((name) => !ruleNamed(name))
      .map((name) => name.slice(POLICY_RULE.length));
    const ownRules = {
      names: {
        ...settings.ownRules?.names,
        ...Object.fromEntries(chosenPolicies.map((name) => [name, true as const])),
      },
      options: Object.assign({}, ...config.rules.values(), settings.ownRules?.options) as Record<
        string,
        boolean
      >,
    };
    return {
      ...config,
      settings: { ...settings, ownRules },
      ...rulesAmong(Object.fromEntries(names.map((name) => [name, entryOf(name)]))),
    };
  });
}
