import { distinct } from "../collections.js";
import { ts, tsutils } from "../compiler.js";
import { mentions, typeParameterNamesOf } from "../syntax/declarations.js";
import { isStandardSymbol } from "./containers.js";
import { isOpenIn, picksByCondition } from "./inferred.js";
import { dealias, symbolOf } from "./symbols.js";
import {
  genericOf,
  indexedTypeOf,
  isGeneric,
  isTop,
  mayDeclare,
  presentMembersOf,
  typeArgumentsOf,
} from "./types.js";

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

/** The type `this`, as the class that it is declared in. */
function withoutThis(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  const symbol = type.flags & ts.TypeFlags.TypeParameter ? type.getSymbol() : undefined;
  return symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter)
    ? checker.getDeclaredTypeOfSymbol(symbol)
    : type;
}

export function declaredAs(checker: ts.TypeChecker, type: ts.Type | undefined): Declared {
  const members = type && presentMembersOf(checker, type).map((each) => withoutThis(checker, each));
  return members?.some((each) => isGeneric(each) || picksByCondition(each)) ? undefined : members;
}

/** A class's own member is found without listing all that the class inherits. */
function memberNamed(checker: ts.TypeChecker, owner: ts.Type, name: string): ts.Symbol | undefined {
  const own = owner.isClassOrInterface()
    ? owner.getSymbol()?.members?.get(ts.escapeLeadingUnderscores(name))
    : undefined;
  return own && own.flags & ts.SymbolFlags.ClassMember
    ? own
    : dealias(checker, checker.getPropertyOfType(checker.getApparentType(owner), name));
}

/** The parts of an intersection are asked one by one. Asked as a whole, it would first list all its members. */
export function membersNamed(
  checker: ts.TypeChecker,
  owners: Declared,
  name: string | undefined,
): ts.Symbol[] {
  const members = new Set<ts.Symbol>();
  for (const owner of owners ?? []) {
    for (const part of tsutils.intersectionConstituents(owner)) {
      const member = name === undefined ? undefined : memberNamed(checker, part, name);
      if (member) members.add(member);
    }
  }
  return [...members];
}

/** The results that some methods are written with, if they are `this` or depend on no type argument. That spares making their signatures. */
export function writtenResultsOf(members: readonly ts.Symbol[]): ts.TypeNode[] | undefined {
  const results: ts.TypeNode[] = [];
  for (const member of members) {
    if (!(member.flags & ts.SymbolFlags.Method)) return undefined;
    for (const declaration of member.getDeclarations() ?? []) {
      const { type } = declaration as ts.MethodSignature;
      if (!type || ts.isTypePredicateNode(type)) return undefined;
      if (!ts.isThisTypeNode(type) && isOpenIn(type, declaration, declaration.parent)) return undefined;
      results.push(type);
    }
  }
  return results.length > 0 ? results : undefined;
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
  if (/^Promise(Like)?$/.test(type.getSymbol()?.getName() ?? ""))
    return declaredAs(checker, typeArgumentsOf(checker, type)[0]);
  return mayDeclare(type, ts.escapeLeadingUnderscores("then")) && genericOf(type).getProperty("then")
    ? undefined
    : [type];
}

export function elementTypesOf(checker: ts.TypeChecker, types: Declared): Declared {
  return allOf(types, (type) =>
    isTop(type) ? [type] : declaredAs(checker, indexedTypeOf(checker, type) ?? iteratedTypeOf(checker, type)),
  );
}

function iteratedTypeOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const iteratesFirstArgument = /^((Readonly)?Set|Iterable|\w*Iterator|Generator)$/.test(
    type.getSymbol()?.getName() ?? "",
  );
  return iteratesFirstArgument ? typeArgumentsOf(checker, type)[0] : undefined;
}
