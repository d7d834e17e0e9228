import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import { mentions, typeParameterNamesOf } from "../syntax/declarations.js";
import { isStandardSymbol } from "./containers.js";
import { picksByCondition } from "./inferred.js";
import { dealias, symbolOf } from "./symbols.js";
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
  return members?.some((each) => isGeneric(each) || picksByCondition(each)) ? undefined : members;
}

export function membersNamed(
  checker: ts.TypeChecker,
  owners: Declared,
  name: string | undefined,
): ts.Symbol[] {
  return (owners ?? [])
    .map((type) =>
      name === undefined
        ? undefined
        : dealias(checker, checker.getPropertyOfType(checker.getApparentType(type), name)),
    )
    .filter((symbol) => symbol !== undefined);
}

/** The bare class of `Schema<Output<T>>`, whose arguments can be dear to work out and, with `T` unfilled, say nothing. */
export function openClassOf(checker: ts.TypeChecker, written: ts.Node): ts.Type | undefined {
  if (!ts.isTypeReferenceNode(written) || !written.typeArguments) return undefined;
  const open = typeParameterNamesOf(ts.findAncestor(written, ts.isFunctionLike) ?? written);
  const symbol = written.typeArguments.some((each) => mentions(each, open))
    ? symbolOf(checker, written.typeName)
    : undefined;
  return symbol &&
    symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
    !isStandardSymbol(symbol)
    ? checker.getDeclaredTypeOfSymbol(symbol)
    : undefined;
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
