import type { Finder } from "../candidates/finder.js";
import type { Name } from "../candidates/names.js";
import { toList } from "../collections.js";
import { ts } from "../compiler.js";
import { fillEach, type FilledSlot, type Slot } from "../constraints/slots.js";
import { type Helper, isHelper } from "../inheritance/helpers.js";
import type { Policy, RequiredUse, Requirement } from "../policy/model.js";
import type { Requirements } from "../policy/requirements.js";
import { isStandardLibrary } from "../program/origin.js";
import { boundOf, presentMembersOf } from "../program/types.js";
import { definitionOf } from "../syntax/declarations.js";
import type { Context } from "../verdicts/verdict.js";

/** What a kind of site may consult. */
export interface SiteContext extends Context {
  requirements: Requirements;
  inheritedBy(helper: Helper): readonly Requirement[];
}

/** A constraint that a candidate's name may stand for, known before the checker is asked what it does stand for. */
export type Possible = Pick<Requirement, "policy" | "constraint" | "slots"> &
  Partial<Pick<Requirement, "declaration" | "inherited">>;

/** A way in which code fills slots. It finds the types, and knows nothing of what is asked of them. */
export interface SiteKind<Node extends ts.Node = ts.Node> extends Finder<Node> {
  /** Whether a constraint can have such sites. A kind that concerns none costs nothing. */
  concerns(possible: Possible): boolean;
  /** Whether a helper can pass a requirement on to such a site. */
  usesHelpers: boolean;
  /** The names to watch for a policy, beside those of its containers and members. */
  namesFor?(context: SiteContext, policy: Policy): Name[];

  usesAt(context: SiteContext, node: Node, possible: readonly Possible[]): RequiredUse[];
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
export function ownerTypesAt(
  checker: ts.TypeChecker,
  receiver: ts.Node | undefined,
): () => readonly ts.Type[] {
  return () =>
    receiver ? presentMembersOf(checker, boundOf(checker, checker.getTypeAtLocation(receiver))) : [];
}

/** The types that a member is written for: its class, or what its object literal is given as. */
export function ownerTypesOf(checker: ts.TypeChecker, { parent }: ts.Node): () => readonly ts.Type[] {
  return () => {
    if (ts.isClassLike(parent))
      return toList(checker.getTypeAtLocation(parent).getSymbol()).map((symbol) =>
        checker.getDeclaredTypeOfSymbol(symbol),
      );
    const expected = ts.isObjectLiteralExpression(parent) ? checker.getContextualType(parent) : undefined;
    return expected ? presentMembersOf(checker, expected) : [];
  };
}
