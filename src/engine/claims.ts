import { distinct, firstDefined } from "../collections.js";
import { Call } from "../compiler/call.js";
import { isLostInCopy } from "../compiler/members.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { isProjectFile } from "../compiler/origin.js";
import { type Path, property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import type { Project } from "../compiler/project.js";
import {
  accessOn,
  callTaking,
  isBinary,
  isRelational,
  lastNameOf,
  nameNodeOf,
  operatorOf,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { argumentsOf, type Invocation } from "../compiler/syntax/invocations.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import {
  awaited,
  isOptional,
  isShapeless,
  nonNullishConstituentsOf,
  primitiveOf,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { arrivesWith } from "../constraints/parsed.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { referencesOf } from "../flow/definitions.js";
import { isTypeTested } from "../flow/guards.js";
import { usesOf } from "../flow/query.js";
import { membersAlong } from "../flow/questions/deletions.js";
import { firstAmongReads, type MemberRead } from "../flow/questions/member-reads.js";
import { mayBeRevivedIn } from "../flow/questions/revival.js";
import { isOverwrittenIn, readsIn } from "../flow/questions/values.js";
import type { Site } from "../policy/model.js";

/** Where code counts on a claim that is untrue, and how it is used there. */
export interface FailingUse {
  node: ts.Node;
  /** The member that is missing, if one is read. */
  member?: ts.Node;
}

function failingUseAt(checker: Checker, read: ts.Expression, fault: Fault): FailingUse | undefined {
  const { parent } = read;
  if (isTypeTested(read)) return undefined;
  const access = accessOn(read);
  const member = access && lastNameOf(access);
  if (member !== undefined)
    return arrivesWith(checker, fault, member) || !checker.getApparentType(fault.type).getProperty(member)
      ? undefined
      : { node: access ?? read, member: access && nameNodeOf(access) };
  if (ts.isCallExpression(parent) && parent.expression === read)
    return { node: read, member: nameNodeOf(read) };
  // An instance that is handed on may be wanted only for its fields.
  if (!familyOf(checker, fault.type) && !primitiveOf(fault.type)) return undefined;
  const isOperand = isRelational(parent)
    ? !primitiveOf(fault.type)
    : isBinary(parent, "-", "+", "*", "/", "%") || operatorOf(parent) === "+";
  if (isOperand || ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return { node: read };
  const expected =
    (callTaking(read) ?? ts.isJsxExpression(parent)) ? checker.getContextualType(read) : undefined;
  const constituents = expected ? nonNullishConstituentsOf(checker, expected) : [];
  const isTolerant = constituents.some(
    (constituent) => isShapeless(checker, constituent) || primitiveOf(constituent) === "string",
  );
  const isInferred =
    callTaking(read) !== undefined &&
    new Call(checker, parent as Invocation, []).overload?.typeParameters !== undefined &&
    constituents.length === 1;
  return constituents.length > 0 && !isTolerant && !isInferred ? { node: read } : undefined;
}

/** Whether the project makes instances of a class from data that is typed as one, or not at all, as in `new Contact(stored)`. */
function isRevived({ program, checker }: Project, type: ts.Type): boolean {
  return invocationsNamed(program, type.getSymbol()?.getName() ?? "").some((call) => {
    const [data, ...others] = ts.isNewExpression(call) ? argumentsOf(call) : [];
    const given = data && others.length === 0 ? checker.getTypeAtLocation(data) : undefined;
    return (
      given !== undefined &&
      checker.getTypeAtLocation(call) === type &&
      checker.isTypeAssignableTo(given, type)
    );
  });
}

/** Whether a field gets its value from its initialiser or its constructor. */
function isGivenByClass(field: ts.Node): boolean {
  return (
    ts.isPropertyDeclaration(field) &&
    (field.initializer !== undefined || referencesOf(field).some(isWritten))
  );
}

/** Whether a path leads through an instance that a class gives its own, as a model is given its store. */
function leadsThroughHandle(checker: Checker, root: ts.Type, path: Path): boolean {
  return membersAlong(checker, root, path.slice(0, -1)).some(
    (field) =>
      field.getDeclarations()?.some(isGivenByClass) === true &&
      ((checker.getTypeOfSymbol(field).getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0,
  );
}

/** A value that has left its function may be anywhere that its type is. */
function failingUseElsewhere(project: Context, root: ts.Type, fault: Fault): FailingUse | undefined {
  const { checker } = project;
  const { member, path, type, optionality } = fault;
  // A method that reads from `this` runs on a real instance.
  const isOnItself = (read: MemberRead): boolean =>
    ts.isPropertyAccessExpression(read) && read.expression.kind === ts.SyntaxKind.ThisKeyword;
  if (leadsThroughHandle(checker, root, path)) return undefined;
  if (!member) {
    const lost =
      (familyOf(checker, type) ?? isRevived(project, type)) ? [] : type.getProperties().filter(isLostInCopy);
    return firstDefined(lost, (each) =>
      firstAmongReads(project, each, false, (node) =>
        isOnItself(node)
          ? undefined
          : { node, member: ts.isBindingElement(node) ? (node.propertyName ?? node.name) : node.name },
      ),
    );
  }
  const [declaration] = member.getDeclarations() ?? [];
  // A handle or a callback that is optional, or that a class gives its instances, is absent from JSON, whatever others put there.
  const isHandle = !/^(date|map|set)$/.test(familyOf(checker, type) ?? "") && !primitiveOf(type);
  if (isHandle && (optionality ?? (declaration && isGivenByClass(declaration)))) return undefined;
  // A library makes values of its own types too, as an ORM does its rows, and a use elsewhere may be of those.
  if (declaration && !isProjectFile(declaration.getSourceFile())) return undefined;
  // The uses of a class or of a whole state say nothing of the `Pick` or `Partial` of it that was stored.
  const isDerived =
    declaration !== undefined &&
    (isOptional(member)
      ? !(declaration as ts.PropertySignature).questionToken
      : ts.isClassElement(declaration) && (member.flags & ts.SymbolFlags.Transient) !== 0);
  const last = path.findLastIndex(({ kind }) => kind === "property");
  const holders = typesAt(checker, root, path.slice(0, last)).flatMap((each) =>
    nonNullishConstituentsOf(checker, each),
  );
  // Sibling classes share the members of their base, as all entities do their `updatedAt`.
  const isOfSibling = (read: MemberRead): boolean => {
    const receiver = checker.getNonNullableType(
      checker.getTypeAtLocation(ts.isBindingElement(read) ? read.parent : read.expression),
    );
    return (
      receiver.isClass() &&
      holders.length > 0 &&
      holders.every(
        (each) =>
          each.isClass() &&
          !checker.isTypeAssignableTo(each, receiver) &&
          !checker.isTypeAssignableTo(receiver, each),
      )
    );
  };
  return firstAmongReads(project, member, isDerived, (each) =>
    isOfSibling(each) || (isOnItself(each) && holders.some((holder) => holder.isClass()))
      ? undefined
      : firstDefined(readsIn(usesOf(project.graph, each, path.slice(last + 1), { callers: true })), (read) =>
          failingUseAt(checker, read, fault),
        ),
  );
}

/** Where a call's result has the type that was claimed for it: as a whole, or as the `data` of a response, also in a promise or a stream. */
function pathsToClaimed(checker: Checker, call: ts.CallExpression, claimed: ts.Type): Path[] {
  const result = checker.getNonNullableType(awaited(checker, checker.getTypeAtLocation(call)));
  const holdsIt = (member: ts.Symbol): boolean =>
    checker.getNonNullableType(checker.getTypeOfSymbol(member)) === checker.getNonNullableType(claimed);
  const wrappers = [result, ...typeArgumentsOf(checker, result)].filter(
    (each) => each !== claimed && !familyOf(checker, each),
  );
  const names = wrappers
    .flatMap((each) => nonNullishConstituentsOf(checker, each))
    .flatMap((each) => each.getProperties().filter(holdsIt))
    .map((each) => each.getName());
  return [[], ...distinct(names).map((name) => [property(name)])];
}

/** What becomes of a member that JSON cannot produce: it is rebuilt, or counted on, or neither. */
export function findUseOfParsedValue(
  project: Context,
  { use, claimedBy, type }: Site,
  fault: Fault,
): FailingUse | "rebuilt" | undefined {
  const { graph } = project;
  const call = ts.isCallExpression(use.node) ? use.node : undefined;
  const envelopes = call && !claimedBy ? pathsToClaimed(project.checker, call, type) : [[]];
  const flows = call
    ? envelopes.map((envelope) => usesOf(graph, call, [...envelope, ...fault.path], { callers: true }))
    : [];
  if (flows.some((uses) => isOverwrittenIn(graph, uses) || mayBeRevivedIn(graph, uses))) return "rebuilt";
  const [reads, leaves] = [flows.flatMap(readsIn), !call || flows.some(({ escapes }) => escapes)];
  const here = firstDefined(reads, (read) => failingUseAt(project.checker, read, fault));
  const isGivenToHandler = use.call !== undefined && argumentsOf(use.call.node).some(isFunctionLiteral);
  if (here ?? !(leaves || isGivenToHandler)) return here;
  // A whole `Map` or `Date` is handed on for no other use than as one.
  const isWhole = !fault.member && familyOf(project.checker, fault.type) !== undefined;
  return failingUseElsewhere(project, type, fault) ?? (isWhole ? { node: claimedBy ?? use.node } : undefined);
}
