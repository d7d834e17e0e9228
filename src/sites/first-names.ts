import { distinct, groupBy, memoize, remember, toList } from "../collections.js";
import { attemptEach } from "../compiler/attempt.js";
import { type Name, nameCalledBy, namesOf, type Role } from "../compiler/names/names.js";
import { codeFilesOf, projectFilesOf, projectFilesWith } from "../compiler/origin.js";
import { namesIn } from "../compiler/specifier.js";
import { initializerOf } from "../compiler/symbols.js";
import {
  declaresType,
  definitionOf,
  holderOf,
  isPlainDefinition,
  nameOf,
} from "../compiler/syntax/declarations.js";
import { callTaking, dottedNameOf, isAccess } from "../compiler/syntax/expressions.js";
import { functionReturning } from "../compiler/syntax/functions.js";
import { invocationsIn, UNNAMED_CALLEE } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { descendantsSpelling, hasDescendant } from "../compiler/syntax/walk.js";
import { isCallable } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import { callsOfValue } from "../flow/callers.js";
import { containerNamesOf, type Match } from "../policy/matching.js";
import { coversAnnotations, isInheritable, type Policy } from "../policy/model.js";
import { typesDeclaredBy } from "../policy/slot-names.js";
import type { Source } from "./helpers/inherit.js";
import { concerns, type PossibleRequirement, type SiteContext, type SiteKind } from "./kind.js";

/** The names that code uses a policy's target by. */
function namesOfMatch(match: Match): Name[] {
  const { policy, container, member, also } = match;
  if (member !== undefined) return [{ text: member, role: "member" }];
  const isType = coversAnnotations(policy);
  const roles: Role[] = isType ? ["function", "type"] : ["function"];
  const isDirective = typeof container === "object" && container.from === "directive";
  const texts = isDirective ? [] : containerNamesOf(match);
  return [
    ...texts.flatMap((text) =>
      roles.map((role) => ({
        text,
        role,
        inLibraries:
          role === "type" &&
          !policy.settings.isExact &&
          !policy.settings.skipsLibraries &&
          isInheritable(policy),
      })),
    ),
    ...(!match.isGeneric
      ? also.flatMap((each) => namesOf(each, { isType })).filter(({ text }) => !texts.includes(text))
      : []),
  ];
}

function namesOfTagged(target: ts.Node): Name[] {
  const holder = ts.isIndexSignatureDeclaration(target) ? target : (holderOf(target) ?? target);
  return namesOf(holder, { isType: declaresType(definitionOf(holder)) });
}

const {
  BindingElement,
  GetAccessor,
  Parameter: ParameterKind,
  PropertyAssignment,
  PropertyDeclaration,
  PropertySignature,
  ShorthandPropertyAssignment,
  VariableDeclaration,
} = ts.SyntaxKind;

/** The names of the variables, parameters and properties that are called. Only its type tells which function such a one holds. */
const holderNamesOf = memoize((program: Program): Name[] => {
  const files = codeFilesOf(program);
  const called = new Set(files.flatMap((file) => [...invocationsIn(file).keys()]));
  const holders = projectFilesOf(program)
    .flatMap((file) =>
      nodesOfKind(
        file,
        BindingElement,
        GetAccessor,
        ParameterKind,
        PropertyAssignment,
        PropertyDeclaration,
        PropertySignature,
        ShorthandPropertyAssignment,
        VariableDeclaration,
      ),
    )
    .filter((each) => !isPlainDefinition(each));
  return distinct([UNNAMED_CALLEE, ...holders.flatMap((each) => nameOf(each) ?? [])])
    .filter((text) => called.has(text))
    .flatMap((text): Name[] => [
      { text, role: "function" },
      { text, role: "member" },
    ]);
});

/** Whether a function can be called under a name that syntax does not lead to: it is a type, or is used as a value or in `typeof`. */
function mayBeHeld({ program, checker }: SiteContext, declaration: ts.Node): boolean {
  const isSignature =
    ts.isCallSignatureDeclaration(declaration) || ts.isConstructSignatureDeclaration(declaration);
  if (isSignature || ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration))
    return isSignature || typesDeclaredBy(checker, declaration).some(isCallable);
  const name = nameOf(declaration);
  if (
    name === undefined ||
    !ts.isFunctionLike(definitionOf(declaration)) ||
    ts.isClassElement(declaration) ||
    ts.isTypeElement(declaration)
  )
    return false;
  const isHandedOn = (node: ts.Node): boolean => {
    const { parent } = node;
    return (
      ts.isIdentifier(node) &&
      node.text === name &&
      !isAccess(parent) &&
      (ts.isTypeQueryNode(parent) ||
        ts.isShorthandPropertyAssignment(parent) ||
        functionReturning(node) !== undefined ||
        callTaking(node) !== undefined ||
        initializerOf(parent) === node ||
        ts.isArrayLiteralExpression(parent))
    );
  };
  return projectFilesWith(program, name).some((file) => hasDescendant(file, isHandedOn));
}

/** How code names a function of the standard library that needs no instance, such as `JSON.stringify`. */
function globalNamesOf({ policy, container, member }: Match): string[] {
  const isGlobal =
    typeof container === "object" &&
    container.from === "lib" &&
    (member !== undefined || !coversAnnotations(policy));
  return (isGlobal ? namesIn(container) : [])
    .map((name) => (member === undefined ? name : `${name}.${member}`))
    .filter((name) => /^[\w.]+$/.test(name));
}

const uncalledNames = memoize((_: ts.SourceFile) => new Map<string, string[]>());

/** The names under which such functions are called after they were handed on as values. One look at a file's text serves all. */
function namesGivenToGlobals({ program, graph }: SiteContext, matches: readonly Match[]): [Name, Source][] {
  const named = groupBy(
    matches.flatMap((match) => globalNamesOf(match).map((text) => ({ text, policy: match.policy }))),
    ({ text }) => text,
  );
  if (named.size === 0) return [];
  const pattern = `\\b(?:${[...named.keys()].join("|").replaceAll(".", "\\.")})(?![\\w(<.])`;
  const uncalled = new RegExp(pattern, "g");
  return codeFilesOf(program).flatMap((file) =>
    remember(uncalledNames(file), pattern, () => distinct(file.text.match(uncalled) ?? [])).flatMap(
      (text) => {
        const values = descendantsSpelling(file, text).filter(
          (node) => ts.isExpression(node) && dottedNameOf(node) === text && !ts.isTypeQueryNode(node.parent),
        );
        return attemptEach(values, (value) => callsOfValue(graph, value, { callers: true })).flatMap((call) =>
          toList(named.get(text)).map(({ policy }): [Name, Source] => [nameCalledBy(call), policy]),
        );
      },
    ),
  );
}

/** The names to start from, each with the policy or the tagged declaration that it is watched for. */
export function firstNamesOf(
  context: SiteContext,
  kinds: readonly SiteKind[],
  stated: readonly PossibleRequirement[],
): (readonly [Name, Source])[] {
  const { matches, tagged } = context.requirements;
  const watching = (names: readonly Name[] | undefined, source: Source): (readonly [Name, Source])[] =>
    (names ?? []).map((name) => [name, source]);
  const concerned = (kind: SiteKind): Policy[] =>
    distinct(stated.filter((each) => concerns(kind, each)).map(({ policy }) => policy));
  return [
    ...matches.flatMap((match) => watching(namesOfMatch(match), match.policy)),
    ...namesGivenToGlobals(context, matches),
    ...tagged.flatMap((each) => watching(namesOfTagged(each), each)),
    ...matches.flatMap(({ policy, member, also }) =>
      !policy.isBuiltIn &&
      isInheritable(policy) &&
      member === undefined &&
      attemptEach(also, (each) => mayBeHeld(context, each)).includes(true)
        ? watching(holderNamesOf(context.program), policy)
        : [],
    ),
    ...tagged.flatMap((each) =>
      mayBeHeld(context, each) ? watching(holderNamesOf(context.program), each) : [],
    ),
    ...kinds.flatMap((kind) =>
      concerned(kind).flatMap((policy) => watching(kind.namesFor?.(context, policy), policy)),
    ),
  ];
}
