import { distinct } from "../collections.js";
import { ts, tsutils } from "../compiler.js";
import { isStandardLibrary } from "../program/origin.js";
import { ELEMENT, type Path, property } from "../program/paths.js";
import { boundOf, isGeneric, isShapeless, membersOf, typeArgumentsOf } from "../program/types.js";
import { combine, SILENT, type Verdict } from "./verdict.js";

export interface OpenParameter {
  parameter: ts.Type;
  part: Path;
}

/** The standard aliases that keep every member of their argument, with the way to what they keep. */
const TRANSPARENT = new Map<string | undefined, Path>([
  ["Readonly", []],
  ["Partial", []],
  ["Required", []],
  ["Awaited", [{ kind: "awaited" }]],
]);

function openBehindAlias(checker: ts.TypeChecker, type: ts.Type): OpenParameter | undefined {
  const steps = TRANSPARENT.get(type.aliasSymbol?.getName());
  const file = type.aliasSymbol?.getDeclarations()?.[0]?.getSourceFile();
  const argument = steps && file && isStandardLibrary(file) ? type.aliasTypeArguments?.[0] : undefined;
  const open = argument && openParameterOf(checker, argument);
  return open && { parameter: open.parameter, part: [...open.part, ...(steps ?? [])] };
}

/** The type parameter that a type stands for, as `T`, `T[number]`, `Readonly<T>` and `NonNullable<T>` do. */
export function openParameterOf(checker: ts.TypeChecker, type: ts.Type): OpenParameter | undefined {
  if (type.flags & ts.TypeFlags.TypeParameter) return { parameter: type, part: [] };
  if (tsutils.isIndexedAccessType(type)) {
    const open = openParameterOf(checker, type.objectType);
    const { indexType } = type;
    const element = indexType.flags & ts.TypeFlags.Number ? ELEMENT : undefined;
    const step = indexType.isStringLiteral() ? property(indexType.value) : element;
    return open && step && { parameter: open.parameter, part: [...open.part, step] };
  }
  const parts = type.isIntersection() ? type.types.filter((part) => !isShapeless(checker, part)) : [];
  return parts.length === 1 && parts[0] ? openParameterOf(checker, parts[0]) : openBehindAlias(checker, type);
}

export function waitFor(open: OpenParameter | undefined, isPack = false): Verdict<never> {
  return open ? { faults: [], pending: [{ ...open, path: [], isPack }] } : SILENT;
}

export function dependsOnParameter(checker: ts.TypeChecker, type: ts.Type): boolean {
  return (
    tsutils.intersectionConstituents(type).some(isGeneric) || openParameterOf(checker, type) !== undefined
  );
}

/**
 * Judges a union member by member. A type parameter fails only if all that its constraint admits would:
 * `settles` says whether a failure of this member of the constraint is also one of its subtypes.
 */
export function judgeMembers<MessageId extends string>(
  checker: ts.TypeChecker,
  type: ts.Type,
  judge: (member: ts.Type) => Verdict<MessageId>,
  settles: (member: ts.Type) => boolean,
): Verdict<MessageId> {
  return combine(
    membersOf(checker, type).map((member) => {
      if (!dependsOnParameter(checker, member)) return judge(member);
      const admitted = membersOf(checker, boundOf(checker, member));
      const verdicts = admitted.map((each) =>
        !isShapeless(checker, each) && settles(each) ? judge(each) : SILENT,
      );
      const [first] = verdicts;
      if (first && verdicts.every(({ faults }) => faults.length > 0)) return first;
      return waitFor(openParameterOf(checker, member));
    }),
  );
}

/** Whether a type parameter is declared to extend an array type. */
export function declaresPack(checker: ts.TypeChecker, parameter: ts.Type): boolean {
  const members = parameter.isTypeParameter() ? membersOf(checker, boundOf(checker, parameter)) : [];
  return (
    members.length > 0 &&
    members.every((member) => checker.isArrayType(member) || checker.isTupleType(member))
  );
}

export interface PackElement {
  type: ts.Type;
  /** Another pack that is spread here, as in `[string, ...Rest]`. */
  isPack: boolean;
}

/** The elements of a tuple or array; nothing for a pack that is still a type parameter. */
export function elementsOfPack(checker: ts.TypeChecker, pack: ts.Type): PackElement[] | undefined {
  if (tsutils.isTupleTypeReference(pack)) {
    return typeArgumentsOf(checker, pack).flatMap((type, index) => {
      const flags = pack.target.elementFlags[index] ?? ts.ElementFlags.Required;
      const isPack = (flags & ts.ElementFlags.Variadic) !== 0;
      // The `undefined` of `[string?]` marks an absence, and is no member.
      const types = flags & ts.ElementFlags.Optional ? withoutUndefined(checker, type) : [type];
      return types.map((each) => ({ type: each, isPack }));
    });
  }
  const element = dependsOnParameter(checker, pack) ? undefined : pack.getNumberIndexType();
  return element && [{ type: element, isPack: false }];
}

function withoutUndefined(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return membersOf(checker, type).filter((member) => !(member.flags & ts.TypeFlags.Undefined));
}

/** Judges each element of a pack on its own. */
export function judgeElements<MessageId extends string>(
  checker: ts.TypeChecker,
  pack: ts.Type,
  judge: (element: ts.Type) => Verdict<MessageId>,
): Verdict<MessageId> {
  return combine(
    distinct(membersOf(checker, pack)).map((member) => {
      const elements = elementsOfPack(checker, member);
      if (elements) {
        return combine(
          elements.map(({ type, isPack }) => (isPack ? judgeElements(checker, type, judge) : judge(type))),
        );
      }
      if (!dependsOnParameter(checker, member)) return judge(member);
      const admitted = boundOf(checker, member).getNumberIndexType();
      const verdict =
        admitted && !admitted.isUnion() && !isShapeless(checker, admitted) ? judge(admitted) : SILENT;
      return verdict.faults.length > 0 ? verdict : waitFor(openParameterOf(checker, member), true);
    }),
  );
}
