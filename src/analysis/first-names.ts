import { type Name, namesOf, type Role } from "../candidates/names.js";
import { ts } from "../compiler.js";
import { containerNamesOf, type Match } from "../policy/matching.js";
import { coversAnnotations } from "../policy/model.js";
import { mayHoldFunction } from "../program/declared.js";
import type { Project } from "../program/project.js";
import { isSmall } from "../program/size.js";
import { declaresType, definitionOf, holderOf, nameOf } from "../syntax/declarations.js";
import { invocationsIn } from "../syntax/invocations.js";

/** The names that code uses a policy's target by. */
export function namesOfMatch(match: Match): Name[] {
  const { policy, container, member, also } = match;
  const isExact = !policy.isBuiltIn;
  if (member !== undefined) return [{ text: member, role: "member", isExact }];
  const isType = coversAnnotations(policy);
  const roles: Role[] = isType ? ["function", "type"] : ["function"];
  const isDirective = typeof container === "object" && container.from === "directive";
  const texts = isDirective ? [] : containerNamesOf(match);
  return [
    ...texts.flatMap((text) => roles.map((role) => ({ text, role, isExact, inLibraries: role === "type" }))),
    ...also.flatMap((each) => namesOf(each, { isType, isExact })).filter(({ text }) => !texts.includes(text)),
  ];
}

export function namesOfTagged(target: ts.Node): Name[] {
  const holder = ts.isIndexSignatureDeclaration(target) ? target : (holderOf(target) ?? target);
  return namesOf(holder, { isType: declaresType(definitionOf(holder)), isExact: true });
}

/** Only what holds a function or class is another name for one. For a built-in policy, only a module's own variables are worth inferring. */
export function mayRename(
  { program, checker }: Project,
  renaming: ts.Node,
  { isExact = false }: Name,
): boolean {
  const isOfModule =
    !ts.isObjectLiteralElement(renaming) &&
    !ts.findAncestor(renaming, (each) => ts.isFunctionLike(each) || ts.isClassLike(each));
  const isThorough = isExact || isSmall(program);
  const isLocal = !isOfModule && (ts.isVariableDeclaration(renaming) || ts.isBindingElement(renaming));
  if (isLocal && !isThorough && !invocationsIn(renaming.getSourceFile()).has(nameOf(renaming) ?? ""))
    return false;
  return mayHoldFunction(checker, renaming, isThorough || isOfModule);
}
