import { firstDefined } from "../collections.js";
import { ts } from "../compiler.js";
import { aliasNamedBy, usesOf } from "../flow/aliases.js";
import { journeyOf } from "../flow/onward.js";
import { standardOwnersOf } from "../program/containers.js";
import { ELEMENT } from "../program/paths.js";
import type { Project } from "../program/project.js";
import { valueBehind } from "../program/symbols.js";
import { isCallable, isGeneric, isTop, presentMembersOf, primitiveOf } from "../program/types.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  isCallOf,
  type MethodCall,
  methodCallOn,
} from "../syntax/expressions.js";
import { functionReturning } from "../syntax/functions.js";
import { invocationsOf } from "../syntax/invocations.js";
import { isWrittenAsPrimitive } from "../syntax/literals.js";
import { isWritten } from "../syntax/scopes.js";

/** `fill` with one mutable object, which every slot then shares. */
export interface SharedFill extends MethodCall {
  filler: ts.Expression;
  /** Where the object is changed through one slot. */
  write: ts.Node | undefined;
}

export const FILL_SIGNS = { calls: ["fill"] };

const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear|append|set[A-Z]\w*)$/;

function writeThrough(read: ts.Expression): ts.Node | undefined {
  const method = methodCallOn(read);
  if (method) return MUTATORS.test(method.method) ? method.call : undefined;
  const access = accessOn(read);
  const call = callTaking(read);
  if (isCallOf(call, "Object.assign") && call.arguments[0] === read) return call;
  return access && (isWritten(access) ? access.parent : writeThrough(access));
}

function isMutable(checker: ts.TypeChecker, filler: ts.Expression): boolean {
  const isObject = (type: ts.Type): boolean =>
    !primitiveOf(type) && !isTop(type) && !isGeneric(type) && !isCallable(type);
  if (isWrittenAsPrimitive(filler)) return false;
  const members = presentMembersOf(checker, checker.getTypeAtLocation(filler));
  return (
    members.length > 0 && members.every(isObject) && !isCallOf(valueBehind(checker, filler), "Object.freeze")
  );
}

export function sharedFillsIn(project: Project, file: ts.SourceFile): SharedFill[] {
  const { checker } = project;
  return invocationsOf(file, ...FILL_SIGNS.calls).flatMap((node) => {
    const method = asMethodCall(node);
    const [filler] = method?.call.arguments ?? [];
    if (!method || !filler || /^(new )?Array(<.*>)?\([01]\)$/.test(method.receiver.getText())) return [];

    if (!isMutable(checker, filler) || !standardOwnersOf(checker, method.access).includes("Array")) return [];
    const alias = ts.isPropertyDeclaration(node.parent) ? node.parent : aliasNamedBy(method.receiver);
    const later = (alias ? usesOf(alias) : []).filter(
      (use) => ts.isPropertyDeclaration(alias ?? use) || use.pos >= node.end,
    );
    const journeys = [method.call, ...later].map((start) => journeyOf(project, start, [ELEMENT]));
    const isMapped =
      methodCallOn(method.call)?.method === "map" &&
      journeys.every(({ reads }) => reads.every((read) => !functionReturning(read) && !writeThrough(read)));
    if (isMapped || journeys.some(({ isOverwritten }) => isOverwritten)) return [];
    return {
      ...method,
      filler,
      write: firstDefined(
        journeys.flatMap(({ reads }) => reads),
        writeThrough,
      ),
    };
  });
}
