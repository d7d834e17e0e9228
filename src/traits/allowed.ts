import { ts } from "../compiler.js";
import { ownerOf, nameOf } from "../syntax/declarations.js";
import { isStandardLibrary } from "../program/origin.js";
import { memberNameOf } from "../program/symbols.js";
import { isNever, isOptional, isTop, isUnresolved, membersOf, primitiveOf } from "../program/types.js";
import { LIMITS } from "./deep-walk.js";
import { elementsOfPack, judgeMembers, judgePack, openParameterOf, waitFor } from "./members.js";
import { argumentsToJudge, isUndecided, type Matcher, matches, subtypeCouldMatch } from "./patterns.js";
import { combine, fails, SILENT, type Verdict } from "./verdict.js";

export type AllowedReason = "notAllowed" | "denied" | "notDerived" | "missingMember" | "duplicate" | "empty";

export interface TypeList {
  allow?: readonly Matcher[];
  deny?: readonly Matcher[];
}

/** A recursive alias may have no end, and may fork on the way. So only so many deep arguments are judged. */
const MAX_NESTING = 32;
const SHALLOW_NESTING = 4;

export function listedTypes(
  checker: ts.TypeChecker,
  root: ts.Type,
  { allow, deny = [] }: TypeList,
): Verdict<AllowedReason> {
  const seen = new Set<ts.Type>();
  let expansions = 0;
  const isDenied = (type: ts.Type): boolean => deny.some((matcher) => matches(checker, type, matcher));
  const settles = (bound: ts.Type): boolean =>
    isDenied(bound) || !allow?.some((matcher) => subtypeCouldMatch(checker, bound, matcher));

  const judgeMember = (member: ts.Type, depth: number): Verdict<AllowedReason> => {
    if (isUnresolved(checker, member)) return SILENT;
    if (isDenied(member)) return fails(member, "denied");
    if (!allow || allow.some(isUndecided)) return SILENT;
    const matched = allow.filter((matcher) => matches(checker, member, matcher));
    if (matched.length === 0) return fails(member, "notAllowed");
    if (primitiveOf(member) ?? seen.has(member)) return SILENT;
    if (depth >= MAX_NESTING || (depth > SHALLOW_NESTING && ++expansions > LIMITS.expansions)) return SILENT;
    seen.add(member);
    // A subclass that is listed itself is allowed, whatever it gives to a base that is listed too.
    const [fewest = []] = matched
      .map((each) => argumentsToJudge(checker, member, each))
      .sort((a, b) => a.length - b.length);
    const judgeArgument = (type: ts.Type): Verdict<AllowedReason> => judge(type, depth + 1);
    return combine(
      fewest.map(({ type, isPack }) =>
        isPack ? judgePack(checker, type, judgeArgument) : judgeArgument(type),
      ),
    );
  };

  const judge = (type: ts.Type, depth: number): Verdict<AllowedReason> => {
    const isNamedUnion = type.isUnion() && type.aliasSymbol !== undefined;
    if (
      isNamedUnion &&
      (isDenied(type) ||
        allow?.some(
          (each) => each.kind !== "member" && each.kind !== "keyword" && matches(checker, type, each),
        ))
    ) {
      return judgeMember(type, depth);
    }
    return judgeMembers(checker, type, (member) => judgeMember(member, depth), settles);
  };
  return judge(root, 0);
}

export function declaredBase(
  checker: ts.TypeChecker,
  type: ts.Type,
  bases: readonly Matcher[],
): Verdict<AllowedReason> {
  return judgeMembers(
    checker,
    type,
    (member) =>
      isTop(member) || bases.some((base) => isUndecided(base) || matches(checker, member, base))
        ? SILENT
        : fails(member, "notDerived"),
    (bound) => primitiveOf(bound) !== undefined,
  );
}

function comesFromObject(member: ts.Symbol): boolean {
  const declarations = member.getDeclarations() ?? [];
  const isObjects = (each: ts.Declaration): boolean =>
    isStandardLibrary(each.getSourceFile()) && nameOf(ownerOf(each) ?? each) === "Object";
  return declarations.length > 0 && declarations.every(isObjects);
}

/** `Symbol.iterator` may be written with or without its brackets. */
export function hasOwnMember(checker: ts.TypeChecker, type: ts.Type, name: string): boolean {
  const apparent = checker.getApparentType(type);
  const wellKnown = /^\[?Symbol\.(\w+)\]?$/.exec(name)?.[1];
  const member =
    wellKnown === undefined
      ? checker.getPropertyOfType(apparent, name)
      : apparent.getProperties().find((each) => memberNameOf(each) === `[${wellKnown}]`);
  // The declarations of `Boolean` leave out the `toString` that it has.
  if (primitiveOf(type) === "boolean" && name === "toString") return true;
  return member !== undefined && !isOptional(member) && !comesFromObject(member);
}

export function requiredMembers(
  checker: ts.TypeChecker,
  type: ts.Type,
  names: readonly string[],
): Verdict<AllowedReason> {
  const judge = (member: ts.Type): Verdict<AllowedReason> => {
    const missing = isTop(member) ? undefined : names.find((name) => !hasOwnMember(checker, member, name));
    return missing === undefined ? SILENT : fails(member, "missingMember", missing);
  };
  return judgeMembers(checker, type, judge, (bound) => primitiveOf(bound) !== undefined);
}

/** Two types that are written alike have separate identities, and are the same type all the same. */
export function isSameType(checker: ts.TypeChecker, a: ts.Type, b: ts.Type): boolean {
  if (a === b) return !isUnresolved(checker, a);
  const isStructural = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.StructuredType) !== 0;
  if (!isStructural(a) || !isStructural(b) || a.getSymbol()?.getName() !== b.getSymbol()?.getName())
    return false;
  const spelled = (type: ts.Type): string =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
  const isSameDeclaration =
    a.getSymbol() === b.getSymbol() || a.getSymbol()?.getName().startsWith("__") === true;
  return (
    isSameDeclaration &&
    spelled(a) === spelled(b) &&
    checker.isTypeAssignableTo(a, b) &&
    checker.isTypeAssignableTo(b, a)
  );
}

export function uniqueElements(checker: ts.TypeChecker, pack: ts.Type): Verdict<AllowedReason> {
  return combine(
    membersOf(checker, pack).map((member) => {
      const types = elementsOfPack(checker, member)?.map((element) => element.type);
      if (!types) return waitFor(openParameterOf(checker, member), true);
      const repeated = types.find(
        (type, index) =>
          types.findIndex((other) => isSameType(checker, type, other)) < index &&
          !isUnresolved(checker, type),
      );
      return repeated ? fails(repeated, "duplicate") : SILENT;
    }),
  );
}

export function nonEmpty(checker: ts.TypeChecker, type: ts.Type, isPack: boolean): Verdict<AllowedReason> {
  const elements = isPack ? elementsOfPack(checker, type) : undefined;
  if (isNever(type) || elements?.every((element) => isNever(element.type))) return fails(type, "empty");
  const never = elements?.find((element) => isNever(element.type));
  return never ? fails(never.type, "empty") : waitFor(openParameterOf(checker, type), isPack);
}
