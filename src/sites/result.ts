import { reachable } from "../budget.js";
import { append, memoize, toList } from "../collections.js";
import { mentionsOf } from "../compiler/mentions.js";
import { AWAITED, type Path } from "../compiler/paths.js";
import { declarationsOf } from "../compiler/symbols.js";
import { annotationOf, holderOf, nameOf } from "../compiler/syntax/declarations.js";
import { lastNameOf } from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody, returnedBy } from "../compiler/syntax/functions.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { awaited } from "../compiler/types.js";
import { ts, type Checker, type Program } from "../compiler/typescript.js";
import { along, filledAlong, type FilledSlot, type Slot } from "../constraints/slots.js";
import { containerNamesOf } from "../policy/matching.js";
import type { Requirement } from "../policy/model.js";
import { ownerTypesOf, type PossibleRequirement, type SiteContext, type SiteKind, useOf } from "./kind.js";

const { ArrowFunction, FunctionDeclaration, FunctionExpression, MethodDeclaration } = ts.SyntaxKind;

/** The stand-in name for an anonymous function. */
const UNNAMED = "function …";

export function concernsResults({ slots }: PossibleRequirement): boolean {
  return slots.some(({ name }) => name === "return");
}

/** The type that a function's constant is annotated with, or that it `satisfies`. */
function declaredTypeOf(fn: FunctionWithBody): ts.TypeNode | undefined {
  const holder = holderOf(fn);
  const outer = ts.findAncestor(fn.parent, (each) => !ts.isParenthesizedExpression(each));
  return outer && ts.isSatisfiesExpression(outer)
    ? outer.type
    : holder && holder !== fn
      ? annotationOf(holder)
      : undefined;
}

/** A function is also listed under the type that it is declared as, which may be the container. */
function namesOfFunction(fn: FunctionWithBody): string[] {
  const holder = holderOf(fn);
  const type = declaredTypeOf(fn);
  return [
    (holder && nameOf(holder)) ?? UNNAMED,
    ...toList(type && ts.isTypeReferenceNode(type) ? lastNameOf(type.typeName) : undefined),
  ];
}

const functionsIn = memoize((file: ts.SourceFile): Map<string, FunctionWithBody[]> => {
  const functions = new Map<string, FunctionWithBody[]>();
  for (const fn of nodesOfKind(
    file,
    ArrowFunction,
    FunctionDeclaration,
    FunctionExpression,
    MethodDeclaration,
  ))
    if (hasBody(fn)) for (const name of namesOfFunction(fn)) append(functions, name, fn);
  return functions;
});

function declarationsNamedBy(checker: Checker, type: ts.TypeNode | undefined): readonly ts.Declaration[] {
  return type && ts.isTypeReferenceNode(type) ? declarationsOf(checker, type.typeName) : [];
}

/** The aliases that stand for some types, as SvelteKit's `PageServerLoad` does for `ServerLoad`. */
function aliasNamesOf(program: Program, names: readonly string[]): string[] {
  const next = (name: string): string[] =>
    mentionsOf(program, name).flatMap(({ parent }) =>
      ts.isTypeAliasDeclaration(parent) ? parent.name.text : [],
    );
  return [...reachable(names.flatMap(next), next)];
}

function requirementsOnFunction(context: SiteContext, fn: FunctionWithBody): Requirement[] {
  const { checker, requirements } = context;
  const holder = holderOf(fn) ?? fn;
  const type = declaredTypeOf(fn);
  const declarations = [
    holder,
    ...reachable(declarationsNamedBy(checker, type), (each) =>
      ts.isTypeAliasDeclaration(each) ? declarationsNamedBy(checker, each.type) : [],
    ),
  ];
  const isMember = ts.isClassElement(holder) || ts.isObjectLiteralElement(holder);
  return [
    ...requirements.onContainer(declarations),
    ...requirements.onMember([holder], isMember ? ownerTypesOf(checker, holder) : () => []),
    ...declarations.flatMap((each) => requirements.onTags(each)),
  ];
}

/** The awaited type that is written for a result. */
function declaredAlong(checker: Checker, node: ts.TypeNode, path: Path): FilledSlot[] {
  const type = awaited(checker, checker.getTypeFromTypeNode(node));
  const written = [node, ...(ts.isTypeReferenceNode(node) ? (node.typeArguments ?? []) : [])].find(
    (each) => checker.getTypeFromTypeNode(each) === type,
  );
  return along(checker, { type, node: written ?? node, written }, path);
}

/** What a function returns, under a policy on the `return` of the function or of what it implements. */
export const RESULT: SiteKind<FunctionWithBody> = {
  name: "result",
  roles: ["function", "member"],
  nodesIn: functionsIn,
  inputsOf: () => [],
  concerns: (possible) => concernsResults(possible) && !possible.constraint.isClaim,
  namesFor({ program, requirements }, policy) {
    const matches = requirements.matches.filter(
      (match) => match.policy === policy && match.member === undefined,
    );
    const hasUnnamed = matches.some(({ also }) => also.some((each) => !holderOf(each)));
    return [
      ...(hasUnnamed ? [UNNAMED] : []),
      ...aliasNamesOf(program, matches.flatMap(containerNamesOf)),
    ].map((text) => ({ text, role: "function" }));
  },
  usesAt(context, fn) {
    const fill = ({ name, path }: Slot): FilledSlot[] =>
      name === "return" && !fn.asteriskToken
        ? returnedBy(fn).flatMap((result) => filledAlong(context.graph, result, [AWAITED, ...path]))
        : [];
    // Callers receive the declared type, whatever the body returns. It is reported only if no returned value is.
    const declared = (slots: readonly Slot[]): FilledSlot[] =>
      slots.flatMap((slot) => {
        const written = slot.name === "return" ? annotationOf(fn) : undefined;
        return toList(written)
          .flatMap((node) => declaredAlong(context.checker, node, slot.path))
          .map((filled) => ({ ...filled, slot: { ...slot, isSecondary: true } }));
      });
    return requirementsOnFunction(context, fn).map((requirement) => {
      const use = useOf(requirement, fn.body, () => [], fill);
      // A framework that the catalog describes gets the value itself.
      return requirement.policy.settings.isExact
        ? use
        : { ...use, fill: (slots = requirement.slots) => [...use.fill(slots), ...declared(slots)] };
    });
  },
};
