import fs from "node:fs";
import path from "node:path";
import type { Rule as ESLintRule } from "eslint";
import { projectFilesOf } from "../../compiler/origin.js";
import type { Finding } from "../../engine/finding.js";
import type { RuleSettings } from "../../engine/presets.js";
import { hashOf } from "../../hash.js";
import { NAMESPACE } from "../../manifest.js";
import type { Settings } from "../../policy/settings.js";
import { findBaseline, readBaseline } from "../baseline/file.js";
import { Baseline, isAccepted, noteOfNewFaults } from "../baseline/match.js";
import { settingsOf, type TypedFile } from "./run.js";

const DIRECTIVE =
  /^\s*(?:eslint|oxlint)-(disable-next-line|disable-line|disable|enable)(?=\s|$)(.*?)(?:\s-{2,}\s.*)?$/s;

const known = new Map<string, { stamp: string; baseline: Baseline }>();

/** An editor keeps this process for days, so the file is read again whenever it has changed. */
function currentBaseline(file: string): Baseline {
  const { ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
  const stamp = [ino, size, mtimeNs, ctimeNs].join();
  const earlier = known.get(file);
  const baseline = earlier?.stamp === stamp ? earlier.baseline : new Baseline(file, readBaseline(file));
  known.set(file, { stamp, baseline });
  return baseline;
}

/** ESLint applies its comments only after a rule has run. A finding that one disables must not take the entry of an equal one. */
function disabledLast({ id, sourceCode }: ESLintRule.RuleContext, findings: readonly Finding[]): Finding[] {
  const directives = sourceCode.getAllComments().flatMap(({ value, loc }) => {
    const [, kind, list = ""] = DIRECTIVE.exec(value) ?? [];
    return kind && loc && (list.trim() === "" || list.includes(id)) ? { kind, line: loc.end.line } : [];
  });
  const isDisabled = ({ location }: Finding): boolean =>
    directives.some(
      ({ kind, line }) =>
        kind.endsWith("-line") && location.line === line + Number(kind === "disable-next-line"),
    ) ||
    directives.findLast(({ kind, line }) => !kind.endsWith("-line") && line <= location.line)?.kind ===
      "disable";
  return findings.toSorted(
    (a, b) => Number(isDisabled(a)) - Number(isDisabled(b)) || a.location.start - b.location.start,
  );
}

/** The findings of the other files that could as well be the renamed one. Such a file spells the names around a finding. */
function findingsOfRivals(
  { engine, file }: TypedFile,
  rules: RuleSettings,
  baseline: Baseline,
  claimed: readonly Finding[],
): Finding[] {
  const names = claimed.map(
    ({ fingerprints }) =>
      `${fingerprints.in} ${fingerprints.code.replace(/\w*….*/s, "")}`.match(/[a-z_]\w*/gi) ?? [],
  );
  return projectFilesOf(engine.program)
    .filter((other) => other !== file && !baseline.hasEntriesFor(path.resolve(other.fileName)))
    .filter(({ text }) => names.some((all) => all.every((name) => text.includes(name))))
    .flatMap((other) => engine.checkFile(other, rules));
}

/** The findings that the baseline in the settings does not accept, each with what its message should add. */
export function withoutAccepted(
  context: ESLintRule.RuleContext,
  typed: TypedFile,
  rules: RuleSettings,
): { finding: Finding; note: string }[] {
  const { baseline: name } = settingsOf(context, context.cwd);
  const findings = typed.engine.checkFile(typed.file, rules);
  const own = findings[0]?.location.file;
  const file =
    name === undefined || own === undefined
      ? undefined
      : (findBaseline(name, path.dirname(own)) ?? findBaseline(name, context.cwd));
  if (file === undefined || own === undefined) return findings.map((finding) => ({ finding, note: "" }));
  const [baseline, ordered] = [currentBaseline(file), disabledLast(context, findings)];
  const alone = baseline.match(ordered);
  const claimed = baseline.hasEntriesFor(own)
    ? []
    : findings.filter((each) => alone.accepted.get(each)?.length);
  const match =
    claimed.length > 0
      ? baseline.match([...ordered, ...findingsOfRivals(typed, rules, baseline, claimed)])
      : alone;
  return findings
    .filter((each) => !isAccepted(match, each))
    .map((finding) => ({ finding, note: noteOfNewFaults(match, finding) }));
}

/** `eslint --cache` lints a file again if its config has changed. So the config gets a hash of the baseline. */
export function settingsForCache(settings: Record<string, unknown>): Record<string, unknown> {
  const { baseline: name } = settings[NAMESPACE] as Settings;
  const file = name && findBaseline(name, process.cwd());
  return file && fs.statSync(file).isFile()
    ? { ...settings, [`${NAMESPACE}/baseline`]: hashOf(fs.readFileSync(file, "utf8")) }
    : settings;
}
