import { createRecursion } from "../../src/budget.js";
import { firstDefined } from "../../src/collections.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { lineOf } from "../../src/compiler/locations.js";
import { ELEMENT } from "../../src/compiler/paths.js";
import { resolveFunction, resolveValue } from "../../src/compiler/symbols.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  isCallOf,
  type MethodCall,
  methodCallOn,
} from "../../src/compiler/syntax/expressions.js";
import { functionReturning } from "../../src/compiler/syntax/functions.js";
import { invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { isWritten } from "../../src/compiler/syntax/scopes.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import {
  isAnyOrUnknown,
  isCallable,
  isGeneric,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { sharedFillSuggestions } from "../../src/fixes/misuse.js";
import { aliasNamedBy, usesOf } from "../../src/flow/aliases.js";
import { usesOfValue } from "../../src/flow/uses.js";
import { shortCode } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear|append|set[A-Z]\w*)$/;

const following = createRecursion();

/** Whether a method changes its own object. */
function changesThis(checker: Checker, { access }: MethodCall): boolean {
  const fn = resolveFunction(checker, access);
  const isChanged = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.ThisKeyword && writeThrough(checker, node as ts.Expression) !== undefined;
  return fn !== undefined && following(fn, false, () => hasDescendant(fn.body, isChanged));
}

function writeThrough(checker: Checker, read: ts.Expression): ts.Node | undefined {
  const method = methodCallOn(read);
  if (method)
    return (
      resolveFunction(checker, method.access) ? changesThis(checker, method) : MUTATORS.test(method.method)
    )
      ? method.call
      : undefined;
  const access = accessOn(read);
  const call = callTaking(read);
  if (isCallOf(call, "Object.assign") && call.arguments[0] === read) return call;
  return access && (isWritten(access) ? access.parent : writeThrough(checker, access));
}

function isMutable(checker: Checker, filler: ts.Expression): boolean {
  const isObject = (type: ts.Type): boolean =>
    !primitiveOf(type) && !isAnyOrUnknown(type) && !isGeneric(type) && !isCallable(type);
  if (isWrittenAsPrimitive(filler)) return false;
  const constituents = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(filler));
  return (
    constituents.length > 0 &&
    constituents.every(isObject) &&
    !isCallOf(resolveValue(checker, filler), "Object.freeze")
  );
}

/** `fill` with one mutable object, which every slot then shares. */
export function checkSharedFills(
  project: RuleContext,
): FindingDescriptor<"sharedFill" | "sharedFiller" | "write">[] {
  const { checker, file } = project;
  return attemptEach(invocationsOf(file, "fill"), (node) => {
    const method = asMethodCall(node);
    const [filler] = method?.call.arguments ?? [];
    if (!method || !filler || /^(new )?Array(<.*>)?\([01]\)$/.test(method.receiver.getText())) return [];

    if (!isMutable(checker, filler) || !standardOwnersOf(checker, method.access).includes("Array")) return [];
    const alias = ts.isPropertyDeclaration(node.parent) ? node.parent : aliasNamedBy(method.receiver);
    const later = (alias ? usesOf(alias) : []).filter(
      (use) => ts.isPropertyDeclaration(alias ?? use) || use.pos >= node.end,
    );
    const uses = [method.call, ...later].map((start) => usesOfValue(project, start, [ELEMENT]));
    const isMapped =
      methodCallOn(method.call)?.method === "map" &&
      uses.every(({ reads }) =>
        reads.every((read) => !functionReturning(read) && !writeThrough(checker, read)),
      );
    if (isMapped || uses.some(({ isOverwritten }) => isOverwritten)) return [];
    const write = firstDefined(
      uses.flatMap(({ reads }) => reads),
      (read) => writeThrough(checker, read),
    );
    return {
      node: filler,
      messageId: write ? "sharedFill" : "sharedFiller",
      data: write && { write: shortCode(write.getText()), line: String(lineOf(write)) },
      reasons: write ? undefined : ["possible"],
      suggestions: () => sharedFillSuggestions(checker, method, filler),
    };
  });
}
