import { property } from "../compiler/paths.js";
import { familyOf, isBytes } from "../compiler/platform.js";
import { isSymbolKeyed } from "../compiler/symbols.js";
import { isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, isReadonlyProperty, ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { FLAG } from "./fields.js";
import { type Inspection, type Inspector, walkDeeply } from "./verdicts/deep-walk.js";
import { propertyParts } from "./verdicts/parts.js";
import { contentOf } from "./verdicts/shape.js";
import type { Context, Verdict } from "./verdicts/verdict.js";

type MessageId = "mutable" | "writable";

const MUTATORS = { array: "push", map: "set", set: "add", date: "setTime" };

function isWritable(checker: Checker, type: ts.Type, member: ts.Symbol): boolean {
  const isMethod = member
    .getDeclarations()
    ?.some((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
  return !isMethod && !isSymbolKeyed(member) && !isReadonlyProperty(checker, type, member.getName());
}

function inspectObject(checker: Checker, type: ts.Type): Inspection<MessageId> {
  const writable = type.getProperties().find((member) => isWritable(checker, type, member));
  if (writable) return { fault: { messageId: "writable", detail: writable.getName() } };
  if (checker.getIndexInfosOfType(type).some((info) => !info.isReadonly))
    return { fault: { messageId: "mutable" } };
  return { parts: () => propertyParts(checker, type, () => true) };
}

function inspect(checker: Checker, type: ts.Type): Inspection<MessageId> {
  if (primitiveOf(type) || isCallable(type) || isShapeless(checker, type)) return {};
  const family = familyOf(checker, type);
  if (family === undefined) return inspectObject(checker, type);
  if (isBytes(family)) return { fault: { messageId: "mutable" } };
  if (family !== "array" && family !== "map" && family !== "set" && family !== "date") return {};
  if (type.getProperty(MUTATORS[family])) return { fault: { messageId: "mutable" } };
  return { parts: () => contentOf(checker, type) };
}

interface Settings {
  /** It must be read-only at every depth. */
  readonly?: boolean;
}

export class ReadOnly extends Constraint<MessageId> {
  static readonly fields = { readonly: FLAG };

  static read(settings: Settings): ReadOnly | undefined {
    return settings.readonly ? new ReadOnly() : undefined;
  }

  readonly key = "readonly";
  override readonly isDeep = true;

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    const inspector: Inspector<MessageId> = {
      cacheKey: "readonly",
      inspect: (place) => inspect(context.checker, place.type),
      trusts: (each) => context.factOf(each, "readonly") === true,
    };
    const verdict = walkDeeply(context, type, inspector);
    const faults = verdict.faults.map((fault) =>
      fault.detail === undefined ? fault : { ...fault, path: [...fault.path, property(fault.detail)] },
    );
    return { ...verdict, faults };
  }
}
