import { distinct, words } from "../collections.js";
import { isStandardSymbol } from "../compiler/containers.js";
import { attemptEach } from "../compiler/attempt.js";
import { fileAndLineOf } from "../compiler/locations.js";
import { installedPackageOf, isProjectFile, isStandardLibrary } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsMatching, declarationsNamed, declaredNames, namesIn } from "../compiler/specifier.js";
import { declaresType, definitionOf, nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { type Program, ts } from "../compiler/typescript.js";
import { CONSTRAINT_FIELDS } from "../constraints/index.js";
import {
  type Alternatives,
  KEYWORDS,
  type NamePattern,
  namePatternsIn,
  type Pattern,
  PATTERN_WORDS,
} from "../constraints/patterns/pattern.js";
import { type PatternScope, typesNamed } from "../constraints/patterns/resolve.js";
import { IMPLICIT_SLOTS, WHOLE } from "../constraints/slots.js";
import { hint, nearMiss } from "../wording.js";
import { membersDeclaredBy, type Subjects, subjectsOf } from "./matching.js";
import type { Policy } from "./model.js";
import { SettingsError } from "./settings-error.js";
import { hasPosition, slotNamesOf } from "./slot-names.js";
import { targetText } from "./targets.js";

const WRAPPERS = words("String Number Boolean BigInt Symbol Object");

/** The type that a name only differs from by its case, if nothing is declared by the name itself. */
function caseTwinOf(
  program: Program,
  name: string,
  test: (twin: ts.Declaration) => boolean,
): string | undefined {
  if (/[*.]/.test(name) || declarationsNamed(program, name).length > 0) return undefined;
  const isOwnOrStandard = (each: ts.Declaration): boolean =>
    installedPackageOf(each.getSourceFile()) === undefined;
  return declaredNames(program).find(
    (each) =>
      each.toLowerCase() === name.toLowerCase() &&
      declarationsNamed(program, each).some((twin) => isOwnOrStandard(twin) && test(twin)),
  );
}

function nameProblem(
  scope: PatternScope,
  { specifier, typeArguments = [] }: NamePattern,
  known: readonly string[],
): string | undefined {
  const [name = ""] = namesIn(specifier);
  const types = known.includes(name) ? undefined : typesNamed(scope, specifier);
  if (!types) return undefined;
  if (types.length > 0) {
    const most = Math.max(
      ...types
        .flatMap((each) => each.getDeclarations() ?? [])
        .map((each) => typeParameterNamesOf(each).length),
    );
    return typeArguments.length > most
      ? `gives ${name} more type arguments than the ${String(most)} that it takes.`
      : undefined;
  }
  // Any other name may be that of a type which only another program has.
  const keyword =
    /^[a-z]/.test(name) || KEYWORDS.some((each) => each === name.toLowerCase())
      ? nearMiss(name, PATTERN_WORDS)
      : undefined;
  const twin = caseTwinOf(
    scope.program,
    name,
    (each) => declaresType(each) && (/^[a-z]/.test(name) || isStandardLibrary(each.getSourceFile())),
  );
  const isAbsent = declarationsNamed(scope.program, name).length === 0;
  const meant =
    twin !== undefined && !WRAPPERS.has(twin) ? twin : isAbsent && /^[a-z]/.test(name) ? keyword : undefined;
  return meant === undefined ? undefined : `is not a type. Did you mean ${JSON.stringify(meant)}?`;
}

/** `allow: "String"` would reject every string. */
export function wrapperProblem(
  scope: PatternScope,
  pattern: Pattern,
  listed: Alternatives,
): string | undefined {
  const primitive = pattern.text.toLowerCase();
  const isMeant = listed.some(({ text }) => text === primitive || text === "primitive");
  if (pattern.kind !== "name" || !WRAPPERS.has(pattern.text) || isMeant) return undefined;
  return typesNamed(scope, pattern.specifier).every(isStandardSymbol)
    ? `matches only wrapper objects, and no ${primitive}. Did you mean ${JSON.stringify(primitive)}?`
    : undefined;
}

function verifyPatterns(scope: PatternScope, policy: Policy, slotNames: readonly string[]): void {
  for (const [key, patterns] of policy.constraints.flatMap((each) => Object.entries(each.patterns))) {
    for (const pattern of namePatternsIn(patterns)) {
      const problem =
        nameProblem(scope, pattern, slotNames) ??
        (key === "allow" ? wrapperProblem(scope, pattern, patterns) : undefined);
      if (problem !== undefined)
        throw new SettingsError(
          "policies",
          policy.name,
          key,
          `lists ${JSON.stringify(pattern.text)}, which ${problem}`,
        );
    }
  }
}

function verifyKeys({ name = "", settings, constraints, replacesBuiltIn }: Policy): void {
  if (settings.deep && (settings.allow ?? settings.deny ?? settings.lacks) === undefined)
    throw new SettingsError("policies", name, "deep", 'does nothing without "allow", "deny" or "lacks".');
  // An empty policy under a built-in name switches that off, as does a key that is set to false or emptied.
  const isOff = Object.keys(CONSTRAINT_FIELDS).some((key) => key in settings) || replacesBuiltIn;
  if (constraints.length === 0 && !isOff)
    throw new SettingsError(
      "policies",
      name,
      "",
      'has no constraint. Add one, such as "allow", "deny" or "plain".',
    );
}

function lacks(
  project: Project,
  policy: Policy,
  key: string,
  name: string,
  owner: ts.Node,
  subject: string,
  known: string[],
): Error {
  const cause = `names ${JSON.stringify(name)}, which ${subject} (${fileAndLineOf(owner, project.program.getCurrentDirectory())}) does not have.`;
  return new SettingsError("policies", policy.name, key, cause + hint(name, known));
}

function verifyTargets(project: Project, policy: Policy, { declarations, unmatched }: Subjects): void {
  const { program, checker } = project;
  const isInContainer = policy.settings.member === undefined;
  for (const { container, member } of unmatched) {
    const [name = ""] = namesIn(container);
    const isFromLibrary = typeof container === "object" && container.from === "lib";
    const twin = caseTwinOf(
      program,
      name,
      (each) =>
        isFromLibrary || (/^[a-z]/.test(name) && declaresType(each) && typeParameterNamesOf(each).length > 0),
    );
    if (twin !== undefined && policy.settings.container !== undefined)
      throw new SettingsError(
        "policies",
        policy.name,
        "container",
        `names ${JSON.stringify(name)}, which is not declared. Did you mean ${JSON.stringify(twin)}?`,
      );
    const containers = declarationsMatching(program, container);
    const [first] = containers;
    // One of several containers may lack a member, and a namespace may be added to in another program.
    const isElsewhere = !isInContainer && declarations.some((each) => nameOf(each) === member);
    if (
      !first ||
      member === undefined ||
      `${name}${member}`.includes("*") ||
      isElsewhere ||
      containers.every(ts.isModuleDeclaration)
    )
      continue;
    throw lacks(project, policy, isInContainer ? "container" : "member", member, first, name, [
      ...membersDeclaredBy(checker, containers).keys(),
    ]);
  }
}

/** Whether what a policy matches has anything for it to constrain. */
export function hasSlots(
  { checker }: Project,
  policy: Policy,
  { containers, declarations }: Subjects,
): boolean {
  return (
    policy.slots.length > 0 ||
    containers.some((each) => typeParameterNamesOf(each).length > 0) ||
    declarations.some((each) => slotNamesOf(checker, each).length > 0)
  );
}

/** Throws if a policy says what cannot be meant. A container that the program lacks is no error. */
export function verifyPolicy(project: Project, policy: Policy): void {
  const subjects = subjectsOf(project, policy);
  const { containers, declarations, unmatched } = subjects;
  verifyTargets(project, policy, subjects);
  const slotNames = distinct([
    // Every generic type of every library would be too many to ask the checker about.
    ...attemptEach(policy.targets.some(({ isGeneric }) => isGeneric) ? [] : declarations, (each) =>
      slotNamesOf(project.checker, each),
    ),
    ...containers.flatMap(typeParameterNamesOf),
  ]);
  const [first] = containers;
  // With several containers, a name may belong to one that only another program has.
  const isComplete =
    first !== undefined &&
    unmatched.length === 0 &&
    !policy.targets.some((each) => targetText(each).includes("*"));
  const named = [
    ["parameter", policy.slots] as const,
    ...policy.constraints.flatMap((each) => Object.entries(each.helperSlots)),
  ];
  for (const [key, slots] of isComplete ? named : []) {
    const missing = slots.find(
      ({ name }) =>
        ![...slotNames, ...IMPLICIT_SLOTS, WHOLE].includes(name) &&
        !declarations.some((each) => hasPosition(project.checker, each, name)),
    );
    if (missing && first)
      throw lacks(
        project,
        policy,
        key,
        missing.name,
        first,
        policy.targets.slice(0, 1).map(targetText).join(),
        slotNames,
      );
  }
  verifyPatterns({ ...project, container: first }, policy, slotNames);
  if (first) verifyKeys(policy);
  // A type or a library's function may be a mere namesake of another package's container, so `doctor` judges those.
  const isOwnFunction = (each: ts.Node): boolean =>
    ts.isFunctionLike(definitionOf(each)) && isProjectFile(each.getSourceFile());
  if (
    isComplete &&
    !hasSlots(project, policy, subjects) &&
    declarations.every(isOwnFunction) &&
    policy.constraints.length > 0
  ) {
    const cause = `names ${JSON.stringify(nameOf(first))}, which has no parameter to constrain. Name a "member" of it, or set "parameter" to "return".`;
    throw new SettingsError("policies", policy.name, "container", cause);
  }
}
