import { ts, tsutils } from "../compiler.js";
import { argumentsFor } from "../program/lineage.js";
import { property } from "../program/paths.js";
import { builtinOf, familyOf, isBytes } from "../program/platform.js";
import { isSymbolKeyed } from "../program/symbols.js";
import { isCallable, isShapeless, primitiveOf } from "../program/types.js";
import { collectionParts, elementParts, type Inspection, propertyParts, walkDeeply } from "./deep-walk.js";
import type { TraitContext, Verdict } from "./verdict.js";

export type ReadonlyReason = "mutable" | "writable";

const MUTATORS = { array: "push", map: "set", set: "add", date: "setTime" };

function isWritable(checker: ts.TypeChecker, type: ts.Type, member: ts.Symbol): boolean {
  const isMethod = member
    .getDeclarations()
    ?.some((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
  return (
    !isMethod &&
    !isSymbolKeyed(member) &&
    !tsutils.isPropertyReadonlyInType(type, member.escapedName, checker)
  );
}

function inspectObject(checker: ts.TypeChecker, type: ts.Type): Inspection<ReadonlyReason> {
  const writable = type.getProperties().find((member) => isWritable(checker, type, member));
  if (writable) return { fault: { reason: "writable", detail: writable.getName() } };
  if (checker.getIndexInfosOfType(type).some((info) => !info.isReadonly))
    return { fault: { reason: "mutable" } };
  return { parts: () => propertyParts(checker, type, () => true) };
}

function inspect(checker: ts.TypeChecker, type: ts.Type): Inspection<ReadonlyReason> {
  if (primitiveOf(type) || isCallable(type) || isShapeless(checker, type)) return {};
  const family = familyOf(checker, type);
  if (family === undefined) return inspectObject(checker, type);
  if (isBytes(family)) return { fault: { reason: "mutable" } };
  if (family !== "array" && family !== "map" && family !== "set" && family !== "date") return {};
  if (type.getProperty(MUTATORS[family])) return { fault: { reason: "mutable" } };
  if (family === "array") return { parts: () => elementParts(checker, type) };
  const builtin = builtinOf(checker, type);
  return { parts: () => collectionParts(builtin && argumentsFor(checker, type, builtin.symbol)) };
}

export function deeplyReadonly(context: TraitContext, type: ts.Type): Verdict<ReadonlyReason> {
  const verdict = walkDeeply(context, type, {
    cacheKey: "readonly",
    inspect: (place) => inspect(context.checker, place.type),
  });
  const faults = verdict.faults.map((fault) =>
    fault.detail === undefined ? fault : { ...fault, path: [...fault.path, property(fault.detail)] },
  );
  return { ...verdict, faults };
}
