import { ageingOf } from "../../catalog/ageing.js";
import { policiesOf } from "../../catalog/entry.js";
import { groupBy, memoize, remember } from "../../collections.js";
import { locationText } from "../../compiler/locations.js";
import { isProjectFile } from "../../compiler/origin.js";
import type { Program } from "../../compiler/typescript.js";
import { POLICY_RULE } from "../../engine/config.js";
import { allUsesIn, createEngine, type Engine } from "../../engine/engine.js";
import { failedSitesAmong } from "../../engine/failed-sites.js";
import type { ResolvedSettings } from "../../engine/resolved-settings.js";
import type { Site } from "../../policy/model.js";
import { memberNamesIn, notesOnPublishing } from "./policy-notes.js";
import { examinePolicy, examineStatement, placeOf, PolicyStatus, tallySites } from "./policy-status.js";
import type { ProjectFile } from "./run.js";

/** What `doctor` learns, file by file. */
export class Examination {
  readonly statuses = new Map<string, PolicyStatus>();
  readonly builtIn = { names: new Set<string | undefined>(), sites: 0, failing: 0 };
  readonly brokenTags: string[] = [];
  readonly aged = new Set<string>();
  /** The names that are only switched off or given a severity, each with which. */
  readonly adjusted = new Map<string, string>();
  /** The names of the project's members, if a policy lists any. */
  readonly members = new Set<string>();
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
      for (const declaration of engine.sites().requirements.tagged) {
        if (!isProjectFile(declaration.getSourceFile())) continue;
        const { notes } = this.statusOf("tag", placeOf(declaration, cwd));
        for (const note of notesOnPublishing(subject, declaration)) notes.add(note);
      }
      if (policies.some(({ constraints }) => constraints.some(({ memberNames }) => memberNames.length > 0)))
        for (const name of memberNamesIn(program)) this.members.add(name);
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
    const readyMade = settings.catalog.filter(({ isReadyMade }) => isReadyMade).flatMap(policiesOf);
    for (const { name = "", settings: own } of [...settings.policies, ...readyMade]) {
      const status = this.statusOf("policy", name);
      status.isOptional ||= own.optional === true;
      if (readyMade.some((each) => each.name === name))
        remember(
          status.rules,
          settings.ownRules?.names[name] ? POLICY_RULE + name : "allowed-types",
          () => false,
        );
      if (own.holdsIn?.(file.fileName) === false) continue;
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
