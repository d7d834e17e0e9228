import { distinct } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import { fileAndLineOf } from "../compiler/locations.js";
import { isProjectFile } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsMatching, namesIn } from "../compiler/specifier.js";
import { declaresType, definitionOf, nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { ts } from "../compiler/typescript.js";
import { CONSTRAINT_FIELDS } from "../constraints/index.js";
import { isNamePattern } from "../constraints/member-names.js";
import { IMPLICIT_SLOTS, WHOLE } from "../constraints/slots.js";
import { hint } from "../wording.js";
import { membersDeclaredBy, type Subjects, subjectsOf } from "./matching.js";
import type { Policy } from "./model.js";
import { SettingsError } from "./settings-error.js";
import { hasPosition, respelledSlot, slotNamesOf } from "./slot-names.js";
import { targetText } from "./targets.js";
import { caseTwinOf, verifyPatterns } from "./verify-patterns.js";

function verifyKeys({ name = "", settings, constraints, replacesBuiltIn }: Policy): void {
  if (settings.deep && (settings.allow ?? settings.deny ?? settings.lacks) === undefined)
    throw new SettingsError("policies", name, "deep", 'does nothing without "allow", "deny" or "lacks".');
  if (settings.traced && (settings.deny ?? settings.lacks) === undefined)
    throw new SettingsError("policies", name, "traced", 'does nothing without "deny" or "lacks".');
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
      [name, member].some(isNamePattern) ||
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
    !policy.targets.some((each) => [targetText(each), each.member ?? ""].some(isNamePattern));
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
  for (const slot of isComplete ? policy.slots : []) {
    const meant = respelledSlot(project.checker, declarations, slot);
    if (meant !== undefined)
      throw new SettingsError(
        "policies",
        policy.name,
        "parameter",
        `names a member that ${JSON.stringify(slot.name)} does not have. Did you mean ${JSON.stringify(meant)}?`,
      );
  }
  verifyPatterns({ ...project, container: first }, policy, slotNames, isComplete);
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
