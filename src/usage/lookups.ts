import { ts } from "../compiler.js";
import { isFresh, LOOKUPS, returnsFresh } from "../flow/freshness.js";
import { argumentsFor, isClassInstance } from "../program/lineage.js";
import { builtinOf, familyOf, isBytes } from "../program/platform.js";
import { functionBehind, isPlatformValue, standardOwnersOf } from "../program/symbols.js";
import { boundOf, presentMembersOf } from "../program/types.js";
import { annotationOf, hasModifier } from "../syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  isCallOf,
  isSimpleLiteral,
  lastNameOf,
  type MethodCall,
  methodCallOn,
  uncast,
  wrapped,
} from "../syntax/expressions.js";
import { invocationsOf } from "../syntax/invocations.js";
import { bindingOf, constantNamedBy, isConstant, referencesTo } from "../syntax/scopes.js";

const BY_IDENTITY = /^((Readonly|Weak)?(Map|Set)|(Readonly)?Array)$/;

export interface Lookup extends MethodCall {
  key: ts.Expression;
}

/** The calls in a file that look like a lookup with a key that may be an object. */
export function lookupsIn(file: ts.SourceFile): Lookup[] {
  return invocationsOf(file, ...LOOKUPS).flatMap((invocation) => {
    const method = asMethodCall(invocation);
    const [key, ...others] = method?.call.arguments ?? [];
    const fits = method && key && others.length <= (/^(has|get|delete)$/.test(method.method) ? 0 : 1);
    return fits && !isSimpleLiteral(key) && !ts.isSpreadElement(key) ? { ...method, key } : [];
  });
}

/** Whether the key's annotation already shows a string or a number. */
export function hasPrimitiveKey({ key }: Lookup): boolean {
  const binding = bindingOf(key);
  const written = binding && annotationOf(binding)?.kind;
  return written === ts.SyntaxKind.StringKeyword || written === ts.SyntaxKind.NumberKeyword;
}

/** Whether it takes out the very object that was put in above, as the clean-up of a registration does. */
export function undoesInsertion({ call, method, receiver, key }: Lookup): boolean {
  const binding = method === "delete" ? bindingOf(key) : undefined;
  const inserts = (reference: ts.Identifier): boolean => {
    const taker = reference.end < call.pos ? callTaking(reference) : undefined;
    const insertion = taker && asMethodCall(taker);
    return (
      /^(add|set)$/.test(insertion?.method ?? "") && insertion?.receiver.getText() === receiver.getText()
    );
  };
  return binding !== undefined && referencesTo(binding).some(inserts);
}

/** The standard collection that is searched. One that overrides the method may compare in any way. */
export function collectionOf(checker: ts.TypeChecker, { access }: Lookup): string | undefined {
  const owners = standardOwnersOf(checker, access);
  return owners.every((owner) => BY_IDENTITY.test(owner ?? ""))
    ? owners[0]?.replace("Readonly", "")
    : undefined;
}

/** The collection's key type, if that stands for a value. One that is keyed by `object` is about identity. */
export function valueLikeKeyOf(checker: ts.TypeChecker, { receiver }: Lookup): ts.Type | undefined {
  const collection = checker.getNonNullableType(boundOf(checker, checker.getTypeAtLocation(receiver)));
  const builtin = builtinOf(checker, collection);
  const key =
    collection.getNumberIndexType() ?? (builtin && argumentsFor(checker, collection, builtin.symbol)?.[0]);
  const members = key ? presentMembersOf(checker, boundOf(checker, key)) : [];
  const standsForValue = (type: ts.Type): boolean => {
    const family = familyOf(checker, type);
    return (
      family === "date" ||
      isBytes(family) ||
      checker.isTupleType(type) ||
      (isClassInstance(checker, type) && type.getProperty("equals") !== undefined)
    );
  };
  return members.length > 0 && members.every(standsForValue) ? key : undefined;
}

function holdsOnlyFresh(checker: ts.TypeChecker, list: ts.Expression, depth = 0): boolean {
  const value = uncast(list);
  if (depth > 4) return false;
  if (ts.isArrayLiteralExpression(value)) {
    const isFreshPart = (each: ts.Expression): boolean =>
      ts.isSpreadElement(each)
        ? holdsOnlyFresh(checker, each.expression, depth + 1)
        : !ts.isIdentifier(each) && isFresh(checker, each, each);
    return (
      (value.elements.length > 1 || value.elements.some(ts.isSpreadElement)) &&
      value.elements.every(isFreshPart)
    );
  }
  const constant = constantNamedBy(value);
  if (constant) {
    const mayGrow = (use: ts.Identifier): boolean =>
      use !== value &&
      (/^(push|unshift|splice|fill)$/.test(methodCallOn(use)?.method ?? "") || callTaking(use) !== undefined);
    return !referencesTo(constant).some(mayGrow) && holdsOnlyFresh(checker, constant.initializer, depth + 1);
  }
  const method = asMethodCall(value);
  if (method && /^(filter|sort|toSorted|slice)$/.test(method.method))
    return holdsOnlyFresh(checker, method.receiver, depth + 1);
  const mapper = isCallOf(value, "Array.from")
    ? value.arguments[1]
    : method?.method === "map"
      ? method.call.arguments[0]
      : undefined;
  const fn = mapper && functionBehind(checker, mapper);
  return (
    fn !== undefined &&
    returnsFresh(checker, fn) &&
    method !== undefined &&
    standardOwnersOf(checker, method.access).some(Boolean)
  );
}

/** Whether a set is only spread, converted to an array or counted, so that de-duplicating is all it is for. */
function isOnlyReadOut(set: ts.Expression): boolean {
  const use = wrapped(set);
  const { parent } = use;
  if (isConstant(parent)) {
    const references = referencesTo(parent);
    return (
      !hasModifier(parent, ts.ModifierFlags.Export) &&
      references.length > 0 &&
      references.every(isOnlyReadOut)
    );
  }
  const method = methodCallOn(use);
  if (method) return /^(values|keys)$/.test(method.method) && isOnlyReadOut(method.call);
  return (
    ts.isSpreadElement(parent) ||
    isCallOf(callTaking(use), "Array.from") ||
    lastNameOf(accessOn(use) ?? parent) === "size"
  );
}

/** The `new Set(…)` that are meant to drop duplicates from objects which are all distinct. */
export function vainDeduplicationsIn(checker: ts.TypeChecker, file: ts.SourceFile): ts.NewExpression[] {
  return invocationsOf(file, "Set")
    .filter(ts.isNewExpression)
    .filter((node) => {
      const [list] = node.arguments ?? [];
      return (
        list !== undefined &&
        ts.isIdentifier(node.expression) &&
        holdsOnlyFresh(checker, list) &&
        isOnlyReadOut(node) &&
        isPlatformValue(checker, "Set", node)
      );
    });
}
