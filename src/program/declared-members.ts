import type ts from "typescript";
import { distinct } from "../collections.js";
import { isGeneric, isTop, presentMembersOf, typeArgumentsOf } from "./types.js";

/** The members of a type, without `null` and `undefined`; nothing if they would have to be inferred. */
export type Declared = readonly ts.Type[] | undefined;

export function allOf<Item>(items: readonly Item[] | undefined, read: (item: Item) => Declared): Declared {
  const members: ts.Type[] = [];
  for (const item of items ?? []) {
    const found = read(item);
    if (!found) return undefined;
    members.push(...found);
  }
  return items && distinct(members);
}

export function declaredAs(checker: ts.TypeChecker, type: ts.Type | undefined): Declared {
  const members = type && presentMembersOf(checker, type);
  return members?.some(isGeneric) ? undefined : members;
}

export function settledTypesOf(checker: ts.TypeChecker, type: ts.Type): Declared {
  if (!type.getProperty("then")) return [type];
  return /^Promise(Like)?$/.test(type.getSymbol()?.getName() ?? "")
    ? declaredAs(checker, typeArgumentsOf(checker, type)[0])
    : undefined;
}

export function elementTypesOf(checker: ts.TypeChecker, types: Declared): Declared {
  return allOf(types, (type) =>
    isTop(type) ? [type] : declaredAs(checker, type.getNumberIndexType() ?? iteratedTypeOf(checker, type)),
  );
}

function iteratedTypeOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const iteratesFirstArgument = /^((Readonly)?Set|Iterable|\w*Iterator|Generator)$/.test(
    type.getSymbol()?.getName() ?? "",
  );
  return iteratesFirstArgument ? typeArgumentsOf(checker, type)[0] : undefined;
}
