import { isProjectFile } from "../compiler/origin.js";
import { type Path, property } from "../compiler/paths.js";
import { familyOf, isBytes } from "../compiler/platform.js";
import { isSymbolKeyed } from "../compiler/symbols.js";
import { isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, isReadonlyProperty, ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { FLAG } from "./fields.js";
import { walkDeeply } from "./verdicts/deep-walk.js";
import type { Inspection } from "./verdicts/inspector.js";
import { type Part, propertyParts } from "./verdicts/parts.js";
import { contentOf } from "./verdicts/shape.js";
import { type Context, type Fault, faultsOfMembers, type Verdict } from "./verdicts/verdict.js";

type MessageId = "mutable" | "writable";

const MUTATORS = { array: "push", map: "set", set: "add", date: "setTime" };

function isWritable(checker: Checker, type: ts.Type, member: ts.Symbol): boolean {
  const isMethod = member
    .getDeclarations()
    ?.some((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
  return !isMethod && !isSymbolKeyed(member) && !isReadonlyProperty(checker, type, member.getName());
}

function writableMembersOf(checker: Checker, type: ts.Type): string[] {
  return type
    .getProperties()
    .flatMap((member) => (isWritable(checker, type, member) ? member.getName() : []));
}

function inspectObject(checker: Checker, type: ts.Type): Inspection<MessageId> {
  const [writable] = writableMembersOf(checker, type);
  const parts = (): readonly Part[] => propertyParts(checker, type, () => true);
  if (writable !== undefined) return { fault: { messageId: "writable", detail: writable }, parts };
  const hasWritableIndex = checker.getIndexInfosOfType(type).some((info) => !info.isReadonly);
  return { fault: hasWritableIndex ? { messageId: "mutable" } : undefined, parts };
}

function inspect(checker: Checker, type: ts.Type): Inspection<MessageId> {
  if (primitiveOf(type) || isCallable(type) || isShapeless(checker, type)) return {};
  const family = familyOf(checker, type);
  if (family === undefined) return inspectObject(checker, type);
  if (isBytes(family)) return { fault: { messageId: "mutable" } };
  if (family !== "array" && family !== "map" && family !== "set" && family !== "date") return {};
  return {
    fault: type.getProperty(MUTATORS[family]) && { messageId: "mutable" },
    parts: () => contentOf(checker, type),
  };
}

/** What lies inside an `HTMLElement` is not the project's to change, and would be thousands of faults. */
function isLibraryObject(checker: Checker, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const isNamed = symbol !== undefined && !symbol.getName().startsWith("__") && !familyOf(checker, type);
  return isNamed && !symbol.getDeclarations()?.some((each) => isProjectFile(each.getSourceFile()));
}

/** A report is about the outermost faults, so only a `whole` walk looks inside a type that has one. */
function walk(context: Context, type: ts.Type, extent: "outermost" | "whole"): Verdict<MessageId> {
  return walkDeeply(context, type, {
    cacheKey: `readonly ${extent}`,
    inspect: (place) => {
      const { fault, parts } = inspect(context.checker, place.type);
      const isOpened = !fault || (extent === "whole" && !isLibraryObject(context.checker, place.type));
      return isOpened ? { fault, parts } : { fault };
    },
    trusts: (each) => context.factOf(each, "readonly") === true,
  });
}

/** Each writable member of a type that fails, and each fault inside it. */
function allFaultsIn(context: Context, outer: Fault, holder: Path): Fault[] {
  return walk(context, outer.type, "whole").faults.flatMap((inner) => {
    const otherPaths = inner.path.length === 0 ? outer.otherPaths : undefined;
    const fault = { ...inner, path: [...holder, ...inner.path], otherPaths };
    return fault.messageId === "writable"
      ? faultsOfMembers(fault, fault.path, writableMembersOf(context.checker, fault.type))
      : fault;
  });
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
    const verdict = walk(context, type, "outermost");
    const faults = verdict.faults.map((fault) => ({
      ...fault,
      path: fault.detail === undefined ? fault.path : [...fault.path, property(fault.detail)],
      standsFor: (path: Path) =>
        allFaultsIn(context, fault, fault.detail === undefined ? path : path.slice(0, -1)),
    }));
    return { ...verdict, faults };
  }
}
