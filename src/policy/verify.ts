import type ts from "typescript";
import { distinct } from "../collections.js";
import { locationOf } from "../program/origin.js";
import { declarationsMatching, declarationsNamed, namesIn } from "../program/specifier.js";
import { nameOf, typeParameterNamesOf } from "../syntax/declarations.js";
import { KEYWORDS } from "../traits/patterns.js";
import { hint, nearMiss } from "../wording.js";
import { helperSlotsOf, patternsOf, type Policy, type Project } from "./model.js";
import { SettingsError } from "./schema.js";
import { IMPLICIT_SLOTS, slotNamesOf, typesDeclaredBy } from "./slot-names.js";

export const PATTERN_WORDS: readonly string[] = [...KEYWORDS, "self"];

export function containersOf({ program }: Project, policy: Policy): ts.Declaration[] {
  return policy.containers.flatMap((container) => declarationsMatching(program, container));
}

function membersOf(checker: ts.TypeChecker, containers: readonly ts.Declaration[]): ts.Symbol[] {
  return containers.flatMap((each) => typesDeclaredBy(checker, each)).flatMap((type) => type.getProperties());
}

/** Only a lower-case near miss is an error: any other name may be a type that this program does not have. */
function verifyPatterns({ program }: Project, policy: Policy, slotNames: readonly string[]): void {
  for (const [key, patterns] of policy.constraints.flatMap(patternsOf)) {
    for (const pattern of patterns) {
      if (typeof pattern !== "string" || !/^[a-z]/.test(pattern)) continue;
      const isKnown =
        [...PATTERN_WORDS, ...slotNames].includes(pattern) || declarationsNamed(program, pattern).length > 0;
      if (isKnown || nearMiss(pattern, PATTERN_WORDS) === undefined) continue;
      const cause = `lists ${JSON.stringify(pattern)}, which is not a type.${hint(pattern, PATTERN_WORDS)}`;
      throw new SettingsError("policies", policy.name, key, cause);
    }
  }
}

/** Throws if a policy names what its container lacks. A container that the program lacks is no error. */
export function verifyPolicy(project: Project, policy: Policy): void {
  const { checker } = project;
  const containers = containersOf(project, policy);
  const [first] = containers;
  const lacks = (key: string, name: string, subject: string, known: string[]): Error => {
    const where = first ? ` (${locationOf(first, process.cwd())})` : "";
    const cause = `names ${JSON.stringify(name)}, which ${subject}${where} does not have.${hint(name, known)}`;
    return new SettingsError("policies", policy.name, key, cause);
  };
  const containerName = (first && nameOf(first)) ?? "";
  const members = policy.members.length > 0 ? membersOf(checker, containers) : [];
  const memberNames = distinct(members.map((member) => member.getName()));
  const missingMember = first && policy.members.find((name) => !memberNames.includes(name));
  if (missingMember !== undefined) throw lacks("member", missingMember, containerName, memberNames);

  const subjects =
    policy.members.length === 0
      ? containers
      : members
          .filter((member) => policy.members.includes(member.getName()))
          .flatMap((member) => member.getDeclarations() ?? []);
  const slotNames = distinct([
    ...subjects.flatMap((each) => slotNamesOf(checker, each)),
    ...containers.flatMap(typeParameterNamesOf),
  ]);
  // With several containers, a name may belong to one that only another program has.
  const allArePresent = policy.containers.flatMap(namesIn).length <= distinct(containers.map(nameOf)).length;
  const named = allArePresent
    ? [["parameter", policy.slots] as const, ...policy.constraints.flatMap(helperSlotsOf)]
    : [];
  for (const [key, slots] of named) {
    const missing = slots.find(({ name }) => !slotNames.includes(name) && !IMPLICIT_SLOTS.includes(name));
    if (missing)
      throw lacks(key, missing.name, [containerName, ...policy.members.slice(0, 1)].join("."), slotNames);
  }
  verifyPatterns(project, policy, slotNames);
}
