// The types that are a `Record` without being written as one.

import { isStandardSymbol } from "../../compiler/containers.js";
import { isCallable, isOptional } from "../../compiler/types.js";
import { type Checker, isObjectFlagSet, isObjectType, ts } from "../../compiler/typescript.js";
import type { Alternatives } from "./pattern.js";

/** Tells whether a type fits the patterns that stand in one place of another pattern. */
export type Fits = (type: ts.Type | undefined, patterns: Alternatives, isOptional?: boolean) => boolean;

/** The declaration of a type that is written as `{ [K in Key]: Value }`. One over `keyof T` only reshapes another type. */
function mappedNodeOf(type: ts.Type): ts.MappedTypeNode | undefined {
  const isWritten = isObjectType(type) && !isObjectFlagSet(type, ts.ObjectFlags.Instantiated);
  const node = isWritten ? type.getSymbol()?.getDeclarations()?.find(ts.isMappedTypeNode) : undefined;
  return node?.nameType || node?.typeParameter.constraint?.kind === ts.SyntaxKind.TypeOperator
    ? undefined
    : node;
}

/** Whether a mapped type spells out a standard alias: `{ [K in Key]?: Value }` is `Partial<Record<Key, Value>>`. */
export function isSpelledAs(
  checker: Checker,
  type: ts.Type,
  alias: ts.Symbol,
  [first = [], second = []]: readonly Alternatives[],
  fits: Fits,
): boolean {
  const node = isStandardSymbol(alias) ? mappedNodeOf(type) : undefined;
  if (!node) return false;
  const adds = (token: ts.Node | undefined): boolean =>
    token !== undefined && token.kind !== ts.SyntaxKind.MinusToken;
  const typeOf = (each: ts.TypeNode | undefined): ts.Type | undefined =>
    each && checker.getTypeFromTypeNode(each);
  const name = alias.getName();
  if (name === "Record")
    return fits(typeOf(node.typeParameter.constraint), first) && fits(typeOf(node.type), second);
  return (
    ((name === "Partial" && adds(node.questionToken)) || (name === "Readonly" && adds(node.readonlyToken))) &&
    fits(type, first)
  );
}

/** Whether an object type may be given where a record is wanted, as `{ count: 1 }` may. As in TypeScript, an interface may not. */
export function isAdmittedAsRecord(
  checker: Checker,
  type: ts.Type,
  [keys = [], values = []]: readonly Alternatives[],
  fits: Fits,
  isPartial = false,
): boolean {
  if (!type.getSymbol()?.getName().startsWith("__") || isCallable(type)) return false;
  const members = type.getProperties();
  const named = keys.flatMap((each) => (each.kind === "literal" ? String(each.value) : []));
  const isKey = (name: string): boolean =>
    named.includes(name) ||
    fits(checker.getStringType(), keys) ||
    (/^\d+$/.test(name) && fits(checker.getNumberType(), keys));
  return (
    (isPartial ||
      named.every((name) => members.some((each) => each.getName() === name && !isOptional(each)))) &&
    members.every(
      (each) =>
        isKey(each.getName()) && fits(checker.getTypeOfSymbol(each), values, isPartial || isOptional(each)),
    ) &&
    checker
      .getIndexInfosOfType(type)
      .every((info) => fits(info.keyType, keys) && fits(info.type, values, isPartial))
  );
}
