import { append, distinct } from "../collections.js";
import { globalTypeNamed, readonlyTwinOf } from "../compiler/containers.js";
import { isStandardLibrary } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import {
  declarationsMatching,
  matchesSpecifier,
  namesIn,
  type Specifier,
  unqualified,
} from "../compiler/specifier.js";
import { declaresType, hasModifier, nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { type Checker, type Program, ts } from "../compiler/typescript.js";
import { fitsMember, isNamePattern } from "../constraints/member-names.js";
import { consult, defineSearch, unrecorded } from "../consulted.js";
import type { Policy } from "./model.js";
import { typesDeclaredBy } from "./slot-names.js";
import { INDEX_SIGNATURE, type Target, targetText } from "./targets.js";

/** A policy's target, with the declarations that it matches under another name or in another package. */
export interface Match extends Target {
  policy: Policy;
  also: readonly ts.Declaration[];
}

const isDirective = (container: Specifier): boolean =>
  typeof container === "object" && container.from === "directive";

/** A directive that no file has governs nothing. */
export function isAboutAnything({ container, also }: Match): boolean {
  return also.length > 0 || !isDirective(container);
}

const isGenericType = (declaration: ts.Node): boolean =>
  declaresType(declaration) && typeParameterNamesOf(declaration).length > 0;

function containersOf(program: Program, { container, isGeneric }: Target): ts.Declaration[] {
  return declarationsMatching(program, container).filter((each) => !isGeneric || isGenericType(each));
}

/** A wildcard stands for the public members. */
function membersNamed(
  checker: Checker,
  containers: readonly ts.Declaration[],
  member: string,
): [string, ts.Declaration[]][] {
  const isHidden = (each: ts.Declaration): boolean =>
    hasModifier(each, ts.ModifierFlags.NonPublicAccessibilityModifier) ||
    (nameOf(each)?.startsWith("#") ?? false);
  return [...membersDeclaredBy(checker, containers)].filter(
    ([name, declarations]) =>
      fitsMember(name, member) && !(isNamePattern(member) && declarations.every(isHidden)),
  );
}

export function isContainerOf(
  program: Program,
  { container, also, isGeneric }: Match,
  declaration: ts.Node,
): boolean {
  if (isGeneric) return isGenericType(declaration) && matchesSpecifier(program, declaration, container);
  // `Bus.put` also stands for a member, and is matched as that.
  const isMember = ts.isClassElement(declaration) || ts.isTypeElement(declaration);
  const isDotted = namesIn(container).some((name) => name.includes("."));
  return (
    also.includes(declaration as ts.Declaration) ||
    (!(isMember && isDotted) && matchesSpecifier(program, declaration, container))
  );
}

/** The names that a target's container is declared by. */
export function containerNamesOf({ container, also }: Match): string[] {
  const written = isDirective(container)
    ? []
    : namesIn(container)
        .map(unqualified)
        .filter((name) => !name.includes("*"));
  return distinct([...written, ...also.map((each) => nameOf(each) ?? "")]);
}

/** The members of a container's instances, and its static ones. */
export function membersDeclaredBy(
  checker: Checker,
  containers: readonly ts.Declaration[],
): Map<string, ts.Declaration[]> {
  const members = new Map<string, ts.Declaration[]>();
  for (const type of containers.flatMap((each) => typesDeclaredBy(checker, each))) {
    for (const member of type.getProperties())
      for (const each of member.getDeclarations() ?? []) append(members, member.getName(), each);
    for (const { declaration } of checker.getIndexInfosOfType(type))
      if (declaration) append(members, INDEX_SIGNATURE, declaration);
  }
  return members;
}

const GOVERNED = defineSearch("governed", {
  answer: ({ program }: Project, name) =>
    declarationsMatching(program, { from: "directive", name }).map((each) => [
      nameOf(each),
      declaresType(each),
    ]),
});

/** Of a match's functions, a site only asks whether its callee is among them. So an edit to their files counts by their names. */
function governedIn(program: Program, directive: Specifier): ts.Declaration[] {
  const declarations = unrecorded(() => declarationsMatching(program, directive));
  const filesOfTypes = declarations.filter(declaresType).map((each) => each.getSourceFile());
  for (const name of namesIn(directive)) consult(GOVERNED, name, filesOfTypes);
  return declarations;
}

/** Looks up what a target's name alone does not tell: wildcards, re-exports, directives and read-only twins. */
export function matchesOf({ program, checker }: Project, policy: Policy): Match[] {
  return policy.targets.flatMap((target): Match[] => {
    const { container, member } = target;
    // The catalog gives each declaration by its own name and package, which spares a look at the whole program.
    const isPattern = member !== undefined && isNamePattern(member);
    const isSpelledOut = policy.settings.isExact && !isPattern && !isDirective(container);
    if (isSpelledOut) return [{ ...target, policy, also: [] }];
    if (isDirective(container) && !isPattern)
      return [{ ...target, policy, also: governedIn(program, container) }];
    const declarations = containersOf(program, target);
    const twins = declarations
      .filter((each) => isStandardLibrary(each.getSourceFile()))
      .flatMap((each) => globalTypeNamed(checker, readonlyTwinOf(nameOf(each)))?.getDeclarations() ?? []);
    const also = distinct([...declarations, ...twins]);
    const members = isPattern ? membersNamed(checker, declarations, member).map(([name]) => name) : [member];
    return members.map((each) => ({ ...target, member: each, policy, also }));
  });
}

/** What a policy's targets come to in one program. */
export interface Subjects {
  containers: ts.Declaration[];
  /** The containers themselves, or their members that it names. */
  declarations: ts.Declaration[];
  /** The targets, as written, that match nothing. */
  unmatched: Target[];
}

export function subjectsOf({ program, checker }: Project, { targets }: Policy): Subjects {
  const found = targets.map((target) => {
    const { member } = target;
    const containers = containersOf(program, target);
    const members = member === undefined ? [] : membersNamed(checker, containers, member);
    return {
      target,
      containers,
      declarations: member === undefined ? containers : members.flatMap(([, each]) => each),
    };
  });
  const matched = found.filter(({ declarations }) => declarations.length > 0);
  const matchedTexts = matched.map(({ target }) => targetText(target));
  const unmatched = found
    .map(({ target }) => target)
    .filter((target) => !matchedTexts.includes(targetText(target)));
  return {
    containers: distinct(matched.flatMap(({ containers }) => containers)),
    declarations: distinct(matched.flatMap(({ declarations }) => declarations)),
    unmatched: [...new Map(unmatched.map((target) => [targetText(target), target])).values()],
  };
}
