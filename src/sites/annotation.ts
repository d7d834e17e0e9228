import { globalTypeNamed } from "../compiler/containers.js";
import {
  bareNameOf,
  declaresType,
  definitionOf,
  isJavaScript,
  typeParameterNamesOf,
  typeParametersOf,
} from "../compiler/syntax/declarations.js";
import {
  containerNodeOf,
  instantiatedNameOf,
  type Instantiation,
  instantiationsIn,
  isOnlyMatched,
  writtenArgumentsOf,
} from "../compiler/syntax/instantiations.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { along, type FilledSlot, parseSlots, type Slot, WHOLE } from "../constraints/slots.js";
import { declaresPack } from "../constraints/verdicts/constituents.js";
import { coversAnnotations, type Requirement } from "../policy/model.js";
import { resolveDeclarations } from "./call/requirements.js";
import { ownRequirementsOf, type SiteContext, type SiteKind, useOf } from "./kind.js";

function fillParameter(
  checker: Checker,
  node: Instantiation,
  parameters: readonly ts.TypeParameterDeclaration[],
  name: string,
): FilledSlot | undefined {
  const index = parameters.findIndex((parameter) => parameter.name.text === name);
  const written = writtenArgumentsOf(node)[index];
  if (written) return { type: checker.getTypeFromTypeNode(written), node: written, written };
  const fallback = isJavaScript(node) ? undefined : parameters[index]?.default;
  const earlier = parameters.slice(0, Math.max(index, 0));
  const repeated = earlier.find((parameter) => parameter.name.text === bareNameOf(fallback));
  if (repeated) return fillParameter(checker, node, earlier, repeated.name.text);
  return fallback && { type: checker.getTypeFromTypeNode(fallback), node };
}

function fillAt(
  checker: Checker,
  node: Instantiation,
  requirement: Requirement,
  { name, path }: Slot,
): FilledSlot[] {
  if (name === WHOLE) {
    const written = ts.isIndexSignatureDeclaration(node) ? undefined : node;
    const type = checker.getTypeAtLocation(written ?? node.parent);
    return isOnlyMatched(node) ? [] : along(checker, { type, node, written }, path);
  }
  const parameters = typeParametersOf(requirement.declaration);
  const declaration = parameters.find((parameter) => parameter.name.text === name);
  const filled = declaration && fillParameter(checker, node, parameters, name);
  if (!filled) return [];
  const isPack =
    requirement.inherited?.isPack ?? declaresPack(checker, checker.getTypeAtLocation(declaration));
  const isWildcard =
    isAnyOrUnknown((isPack ? filled.type.getNumberIndexType() : undefined) ?? filled.type) &&
    isOnlyMatched(node);
  return isWildcard ? [] : along(checker, { ...filled, isPack }, path);
}

function requirementsOn(context: SiteContext, node: Instantiation): Requirement[] {
  const name = containerNodeOf(node);
  const all = name
    ? resolveDeclarations(context, name)
    : (globalTypeNamed(context.checker, instantiatedNameOf(node))?.getDeclarations() ?? []);
  // A type and a function may share a name, and a type reference means the type.
  const isValue =
    ts.isTypeQueryNode(node) || (ts.isExpressionWithTypeArguments(node) && !ts.isHeritageClause(node.parent));
  const declarations = all.filter((each) => isValue || declaresType(definitionOf(each)));
  return [
    ...context.requirements.onContainer(declarations).filter(({ policy }) => coversAnnotations(policy)),
    ...declarations.flatMap((declaration) => ownRequirementsOf(context, declaration)),
  ];
}

/** A type that is written with its arguments: a reference, a heritage clause, `T[]`, an index signature. */
export const ANNOTATION: SiteKind<Instantiation> = {
  name: "annotation",
  roles: ["type"],
  isInDeclarations: true,
  nodesIn: instantiationsIn,
  inputsOf: (node) => writtenArgumentsOf(node).filter((each) => each !== undefined),
  referenceIn: containerNodeOf,
  usesAt: (context, node) =>
    requirementsOn(context, node)
      .filter(({ constraint }) => !constraint.needsArguments)
      .map((requirement) =>
        useOf(
          requirement,
          node,
          () => parseSlots(typeParameterNamesOf(requirement.declaration)),
          (slot) => fillAt(context.checker, node, requirement, slot),
        ),
      ),
};
