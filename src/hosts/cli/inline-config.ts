// ESLint's comments, with the meaning that they have there. Those about other plugins' rules are passed over.

import fs from "node:fs";
import { ConfigCommentParser } from "@eslint/plugin-kit";
import { RULES } from "../../../rules/index.js";
import { toList } from "../../collections.js";
import { commentsIn } from "../../compiler/comments.js";
import { type Location, sourceTextOf } from "../../compiler/locations.js";
import type { ts } from "../../compiler/typescript.js";
import { POLICY_RULE, problemInRuleEntry, type RuleEntry } from "../../engine/config.js";
import { hint } from "../../wording.js";
import { type FileConfig, mergeRules, type Rules, rulesAmong } from "./config/source.js";

/** What one comment says of one rule, or with no `rule` of all. */
export interface Directive {
  kind: "disable" | "enable" | "disable-line" | "disable-next-line";
  rule: string | undefined;
  location: Location;
  /** The offset at which it stops holding, as one in a Vue template does at that template's end. */
  until?: number;
}

export interface CommentMistake {
  message: string;
  severity: "error" | "warning";
  location: Location;
}

export interface InlineConfig extends Rules {
  directives: readonly Directive[];
  mistakes: readonly CommentMistake[];
}

const LABEL = /^(?:eslint|oxlint)(?:-(disable|enable|disable-line|disable-next-line))?$/;

const parser = new ConfigCommentParser();

/** A filter: false if no comment of a file can switch on one of our rules. */
export function mayEnableRule(file: string, { prefix, noInlineConfig }: FileConfig): boolean {
  return !noInlineConfig && fs.existsSync(file) && fs.readFileSync(file, "utf8").includes(`${prefix}/`);
}

/** A policy is a rule in every file, whichever files it is set for. */
function ruleNamesOf({ origin, prefix }: FileConfig): string[] {
  const ids = origin.entries.flatMap(({ rules = {} }) => Object.keys(rules));
  const names = ids.map((id) => (id.startsWith(`${prefix}/`) ? id.slice(prefix.length + 1) : id));
  return [...RULES.map(({ name }) => name), ...new Set(names.filter((name) => name.startsWith(POLICY_RULE)))];
}

/** With `only`, which `--rule` gives, the comments about other rules are passed over too. */
export function inlineConfigOf(
  file: ts.SourceFile,
  config: FileConfig,
  only?: readonly string[],
): InlineConfig {
  const { prefix } = config;
  const entries: Record<string, RuleEntry> = {};
  const directives: Directive[] = [];
  const mistakes: CommentMistake[] = [];
  for (const { text: whole, location, until } of /(es|ox)lint/.test(sourceTextOf(file))
    ? commentsIn(file)
    : []) {
    const text = whole.replace(/^\/\/([^]*)|^\/\*([^]*)\*\/$|^<!--([^]*)-->$/, "$1$2$3");
    const { label = "", value = "" } = parser.parseDirective(text) ?? {};
    const [isDirective, kind] = (LABEL.exec(label) ?? []) as [string?, Directive["kind"]?];
    // Only a block comment of a script can set a rule, and a line comment can only be about a line.
    const isAllowed = whole.startsWith("/*") || (whole.startsWith("//") ? kind?.endsWith("-line") : kind);
    if (!isDirective || !isAllowed) continue;
    const isOurs = value.includes(`${prefix}/`);
    const complain = (message: string, severity: CommentMistake["severity"] = "error"): void => {
      if (isOurs) mistakes.push({ message, severity, location });
    };
    const ruleOf = (id: string): string | undefined => {
      const name = id.slice(prefix.length + 1);
      if (!id.startsWith(`${prefix}/`) || only?.includes(name) === false) return undefined;
      const known = only ?? ruleNamesOf(config);
      if (known.includes(name)) return name;
      complain(`There is no rule ${JSON.stringify(id)}.${hint(name, known)}`);
      return undefined;
    };
    if (config.noInlineConfig)
      complain("This comment has no effect, because the config has `noInlineConfig`.", "warning");
    else if (kind === "disable-line" && location.line !== location.endLine)
      complain(`A comment with \`${label}\` has to stand on one line.`);
    else if (kind) {
      const ids = Object.keys(parser.parseListConfig(value));
      const rules = ids.length === 0 ? [undefined] : ids.flatMap((id) => toList(ruleOf(id)));
      directives.push(...rules.map((rule) => ({ kind, rule, location, until })));
    } else {
      const parsed = parser.parseJSONLikeConfig(value);
      if (!parsed.ok)
        complain(`This comment does not parse. Write it as /* eslint ${prefix}/RULE: "warn" */.`);
      for (const [id, entry] of Object.entries(parsed.ok ? parsed.config : {})) {
        const name = ruleOf(id);
        if (name === undefined) continue;
        const problem =
          name in entries
            ? "is set by an earlier comment, so this one is ignored."
            : problemInRuleEntry(name, entry);
        if (problem === undefined) entries[name] = entry as RuleEntry;
        else complain(`${JSON.stringify(id)} ${problem}`);
      }
    }
  }
  const { rules, warnings } =
    Object.keys(entries).length > 0 ? rulesAmong(mergeRules(config.entries, entries)) : config;
  return { rules, warnings, directives, mistakes };
}
