import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Linter } from "eslint";
import { Analysis } from "../analysis/analysis.js";
import { findingsAmong } from "../analysis/findings.js";
import { groupBy, memoize, remember, toList } from "../collections.js";
import type { ts } from "../compiler.js";
import { Constraint } from "../constraints/constraint.js";
import type { Configuration } from "../policy/configuration.js";
import type { Site } from "../policy/model.js";
import type { Settings } from "../policy/settings.js";
import { isProjectFile } from "../program/origin.js";
import { NAMESPACE } from "../reporting/rule.js";
import type { Subject } from "../reporting/run.js";
import { listOf } from "../wording.js";
import { Checkup, examinePolicy, examineStatement, placeOf } from "./checkup.js";
import type { Command, Outcome, Request } from "./command.js";
import { type Survey, survey } from "./survey.js";
import { counted, styled } from "./terminal.js";

const MAX_MATCHES_SHOWN = 5;

class Examination {
  readonly checkups = new Map<string, Checkup>();
  readonly builtIn = { names: new Set<string | undefined>(), sites: 0, failing: 0 };
  private readonly analyses = memoize<ts.Program, Map<Configuration, Analysis>>(() => new Map());

  checkupOf(kind: Checkup["kind"], name = ""): Checkup {
    return remember(this.checkups, `${kind} ${name}`, () => new Checkup(kind, name));
  }

  /** A mistaken policy is left out, so that the others are still counted. */
  private analysisFor(subject: Subject): Analysis {
    const { program, configuration, cwd } = subject;
    return remember(this.analyses(program), configuration, () => {
      const policies = configuration.policies.filter((policy) =>
        examinePolicy(this.checkupOf("policy", policy.name), subject, policy),
      );
      for (const each of configuration.types)
        examineStatement(this.checkupOf("type", each.name), subject, each);
      const analysis = new Analysis(program, { ...configuration, policies });
      for (const declaration of analysis.requirements.tagged)
        if (isProjectFile(declaration.getSourceFile())) this.checkupOf("tag", placeOf(declaration, cwd));
      return analysis;
    });
  }

  private tallyOf({ use }: Site, cwd: string): Pick<Checkup, "sites" | "failing"> {
    const { policy, declaration } = use.requirement.inherited?.root ?? use.requirement;
    if (policy.name === undefined) return this.checkupOf("tag", placeOf(declaration, cwd));
    if (!policy.isBuiltIn) return this.checkupOf("policy", policy.name);
    this.builtIn.names.add(policy.name);
    return this.builtIn;
  }

  visit(subject: Subject): void {
    const { file, configuration, cwd } = subject;
    const analysis = this.analysisFor(subject);
    for (const { name } of configuration.policies) this.checkupOf("policy", name).files.push(file.fileName);
    const sites = analysis.sitesIn(file, [Constraint]);
    const byTally = (some: readonly Site[]): Map<Pick<Checkup, "sites" | "failing">, Site[]> =>
      groupBy(some, (site) => this.tallyOf(site, cwd));
    for (const [tally, own] of byTally(sites)) {
      tally.sites += own.length;
      tally.failing += findingsAmong(analysis, own, [Constraint], ({ reasons }) => !reasons).length;
    }
  }
}

async function noteRulesOff({ rulesFor }: Survey, checkup: Checkup): Promise<void> {
  const off = new Set(checkup.rules);
  for (const file of checkup.files)
    if (off.size > 0) for (const rule of await rulesFor(file)) off.delete(rule);
  for (const rule of off)
    checkup.mistakes.add(`The rule ${NAMESPACE}/${rule}, which reports it, is off wherever it is set.`);
}

/** The policies that a config spells out, whichever files they are for. ESLint's API shows only those of a linted file. */
async function policyNamesIn({ eslint }: Survey): Promise<string[]> {
  const file = await eslint.findConfigFile();
  if (file === undefined || !file.endsWith("js")) return [];
  const loaded = (await import(pathToFileURL(file).href)) as { default?: Promise<Linter.Config[]> };
  return toList(await loaded.default)
    .flat()
    .flatMap(({ settings }) =>
      Object.entries((settings?.[NAMESPACE] as Settings | undefined)?.policies ?? {}).map(
        ([name, policy]) => [name, typeof policy] as const,
      ),
    )
    .filter((entry, _, all) => all.every(([name, kind]) => name !== entry[0] || kind === "object"))
    .map(([name]) => name);
}

function linesOf({ kind, name, matched, sites, failing, findings }: Checkup): string[] {
  const title = { policy: JSON.stringify(name), type: `type ${JSON.stringify(name)}`, tag: `tag on ${name}` }[
    kind
  ];
  const figures = kind === "type" ? "" : `: ${counted(sites, "site")}, ${String(failing)} failing`;
  const more = matched.size - MAX_MATCHES_SHOWN;
  const shown = [...[...matched].slice(0, MAX_MATCHES_SHOWN), ...(more > 0 ? [`${String(more)} more`] : [])];
  return [
    `${findings.length > 0 ? styled("red", "✗") : styled("green", "✓")} ${styled("bold", title)}${figures}`,
    ...(shown.length > 0 ? [`    matches ${listOf(shown)}`] : []),
    ...findings.map((finding) => `    ${styled("red", finding)}`),
  ];
}

async function examine(request: Request): Promise<Outcome> {
  const examination = new Examination();
  const surveyed = await survey(request, {
    paths: request.operands,
    runs: (rule) => rule === "valid-constraint",
    visit: (subject) => {
      examination.visit(subject);
    },
  });
  for (const name of request.operands.length === 0 ? await policyNamesIn(surveyed) : []) {
    const checkup = examination.checkupOf("policy", name);
    if (checkup.files.length === 0) checkup.mistakes.add("It is set for no file that has type information.");
  }
  const checkups = [...examination.checkups.values()];
  for (const checkup of checkups) await noteRulesOff(surveyed, checkup);
  const brokenTags = surveyed.results.flatMap(({ filePath, messages }) =>
    messages
      .filter(({ ruleId }) => ruleId?.endsWith("/valid-constraint") === true)
      .map(({ line, message }) => `${path.relative(request.cwd, filePath)}:${String(line)}: ${message}`),
  );
  const { names, sites, failing } = examination.builtIn;
  const total = brokenTags.length + checkups.flatMap(({ findings }) => findings).length;
  return {
    data: {
      policies: checkups.map(({ kind, name, matched, sites, failing, findings }) => ({
        kind,
        name,
        matched: [...matched],
        sites,
        failing,
        findings,
      })),
      brokenTags,
      builtIn: { names: [...names].sort(), sites, failing },
    },
    lines: [
      ...(checkups.length > 0
        ? checkups.flatMap(linesOf)
        : [`No policy is set under settings["${NAMESPACE}"].`]),
      ...brokenTags.map((each) => `${styled("red", "✗")} ${each}`),
      `Built-in policies: ${String(names.size)} in use, ${counted(sites, "site")}, ${String(failing)} failing`,
      total > 0 ? `${counted(total, "finding")}.` : "No findings.",
    ],
    hasFindings: total > 0,
  };
}

export const DOCTOR: Command = {
  usage: "doctor [PATH…]",
  summary: "Shows what each policy matches, and names those that match nothing.",
  run: examine,
};
