import { spend } from "../budget.js";
import { firstDefined } from "../collections.js";
import { Call } from "../compiler/call.js";
import { isLostInCopy } from "../compiler/members.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { isProjectFile, projectFilesWith } from "../compiler/origin.js";
import { type Path, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import type { Project } from "../compiler/project.js";
import {
  accessOn,
  callTaking,
  isBinary,
  isCallOf,
  isRelational,
  keyOf,
  lastNameOf,
  nameNodeOf,
  operatorOf,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import { argumentsOf, type Invocation } from "../compiler/syntax/invocations.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import { descendantsSpelling, hasDescendant } from "../compiler/syntax/walk.js";
import { isOptional, isShapeless, nonNullishConstituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { arrivesWith } from "../constraints/parsed.js";
import type { Fault } from "../constraints/verdicts/verdict.js";
import { usesOf } from "../flow/aliases.js";
import { membersAlong } from "../flow/deletions.js";
import { isTypeTested } from "../flow/guards.js";
import { usesOfValue } from "../flow/uses.js";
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

type Read = ts.PropertyAccessExpression | ts.BindingElement;

function readsIn(file: ts.SourceFile, name: string): Read[] {
  const isRead = (node: ts.Node): node is Read =>
    ts.isBindingElement(node)
      ? keyOf(node.propertyName ?? node.name) === name
      : ts.isPropertyAccessExpression(node) && node.name.text === name;
  return descendantsSpelling(file, name).filter(isRead);
}

/** The first reliance among the project's reads of a member. `isExact` leaves out what a mapped type derived it from. */
function firstAmongReads(
  { program, checker }: Project,
  member: ts.Symbol,
  isExact: boolean,
  failingUseOf: (read: Read) => FailingUse | undefined,
): FailingUse | undefined {
  const name = member.getName();
  const isIt = (symbol: ts.Symbol | undefined): boolean =>
    symbol === member ||
    (!isExact &&
      (symbol?.getDeclarations()?.some((each) => member.getDeclarations()?.includes(each)) ?? false));

  const readsIt = (read: Read): boolean => {
    spend();
    return isIt(
      ts.isBindingElement(read)
        ? checker.getTypeAtLocation(read.parent).getProperty(name)
        : checker.getSymbolAtLocation(read),
    );
  };
  const reads = projectFilesWith(program, name).flatMap((file) => readsIn(file, name));
  return firstDefined(reads, (read) => (readsIt(read) ? failingUseOf(read) : undefined));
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
    ts.isPropertyDeclaration(field) && (field.initializer !== undefined || usesOf(field).some(isWritten))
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
function failingUseElsewhere(project: Project, root: ts.Type, fault: Fault): FailingUse | undefined {
  const { checker } = project;
  const { member, path, type, optionality } = fault;
  // A method that reads from `this` runs on a real instance.
  const isOnItself = (read: Read): boolean =>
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
  const isOfSibling = (read: Read): boolean => {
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
      : firstDefined(usesOfValue(project, each, path.slice(last + 1)).reads, (read) =>
          failingUseAt(checker, read, fault),
        ),
  );
}

/** What becomes of a member that JSON cannot produce: it is rebuilt, or counted on, or neither. */
export function findUseOfParsedValue(
  project: Project,
  { use, claimedBy, type }: Site,
  fault: Fault,
): FailingUse | "rebuilt" | undefined {
  // What is spread into a literal may be replaced there, so the way starts before that.
  const isSpread =
    claimedBy !== undefined &&
    hasDescendant(claimedBy, (each) => ts.isSpreadAssignment(each) || isCallOf(each, "Object.assign"));
  const start = (isSpread ? undefined : claimedBy) ?? (ts.isCallExpression(use.node) ? use.node : undefined);
  const { reads, isOverwritten, mayBeRebuilt, leaves } = start
    ? usesOfValue(project, start, fault.path)
    : { reads: [], isOverwritten: false, mayBeRebuilt: false, leaves: true };
  if (isOverwritten || mayBeRebuilt) return "rebuilt";
  const here = firstDefined(reads, (read) => failingUseAt(project.checker, read, fault));
  const isGivenToHandler = use.call !== undefined && argumentsOf(use.call.node).some(isFunctionLiteral);
  if (here ?? !(leaves || isGivenToHandler)) return here;
  // A whole `Map` or `Date` is handed on for no other use than as one.
  const isWhole = !fault.member && familyOf(project.checker, fault.type) !== undefined;
  return failingUseElsewhere(project, type, fault) ?? (isWhole ? { node: start ?? use.node } : undefined);
}
