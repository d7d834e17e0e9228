import { RULES } from "../../rules/index.js";
import type { FindingDescriptor, Rule, RuleContext } from "../../rules/rule.js";
import { appliesTo, policiesOf } from "../catalog/entry.js";
import { FRAMEWORKS } from "../catalog/frameworks/index.js";
import { BUILT_IN_TYPES } from "../catalog/index.js";
import { hasLibraryValues } from "../catalog/types.js";
import { groupBy, memoize, once, remember } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import type { Checker, Program, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { unrecorded } from "../consulted.js";
import { editsInSource } from "../fixes/components.js";
import type { Edit } from "../fixes/edits.js";
import { grade } from "../flow/evidence.js";
import { createGraph } from "../flow/index.js";
import { printPolicies } from "../policy/debug.js";
import { factsFrom } from "../policy/facts.js";
import type { FailedSite, Site } from "../policy/model.js";
import { allTagsIn } from "../policy/tags/scan.js";
import { verifyPolicy } from "../policy/verify.js";
import { type FilledUse, ProgramSites } from "../sites/program-sites.js";
import { IS_FILTERING, isDebugging } from "../switches.js";
import { dataAsWritten, inOwnCode } from "./components.js";
import { POLICY_RULE } from "./config.js";
import { failedSitesAmong } from "./failed-sites.js";
import { type Edits, type Finding, messageOf, toFinding } from "./finding.js";
import { isReportedUnder, ruleNamed, type RuleOptions, type RuleSettings, rulesOfPreset } from "./presets.js";
import { namingFile, type ResolvedSettings } from "./resolved-settings.js";

export interface Engine extends Context {
  cwd: string;
  accepted: ReadonlySet<string>;
  /** Throws if a policy says what cannot be meant. */
  sites(): ProgramSites;
  /** The rule that reports a site. */
  ruleOf(site: Site): string;
  checkFile(file: ts.SourceFile, rules?: RuleSettings): Finding[];
  /** The nodes and types behind one of this engine's findings. */
  descriptorOf(finding: Finding): FindingDescriptor<string>;
  /** Builds the edits, which can cost more than the finding did. */
  editsOf(finding: Finding): Edits;
}

function hasValueTypes(program: Program, { types }: ResolvedSettings): boolean {
  return (
    !IS_FILTERING ||
    types.some(({ value }) => value) ||
    hasLibraryValues(program) ||
    allTagsIn(program).some(({ name }) => name === "trait")
  );
}

/** What is known of one program under one set of settings. An edit makes a new program, and so needs a new engine. */
export function createEngine(
  program: Program,
  settings: ResolvedSettings,
  cwd = program.getCurrentDirectory(),
): Engine {
  const project = { program, checker: program.getTypeChecker() };
  const context = {
    ...project,
    graph: createGraph(project, settings.models),
    frameworks: FRAMEWORKS,
    factOf: factsFrom(project, settings.types, BUILT_IN_TYPES),
    cwd,
    accepted: new Set(settings.accept),
  };
  const mayHoldValues = once(() => hasValueTypes(program, settings));
  const sites = once(() => {
    const builtIn = settings.catalog.filter((entry) => appliesTo(program, entry)).flatMap(policiesOf);
    const policies = [...settings.policies, ...builtIn];
    if (isDebugging())
      unrecorded(() => {
        printPolicies(project, policies);
      });
    for (const policy of settings.policies)
      namingFile(settings.fileName, () => {
        verifyPolicy(project, policy);
      });
    return new ProgramSites(context, policies);
  });

  const sources = new WeakMap<Finding, { rule: Rule; descriptor: FindingDescriptor<string> }>();
  const sourceOf = (finding: Finding): { rule: Rule; descriptor: FindingDescriptor<string> } => {
    const source = sources.get(finding);
    if (!source) throw new Error("The finding is not one of this engine's.");
    return source;
  };

  const ownRuleOf = ({ use }: Site): string | undefined => {
    const { name = "" } = use.requirement.policy;
    return settings.ownRules?.names[name] === true ? POLICY_RULE + name : undefined;
  };

  /** With `areOwnRules`, for the policies that are rules of their own. None of those hides a report of another. */
  function checkRule(file: ts.SourceFile, rule: Rule, options: RuleOptions, areOwnRules = false): Finding[] {
    const isReported = isReportedUnder(rule.name, options);
    const sitesOf = (name = rule.name): Site[] =>
      sites()
        .usesIn(file, name)
        .flatMap((each) => each.sites);
    const isAsked = (site: Site): boolean =>
      site.constraint.rule === rule.name && (ownRuleOf(site) !== undefined) === areOwnRules;
    const failedSites = (name?: string): FailedSite[] =>
      [...groupBy(sitesOf(name).filter(isAsked), (site) => ownRuleOf(site) ?? "").values()].flatMap((each) =>
        failedSitesAmong({ ...context, sites }, each, isReported),
      );
    const found = rule.check({
      ...context,
      file,
      options,
      hasValueTypes: mayHoldValues(),
      isWanted: (reason) => !IS_FILTERING || isReported([reason]),
      sites: sitesOf,
      failedSites: failedSites as RuleContext["failedSites"],
    });
    return attemptEach(
      inOwnCode(
        file,
        found.filter(({ evidence }) => {
          const reasons = grade(evidence);
          return reasons !== undefined && isReported(reasons);
        }),
      ),
      (descriptor) => {
        const finding = toFinding(context, rule, descriptor);
        finding.rule = (descriptor.failed && ownRuleOf(descriptor.failed.site)) ?? rule.name;
        sources.set(finding, { rule, descriptor });
        return finding.cause && context.accepted.has(finding.cause.id) ? [] : finding;
      },
    );
  }

  let recent: { file?: ts.SourceFile; byRule?: Map<string, Finding[]> } = {};

  /** However many policies there are, a file is checked for all of them at once. */
  function checkPolicy(file: ts.SourceFile, name: string): Finding[] {
    const hasSites = (rule: Rule): boolean =>
      allUsesIn({ sites }, file).some((use) =>
        use.sites.some((site) => site.constraint.rule === rule.name && ownRuleOf(site)),
      );
    if (recent.file !== file) {
      const findings = RULES.filter(hasSites).flatMap((rule) =>
        checkRule(file, rule, settings.ownRules?.options ?? {}, true),
      );
      recent = { file, byRule: groupBy(findings, ({ rule }) => rule) };
    }
    return recent.byRule?.get(name) ?? [];
  }

  return {
    ...context,
    sites,
    ruleOf: (site) => ownRuleOf(site) ?? site.constraint.rule,
    descriptorOf: (finding) => sourceOf(finding).descriptor,
    editsOf(finding) {
      const { rule, descriptor } = sourceOf(finding);
      const build = <Result>(builder: (() => readonly Result[] | undefined) | undefined): Result[] =>
        attemptEach([descriptor], () => builder?.() ?? []);
      const file = descriptor.node.getSourceFile();
      const finish = (edits: readonly Edit[]): readonly Edit[] => editsInSource(file, edits);
      return {
        fix: finish(build(descriptor.fix)),
        suggestions: build(descriptor.suggestions).flatMap((each) => {
          const [edits, data] = [finish(each.edits), dataAsWritten(descriptor.node, each.data)];
          return edits.length > 0
            ? { ...each, edits, data, message: messageOf(rule, { ...each, data }) }
            : [];
        }),
      };
    },
    checkFile: (file, rules = rulesOfPreset("recommended")) =>
      [...rules].flatMap(([name, options]) => {
        const rule = ruleNamed(name);
        return rule ? checkRule(file, rule, options) : checkPolicy(file, name);
      }),
  };
}

/** The uses of all constraints in a file. */
export function allUsesIn(engine: Pick<Engine, "sites">, file: ts.SourceFile): FilledUse[] {
  return RULES.flatMap(({ name }) => engine.sites().usesIn(file, name));
}

const engines = memoize<Checker, WeakMap<ResolvedSettings, Engine>>(() => new WeakMap());

/** The one engine that all files of a program share. */
export function engineFor(program: Program, settings: ResolvedSettings, cwd: string): Engine {
  return remember(engines(program.getTypeChecker()), settings, () => createEngine(program, settings, cwd));
}
