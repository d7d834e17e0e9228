import { ts } from "../compiler.js";
import { provenanceOf } from "../flow/carriers.js";
import { LOOKUPS } from "../flow/freshness.js";
import { standardOwnersOf } from "../program/containers.js";
import { argumentsFor, isClassInstance } from "../program/lineage.js";
import { builtinOf, familyOf, isBytes } from "../program/platform.js";
import { boundOf, presentMembersOf } from "../program/types.js";
import { asMethodCall, callTaking, dottedNameOf, type MethodCall, unwrap } from "../syntax/expressions.js";
import { invocationsOf } from "../syntax/invocations.js";
import { isWrittenAsPrimitive } from "../syntax/literals.js";
import { bindingOf, constantNamedBy, referencesTo } from "../syntax/scopes.js";
import { contains } from "../syntax/walk.js";

const BY_IDENTITY = /^((Readonly|Weak)?(Map|Set)|(Readonly)?Array)$/;

export interface Lookup extends MethodCall {
  key: ts.Expression;
}

export const LOOKUP_SIGNS = { calls: LOOKUPS };

/** The calls in a file that look like a lookup with a key that may be an object. */
export function lookupsIn(file: ts.SourceFile): Lookup[] {
  return invocationsOf(file, ...LOOKUPS).flatMap((invocation) => {
    const method = asMethodCall(invocation);
    const [key, ...others] = method?.call.arguments ?? [];
    const fits = method && key && others.length <= (/^(has|get|delete)$/.test(method.method) ? 0 : 1);
    return fits && !isWrittenAsPrimitive(key) && !ts.isSpreadElement(key) ? { ...method, key } : [];
  });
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

/** The collection's key type, if each of its members is of the kind that is meant. */
export function keyTypeOf(
  checker: ts.TypeChecker,
  { receiver }: Lookup,
  isMeant: (type: ts.Type) => boolean,
): ts.Type | undefined {
  const collection = checker.getNonNullableType(boundOf(checker, checker.getTypeAtLocation(receiver)));
  const builtin = builtinOf(checker, collection);
  const key =
    collection.getNumberIndexType() ?? (builtin && argumentsFor(checker, collection, builtin.symbol)?.[0]);
  const members = key ? presentMembersOf(checker, boundOf(checker, key)) : [];
  return members.length > 0 && members.every(isMeant) ? key : undefined;
}

/** Whether a type probably stands for a value. A collection that is keyed by `object` is about identity. */
export function isValueLike(checker: ts.TypeChecker, type: ts.Type): boolean {
  const family = familyOf(checker, type);
  return (
    family === "date" ||
    isBytes(family) ||
    checker.isTupleType(type) ||
    (isClassInstance(checker, type) && type.getProperty("equals") !== undefined)
  );
}

/** Whether the key visibly is the very object that the collection holds: it came out of it, or stands in its literal. */
export function isOwnElement({ receiver, key }: Lookup): boolean {
  const name = dottedNameOf(receiver);
  const binding = bindingOf(unwrap(key));
  const made = constantNamedBy(receiver)?.initializer;
  const cameOut =
    name !== undefined &&
    [...provenanceOf([key], []).values].some((each) => dottedNameOf(each as ts.Expression) === name);
  return (
    cameOut ||
    (binding !== undefined &&
      referencesTo(binding).some((each) => each !== key && contains(made ?? receiver, each)))
  );
}
