import { RULES } from "../../rules/index.js";
import type { Rule, RuleContext } from "../../rules/rule.js";
import type { Reason } from "../reasons.js";
import type { IsReported } from "./failed-sites.js";

export type RuleOptions = RuleContext["options"];

/** The rules that are on, with their options. */
export type RuleSettings = ReadonlyMap<string, RuleOptions>;

export const PRESETS = ["recommended", "strict"] as const;
export type Preset = (typeof PRESETS)[number];

/** `recommended` leaves out every finding that has a reason for being minor, and `strict` none. */
export function rulesOfPreset(preset: Preset): RuleSettings {
  const optionsOf = ({ options = {} }: Rule): RuleOptions =>
    Object.fromEntries(
      Object.entries(options).flatMap(([name, { reports }]) =>
        reports && preset === "strict" ? [[name, true]] : [],
      ),
    );
  return new Map(
    RULES.filter((rule) => preset === "strict" || rule.preset === preset).map((rule) => [
      rule.name,
      optionsOf(rule),
    ]),
  );
}

export function ruleNamed(name: string): Rule | undefined {
  return RULES.find((rule) => rule.name === name);
}

/** The option of a rule that asks for findings with a reason. */
export function optionReporting(rule: string, reason: Reason): string | undefined {
  return Object.entries(ruleNamed(rule)?.options ?? {}).find(([, { reports }]) =>
    reports?.includes(reason),
  )?.[0];
}

export function isReportedUnder(rule: string, options: RuleOptions): IsReported {
  return (reasons = []) => reasons.every((reason) => options[optionReporting(rule, reason) ?? ""]);
}
