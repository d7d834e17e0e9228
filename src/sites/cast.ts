import { INVOCATIONS } from "../candidates/finder.js";
import { ts } from "../compiler.js";
import { along, type FilledSlot, type Slot } from "../constraints/slots.js";
import { claimedTypeOf, claimsOn } from "../flow/claims.js";
import { awaited, isTop } from "../program/types.js";
import { functionReturning } from "../syntax/functions.js";
import { calleeOf, type Invocation } from "../syntax/invocations.js";
import { givenFor } from "./call.js";
import { requirementsAt } from "./call/requirements.js";
import { isWorthResolving } from "./call/screen.js";
import { type SiteKind, useOf } from "./kind.js";
import { concernsResults } from "./result.js";

/** The type that code gives to an untyped result fills the `return` of what was called. */
export const CAST: SiteKind<Invocation> = {
  ...INVOCATIONS,
  inputsOf: (node) =>
    ts.isCallExpression(node)
      ? claimsOn(node).flatMap(({ value, written }) => written ?? functionReturning(value)?.type ?? [])
      : [],
  concerns: concernsResults,
  usesAt(context, node, possible) {
    const { checker } = context;
    const claims = ts.isCallExpression(node) ? claimsOn(node) : [];
    if (claims.length === 0 || !isWorthResolving(context, calleeOf(node), possible)) return [];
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
