import { ageingOf } from "../../catalog/ageing.js";
import { groupBy, memoize, remember } from "../../collections.js";
import { isProjectFile, locationOf } from "../../compiler/origin.js";
import type { Program } from "../../compiler/typescript.js";
import { verdictOn } from "../../constraints/constraint.js";
import type { Configuration } from "../../engine/configuration.js";
import { allUsesIn, createEngine, type Engine } from "../../engine/engine.js";
import { describeUnknown } from "../../engine/explanation.js";
import { failuresAmong } from "../../engine/failures.js";
import { NAMESPACE } from "../../manifest.js";
import type { Site } from "../../policy/model.js";
import { listOf } from "../../wording.js";
import type { Command, Outcome, Request } from "./command.js";
import { openWorkspace } from "./open.js";
import { relativePath } from "./paths.js";
import { examinePolicy, examineStatement, placeOf, PolicyStatus } from "./policy-status.js";
import { counted, styled } from "./terminal.js";
import type { ProjectFile } from "./workspace.js";

const MAX_MATCHES_SHOWN = 5;

class Examination {
  readonly statuses = new Map<string, PolicyStatus>();
  readonly builtIn = { names: new Set<string | undefined>(), sites: 0, failing: 0 };
  readonly brokenTags: string[] = [];
  readonly aged = new Set<string>();
  private readonly engines = memoize<Program, Map<Configuration, Engine>>(() => new Map());

  constructor(private readonly cwd: string) {}

  statusOf(kind: PolicyStatus["kind"], name = ""): PolicyStatus {
    return remember(this.statuses, `${kind} ${name}`, () => new PolicyStatus(kind, name));
  }

  /** A mistaken policy is left out, so that the others are still counted. */
  private engineFor({ program, configuration }: ProjectFile): Engine {
    const { cwd } = this;
    const subject = { program, checker: program.getTypeChecker(), cwd };
    return remember(this.engines(program), configuration, () => {
      const policies = configuration.policies.filter((policy) =>
        examinePolicy(this.statusOf("policy", policy.name), subject, policy),
      );
      for (const each of configuration.types)
        examineStatement(this.statusOf("type", each.name), subject, each);
      const engine = createEngine(program, { ...configuration, policies }, cwd);
      for (const declaration of engine.sites().requirements.tagged)
        if (isProjectFile(declaration.getSourceFile())) this.statusOf("tag", placeOf(declaration, cwd));
      for (const note of configuration.catalog.flatMap((entry) => ageingOf(subject, entry) ?? []))
        this.aged.add(note);
      return engine;
    });
  }

  private tallyOf({ use }: Site): Pick<PolicyStatus, "sites" | "failing"> & Partial<PolicyStatus> {
    const { policy, declaration } = use.requirement.inherited?.root ?? use.requirement;
    if (policy.name === undefined) return this.statusOf("tag", placeOf(declaration, this.cwd));
    if (!policy.isBuiltIn) return this.statusOf("policy", policy.name);
    this.builtIn.names.add(policy.name);
    return this.builtIn;
  }

  visit(source: ProjectFile): void {
    const { file, configuration, rules } = source;
    const engine = this.engineFor(source);
    for (const { name } of configuration.policies) {
      const status = this.statusOf("policy", name);
      status.isInForce = true;
      for (const rule of status.rules.keys()) if (rules.has(rule)) status.rules.set(rule, true);
    }
    const sites = allUsesIn(engine, file).flatMap((each) => each.sites);
    for (const [tally, own] of groupBy(sites, (site) => this.tallyOf(site))) {
      tally.sites += own.length;
      tally.failing += failuresAmong(engine, own, (reasons) => !reasons).length;
      for (const site of tally.mistakes ? own : []) {
        const { unknown } = verdictOn(engine, site);
        if (unknown && ["limit", "compiler", "plugin"].includes(unknown.cause))
          tally.mistakes?.add(
            `It is cut short at ${locationOf(site.node, this.cwd)}: ${describeUnknown(engine.checker, site, unknown)}.`,
          );
      }
    }
    for (const { message, range } of engine.checkFile(
      file,
      new Map([...rules].filter(([name]) => name === "valid-constraint")),
    ))
      this.brokenTags.push(
        `${relativePath(this.cwd, file.fileName)}:${String(file.getLineAndCharacterOfPosition(range.start).line + 1)}: ${message}`,
      );
  }
}

function linesOf({ kind, name, matched, sites, failing, findings }: PolicyStatus): string[] {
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
  const examination = new Examination(request.cwd);
  const workspace = await openWorkspace(request, request.operands);
  for await (const source of workspace.sources(request.operands)) examination.visit(source);
  for (const name of request.operands.length === 0 ? await workspace.policyNames() : []) {
    const status = examination.statusOf("policy", name);
    if (!status.isInForce) status.mistakes.add("It is set for no file that has type information.");
  }
  const statuses = [...examination.statuses.values()];
  for (const { rules, mistakes } of statuses)
    for (const [rule, isOn] of rules)
      if (!isOn) mistakes.add(`The rule ${NAMESPACE}/${rule}, which reports it, is off wherever it is set.`);
  const { brokenTags } = examination;
  const { names, sites, failing } = examination.builtIn;
  const total = brokenTags.length + statuses.flatMap(({ findings }) => findings).length;
  return {
    data: {
      policies: statuses.map(({ kind, name, matched, sites, failing, findings }) => ({
        kind,
        name,
        matched: [...matched],
        sites,
        failing,
        findings,
      })),
      brokenTags,
      builtIn: { names: [...names].sort(), sites, failing, aged: [...examination.aged] },
    },
    lines: [
      ...(statuses.length > 0
        ? statuses.flatMap(linesOf)
        : [`No policy is set under settings["${NAMESPACE}"].`]),
      ...brokenTags.map((each) => `${styled("red", "✗")} ${each}`),
      `Built-in policies: ${String(names.size)} in use, ${counted(sites, "site")}, ${String(failing)} failing`,
      ...[...examination.aged].map((note) => `    ${note}`),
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
