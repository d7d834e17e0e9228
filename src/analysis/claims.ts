import { firstDefined } from "../collections.js";
import { ts } from "../compiler.js";
import { arrivesWith } from "../constraints/parsed.js";
import { journeyOf } from "../flow/onward.js";
import type { Site } from "../policy/model.js";
import { Call } from "../program/call.js";
import { projectFilesOf } from "../program/origin.js";
import { familyOf } from "../program/platform.js";
import type { Project } from "../program/project.js";
import { isShapeless, presentMembersOf, primitiveOf } from "../program/types.js";
import { accessOn, callTaking, isBinary, isRelational, keyOf, lastNameOf, operatorOf } from "../syntax/expressions.js";
import { isFunctionLiteral } from "../syntax/functions.js";
import { argumentsOf, type Invocation } from "../syntax/invocations.js";
import { nodesOfKind } from "../syntax/outline.js";
import { staysBehind } from "../verdicts/shape.js";
import type { Fault } from "../verdicts/verdict.js";

/** Where code counts on a claim that is untrue, and how it is used there. */
export interface Reliance {
  node: ts.Node;
  /** The member that is missing, if one is read. */
  member?: string;
}

function relianceAt(checker: ts.TypeChecker, read: ts.Expression, fault: Fault): Reliance | undefined {
  const { parent } = read;
  const access = accessOn(read);
  const member = access && lastNameOf(access);
  if (member !== undefined)
    return arrivesWith(checker, fault, member) || !checker.getApparentType(fault.type).getProperty(member)
      ? undefined
      : { node: access ?? read, member };
  if (ts.isCallExpression(parent) && parent.expression === read)
    return { node: read, member: lastNameOf(read) };
  // An instance that is handed on may be wanted only for its fields.
  if (!familyOf(checker, fault.type) && !primitiveOf(fault.type)) return undefined;
  const isOperand = isRelational(parent)
    ? !primitiveOf(fault.type)
    : isBinary(parent, "-", "+", "*", "/", "%") || operatorOf(parent) === "+";
  if (isOperand || ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return { node: read };
  const expected =
    (callTaking(read) ?? ts.isJsxExpression(parent)) ? checker.getContextualType(read) : undefined;
  const arms = expected ? presentMembersOf(checker, expected) : [];
  const isTolerant = arms.some((arm) => isShapeless(checker, arm) || primitiveOf(arm) === "string");
  const isInferred =
    callTaking(read) !== undefined &&
    new Call(checker, parent as Invocation, []).overload?.typeParameters !== undefined &&
    arms.length === 1;
  return arms.length > 0 && !isTolerant && !isInferred ? { node: read } : undefined;
}

/** The places in the project that read a member. */
function readsOf(
  { program, checker }: Project,
  member: ts.Symbol,
): (ts.PropertyAccessExpression | ts.BindingElement)[] {
  const name = member.getName();
  const declaresIt = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.getDeclarations()?.some((each) => member.getDeclarations()?.includes(each)) ?? false;
  return projectFilesOf(program)
    .filter(({ text }) => text.includes(name))
    .flatMap((file) =>
      nodesOfKind(file, ts.SyntaxKind.PropertyAccessExpression, ts.SyntaxKind.BindingElement),
    )
    .filter(
      (node) => keyOf(ts.isBindingElement(node) ? (node.propertyName ?? node.name) : node.name) === name,
    )
    .slice(0, MAX_READS)
    .filter((node) =>
      declaresIt(
        ts.isBindingElement(node)
          ? checker.getTypeAtLocation(node.parent).getProperty(name)
          : checker.getSymbolAtLocation(node),
      ),
    );
}

const MAX_READS = 200;

/** A value that has left its function may be anywhere that its type is. */
function relianceElsewhere(project: Project, fault: Fault): Reliance | undefined {
  const { checker } = project;
  const { member, path, type } = fault;
  if (!member) {
    const isOnItself = (read: ts.Node): boolean =>
      ts.isPropertyAccessExpression(read) && read.expression.kind === ts.SyntaxKind.ThisKeyword;
    const lost = familyOf(checker, type) ? [] : type.getProperties().filter(staysBehind);
    return firstDefined(
      lost,
      (each) =>
        readsOf(project, each)
          .filter((read) => !isOnItself(read))
          .map((node) => ({ node, member: each.getName() }))[0],
    );
  }
  const rest = path.slice(path.findLastIndex(({ kind }) => kind === "property") + 1);
  const reads = readsOf(project, member).flatMap((each) => journeyOf(project, each, rest).reads);
  return firstDefined(reads, (read) => relianceAt(checker, read, fault));
}

/** What becomes of a member that JSON cannot produce: it is rebuilt, or counted on, or neither. */
export function fateOf(
  project: Project,
  { use, claimedBy }: Site,
  fault: Fault,
): Reliance | "rebuilt" | undefined {
  const start = claimedBy ?? (ts.isCallExpression(use.node) ? use.node : undefined);
  const { reads, isOverwritten, mayBeRebuilt, leaves } = start
    ? journeyOf(project, start, fault.path)
    : { reads: [], isOverwritten: false, mayBeRebuilt: false, leaves: true };
  if (isOverwritten || mayBeRebuilt) return "rebuilt";
  const here = firstDefined(reads, (read) => relianceAt(project.checker, read, fault));
  const isGivenToHandler = use.call !== undefined && argumentsOf(use.call.node).some(isFunctionLiteral);
  if (here ?? !(leaves || isGivenToHandler)) return here;
  // A whole `Map` or `Date` is handed on for no other use than as one.
  const isWhole = !fault.member && familyOf(project.checker, fault.type) !== undefined;
  return relianceElsewhere(project, fault) ?? (isWhole ? { node: start ?? use.node } : undefined);
}
