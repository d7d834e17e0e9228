import { firstDefined } from "../../collections.js";
import { argumentsFor } from "../../compiler/ancestors.js";
import type { Call } from "../../compiler/call.js";
import { isStandardLibrary } from "../../compiler/origin.js";
import { namesIn } from "../../compiler/specifier.js";
import { symbolDeclaredBy } from "../../compiler/symbols.js";
import {
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  nameOf,
  ownerOf,
  typeParameterNamesOf,
  typeParametersOf,
} from "../../compiler/syntax/declarations.js";
import { nameNodeOf } from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { calleeOf, receiverOf, superClassCalledBy } from "../../compiler/syntax/invocations.js";
import {
  awaited,
  constrainedTypeOf,
  isAnyOrUnknown,
  nonNullishConstituentsOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { along, filledAlong, type FilledSlot, type Slot, WHOLE } from "../../constraints/slots.js";
import type { Graph } from "../../flow/graph.js";
import type { Requirement } from "../../policy/model.js";
import { filledByArguments, filledByEach, filledByOmission, filledByRestIndex } from "./arguments.js";
import { headOf, placed } from "./placement.js";

/** The types that the call is made on, or that it constructs. Of a union, only those that the requirement is about. */
function instancesOf(checker: Checker, { node }: Call, requirement: Requirement): readonly ts.Type[] {
  const isMember = !declaresType(definitionOf(holderOf(requirement.declaration) ?? requirement.declaration));
  const subject = isMember
    ? receiverOf(node)
    : (superClassCalledBy(node) ?? (ts.isCallOrNewExpression(node) ? node : undefined));
  if (!subject) return [];
  const constituents = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(subject));
  if (constituents.length === 1 || !isMember) return constituents;
  const name = nameNodeOf(calleeOf(node))?.text ?? "";
  const containers = [
    ...requirement.policy.targets.flatMap(({ container }) => namesIn(container)),
    nameOf(ownerOf(requirement.declaration) ?? requirement.declaration),
  ];
  return constituents.filter((constituent) =>
    checker
      .getPropertyOfType(checker.getApparentType(constituent), name)
      ?.getDeclarations()
      ?.some((each) => containers.includes(nameOf(ownerOf(each) ?? each))),
  );
}

/** `new Map()` takes its types from a declaration, and that declaration is the site. */
function isGovernedByContext(
  checker: Checker,
  call: Call,
  filled: FilledSlot,
  container: ts.Symbol,
): boolean {
  if (!ts.isCallOrNewExpression(call.node) || filled.node !== call.node) return false;
  const context = checker.getContextualType(call.node);
  if (!context || isAnyOrUnknown(context)) return false;
  return (
    isAnyOrUnknown(filled.type) ||
    nonNullishConstituentsOf(checker, context).some((each) => argumentsFor(checker, each, container))
  );
}

/** The class or interface whose type parameters a requirement can name. */
function genericOwnersOf({ declaration, container }: Requirement): ts.Node[] {
  const holder = holderOf(declaration) ?? declaration;
  const owners = declaresType(definitionOf(holder))
    ? [holder]
    : hasModifier(holder as ts.Declaration, ts.ModifierFlags.Static)
      ? []
      : [ownerOf(holder), container];
  return owners.filter((owner): owner is ts.Node => owner !== undefined && declaresType(definitionOf(owner)));
}

/** Whether the type arguments of a `new` are, one for one, those of the class or standard container. */
function constructsDirectly({ node, declarations }: Call, owner: ts.Node): boolean {
  const isOwn = ts.isClassDeclaration(owner) || isStandardLibrary(owner.getSourceFile());
  return ts.isNewExpression(node) && isOwn && declarations.includes(owner);
}

function fillOfClass(
  checker: Checker,
  call: Call,
  requirement: Requirement,
  name: string,
  splitsPacks: boolean,
): FilledSlot[] | undefined {
  const owner = genericOwnersOf(requirement).find((each) => typeParameterNamesOf(each).includes(name));
  const index = owner ? typeParameterNamesOf(owner).indexOf(name) : -1;
  const declaration = owner && typeParametersOf(owner)[index];
  const symbol =
    owner && (checker.getTypeAtLocation(definitionOf(owner)).getSymbol() ?? symbolDeclaredBy(checker, owner));
  if (!declaration || !symbol) return undefined;
  const dependsOnCall =
    requirement.constraint.needsArguments || ts.isConstructorDeclaration(requirement.declaration);
  if (requirement.isInstantiated && !dependsOnCall) return [];
  const isConstructed = !ts.isCallExpression(call.node) || call.declarations.includes(owner);
  const written = constructsDirectly(call, owner) ? call.node.typeArguments?.[index] : undefined;
  if (written)
    return placed(checker, call, requirement, declaration, checker.getTypeFromTypeNode(written), {
      isChosenHere: true,
      splitsPacks,
    });
  const instances =
    ts.isJsxOpeningLikeElement(call.node) && call.signature
      ? [call.signature.getReturnType()]
      : instancesOf(checker, call, requirement);
  return instances
    .flatMap(
      (instance) =>
        argumentsFor(checker, instance, symbol)?.[index] ??
        argumentsFor(checker, constrainedTypeOf(checker, instance), symbol)?.[index] ??
        [],
    )
    .flatMap((type) =>
      placed(checker, call, requirement, declaration, type, { isChosenHere: isConstructed, splitsPacks }),
    )
    .filter((filled) => dependsOnCall || !isGovernedByContext(checker, call, filled, symbol));
}

function fillOfSignature(
  checker: Checker,
  call: Call,
  requirement: Requirement,
  name: string,
  splitsPacks: boolean,
): FilledSlot[] | undefined {
  const own = call.overload ? typeParametersOf(call.overload) : [];
  // An override may call its type parameters otherwise.
  const isOverride =
    ts.isFunctionLike(definitionOf(requirement.declaration)) &&
    !call.declarations.includes(holderOf(requirement.declaration) ?? requirement.declaration);
  const declaration =
    own.find((each) => each.name.text === name) ??
    (isOverride ? own[typeParameterNamesOf(requirement.declaration).indexOf(name)] : undefined);
  if (!declaration) return undefined;
  const type = requirement.isInstantiated ? undefined : call.typeArgument(declaration.name.text);
  return type
    ? placed(checker, call, requirement, declaration, type, { isChosenHere: true, splitsPacks })
    : [];
}

/** A result is judged where it is written, unless that is not visible, depends on the call, or is in a base that the policy is not about. */
function isJudgedInBody({ declarations }: Call, { declaration, container, policy }: Requirement): boolean {
  const definitions = declarations.map(definitionOf);
  const isOfBase =
    policy.name !== undefined &&
    ts.isClassLike(container) &&
    ts.isClassElement(declaration) &&
    declaration.parent !== container;
  return (
    !(isOfBase && declarations.includes(declaration)) &&
    definitions.length > 0 &&
    definitions.every(
      (each) => hasBody(each) && typeParametersOf(each).length + typeParametersOf(each.parent).length === 0,
    )
  );
}

function fillImplicit(
  graph: Graph,
  call: Call,
  requirement: Requirement,
  { name, path }: Slot,
): FilledSlot[] | undefined {
  const { checker } = graph;
  const node = headOf(call);
  const { parent } = call.node;
  const receiver = name === "this" ? receiverOf(call.node) : undefined;
  if (receiver)
    return instancesOf(checker, call, requirement).flatMap((type) =>
      along(checker, { type, node, origin: { value: receiver, rest: [] } }, path),
    );
  if (name === "arguments" && !ts.isJsxOpeningLikeElement(call.node))
    return filledByEach(graph, call.arguments, path);
  if (name === "decorated")
    return ts.isDecorator(parent) && ts.isMethodDeclaration(parent.parent)
      ? filledAlong(graph, parent.parent, path)
      : [];
  if (name === WHOLE) {
    const whole = {
      type: checker.getTypeAtLocation(call.node),
      node: ts.isNewExpression(call.node) ? call.node : node,
    };
    return requirement.isInstantiated ? [] : along(checker, whole, path);
  }
  if (name !== "return") return undefined;
  return isJudgedInBody(call, requirement)
    ? []
    : along(checker, { type: awaited(checker, checker.getTypeAtLocation(call.node)), node }, path);
}

export function fillAtCall(
  graph: Graph,
  call: Call,
  requirement: Requirement,
  slot: Slot,
  whole?: "packs" | "lists",
): FilledSlot[] {
  const { checker } = graph;
  const { name, path } = slot;
  const implicit = fillImplicit(graph, call, requirement, slot);
  if (implicit) return implicit;
  const omitted = filledByOmission(checker, call, requirement, slot);
  if (omitted) return [omitted];
  // Looking for a value parameter may resolve the signature, which a class's type parameter can do without.
  const isOfClass = genericOwnersOf(requirement).some((owner) => typeParameterNamesOf(owner).includes(name));
  const parameter = isOfClass ? undefined : call.parameter(name, requirement.declaration);
  // The attributes of an element are a kind of site of their own.
  if (parameter)
    return ts.isJsxOpeningLikeElement(call.node)
      ? []
      : ((requirement.inherited && filledByRestIndex(graph, call, parameter, path)) ??
          filledByArguments(graph, call, parameter, path, whole !== "lists"));
  const ways = ts.isNewExpression(call.node)
    ? [fillOfClass, fillOfSignature]
    : [fillOfSignature, fillOfClass];
  const found = firstDefined(ways, (way) => way(checker, call, requirement, name, whole !== "packs"));
  return (found ?? []).flatMap((filled) => along(checker, filled, path));
}
