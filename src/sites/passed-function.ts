import { append, memoize } from "../collections.js";
import { isWrittenAs } from "../compiler/names/names.js";
import { annotationOf, definitionOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import {
  type Access,
  callTaking,
  isAccess,
  lastNameOf,
  methodCallOn,
} from "../compiler/syntax/expressions.js";
import { argumentsOf, invocationsOf, receiverOf } from "../compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { constituentsOf, isNullish } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { type FilledSlot, parseSlots, type Slot } from "../constraints/slots.js";
import type { RequiredUse, Requirement } from "../policy/model.js";
import { valueSlotsOf } from "./call/default-slots.js";
import { declarationsHeldBy, resolveDeclarations } from "./call/requirements.js";
import {
  AT_INVOCATIONS,
  ownerTypesAt,
  ownRequirementsOf,
  type SiteContext,
  type SiteKind,
  useOf,
} from "./kind.js";
import { applicationsOf, fillBy } from "./passed-function/slots.js";

/** A function that is not called by its name: it is an argument, or goes through `call`, `apply` or `bind`. */
type Reference = ts.Identifier | Access;

const INDIRECT = ["call", "apply", "bind"];

const { Identifier, PropertyAccessExpression } = ts.SyntaxKind;

function isReference(node: ts.Node): node is Reference {
  const { kind } = node;
  return kind === Identifier || kind === PropertyAccessExpression;
}

function note(references: Map<string, Reference[]>, node: ts.Node | undefined): void {
  if (node && isReference(node)) append(references, lastNameOf(node) ?? "", node);
}

function referencesIn(file: ts.SourceFile): Map<string, Reference[]> {
  const references = new Map<string, Reference[]>();
  for (const call of nodesOfKind(file, ts.SyntaxKind.CallExpression, ts.SyntaxKind.NewExpression))
    for (const value of argumentsOf(call)) note(references, value);
  for (const call of invocationsOf(file, ...INDIRECT)) note(references, receiverOf(call));
  for (const { type, initializer } of nodesOfKind(file, ts.SyntaxKind.VariableDeclaration))
    if (type) note(references, initializer);
  return references;
}

function requirementsOfReference(context: SiteContext, node: Reference): Requirement[] {
  const { checker, requirements } = context;
  const named = resolveDeclarations(context, node);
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

export const PASSED_FUNCTION: SiteKind<Reference> = {
  name: "passed-function",
  roles: ["function", "member"],
  nodesIn: memoize(referencesIn),
  fits: isWrittenAs,
  inputsOf(node) {
    const call = methodCallOn(node)?.call ?? callTaking(node);
    return call ? AT_INVOCATIONS.inputsOf(call).filter((each) => each !== node) : [];
  },
  referenceIn: (node) => node,
  usesAt(context, node) {
    const { checker } = context;
    if (isWrittenAsPrimitive(node)) return [];
    return requirementsOfReference(context, node).flatMap((requirement) => {
      const signature = signatureOf(requirement.declaration);
      if (!signature) return [];
      const typeNames = [signature, requirement.container]
        .map(typeParameterNamesOf)
        .find((names) => names.length > 0);
      return applicationsOf(context.graph, node).map((application): RequiredUse => {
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
            slots.flatMap(fill).filter(({ type }) => !constituentsOf(checker, type).every(isNullish)),
        };
      });
    });
  },
};
