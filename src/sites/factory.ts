import { distinct, groupBy, memoize, toList } from "../collections.js";
import { instancesIn, isStandardSymbol, readonlyTwinOf } from "../compiler/containers.js";
import type { Name } from "../compiler/names/names.js";
import { filesSpelling } from "../compiler/names/spelling.js";
import { fixedFilesOf, isStandardLibrary, treesOf } from "../compiler/origin.js";
import { type Path, typesAt } from "../compiler/paths.js";
import { declarationsOf, symbolDeclaredBy, symbolOf } from "../compiler/symbols.js";
import {
  bareNameOf,
  declaresType,
  holderOf,
  mentions,
  nameOf,
  ownerOf,
  typeParameterNamesOf,
} from "../compiler/syntax/declarations.js";
import { nameNodeOf, unwrap } from "../compiler/syntax/expressions.js";
import { type FunctionWithBody, hasBody, isAsync, returnedBy } from "../compiler/syntax/functions.js";
import { instantiationsIn } from "../compiler/syntax/instantiations.js";
import { calledNameOf, calleeOf } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, isSameType } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type FilledSlot, parseSlots, pathsToInstances } from "../constraints/slots.js";
import { coversAnnotations, type Policy, type Requirement } from "../policy/model.js";
import { AT_INVOCATIONS, type SiteContext, type SiteKind } from "./kind.js";

/** What makes a container without naming it: a library's generic function, an array literal, an `async` function. */
type Maker = ts.CallExpression | ts.ArrayLiteralExpression | FunctionWithBody;

const ARRAY_LITERAL = "[…]";
const ASYNC = "async …";

/** A container that can be made so, with the paths from what is made to its slots. */
interface Made {
  requirement: Requirement;
  paths: readonly Path[];
  makers: ReadonlySet<string>;
  /** Where the functions that make it are declared. */
  isHome: (file: ts.SourceFile) => boolean;
}

/** The generic functions of a file whose result is written with one of these types. */
function functionsReturning(file: ts.SourceFile, typeName: string): string[] {
  return (instantiationsIn(file).get(typeName) ?? []).flatMap((node) => {
    const signature = ts.findAncestor(
      node.parent,
      (each) => ts.isFunctionLike(each) && !ts.isIndexSignatureDeclaration(each),
    ) as ts.SignatureDeclaration | undefined;
    const holder = signature?.type && contains(signature.type, node) ? holderOf(signature) : undefined;
    if (!signature || !holder || declaresType(holder)) return [];
    const owner = ownerOf(holder);
    const isOwnMethod = owner && [typeName, readonlyTwinOf(typeName)].includes(nameOf(owner));
    const chosen = [signature, ...(owner && !isOwnMethod ? [owner] : [])].flatMap(typeParameterNamesOf);
    return mentions(node, chosen) ? toList(nameOf(holder)) : [];
  });
}

function madeByStandardLibrary({ program }: SiteContext, requirement: Requirement, symbol: ts.Symbol): Made {
  const name = symbol.getName();
  const files = fixedFilesOf(program).filter(
    (file) => isStandardLibrary(file) && /\/lib\.es[^/]*$/.test(file.fileName),
  );
  const own = name === "Array" ? [ARRAY_LITERAL] : name === "Promise" ? [ASYNC] : [];
  return {
    requirement,
    paths: pathsToInstances(requirement.declaration, symbol, requirement.slots),
    makers: new Set([
      ...own,
      ...treesOf(program, filesSpelling(files, [name])).flatMap((file) => functionsReturning(file, name)),
    ]),
    isHome: isStandardLibrary,
  };
}

/** `Result<T, E>` is `Ok<T, E> | Err<T, E>`, and its library's `err` makes one by making a constituent. */
function madeAsConstituent(
  { checker }: SiteContext,
  requirement: Requirement,
  alias: ts.TypeAliasDeclaration,
): Made[] {
  const file = alias.getSourceFile();
  const slots = requirement.slots.length > 0 ? requirement.slots : parseSlots(typeParameterNamesOf(alias));
  return (ts.isUnionTypeNode(alias.type) ? [...alias.type.types] : [])
    .filter(ts.isTypeReferenceNode)
    .flatMap((constituent) => {
      const container = symbolOf(checker, constituent.typeName);
      if (container?.getDeclarations()?.[0]?.getSourceFile() !== file) return [];
      const paths = slots.flatMap(({ name, path }): Path[] => {
        const index = constituent.typeArguments?.findIndex((each) => bareNameOf(each) === name) ?? -1;
        return index < 0 ? [] : [[{ kind: "instance", container, index }, ...path]];
      });
      return {
        requirement,
        paths,
        makers: new Set(functionsReturning(file, container.getName())),
        isHome: (home) => home === file,
      };
    });
}

const madeUnder = memoize((context: SiteContext) =>
  memoize((policy: Policy): Made[] => {
    const { checker, requirements } = context;
    const declarations = requirements.matches
      .filter((match) => match.policy === policy && match.member === undefined)
      .flatMap(({ also }) => also)
      .filter(declaresType);
    const symbols = groupBy(declarations, (each) => symbolDeclaredBy(checker, each));
    return [...symbols].flatMap(([symbol, own]) =>
      requirements
        .onContainer(own)
        .filter((each) => each.policy === policy && !each.constraint.needsArguments)
        .flatMap((requirement) => {
          if (isStandardSymbol(symbol)) return madeByStandardLibrary(context, requirement, symbol);
          return ts.isTypeAliasDeclaration(requirement.declaration)
            ? madeAsConstituent(context, requirement, requirement.declaration)
            : [];
        }),
    );
  }),
);

function makerNameOf(node: Maker): string | undefined {
  if (ts.isCallExpression(node)) return calledNameOf(node);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.length > 0 && !isWritten(node) ? ARRAY_LITERAL : undefined;
  return hasBody(node) && isAsync(node) && !node.type && !node.asteriskToken ? ASYNC : undefined;
}

function inputsOf(node: Maker): readonly ts.Node[] {
  if (ts.isCallExpression(node)) return AT_INVOCATIONS.inputsOf(node);
  return ts.isArrayLiteralExpression(node) ? [node] : returnedBy(node);
}

/** The containers that go in, whose contents are only passed on. */
function typesGoingIn(checker: Checker, node: Maker): ts.Type[] {
  const values = ts.isArrayLiteralExpression(node)
    ? node.elements.filter(ts.isSpreadElement).map(({ expression }) => expression)
    : inputsOf(node)
        .filter((each) => !ts.isTypeNode(each))
        .map((each) => unwrap(each as ts.Expression));
  return values.flatMap((value) => {
    const type = checker.getTypeAtLocation(ts.isAwaitExpression(value) ? value.expression : value);
    return [type, ...type.getCallSignatures().map((each) => each.getReturnType())];
  });
}

function placeOf(
  checker: Checker,
  node: Maker,
): { type: ts.Type | undefined } & Pick<FilledSlot, "node" | "sources"> {
  if (ts.isArrayLiteralExpression(node))
    return { type: checker.getTypeAtLocation(node), node: node.elements[0] ?? node, sources: node.elements };
  if (ts.isCallExpression(node))
    return { type: checker.getTypeAtLocation(node), node: nameNodeOf(calleeOf(node)) ?? node };
  const results = returnedBy(node);
  return {
    type: checker.getSignatureFromDeclaration(node)?.getReturnType(),
    node: results[0] ?? node.name ?? node,
    sources: results,
  };
}

function fillMade(checker: Checker, node: Maker, path: Path): FilledSlot[] {
  const { type: made, ...place } = placeOf(checker, node);
  const [step] = path;
  // What a literal or a function holds was made by something else, which answers for it.
  const isItself = (type: ts.Type): boolean =>
    step?.kind === "instance" &&
    instancesIn(checker, type, step.container)[0] === type &&
    !checker.isTupleType(type);
  if (!made || (!ts.isCallExpression(node) && !isItself(made))) return [];
  const types = typesAt(checker, made, path).slice(0, ts.isCallExpression(node) ? undefined : 1);
  const known =
    types.length === 0
      ? []
      : typesGoingIn(checker, node)
          .flatMap((each) => typesAt(checker, each, path))
          .flatMap((each) => constituentsOf(checker, each));
  return types.flatMap((type) => {
    const added = constituentsOf(checker, type).filter(
      (constituent) => !known.some((each) => isSameType(checker, each, constituent)),
    );
    return (added.length === constituentsOf(checker, type).length ? [type] : added).map((each) => ({
      ...place,
      type: each,
    }));
  });
}

const {
  CallExpression,
  ArrayLiteralExpression,
  ArrowFunction,
  FunctionDeclaration,
  FunctionExpression,
  MethodDeclaration,
} = ts.SyntaxKind;

export const FACTORY: SiteKind<Maker> = {
  name: "factory",
  roles: ["made"],
  nodesIn: memoize((file: ts.SourceFile) =>
    groupBy(
      nodesOfKind(
        file,
        CallExpression,
        ArrayLiteralExpression,
        ArrowFunction,
        FunctionDeclaration,
        FunctionExpression,
        MethodDeclaration,
      ) as Maker[],
      makerNameOf,
    ),
  ),
  inputsOf,
  // What is made so is neither written nor an export's type, which has sites of its own.
  concerns: ({ policy }) =>
    coversAnnotations(policy) &&
    toList(policy.settings.only).every((each) => each === "mutable" || each === "inferred"),
  namesFor: (context, policy) =>
    madeUnder(context)(policy).flatMap(({ makers }) =>
      [...makers].map((text): Name => ({ text, role: "made" })),
    ),
  usesAt(context, node, possible) {
    const { checker } = context;
    const isMadeHere = ({ makers, isHome }: Made): boolean =>
      makers.has(makerNameOf(node) ?? "") &&
      (!ts.isCallExpression(node) ||
        declarationsOf(checker, calleeOf(node)).some((each) => isHome(each.getSourceFile())));
    return distinct(possible.map(({ policy }) => policy))
      .flatMap(madeUnder(context))
      .filter(isMadeHere)
      .map(({ requirement, paths }) => ({
        requirement,
        node,
        given: () => [],
        fill: (slots) => (slots ? [] : paths.flatMap((path) => fillMade(checker, node, path))),
      }));
  },
};
