import { distinct } from "../../collections.js";
import { isStandardLibrary } from "../../compiler/origin.js";
import { ELEMENT, type Path, property } from "../../compiler/paths.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isAnyOrUnknown,
  isGeneric,
  isShapeless,
  typeArgumentsOf,
} from "../../compiler/types.js";
import {
  type Checker,
  intersectionConstituents,
  isIndexedAccessType,
  isTupleTypeReference,
  ts,
} from "../../compiler/typescript.js";
import { causeOfUntyped, combine, HOLDS, type Verdict } from "./verdict.js";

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

function openBehindAlias(checker: Checker, type: ts.Type): OpenParameter | undefined {
  const steps = TRANSPARENT.get(type.aliasSymbol?.getName());
  const file = type.aliasSymbol?.getDeclarations()?.[0]?.getSourceFile();
  const argument = steps && file && isStandardLibrary(file) ? type.aliasTypeArguments?.[0] : undefined;
  const open = argument && openParameterOf(checker, argument);
  return open && { parameter: open.parameter, part: [...open.part, ...(steps ?? [])] };
}

/** The type parameter that a type stands for, as `T`, `T[number]`, `Readonly<T>` and `NonNullable<T>` do. */
export function openParameterOf(checker: Checker, type: ts.Type): OpenParameter | undefined {
  if (type.flags & ts.TypeFlags.TypeParameter) return { parameter: type, part: [] };
  if (isIndexedAccessType(type)) {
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
  return open ? { faults: [], pending: [{ ...open, path: [], isPack }] } : HOLDS;
}

export function dependsOnParameter(checker: Checker, type: ts.Type): boolean {
  return intersectionConstituents(type).some(isGeneric) || openParameterOf(checker, type) !== undefined;
}

/**
 * Judges a union constituent by constituent. A type parameter fails only if all that its constraint admits would:
 * `settles` says whether a failure of this constituent of the constraint is also one of its subtypes.
 */
export function judgeConstituents<MessageId extends string>(
  checker: Checker,
  type: ts.Type,
  judge: (constituent: ts.Type) => Verdict<MessageId>,
  settles: (constituent: ts.Type) => boolean,
): Verdict<MessageId> {
  return combine(
    constituentsOf(checker, type).map((constituent) => {
      if (isAnyOrUnknown(constituent))
        return {
          unknown: { cause: causeOfUntyped(checker, constituent), type: constituent, path: [] },
          ...judge(constituent),
        };
      if (!dependsOnParameter(checker, constituent)) return judge(constituent);
      const admitted = constituentsOf(checker, constrainedTypeOf(checker, constituent));
      const verdicts = admitted.map((each) =>
        !isShapeless(checker, each) && settles(each) ? judge(each) : HOLDS,
      );
      const [first] = verdicts;
      if (first && verdicts.every(({ faults }) => faults.length > 0)) return first;
      return waitFor(openParameterOf(checker, constituent));
    }),
  );
}

/** Whether a type parameter is declared to extend an array type. */
export function declaresPack(checker: Checker, parameter: ts.Type): boolean {
  const constituents = parameter.isTypeParameter()
    ? constituentsOf(checker, constrainedTypeOf(checker, parameter))
    : [];
  return (
    constituents.length > 0 &&
    constituents.every((constituent) => checker.isArrayType(constituent) || checker.isTupleType(constituent))
  );
}

export interface PackElement {
  type: ts.Type;
  /** Another pack that is spread here, as in `[string, ...Rest]`. */
  isPack: boolean;
}

/** The elements of a tuple or array; nothing for a pack that is still a type parameter. */
export function elementsOfPack(checker: Checker, pack: ts.Type): PackElement[] | undefined {
  if (isTupleTypeReference(pack)) {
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

function withoutUndefined(checker: Checker, type: ts.Type): ts.Type[] {
  return constituentsOf(checker, type).filter((constituent) => !(constituent.flags & ts.TypeFlags.Undefined));
}

/** Judges each element of a pack on its own. */
export function judgeElements<MessageId extends string>(
  checker: Checker,
  pack: ts.Type,
  judge: (element: ts.Type) => Verdict<MessageId>,
): Verdict<MessageId> {
  return combine(
    distinct(constituentsOf(checker, pack)).map((constituent) => {
      const elements = elementsOfPack(checker, constituent);
      if (elements) {
        return combine(
          elements.map(({ type, isPack }) => (isPack ? judgeElements(checker, type, judge) : judge(type))),
        );
      }
      if (!dependsOnParameter(checker, constituent)) return judge(constituent);
      const admitted = constrainedTypeOf(checker, constituent).getNumberIndexType();
      const verdict =
        admitted && !admitted.isUnion() && !isShapeless(checker, admitted) ? judge(admitted) : HOLDS;
      return verdict.faults.length > 0 ? verdict : waitFor(openParameterOf(checker, constituent), true);
    }),
  );
}
