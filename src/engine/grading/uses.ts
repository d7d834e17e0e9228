// Whether code trips on a value that has changed its form, as `loan.due.getTime()` does on a string.

import { firstDefined } from "../../collections.js";
import { Call } from "../../compiler/call.js";
import { isLostInCopy } from "../../compiler/members.js";
import { invocationsNamed } from "../../compiler/mentions.js";
import { isProjectFile } from "../../compiler/origin.js";
import { typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { isDecorated, nameOf } from "../../compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  isBinary,
  isRelational,
  lastNameOf,
  nameNodeOf,
  operatorOf,
  otherOperand,
} from "../../compiler/syntax/expressions.js";
import { argumentsOf, type Invocation } from "../../compiler/syntax/invocations.js";
import { isOptional, isShapeless, nonNullishConstituentsOf, primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { arrivesWith } from "../../constraints/parsed.js";
import type { Graph, Place } from "../../flow/graph.js";
import { isTypeTested } from "../../flow/guards.js";
import { memberOf } from "../../flow/paths.js";
import { type End, type Flow, originsOf, usesOf, type Value } from "../../flow/query.js";
import { isUnassigned } from "../../flow/questions/contents.js";
import { firstAmongReads, type MemberRead } from "../../flow/questions/member-reads.js";
import { isLoadedByLibrary } from "../../flow/questions/unseen.js";
import { isValue, readsIn } from "../../flow/questions/values.js";
import { type TraceNode, traceTo } from "../../flow/trace.js";
import { isJson } from "./path.js";
import type { Suspect } from "./suspect.js";

/** Where code counts on a form that the value does not have. */
export interface FailingUse {
  node: ts.Node;
  /** The member that is missing, if one is read. */
  member?: ts.Node;
  /** The steps that lead to it. */
  trace?: () => TraceNode[];
}

/** The uses of a value in its new form. Past a test such as `value instanceof Date`, the code knows which form it has. */
export function usesAt({ graph }: Suspect, { node, path }: Place): Flow {
  const stopsAt = (use: Value): boolean =>
    use.path.length === 0 && isValue(use.node) && isTypeTested(use.node);
  return usesOf(graph, node, path, { callers: true, stopsAt });
}

/** Two dates that are both ISO text compare rightly, so the other operand has to be seen to be something else. */
function comparesWithItsLike(suspect: Suspect, other: ts.Expression): boolean {
  const { checker, graph, fault } = suspect;
  const name = fault.member?.getName();
  const isAlike = (end: End): boolean =>
    end.isStopped ||
    isUnassigned(end) ||
    (end.escapes && name !== undefined && memberOf(end.path.slice(-1)) === name);
  const stopsAt = (value: Value): boolean => isJson(suspect, value);
  return (
    familyOf(checker, fault.type) === "date" &&
    checker.getNonNullableType(checker.getTypeAtLocation(other)) === fault.type &&
    originsOf(graph, other, [], { callers: true, stopsAt }).endsOnlyAt(isAlike)
  );
}

function failingUseAt(suspect: Suspect, read: ts.Expression): FailingUse | undefined {
  const { checker, fault } = suspect;
  const { parent } = read;
  // The graph takes `list[i]` for any member, but `list.filter` and `list.length` are no elements.
  const isOfList =
    ts.isPropertyAccessExpression(read) &&
    checker.isArrayType(checker.getNonNullableType(checker.getTypeAtLocation(read.expression)));
  if (isOfList || isTypeTested(read)) return undefined;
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
    ? !primitiveOf(fault.type) && !comparesWithItsLike(suspect, otherOperand(parent, read))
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
function isRevived({ program, checker }: Suspect, type: ts.Type): boolean {
  // The symbol of a default export is named `default`.
  const names = (type.getSymbol()?.getDeclarations() ?? []).flatMap((each) => nameOf(each) ?? []);
  return invocationsNamed(program, names[0] ?? "").some((call) => {
    const [data, ...others] = ts.isNewExpression(call) ? argumentsOf(call) : [];
    const given = data && others.length === 0 ? checker.getTypeAtLocation(data) : undefined;
    return (
      given !== undefined &&
      checker.getTypeAtLocation(call) === type &&
      checker.isTypeAssignableTo(given, type)
    );
  });
}

/** Whether an argument or a prop only goes into a body that the graph follows, so that the uses there tell. */
function isFollowed(uses: Flow, read: ts.Expression): boolean {
  const given = ts.isJsxExpression(read.parent)
    ? ts.findAncestor(read, ts.isJsxAttributes)
    : callTaking(read) && read;
  return (
    given !== undefined &&
    uses.values.some(({ step }) => step?.edge.kind === "call" && step.previous.node === given) &&
    !uses.find(({ node, escapes }) => node === given && escapes)
  );
}

/** The first use on some ways that trips on the value. */
export function failingUseIn(suspect: Suspect, uses: Flow): FailingUse | undefined {
  return firstDefined(readsIn(uses), (read) => {
    const use = failingUseAt(suspect, read);
    const trace = (): TraceNode[] =>
      uses.values
        .filter(({ node }) => node === read)
        .slice(0, 1)
        .flatMap(traceTo);
    return use && !isFollowed(uses, read) ? { ...use, trace } : undefined;
  });
}

const holderOf = (read: MemberRead): ts.Node => (ts.isBindingElement(read) ? read.parent : read.expression);

/** A method that reads from `this` runs on a real instance. */
const isOnItself = (read: MemberRead): boolean =>
  ts.isPropertyAccessExpression(read) && read.expression.kind === ts.SyntaxKind.ThisKeyword;

/** A read of a method or an accessor of a class whose instances come only as data. */
function lostMemberReadOf(suspect: Suspect): FailingUse | undefined {
  const {
    checker,
    graph,
    fault: { type },
  } = suspect;
  const lost =
    (familyOf(checker, type) ?? isRevived(suspect, type)) ? [] : type.getProperties().filter(isLostInCopy);
  // A prototype is not the data, nor is an object whose origins are all in sight.
  const mayBeIt = (holder: ts.Node): boolean =>
    lastNameOf(holder) !== "prototype" && originsOf(graph, holder, [], { callers: true }).escapes;
  return firstDefined(lost, (each) =>
    firstAmongReads(suspect, each, false, (node) =>
      isOnItself(node) || !mayBeIt(holderOf(node))
        ? undefined
        : { node, member: ts.isBindingElement(node) ? (node.propertyName ?? node.name) : node.name },
    ),
  );
}

/** A library builds real instances of a class that a decorator hands to it. What else its methods give may be the project's own value. */
function isBuiltByLibrary(graph: Graph, member: ts.Symbol, holder: ts.Node): boolean {
  return (member.getDeclarations()?.some(isDecorated) ?? false) && isLoadedByLibrary(graph, holder);
}

/** Whether the fault is an entity, or lies in a relation of one. An ORM builds the first, and loads the second only on request. */
function isOfEntity({ checker, site, fault: { type, path } }: Suspect): boolean {
  const isEntity = (each: ts.Type): boolean =>
    checker.getNonNullableType(each).getSymbol()?.getDeclarations()?.some(isDecorated) ?? false;
  const holders = path.filter((_, index) => typesAt(checker, site.type, path.slice(0, index)).some(isEntity));
  return isEntity(type) || holders.length > 1;
}

/** A value that has gone out of sight may be anywhere that its type is, so any read of that type's member may meet it. */
export function failingUseElsewhere(suspect: Suspect): FailingUse | undefined {
  const { checker, graph, site, fault } = suspect;
  const { member, path } = fault;
  if (isOfEntity(suspect)) return undefined;
  if (!member) return lostMemberReadOf(suspect);
  const [declaration] = member.getDeclarations() ?? [];
  // A library makes values of its own types too, as an ORM does its rows, and a use elsewhere may be of those.
  if (declaration && !isProjectFile(declaration.getSourceFile())) return undefined;
  // The uses of a class or of a whole state say nothing of the `Pick` or `Partial` of it that was stored.
  const isDerived =
    declaration !== undefined &&
    (isOptional(member)
      ? !(declaration as ts.PropertySignature).questionToken
      : ts.isClassElement(declaration) && (member.flags & ts.SymbolFlags.Transient) !== 0);
  const last = path.findLastIndex(({ kind }) => kind === "property");
  const holders = typesAt(checker, site.type, path.slice(0, last)).flatMap((each) =>
    nonNullishConstituentsOf(checker, each),
  );
  // Types share the members of their base, so the read has to be of this type.
  const isOfHolder = (read: MemberRead): boolean =>
    nonNullishConstituentsOf(checker, checker.getTypeAtLocation(holderOf(read)))
      .map((each) => checker.getApparentType(each))
      .some((receiver) =>
        holders.some(
          (holder) =>
            !(isOnItself(read) && holder.isClass()) &&
            (checker.isTypeAssignableTo(holder, receiver) || checker.isTypeAssignableTo(receiver, holder)),
        ),
      );
  const rest = path.slice(last + 1);
  // A read whose origins are all in sight gets nothing that has gone out of it.
  const mayMeetIt = (read: MemberRead): boolean =>
    originsOf(graph, read, rest, { callers: true }).escapes &&
    !isBuiltByLibrary(graph, member, holderOf(read));
  return firstAmongReads(suspect, member, isDerived, (read) => {
    const use =
      holders.length === 0 || isOfHolder(read)
        ? failingUseIn(suspect, usesAt(suspect, { node: read, path: rest }))
        : undefined;
    return use && mayMeetIt(read) ? use : undefined;
  });
}
