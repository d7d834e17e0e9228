import { INVOCATIONS } from "../candidates/finder.js";
import { isWrittenAs } from "../candidates/names.js";
import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { type FilledSlot, parseSlots, type Slot } from "../constraints/slots.js";
import type { RequiredUse, Requirement } from "../policy/model.js";
import { declaredTypesOf } from "../program/declared.js";
import { isCallable, isNullish, membersOf, primitiveOf } from "../program/types.js";
import { annotationOf, definitionOf, typeParameterNamesOf } from "../syntax/declarations.js";
import { type Access, callTaking, isAccess, lastNameOf, methodCallOn } from "../syntax/expressions.js";
import { argumentsOf, type Invocation, invocationsOf, receiverOf } from "../syntax/invocations.js";
import { nodesOfKind } from "../syntax/outline.js";
import { CALL } from "./call.js";
import { isWorthResolving } from "./call/callee.js";
import { valueSlotsOf } from "./call/default-slots.js";
import { declarationsBehind, declarationsHeldBy } from "./call/requirements.js";
import {
  isSpared,
  ownerTypesAt,
  ownRequirementsOf,
  type Possible,
  type SiteContext,
  type SiteKind,
  useOf,
} from "./kind.js";
import { applicationsOf, fillBy } from "./passed-function/slots.js";

/** A function that is not called by its name: it is an argument, or goes through `call`, `apply` or `bind`. */
type Reference = ts.Identifier | Access;

const INDIRECT = ["call", "apply", "bind"];
const TAKE_CALLBACKS =
  "map flatMap forEach from then catch subscribe tap on once addListener addEventListener".split(" ");

const { Identifier, PropertyAccessExpression } = ts.SyntaxKind;

function isReference(node: ts.Node): node is Reference {
  const { kind } = node;
  return kind === Identifier || kind === PropertyAccessExpression;
}

function note(references: Map<string, Reference[]>, node: ts.Node | undefined): void {
  if (node && isReference(node)) append(references, lastNameOf(node) ?? "", node);
}

function referencesAmong(file: ts.SourceFile, takers: readonly Invocation[]): Map<string, Reference[]> {
  const references = new Map<string, Reference[]>();
  for (const call of takers) for (const value of argumentsOf(call)) note(references, value);
  for (const call of invocationsOf(file, ...INDIRECT)) note(references, receiverOf(call));
  for (const { type, initializer } of nodesOfKind(file, ts.SyntaxKind.VariableDeclaration))
    if (type) note(references, initializer);
  return references;
}

function requirementsOfReference(context: SiteContext, node: Reference): Requirement[] {
  const { checker, requirements } = context;
  const named = declarationsBehind(context, node);
  const isDefined = named.some((each) => ts.isFunctionLike(definitionOf(each)));
  const declarations = isDefined
    ? named
    : declarationsHeldBy(checker, checker.getNonNullableType(checker.getTypeAtLocation(node)));
  return [
    ...requirements.onContainer(declarations),
    ...requirements.onMember(
      declarations,
      ownerTypesAt(checker, isAccess(node) ? node.expression : undefined),
    ),
    ...declarations.flatMap((each) => ownRequirementsOf(context, each)),
  ];
}

function signatureOf(declaration: ts.Node): ts.Node | undefined {
  return [definitionOf(declaration), annotationOf(declaration)].find(
    (each) => each && ts.isFunctionLike(each),
  );
}

/** A function whose type would have to be inferred is followed only for a team's own policy, or in a small program. */
function mayBeFunction(context: SiteContext, node: Reference, possible: readonly Possible[]): boolean {
  const mayInfer = !isSpared(context, possible);
  return (
    declaredTypesOf(context.checker, node)?.some((type) => !primitiveOf(type) && isCallable(type)) ?? mayInfer
  );
}

export const PASSED_FUNCTION: SiteKind<Reference> = {
  roles: ["function", "member"],
  nodesIn: memoize((file) =>
    referencesAmong(file, nodesOfKind(file, ts.SyntaxKind.CallExpression, ts.SyntaxKind.NewExpression)),
  ),
  likelyNodesIn: memoize((file) => referencesAmong(file, invocationsOf(file, ...TAKE_CALLBACKS))),
  fits: isWrittenAs,
  inputsOf(node) {
    const call = methodCallOn(node)?.call ?? callTaking(node);
    return call ? INVOCATIONS.inputsOf(call).filter((each) => each !== node) : [];
  },
  concerns: (possible) => CALL.concerns(possible),
  usesHelpers: true,
  usesAt(context, node, possible) {
    const { checker } = context;
    if (!mayBeFunction(context, node, possible) || !isWorthResolving(context, node, possible)) return [];
    return requirementsOfReference(context, node).flatMap((requirement) => {
      const signature = signatureOf(requirement.declaration);
      if (!signature) return [];
      const typeNames = [signature, requirement.container]
        .map(typeParameterNamesOf)
        .find((names) => names.length > 0);
      return applicationsOf(checker, node).map((application): RequiredUse => {
        const fill = (slot: Slot): FilledSlot[] => fillBy(checker, requirement, signature, application, slot);
        const use = useOf(
          requirement,
          application.node,
          () => (typeNames ? parseSlots(typeNames) : valueSlotsOf(signature)),
          fill,
        );
        return {
          ...use,
          given: (slots) =>
            slots.flatMap(fill).filter(({ type }) => !membersOf(checker, type).every(isNullish)),
        };
      });
    });
  },
};
