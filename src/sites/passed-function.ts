import { INVOCATIONS } from "../candidates/finder.js";
import { isWrittenAs } from "../candidates/names.js";
import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { along, filledBy, type FilledSlot, parseSlots, type Slot } from "../constraints/slots.js";
import type { RequiredUse, Requirement } from "../policy/model.js";
import { inferFrom, type Parameter, parameterIn } from "../program/call.js";
import { declaredTypesOf } from "../program/declared.js";
import { argumentsFor } from "../program/lineage.js";
import { symbolDeclaredBy } from "../program/symbols.js";
import {
  isCallable,
  isGeneric,
  isNullish,
  isTop,
  membersOf,
  parameterTypesOf,
  presentMembersOf,
  primitiveOf,
} from "../program/types.js";
import { annotationOf, definitionOf, typeParameterNamesOf } from "../syntax/declarations.js";
import {
  type Access,
  callTaking,
  isAccess,
  lastNameOf,
  type MethodCall,
  methodCallOn,
  nameNodeOf,
  unwrap,
  wrapped,
} from "../syntax/expressions.js";
import { parametersOf } from "../syntax/functions.js";
import { argumentsOf, calleeOf, type Invocation, invocationsOf, receiverOf } from "../syntax/invocations.js";
import { nodesOfKind } from "../syntax/outline.js";
import { isConstant, referencesTo } from "../syntax/scopes.js";
import { elementsOfPack } from "../verdicts/members.js";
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

/** What the function will be called on and with, in one of the calls that come of passing it. */
interface Application {
  node: ts.Node;
  receiver: FilledSlot | undefined;
  values: readonly FilledSlot[];
}

function spreadOut(checker: ts.TypeChecker, list: ts.Expression | undefined): FilledSlot[] {
  const literal = list && unwrap(list);
  if (!literal || ts.isArrayLiteralExpression(literal)) return beforeSpread(checker, literal?.elements ?? []);
  const elements = elementsOfPack(checker, checker.getTypeAtLocation(literal)) ?? [];
  return elements.map(({ type }) => ({ type, node: literal }));
}

function beforeSpread(checker: ts.TypeChecker, values: readonly ts.Expression[]): FilledSlot[] {
  const spread = values.findIndex(ts.isSpreadElement);
  const hidden = spread < 0 ? [] : [{ type: checker.getUnknownType(), node: values[spread] as ts.Node }];
  return [
    ...values.slice(0, spread < 0 ? undefined : spread).map((each) => filledBy(checker, each)),
    ...hidden,
  ];
}

function applicationsThrough(checker: ts.TypeChecker, { call, method }: MethodCall): Application[] {
  const [target, ...rest] = call.arguments;
  const receiver = target && { ...filledBy(checker, target), node: nameNodeOf(calleeOf(call)) ?? call };
  const values = method === "apply" ? spreadOut(checker, rest[0]) : beforeSpread(checker, rest);
  if (method !== "bind") return [{ node: call, receiver, values }];
  if (values.length === 0) return [];
  // What `bind` leaves open is still to come, and may be a comparator or a replacer.
  const open = { type: checker.getUnknownType(), node: call };
  const holder = wrapped(call).parent;
  const later = (isConstant(holder) ? referencesTo(holder) : [call]).flatMap(({ parent }, index, uses) =>
    ts.isCallExpression(parent) && parent.expression === uses[index] ? parent : [],
  );
  return [
    { node: call, receiver, values: [...values, open] },
    ...later.map((node) => ({
      node,
      receiver: undefined,
      values: [...values.map(() => open), ...beforeSpread(checker, node.arguments)],
    })),
  ];
}

function applicationsOf(checker: ts.TypeChecker, node: Reference): Application[] {
  const method = methodCallOn(node);
  if (method) return applicationsThrough(checker, method);
  const expected = checker.getContextualType(node);
  const signatures = expected
    ? presentMembersOf(checker, expected).flatMap((each) => each.getCallSignatures())
    : [];
  return signatures.slice(0, 1).map((signature) => {
    const types = parameterTypesOf(checker, signature);
    // An `any` in a callback's type is the taker's indifference, and nobody's choice.
    return {
      node,
      receiver: undefined,
      values: types.map((type) => ({ type: isTop(type) ? checker.getNeverType() : type, node })),
    };
  });
}

function fillBy(
  checker: ts.TypeChecker,
  { declaration, container }: Requirement,
  signature: ts.Node,
  { receiver, values }: Application,
  { name, path }: Slot,
): FilledSlot[] {
  const parameter = parameterIn(signature, name);
  const takenBy = ({ declaration: { dotDotDotToken }, index }: Parameter): readonly FilledSlot[] =>
    values.slice(index, dotDotDotToken ? undefined : index + 1);
  if (name === "this") return receiver ? along(checker, receiver, path) : [];
  if (parameter)
    return takenBy(parameter).flatMap((each) =>
      along(
        checker,
        each,
        parameter.declaration.dotDotDotToken && path[0]?.kind === "element" ? path.slice(1) : path,
      ),
    );
  const owner = typeParameterNamesOf(declaration).includes(name)
    ? undefined
    : symbolDeclaredBy(checker, container);
  const ofReceiver =
    receiver &&
    owner &&
    argumentsFor(checker, receiver.type, owner)?.[typeParameterNamesOf(container).indexOf(name)];
  if (ofReceiver) return along(checker, { type: ofReceiver, node: receiver.node }, path);
  return (ts.isFunctionLike(signature) ? parametersOf(signature) : []).flatMap((each, index) => {
    const whole = checker.getTypeAtLocation(each);
    const declared =
      (each.dotDotDotToken && !isGeneric(whole) ? whole.getNumberIndexType() : undefined) ?? whole;
    return takenBy({ declaration: each, index }).flatMap((value) => {
      const type = inferFrom(checker, name, declared, value.type);
      return type && value.type !== checker.getUnknownType()
        ? along(checker, type === value.type ? value : { type, node: value.node }, path)
        : [];
    });
  });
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
