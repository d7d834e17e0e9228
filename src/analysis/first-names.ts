import { type Name, namesOf, type Role } from "../candidates/names.js";
import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import type { Source } from "../inheritance/discovery.js";
import { containerNamesOf, type Match } from "../policy/matching.js";
import { coversAnnotations, type Policy } from "../policy/model.js";
import { mayHoldFunction } from "../program/declared.js";
import { invocationsNamed } from "../program/mentions.js";
import type { Project } from "../program/project.js";
import { isSmall } from "../program/size.js";
import { namesIn } from "../program/specifier.js";
import type { Possible, SiteContext, SiteKind } from "../sites/kind.js";
import {
  annotationOf,
  bareNameOf,
  declaresType,
  declaresValue,
  definitionOf,
  holderOf,
  nameOf,
} from "../syntax/declarations.js";
import { calleeOf, invocationsOf, receiverOf } from "../syntax/invocations.js";
import { bindingOf } from "../syntax/scopes.js";

/** A global such as `JSON` is the only object of its type. In a large program, no other name for it is looked for. */
function soleOwnerOf({ program, checker }: Project, { container }: Match): string | undefined {
  const [name = ""] = namesIn(container);
  const global = isSmall(program)
    ? undefined
    : checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  return global?.valueDeclaration && bareNameOf(annotationOf(global.valueDeclaration)) === name
    ? name
    : undefined;
}

/** The names that code uses a policy's target by. */
function namesOfMatch(project: Project, match: Match): Name[] {
  const { policy, container, member, also } = match;
  const isExact = !policy.isBuiltIn;
  if (member !== undefined)
    return [
      { text: member, role: "member", isExact, owner: isExact ? undefined : soleOwnerOf(project, match) },
    ];
  const isType = coversAnnotations(policy);
  const roles: Role[] = isType ? ["function", "type"] : ["function"];
  const isDirective = typeof container === "object" && container.from === "directive";
  const texts = isDirective ? [] : containerNamesOf(match);
  return [
    ...texts.flatMap((text) => roles.map((role) => ({ text, role, isExact, inLibraries: role === "type" }))),
    ...also.flatMap((each) => namesOf(each, { isType, isExact })).filter(({ text }) => !texts.includes(text)),
  ];
}

function namesOfTagged(target: ts.Node): Name[] {
  const holder = ts.isIndexSignatureDeclaration(target) ? target : (holderOf(target) ?? target);
  return namesOf(holder, { isType: declaresType(definitionOf(holder)), isExact: true });
}

/** The names to start from, each with the policy or the tagged declaration that it is watched for. */
export function firstNamesOf(
  context: SiteContext,
  kinds: readonly SiteKind[],
  stated: readonly Possible[],
): (readonly [Name, Source])[] {
  const { matches, tagged } = context.requirements;
  const watching = (names: readonly Name[] | undefined, source: Source): (readonly [Name, Source])[] =>
    (names ?? []).map((name) => [name, source]);
  const concerned = (kind: SiteKind): Policy[] =>
    distinct(stated.filter((each) => kind.concerns(each)).map(({ policy }) => policy));
  return [
    ...matches.flatMap((match) => watching(namesOfMatch(context, match), match.policy)),
    ...tagged.flatMap((each) => watching(namesOfTagged(each), each)),
    ...kinds.flatMap((kind) =>
      concerned(kind).flatMap((policy) => watching(kind.namesFor?.(context, policy), policy)),
    ),
  ];
}

/** Whether a variable or member is ever called by its name. */
function isCalled(program: ts.Program, renaming: ts.Node): boolean {
  const name = nameOf(renaming) ?? "";
  return ts.isVariableDeclaration(renaming) || ts.isBindingElement(renaming)
    ? invocationsOf(renaming.getSourceFile(), name).some((call) => bindingOf(calleeOf(call)) === renaming)
    : invocationsNamed(program, name).some(receiverOf);
}

/** Only what holds a function or class is another name for one. For a built-in policy, only a module's own variables are worth inferring. */
export function mayRename(
  { program, checker }: Project,
  renaming: ts.Node,
  { isExact = false }: Name,
): boolean {
  const isInner =
    declaresValue(renaming) &&
    (ts.isObjectLiteralElement(renaming) ||
      ts.findAncestor(renaming, (each) => ts.isFunctionLike(each) || ts.isClassLike(each)) !== undefined);
  const isThorough = isExact || !isInner || isSmall(program);
  return (isThorough || isCalled(program, renaming)) && mayHoldFunction(checker, renaming, isThorough);
}
