import { ageingOf } from "../../catalog/ageing.js";
import { CATALOG } from "../../catalog/index.js";
import { groupBy, memoize, remember, toList } from "../../collections.js";
import { locationText } from "../../compiler/locations.js";
import { isProjectFile } from "../../compiler/origin.js";
import type { Program } from "../../compiler/typescript.js";
import { POLICY_RULE } from "../../engine/config.js";
import type { ResolvedSettings } from "../../engine/resolved-settings.js";
import { allUsesIn, createEngine, type Engine } from "../../engine/engine.js";
import { failedSitesAmong } from "../../engine/failed-sites.js";
import { NAMESPACE } from "../../manifest.js";
import type { Site } from "../../policy/model.js";
import { code, hint, listOf } from "../../wording.js";
import type { Command, Outcome, Request } from "./command.js";
import { policyNamesIn } from "./config/source.js";
import { messagesOf } from "./gaps.js";
import {
  examinePolicy,
  examineStatement,
  OUTCOMES,
  placeOf,
  PolicyStatus,
  type SiteOutcome,
  tallySites,
} from "./policy-status.js";
import { type ProjectFile, Run } from "./run.js";
import { counted, type Line, styled } from "./terminal.js";

const MAX_MATCHES_SHOWN = 5;

class Examination {
  readonly statuses = new Map<string, PolicyStatus>();
  readonly builtIn = { names: new Set<string | undefined>(), sites: 0, failing: 0 };
  readonly brokenTags: string[] = [];
  readonly aged = new Set<string>();
  /** The names that are only switched off or given a severity, each with which. */
  readonly adjusted = new Map<string, string>();
  private readonly engines = memoize<Program, Map<ResolvedSettings, Engine>>(() => new Map());

  constructor(private readonly cwd: string) {}

  statusOf(kind: PolicyStatus["kind"], name = ""): PolicyStatus {
    return remember(this.statuses, `${kind} ${name}`, () => new PolicyStatus(kind, name));
  }

  /** A mistaken policy is left out, so that the others are still counted. */
  private engineFor({ program, settings }: ProjectFile): Engine {
    const { cwd } = this;
    const subject = { program, checker: program.getTypeChecker(), cwd };
    return remember(this.engines(program), settings, () => {
      const policies = settings.policies.filter((policy) =>
        examinePolicy(
          this.statusOf("policy", policy.name),
          subject,
          policy,
          settings.ownRules?.names[policy.name ?? ""] && POLICY_RULE + (policy.name ?? ""),
        ),
      );
      for (const each of settings.types) examineStatement(this.statusOf("type", each.name), subject, each);
      const engine = createEngine(program, { ...settings, policies }, cwd);
      for (const declaration of engine.sites().requirements.tagged)
        if (isProjectFile(declaration.getSourceFile())) this.statusOf("tag", placeOf(declaration, cwd));
      for (const note of settings.catalog.flatMap((entry) => ageingOf(subject, entry) ?? []))
        this.aged.add(note);
      return engine;
    });
  }

  private tallyOf({ use }: Site): Pick<PolicyStatus, "sites" | "failing"> {
    const { policy, declaration } = use.requirement.inherited?.root ?? use.requirement;
    if (policy.name === undefined) return this.statusOf("tag", placeOf(declaration, this.cwd));
    if (!policy.isBuiltIn) return this.statusOf("policy", policy.name);
    this.builtIn.names.add(policy.name);
    return this.builtIn;
  }

  visit(source: ProjectFile): void {
    const { file, settings, rules } = source;
    const engine = this.engineFor(source);
    for (const { name } of settings.policies) {
      const status = this.statusOf("policy", name);
      status.isInForce = true;
      for (const rule of status.rules.keys()) if (rules.has(rule)) status.rules.set(rule, true);
    }
    const sites = allUsesIn(engine, file).flatMap((each) => each.sites);
    for (const [tally, own] of groupBy(sites, (site) => this.tallyOf(site))) {
      tally.sites += own.length;
      const failedSites = failedSitesAmong(engine, own, (reasons) => !reasons);
      tally.failing += failedSites.length;
      if (tally instanceof PolicyStatus) tallySites(tally, engine, own, failedSites);
    }
    for (const name of Object.keys(settings.ownRules?.names ?? {})) this.adjusted.set(name, "has a severity");
    for (const name of settings.switchedOff ?? []) this.adjusted.set(name, "is false");
    for (const { message, location } of engine.checkFile(
      file,
      new Map([...rules].filter(([name]) => name === "valid-constraint")),
    ))
      this.brokenTags.push(`${locationText(location, this.cwd)}: ${message}`);
  }
}

const unmatchedPatternsOf = ({ patterns }: PolicyStatus): string[] =>
  [...patterns].flatMap(([text, isMatched]) => (isMatched ? [] : text));

function linesOf(status: PolicyStatus): Line[] {
  const { kind, name, matched, sites, failing, findings, slots, outcomes } = status;
  const pointer = (text: string): string =>
    text.startsWith("{") ? '. It is one exact shape: to rule out a member of any type, use "lacks"' : "";
  const title = { policy: JSON.stringify(name), type: `type ${JSON.stringify(name)}`, tag: `tag on ${name}` }[
    kind
  ];
  const figures = kind === "type" ? "" : `: ${counted(sites, "site")}, ${String(failing)} failing`;
  const more = matched.size - MAX_MATCHES_SHOWN;
  const shown = [...[...matched].slice(0, MAX_MATCHES_SHOWN), ...(more > 0 ? [`${String(more)} more`] : [])];
  return [
    [findings.length > 0 ? styled("red", "✗") : styled("green", "✓"), " ", styled("bold", title), figures],
    ...(shown.length > 0 ? [`    matches ${listOf(shown)}`] : []),
    ...(slots.size > 0 ? [`    judges ${listOf([...slots].map(code))}`] : []),
    ...Object.entries(OUTCOMES).flatMap(([key, words]) =>
      toList(outcomes.get(key as SiteOutcome)).map(
        ({ count, at }) => `    ${String(count)} ${words}, as at ${at}`,
      ),
    ),
    ...unmatchedPatternsOf(status).map((text) => `    ${code(text)} matched no site${pointer(text)}`),
    ...findings.map((finding) => ["    ", styled("red", finding)]),
  ];
}

async function examine(request: Request): Promise<Outcome> {
  const examination = new Examination(request.cwd);
  const run = new Run(request, request.operands, true);
  for await (const source of run.sources()) examination.visit(source);
  const configs = await run.configs.sources();
  for (const name of request.operands.length === 0 ? configs.flatMap((each) => policyNamesIn(each)) : []) {
    const status = examination.statusOf("policy", name);
    if (!status.isInForce) status.mistakes.add("It is set for no file that has type information.");
  }
  const builtInNames = CATALOG.map(({ name }) => name);
  const known = [...builtInNames, ...configs.flatMap((each) => policyNamesIn(each, true))];
  for (const [name, how] of [...examination.adjusted].filter(
    ([each]) => !known.includes(each) && !examination.statuses.has(`policy ${each}`),
  ))
    examination
      .statusOf("policy", name)
      .mistakes.add(`It ${how}, but no policy has that name.${hint(name, builtInNames)}`);
  const statuses = [...examination.statuses.values()];
  for (const { rules, mistakes } of statuses)
    for (const [rule, isOn] of rules)
      if (!isOn) mistakes.add(`The rule ${NAMESPACE}/${rule}, which reports it, is off wherever it is set.`);
  if (request.flags["require-coverage"])
    for (const { kind, sites, findings, mistakes } of statuses)
      if (kind === "policy" && sites === 0 && findings.length === 0)
        mistakes.add("It has no site, so it sees nothing.");
  const { brokenTags } = examination;
  const { names, sites, failing } = examination.builtIn;
  const gaps = await run.gaps();
  const unparsed = messagesOf(gaps, true);
  const total = brokenTags.length + unparsed.length + statuses.flatMap(({ findings }) => findings).length;
  return {
    data: {
      policies: statuses.map((status) => {
        const { kind, name, matched, sites, failing, findings, slots, outcomes } = status;
        return {
          kind,
          name,
          matched: [...matched],
          sites,
          failing,
          findings,
          slots: [...slots],
          outcomes: Object.fromEntries(outcomes),
          unmatchedPatterns: unmatchedPatternsOf(status),
        };
      }),
      brokenTags,
      unparsed,
      notJudged: gaps,
      builtIn: { names: [...names].sort(), sites, failing, aged: [...examination.aged] },
    },
    lines: [
      ...(statuses.length > 0 ? statuses.flatMap(linesOf) : ["No policy is set."]),
      ...[...brokenTags, ...unparsed.map((each) => `Not read: ${each}`)].map((each) => [
        styled("red", "✗"),
        ` ${each}`,
      ]),
      `Built-in policies: ${String(names.size)} in use, ${counted(sites, "site")}, ${String(failing)} failing`,
      ...[...examination.aged].map((note) => `    ${note}`),
      ...messagesOf(gaps, false),
      total > 0 ? `${counted(total, "finding")}.` : "No findings.",
    ],
    hasFindings: total > 0,
  };
}

export const DOCTOR: Command = {
  usage: "doctor [PATH…]",
  summary: "Shows what each policy matches, and names those that match nothing.",
  options: ["require-coverage"],
  run: examine,
};
