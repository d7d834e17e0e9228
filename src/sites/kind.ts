import { toList } from "../collections.js";
import { INVOCATIONS } from "../compiler/names/finder.js";
import type { Name } from "../compiler/names/names.js";
import { isStandardLibrary } from "../compiler/origin.js";
import { definitionOf } from "../compiler/syntax/declarations.js";
import { argumentsOf, type Invocation, receiverOf } from "../compiler/syntax/invocations.js";
import { constrainedTypeOf, nonNullishConstituentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { fillEach, type FilledSlot, type Slot } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Policy, RequiredUse, Requirement, SiteKindName } from "../policy/model.js";
import type { Requirements } from "../policy/requirements.js";
import { type Helper, type HelperFinder, isHelper } from "./helpers/helpers.js";

/** What a kind of site may consult. */
export interface SiteContext extends Context {
  requirements: Requirements;
  inheritedBy(helper: Helper): readonly Requirement[];
}

/** A constraint that a candidate's name may stand for, known before the checker is asked what it does stand for. */
export type PossibleRequirement = Pick<Requirement, "policy" | "constraint" | "slots"> &
  Partial<Pick<Requirement, "declaration" | "inherited">>;

/** A way in which code fills slots. It finds the types, and knows nothing of what is asked of them. */
export interface SiteKind<Node extends ts.Node = ts.Node> extends HelperFinder<Node> {
  name: SiteKindName;
  /** Whether a constraint can have such sites, if not every one can. */
  concerns?(possible: PossibleRequirement): boolean;
  /** The names to watch for a policy, beside those of its containers and members. */
  namesFor?(context: SiteContext, policy: Policy): Name[];

  usesAt(context: SiteContext, node: Node, possible: readonly PossibleRequirement[]): RequiredUse[];
}

/** A use with no arguments, whose slots are filled one by one. */
export function useOf(
  requirement: Requirement,
  node: ts.Node,
  defaults: () => readonly Slot[],
  fill: (slot: Slot) => FilledSlot[],
): RequiredUse {
  return {
    requirement,
    node,
    fill: (slots = requirement.slots) => fillEach(slots.length > 0 ? slots : defaults(), fill),
    given: () => [],
  };
}

/** What a declaration asks for itself: by its tags, and by what it inherits. */
export function ownRequirementsOf(context: SiteContext, declaration: ts.Node): Requirement[] {
  const definition = definitionOf(declaration);
  const written =
    ts.isVariableDeclaration(definition) ||
    ts.isPropertySignature(definition) ||
    ts.isPropertyDeclaration(definition)
      ? definition.type
      : undefined;
  const helper = written && ts.isFunctionTypeNode(written) ? written : definition;
  const inherits = isHelper(helper) && !isStandardLibrary(helper.getSourceFile());
  return [...context.requirements.onTags(declaration), ...(inherits ? context.inheritedBy(helper) : [])];
}

/** The types that a member is read from, which lead to what it overrides. */
export function ownerTypesAt(checker: Checker, receiver: ts.Node | undefined): () => readonly ts.Type[] {
  // `super.put()` is called on an instance of the class around it.
  const member =
    receiver?.kind === ts.SyntaxKind.SuperKeyword ? ts.findAncestor(receiver, ts.isClassElement) : undefined;
  if (member) return ownerTypesOf(checker, member);
  return () =>
    receiver
      ? nonNullishConstituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(receiver)))
      : [];
}

/** The types that a member is written for: its class, or what its object literal is given as. */
export function ownerTypesOf(checker: Checker, { parent }: ts.Node): () => readonly ts.Type[] {
  return () => {
    if (ts.isClassLike(parent))
      return toList(checker.getTypeAtLocation(parent).getSymbol()).map((symbol) =>
        checker.getDeclaredTypeOfSymbol(symbol),
      );
    const expected = ts.isObjectLiteralExpression(parent) ? checker.getContextualType(parent) : undefined;
    return expected ? nonNullishConstituentsOf(checker, expected) : [];
  };
}

/** A kind of site that concerns no constraint costs nothing. */
export function concerns(kind: SiteKind, possible: PossibleRequirement): boolean {
  return (
    (possible.inherited
      ? kind.referenceIn !== undefined || possible.policy.settings.siteKinds === undefined
      : (possible.policy.settings.siteKinds?.includes(kind.name) ?? true)) &&
    (kind.concerns?.(possible) ?? true)
  );
}

/** What the kinds of site at an invocation share. */
export const AT_INVOCATIONS = {
  ...INVOCATIONS,
  inputsOf: (node: Invocation): readonly ts.Node[] => [
    ...(node.typeArguments ?? []),
    ...toList(receiverOf(node)),
    ...argumentsOf(node),
  ],
};
