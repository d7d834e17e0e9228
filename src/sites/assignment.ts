import { groupBy, memoize } from "../collections.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { type Access, dottedNameOf, isAccess, lastNameOf } from "../compiler/syntax/expressions.js";
import { operationsIn } from "../compiler/syntax/outline.js";
import { isCallable } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { filledAlong, type FilledSlot, parseSlots, type Slot } from "../constraints/slots.js";
import type { Graph } from "../flow/graph.js";
import type { RequiredUse, Requirement } from "../policy/model.js";
import { holdsValue } from "../policy/slot-names.js";
import { INDEX_SIGNATURE } from "../policy/targets.js";
import { valueSlotsOf } from "./call/default-slots.js";
import { ownerTypesAt, type PossibleRequirement, type SiteContext, type SiteKind, useOf } from "./kind.js";

const { EqualsToken, BarBarEqualsToken, AmpersandAmpersandEqualsToken, QuestionQuestionEqualsToken } =
  ts.SyntaxKind;

type Assignment = ts.BinaryExpression & { left: Access };

/** Whether a policy may be about a member that is written to. */
export function concernsWrites({ policy: { targets, name }, inherited }: PossibleRequirement): boolean {
  return !inherited && (name === undefined || targets.some(({ member }) => member !== undefined));
}

/** The use of a property, accessor or index signature that a value is written to. */
export function writeTo(
  graph: Graph,
  requirement: Requirement,
  node: ts.Node,
  value: ts.Expression,
  name: string,
): RequiredUse[] {
  const { checker } = graph;
  const { declaration, slots } = requirement;
  if (!holdsValue(declaration)) return [];
  const names = [
    "value",
    nameOf(declaration),
    ...(ts.isSetAccessor(declaration) ? valueSlotsOf(declaration).map((each) => each.name) : []),
  ];
  // A policy on a property that holds a function is about its calls.
  if (
    isCallable(checker.getNonNullableType(checker.getTypeAtLocation(declaration))) &&
    !slots.some((slot) => slot.name === nameOf(declaration))
  )
    return [];
  const fill = (slot: Slot): FilledSlot[] =>
    names.includes(slot.name)
      ? filledAlong(graph, value, slot.path).map((filled) => ({ ...filled, name }))
      : [];
  return [useOf(requirement, node, () => parseSlots("value"), fill)];
}

/** The declarations of what a name is written to on some types: a member, or else an index signature. */
export function writtenMembersOf(
  checker: Checker,
  owners: readonly ts.Type[],
  name: string | undefined,
): ts.Declaration[] {
  return owners.flatMap((type) => {
    const member =
      name === undefined ? undefined : checker.getPropertyOfType(checker.getApparentType(type), name);
    return member
      ? (member.getDeclarations() ?? [])
      : checker.getIndexInfosOfType(type).flatMap(({ declaration }) => declaration ?? []);
  });
}

export function requirementsOnWrite(
  { requirements }: SiteContext,
  members: readonly ts.Declaration[],
  owners: () => readonly ts.Type[],
): Requirement[] {
  return [...requirements.onMember(members, owners), ...members.flatMap((each) => requirements.onTags(each))];
}

const assignmentsIn = memoize((file: ts.SourceFile): Map<string, Assignment[]> => {
  const assignments = operationsIn(file, [
    EqualsToken,
    BarBarEqualsToken,
    AmpersandAmpersandEqualsToken,
    QuestionQuestionEqualsToken,
  ]).filter((each): each is Assignment => isAccess(each.left));
  return groupBy(assignments, ({ left }) => lastNameOf(left)).set(INDEX_SIGNATURE, assignments);
});

/** `owner.member = value`. */
export const ASSIGNMENT: SiteKind<Assignment> = {
  name: "assignment",
  roles: ["member"],
  nodesIn: assignmentsIn,
  inputsOf: ({ right }) => [right],
  concerns: concernsWrites,
  usesAt(context, node) {
    const { checker, graph } = context;
    const { left, right } = node;

    const owners = ownerTypesAt(checker, left.expression);
    return requirementsOnWrite(
      context,
      writtenMembersOf(checker, owners(), lastNameOf(left)),
      owners,
    ).flatMap((requirement) => writeTo(graph, requirement, node, right, dottedNameOf(left) ?? ""));
  },
};
