import { INVOCATIONS } from "../candidates/finder.js";
import { firstDefined } from "../collections.js";
import { ts } from "../compiler.js";
import { along, type FilledSlot, type Slot } from "../constraints/slots.js";
import { type Claim, claimedTypeOf, claimsOn, functionHandingOn, MAX_VARIABLES } from "../flow/claims.js";
import type { Requirement } from "../policy/model.js";
import { declaredTypesOf } from "../program/declared.js";
import { isInTest } from "../program/origin.js";
import { property, typesAt } from "../program/paths.js";
import { awaited, isTop, parameterTypesOf } from "../program/types.js";
import { nameOf } from "../syntax/declarations.js";
import { callTaking, isCallOf, unwrap } from "../syntax/expressions.js";
import { functionReturning } from "../syntax/functions.js";
import { calleeOf, type Invocation } from "../syntax/invocations.js";
import { givenFor } from "./call.js";
import { isWorthResolving } from "./call/callee.js";
import { requirementsAt } from "./call/requirements.js";
import { type SiteKind, useOf } from "./kind.js";
import { concernsResults } from "./result.js";

/** A test hands what it parses to assertions and validators, which take any value. Only a type that is written for it claims anything. */
function writtenClaimsOn(node: ts.CallExpression): Claim[] {
  return claimsOn(node, MAX_VARIABLES).filter(({ written }) => written);
}

/** What a place claims is cheap to ask only if its type is declared: for a parameter, by a function with no type parameters. */
function asDeclared(checker: ts.TypeChecker, claim: Claim): Claim | undefined {
  const { written, value } = claim;
  const { parent } = value;
  if (written) return claim;
  if (ts.isPropertyAssignment(parent)) {
    const whole = firstDefined(claimsOn(parent.parent), (outer) => asDeclared(checker, outer));
    if (!whole?.expected) return whole && claim;
    const [expected, other] = typesAt(checker, whole.expected, [property(nameOf(parent) ?? "")]);
    return expected && !other && !isTop(expected) ? { ...claim, expected } : undefined;
  }
  if (ts.isBinaryExpression(parent)) return declaredTypesOf(checker, parent.left) && claim;
  const call = callTaking(value);
  if (!call) return claim;
  const [signature, ...overloads] =
    declaredTypesOf(checker, call.expression)?.flatMap((each) => each.getCallSignatures()) ?? [];
  if (!signature || overloads.length > 0 || signature.typeParameters) return undefined;
  const expected = parameterTypesOf(checker, signature)[call.arguments?.indexOf(value) ?? -1];
  return expected && !isTop(expected) ? { ...claim, expected } : undefined;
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
    const made = isThorough || !isInTest(node) ? claimsOn(node) : writtenClaimsOn(node);
    if ((made.length === 0 && !isHandedOn) || !isWorthResolving(context, calleeOf(node), possible)) return [];
    const claims = isThorough ? made : made.flatMap((claim) => asDeclared(checker, claim) ?? []);
    if (claims.length === 0 && !isHandedOn) return [];
    const { call, requirements } = requirementsAt(context, node, possible);
    const isUntyped = (): boolean => {
      const declared = call.overload && checker.getSignatureFromDeclaration(call.overload)?.getReturnType();
      return declared !== undefined && isTop(awaited(checker, declared));
    };
    // A helper inherits on its result only by handing on an untyped one.
    const fill = ({ inherited }: Requirement, { name, path }: Slot): FilledSlot[] => {
      if (name !== "return" || !(inherited ?? isUntyped())) return [];
      return claims.flatMap((claim) => {
        const type = claimedTypeOf(checker, claim);
        return type && !isTop(type)
          ? along(checker, { type, node, written: claim.written, claimedBy: claim.value }, path)
          : [];
      });
    };
    return requirements.map((requirement) => ({
      ...useOf(
        requirement,
        node,
        () => [],
        (slot) => fill(requirement, slot),
      ),
      call,
      given: (slots) => givenFor(checker, call, requirement, slots),
    }));
  },
};
