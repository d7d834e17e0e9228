import { firstDefined, groupBy, remember, toList } from "../../collections.js";
import { fileAndLineOf } from "../../compiler/locations.js";
import { installedPackageOf, isStandardLibrary, projectFilesWith } from "../../compiler/origin.js";
import { pathText } from "../../compiler/paths.js";
import type { Project } from "../../compiler/project.js";
import { declarationsMatching, declarationsNamed, namesIn, withName } from "../../compiler/specifier.js";
import { declaresType, holderOf, nameOf } from "../../compiler/syntax/declarations.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import type { Program, ts } from "../../compiler/typescript.js";
import { verdictOn } from "../../constraints/constraint.js";
import { TypeList } from "../../constraints/list.js";
import { patternProblemIn } from "../../constraints/patterns/parse.js";
import type { Engine } from "../../engine/engine.js";
import { describeUnknown } from "../../engine/explanation.js";
import { namePatternsOf, unresolvedPatternsOf, whyUnmatched } from "../../policy/debug.js";
import { subjectsOf } from "../../policy/matching.js";
import type { FailedSite, Policy, Site } from "../../policy/model.js";
import { SettingsError } from "../../policy/settings-error.js";
import type { TypeSettings } from "../../policy/settings.js";
import { targetText } from "../../policy/targets.js";
import { hasSlots, verifyPolicy } from "../../policy/verify.js";
import { code } from "../../wording.js";

export const OUTCOMES = { held: "held", failed: "failed", unknown: "unknown", any: "passed only as `any`" };

export type SiteOutcome = keyof typeof OUTCOMES;

/** What is known of one policy, tag or statement, over all the programs that it is in force for. */
export class PolicyStatus {
  readonly matched = new Set<string>();
  readonly mistakes = new Set<string>();
  /** The rules that would report it, and whether each is on for any file that it is in force for. */
  readonly rules = new Map<string, boolean>();
  /** What may not be meant, and is no finding. */
  readonly notes = new Set<string>();
  /** The names in its `lacks` and `has`, each with which, and the members that the types at its sites have. */
  readonly memberNames = new Map<string, string>();
  readonly membersSeen = new Set<string>();
  /** How one config changes what another has defined, which is often meant. */
  replacements: readonly string[] = [];
  isInForce = false;
  isOptional = false;
  /** Whether it has a constraint that needs no member's name. */
  isAboutTypes = false;
  sites = 0;
  failing = 0;
  /** The slots that were judged. */
  readonly slots = new Set<string>();
  /** For each way that a site can come out: how many did, and the first place. */
  readonly outcomes = new Map<SiteOutcome, { count: number; at: string }>();
  /** Its patterns, and whether each has matched a site. */
  readonly patterns = new Map<string, boolean>();
  /** For each name that it counts on: `true` once a program has it, or else what to say. */
  private readonly names = new Map<string, true | string>();

  constructor(
    readonly kind: "policy" | "tag" | "type",
    readonly name: string,
  ) {}

  /** Of two complaints the longer stays, since it has a hint. */
  note(subject: string, isFound: boolean, hint?: string): void {
    const known = this.names.get(subject) ?? "";
    const complaint = `${subject} matches nothing${hint === undefined ? "." : `: ${hint}`}`;
    if (known !== true)
      this.names.set(subject, isFound || (complaint.length > known.length ? complaint : known));
  }

  get findings(): string[] {
    const unmatched = [...this.names.values()].filter((each) => each !== true);
    return [...this.mistakes, ...(this.isOptional ? [] : unmatched)];
  }
}

export function placeOf(declaration: ts.Node, cwd: string): string {
  const file = declaration.getSourceFile();
  const home = isStandardLibrary(file) ? "the standard library" : installedPackageOf(file);
  return `${code(nameOf(holderOf(declaration) ?? declaration) ?? "")} (${home ?? fileAndLineOf(declaration, cwd)})`;
}

/** Returns whether the policy can be used in this program. */
export function examinePolicy(
  status: PolicyStatus,
  subject: Project & { cwd: string },
  policy: Policy,
  ownRule?: string,
): boolean {
  const { program, cwd } = subject;
  const subjects = subjectsOf(subject, policy);
  for (const each of subjects.declarations) status.matched.add(placeOf(each, cwd));
  for (const { rule } of policy.constraints) remember(status.rules, ownRule ?? rule, () => false);
  try {
    verifyPolicy(subject, policy);
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    status.mistakes.add(error.cause);
    return false;
  }

  const { deny, allow, lacks: unwanted, replaceWith, namesakes } = policy.settings;
  for (const { key, memberNames } of namesakes ? [] : policy.constraints) {
    for (const name of memberNames) status.memberNames.set(name, key);
    status.isAboutTypes ||= key !== "lacks";
  }
  for (const [key, list] of Object.entries({ deny: allow === undefined ? deny : undefined, lacks: unwanted }))
    if (list !== undefined && toList(list).length === 0)
      status.mistakes.add(`"${key}" is empty, so it rules out nothing.`);
  const problem = replaceWith === undefined ? undefined : patternProblemIn(replaceWith);
  if (problem !== undefined) status.mistakes.add(`"replaceWith" is never applied, because it ${problem}`);
  for (const { patterns } of policy.constraints)
    for (const { text } of Object.values(patterns).flat()) remember(status.patterns, text, () => false);
  if (policy.constraints.length === 0 && !policy.replacesBuiltIn)
    status.mistakes.add("It has no constraint.");
  for (const [text, targets] of groupBy(policy.targets, targetText)) {
    const isDeclared = !subjects.unmatched.some((each) => targetText(each) === text);
    const isFound = isDeclared && hasSlots(subject, policy, subjects);
    const hint = isDeclared
      ? 'what has that name has no parameter to constrain. Name a "member" of it.'
      : firstDefined(targets.toReversed(), (each) => whyUnmatched(subject, each, cwd));
    status.note(`The container ${JSON.stringify(text)}`, isFound, hint);
  }
  const unresolved = unresolvedPatternsOf(subject, policy, subjects);
  for (const pattern of namePatternsOf(policy)) {
    const [name = ""] = namesIn(pattern.specifier);
    const isFound = !unresolved.includes(pattern) || isDeclaredLocally(program, name);
    const hint = isFound ? undefined : whyUnmatched(subject, { container: pattern.specifier }, cwd);
    status.note(`The pattern ${JSON.stringify(name)}`, isFound, hint);
  }
  return true;
}

/** A pattern also matches a type that is declared inside a function, which no table of names has. */
function isDeclaredLocally(program: Program, name: string): boolean {
  if (!/^\w+$/.test(name) || declarationsNamed(program, name).length > 0) return false;
  const declares = (node: ts.Node): boolean => declaresType(node) && nameOf(node) === name;
  return projectFilesWith(program, name).some((file) => hasDescendant(file, declares));
}

export function examineStatement(
  status: PolicyStatus,
  subject: Project & { cwd: string },
  { type }: TypeSettings,
): void {
  for (const container of toList(type).flatMap((each) => namesIn(each).map((name) => withName(each, name)))) {
    const declarations = declarationsMatching(subject.program, container);
    const isFound = declarations.length > 0;
    for (const each of declarations) status.matched.add(placeOf(each, subject.cwd));
    const hint = isFound ? undefined : whyUnmatched(subject, { container }, subject.cwd);
    status.note(`The type ${JSON.stringify(targetText({ container }))}`, isFound, hint);
  }
}

/** Counts how some sites of one policy come out. */
export function tallySites(
  status: PolicyStatus,
  engine: Engine,
  sites: readonly Site[],
  failedSites: readonly FailedSite[],
): void {
  const { checker, cwd } = engine;
  const failedNodes = new Set(
    failedSites
      .flatMap(({ site, alongside, repeats }) => [site, ...alongside, ...repeats])
      .map(({ node }) => node),
  );
  // A library's type may have a member that the project's code never names.
  for (const { faults } of failedSites)
    for (const { messageId, detail = "" } of faults)
      if (messageId !== "missingMember") status.membersSeen.add(detail);
  for (const { type } of status.memberNames.size > 0 ? sites : [])
    for (const member of checker.getApparentType(type).getProperties())
      status.membersSeen.add(member.getName());
  for (const failed of failedSites)
    for (const { detail = "" } of failed.faults)
      if (status.patterns.has(detail)) status.patterns.set(detail, true);
  for (const site of sites) {
    const { unknown, pending, faults } = verdictOn(engine, site);
    const outcome =
      failedNodes.has(site.node) &&
      (faults.length > 0 || failedSites.some((each) => each.site.use === site.use))
        ? "failed"
        : unknown?.cause === "any"
          ? "any"
          : (unknown && unknown.cause !== "not-asked") || pending.length > 0
            ? "unknown"
            : "held";
    remember(status.outcomes, outcome, () => ({ count: 0, at: fileAndLineOf(site.node, cwd) })).count++;
    if (site.slot?.name) status.slots.add(pathText(site.slot.path, site.slot.name));
    if (unknown && ["limit", "compiler", "plugin"].includes(unknown.cause))
      status.mistakes.add(
        `It is cut short at ${fileAndLineOf(site.node, cwd)}: ${describeUnknown(checker, site, unknown)}.`,
      );
    // What `allow` admits may lie at any depth, so it is asked again as if it were denied.
    for (const matcher of site.constraint.matchers?.allow?.filter(
      ({ text = "" }) => status.patterns.get(text) === false,
    ) ?? []) {
      const constraint = new TypeList({ deny: [] }, true, { deny: [matcher] });
      if (verdictOn(engine, { ...site, constraint }).faults.length > 0)
        status.patterns.set(matcher.text ?? "", true);
    }
    if (faults.length === 0)
      for (const { text } of site.constraint.patterns.extends ?? []) status.patterns.set(text, true);
  }
}
