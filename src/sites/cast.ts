import { INVOCATIONS } from "../candidates/finder.js";
import { ts } from "../compiler.js";
import { along, type FilledSlot, type Slot } from "../constraints/slots.js";
import { type Claim, claimedTypeOf, claimsOn, functionHandingOn } from "../flow/claims.js";
import { declaredTypesOf } from "../program/declared.js";
import { awaited, isTop } from "../program/types.js";
import { callTaking, isCallOf, lastNameOf, rootOf, unwrap } from "../syntax/expressions.js";
import { functionReturning } from "../syntax/functions.js";
import { calleeOf, type Invocation } from "../syntax/invocations.js";
import { givenFor } from "./call.js";
import { isWorthResolving } from "./call/callee.js";
import { requirementsAt } from "./call/requirements.js";
import { type SiteKind, useOf } from "./kind.js";
import { concernsResults } from "./result.js";

/** A test's assertion takes any value, and so claims nothing. */
function isAsserted({ value, written }: Claim): boolean {
  const call = written ? undefined : callTaking(value);
  return call !== undefined && /^(expect|assert)$/.test(lastNameOf(rootOf(call.expression)) ?? "");
}

/** What a parameter claims is cheap to ask only if its function is declared, and has no type parameters. */
function isDeclared(checker: ts.TypeChecker, { value, written }: Claim): boolean {
  const call = written ? undefined : callTaking(value);
  const signatures =
    call && declaredTypesOf(checker, call.expression)?.flatMap((each) => each.getCallSignatures());
  const [signature, ...overloads] = signatures ?? [];
  const parameter = signature?.getParameters()[call?.arguments?.indexOf(value) ?? -1];
  const asksForType = parameter !== undefined && !isTop(checker.getTypeOfSymbol(parameter));
  return !call || (overloads.length === 0 && !signature?.typeParameters && asksForType);
}

/** The type that code gives to an untyped result fills the `return` of what was called. */
export const CAST: SiteKind<Invocation> = {
  ...INVOCATIONS,
  inputsOf: (node) =>
    ts.isCallExpression(node)
      ? claimsOn(node).flatMap(({ value, written }) => written ?? functionReturning(value)?.type ?? [])
      : [],
  handedOnBy: (node) =>
    ts.isCallExpression(node) && !node.typeArguments ? functionHandingOn(node) : undefined,
  concerns: concernsResults,
  usesHelpers: true,
  usesAt(context, node, possible) {
    const { checker } = context;
    // What is parsed straight from `JSON.stringify` is judged on the way in.
    if (!ts.isCallExpression(node) || node.arguments.some((each) => isCallOf(unwrap(each), "JSON.stringify")))
      return [];
    const isThorough = possible.some(({ effort }) => effort !== "frugal");
    const isHandedOn = isThorough && functionHandingOn(node) !== undefined;
    const made = claimsOn(node).filter((claim) => isThorough || !isAsserted(claim));
    if ((made.length === 0 && !isHandedOn) || !isWorthResolving(context, calleeOf(node), possible)) return [];
    const claims = made.filter((claim) => isThorough || isDeclared(checker, claim));
    if (claims.length === 0 && !isHandedOn) return [];
    const { call, requirements } = requirementsAt(context, node);
    const fill = ({ name, path }: Slot): FilledSlot[] => {
      const declared = call.overload && checker.getSignatureFromDeclaration(call.overload)?.getReturnType();
      if (name !== "return" || !declared || !isTop(awaited(checker, declared))) return [];
      return claims.flatMap((claim) => {
        const type = claimedTypeOf(checker, claim);
        return type && !isTop(type)
          ? along(checker, { type, node, written: claim.written, claimedBy: claim.value }, path)
          : [];
      });
    };
    return requirements.map((requirement) => ({
      ...useOf(requirement, node, () => [], fill),
      call,
      given: (slots) => givenFor(checker, call, requirement, slots),
    }));
  },
};
