import { argumentsFor, isClassInstance } from "../../src/compiler/ancestors.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { builtinOf, familyOf, isBytes } from "../../src/compiler/platform.js";
import { resolveFunction } from "../../src/compiler/symbols.js";
import { asMethodCall, callTaking, type MethodCall } from "../../src/compiler/syntax/expressions.js";
import { invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { bindingOf, referencesTo } from "../../src/compiler/syntax/scopes.js";
import { constrainedTypeOf, nonNullishConstituentsOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { searchByFields } from "../../src/fixes/field-search.js";
import { isFresh, LOOKUPS } from "../../src/flow/freshness.js";
import { comesFromCollection } from "../../src/flow/holdings.js";
import { code } from "../../src/wording.js";
import { typeText } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

const BY_IDENTITY = /^((Readonly|Weak)?(Map|Set)|(Readonly)?Array)$/;

interface Lookup extends MethodCall {
  key: ts.Expression;
}

/** The calls in a file that look like a lookup with a key that may be an object. */
function lookupsIn(file: ts.SourceFile): Lookup[] {
  return invocationsOf(file, ...LOOKUPS).flatMap((invocation) => {
    const method = asMethodCall(invocation);
    const [key, ...others] = method?.call.arguments ?? [];
    const fits = method && key && others.length <= (/^(has|get|delete)$/.test(method.method) ? 0 : 1);
    return fits && !isWrittenAsPrimitive(key) && !ts.isSpreadElement(key) ? { ...method, key } : [];
  });
}

/** Whether it takes out the very object that was put in above, as the clean-up of a registration does. */
function undoesInsertion({ call, method, receiver, key }: Lookup): boolean {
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
function collectionOf(checker: Checker, { access }: Lookup): string | undefined {
  const owners = standardOwnersOf(checker, access);
  return owners.every((owner) => BY_IDENTITY.test(owner ?? ""))
    ? owners[0]?.replace("Readonly", "")
    : undefined;
}

/** The collection's key type, if each of its constituents is of the kind that is meant. */
function keyTypeOf(
  checker: Checker,
  { receiver }: Lookup,
  isMeant: (type: ts.Type) => boolean,
): ts.Type | undefined {
  const collection = checker.getNonNullableType(
    constrainedTypeOf(checker, checker.getTypeAtLocation(receiver)),
  );
  const builtin = builtinOf(checker, collection);
  const key =
    collection.getNumberIndexType() ?? (builtin && argumentsFor(checker, collection, builtin.symbol)?.[0]);
  const constituents = key ? nonNullishConstituentsOf(checker, constrainedTypeOf(checker, key)) : [];
  return constituents.length > 0 && constituents.every(isMeant) ? key : undefined;
}

/** Whether a type probably stands for a value. A collection that is keyed by `object` is about identity. */
function isValueLike(checker: Checker, type: ts.Type): boolean {
  const family = familyOf(checker, type);
  return (
    family === "date" ||
    isBytes(family) ||
    checker.isTupleType(type) ||
    (isClassInstance(checker, type) && type.getProperty("equals") !== undefined)
  );
}

type LookupFinding = FindingDescriptor<"freshKey" | "valueKey" | "valueLikeKey" | "searchByFields">;

function checkLookup(context: RuleContext, lookup: Lookup): LookupFinding | undefined {
  const { checker, isWanted } = context;
  const { key: node, call, method } = lookup;
  const isNew = isFresh(checker, node, call);
  const mayMiss = isNew || ((isWanted("value-like") || context.hasValueTypes) && !undoesInsertion(lookup));
  const collection = mayMiss ? collectionOf(checker, lookup) : undefined;
  if (collection === undefined) return undefined;
  const data = { method: code(method), collection: collection === "Array" ? "array" : code(collection) };
  // Bytes from a project's function are left to `valueLikeKeys`.
  const isBytesOfHelper = (): boolean =>
    ts.isCallExpression(node) &&
    resolveFunction(checker, node.expression) !== undefined &&
    isBytes(familyOf(checker, checker.getTypeAtLocation(node)));
  if (isNew && !isBytesOfHelper())
    return { node, messageId: "freshKey", data, suggestions: () => searchByFields(checker, lookup, node) };
  // A weak collection is keyed by identity on purpose.
  if (collection.startsWith("Weak")) return undefined;
  const value = keyTypeOf(checker, lookup, (type) => context.factOf(type, "value") === true);
  const type = value ?? keyTypeOf(checker, lookup, (each) => isValueLike(checker, each));
  if (!type || comesFromCollection(checker, node, lookup.receiver)) return undefined;
  if (value) return { node, messageId: "valueKey", data: { ...data, type: typeText(checker, value) } };
  return {
    node,
    messageId: "valueLikeKey",
    data: { ...data, type: typeText(checker, type) },
    reasons: ["value-like"],
  };
}

/** Lookups by identity that cannot find an equal key. */
export function checkLookups(context: RuleContext): LookupFinding[] {
  return lookupsIn(context.file).flatMap((lookup) =>
    attemptEach([lookup.call], () => checkLookup(context, lookup) ?? []),
  );
}
