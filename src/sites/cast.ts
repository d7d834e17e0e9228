import { once } from "../collections.js";
import { isCallOf, unwrap } from "../compiler/syntax/expressions.js";
import { calleeOf, type Invocation } from "../compiler/syntax/invocations.js";
import { awaited, isAnyOrUnknown } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { along, type FilledSlot, type Slot } from "../constraints/slots.js";
import { isWhole } from "../flow/paths.js";
import {
  claimedTypesOf,
  claimsOn,
  functionHandingOn,
  mayBeTyped,
  typesWrittenFor,
} from "../flow/questions/claims.js";
import type { Requirement } from "../policy/model.js";
import { givenFor } from "./call.js";
import { requirementsAt } from "./call/requirements.js";
import { AT_INVOCATIONS, type SiteKind, useOf } from "./kind.js";
import { concernsResults } from "./result.js";

/** The type that code gives to an untyped result fills the `return` of what was called. */
export const CAST: SiteKind<Invocation> = {
  ...AT_INVOCATIONS,
  name: "cast",
  inputsOf: (node, graph) => (ts.isCallExpression(node) ? typesWrittenFor(graph, node) : []),
  handedOnBy: (node, graph) =>
    ts.isCallExpression(node) && !node.typeArguments ? functionHandingOn(graph, node) : undefined,
  concerns: concernsResults,
  referenceIn: calleeOf,
  usesAt(context, node) {
    const { checker, graph } = context;
    // What is parsed straight from `JSON.stringify` is judged on the way in.
    if (!ts.isCallExpression(node) || node.arguments.some((each) => isCallOf(unwrap(each), "JSON.stringify")))
      return [];
    const claims = once(() => claimsOn(graph, node));
    if (!mayBeTyped(graph, node)) return [];
    const { call, requirements } = requirementsAt(context, node);
    const isUntyped = (): boolean => {
      const declared = call.overload && checker.getSignatureFromDeclaration(call.overload)?.getReturnType();
      return declared !== undefined && isAnyOrUnknown(awaited(checker, declared));
    };
    // A helper inherits on its result only by handing on an untyped one.
    const fill = ({ inherited, policy, constraint }: Requirement, { name, path }: Slot): FilledSlot[] => {
      // The catalog knows a parser's result to be JSON, also where it is typed `string | JwtPayload`.
      if (name !== "return" || !(inherited ?? ((policy.isBuiltIn && constraint.isClaim) || isUntyped())))
        return [];
      return claims().flatMap((claim) =>
        claimedTypesOf(checker, claim).flatMap((type) =>
          along(
            checker,
            { type, node, written: isWhole(claim.path) ? claim.written : undefined, claimedBy: claim.value },
            path,
          ),
        ),
      );
    };
    return requirements.map((requirement) => ({
      ...useOf(
        requirement,
        node,
        () => [],
        (slot) => fill(requirement, slot),
      ),
      call,
      given: (slots) => givenFor(graph, call, requirement, slots),
    }));
  },
};
