import { distinct } from "../collections.js";
import { builtinOf } from "../compiler/platform.js";
import { declarationsOf } from "../compiler/symbols.js";
import { annotationOf, bareNameOf, isJavaScript } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  alternativesOf,
  callTaking,
  isBinary,
  methodCallOn,
  unwrap,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { boundNames, functionReturning, isFunctionLiteral } from "../compiler/syntax/functions.js";
import { type Binding, isReassigned } from "../compiler/syntax/scopes.js";
import {
  constrainedTypeOf,
  genericOf,
  isAnyOrUnknown,
  nonNullishConstituentsOf,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { isVariable } from "../flow/definitions.js";
import type { Graph } from "../flow/graph.js";
import { usesOf, type Value } from "../flow/query.js";
import { elementWritesAt, readsIn, typeWritten } from "../flow/questions/values.js";
import type { FailedSite } from "../policy/model.js";
import { code } from "../wording.js";
import { insertAt, type Suggestion } from "./edits.js";
import { fits } from "./fitting-uses.js";
import { typeTextAt } from "./type-names.js";
import { type Untyped, untypedAt } from "./untyped.js";

/** For each type parameter, the types that stand for it. */
type Implied = (readonly ts.Type[])[];

/** Every expression that is the container, until a declared type or a function takes it over. */
function occurrencesOf(graph: Graph, container: ts.Expression): ts.Expression[] {
  const stopsAt = ({ node, path }: Value): boolean =>
    path.length > 0 ||
    (isVariable(node) && annotationOf(node) !== undefined) ||
    (ts.isExpression(node) && (callTaking(node) ?? functionReturning(node)) !== undefined);
  return readsIn(usesOf(graph, container, [], { stopsAt }));
}

/** `(counts.get(key) ?? 0) + 1` is `any` only because the map is. */
function impliedType(checker: Checker, value: ts.Expression): ts.Type | undefined {
  const type = typeWritten(checker, value);
  const inner = unwrap(value);
  if (type && !isAnyOrUnknown(type)) return checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
  return isBinary(inner, "+", "??", "||")
    ? (impliedType(checker, inner.right) ?? impliedType(checker, inner.left))
    : undefined;
}

/** The arguments of a method call whose parameters are declared as one of the container's type parameters. */
function argumentsTyped(
  checker: Checker,
  use: ts.Expression,
  names: readonly string[],
): { value: ts.Expression; slot: number }[] {
  const method = methodCallOn(use);
  const declaration = method && declarationsOf(checker, method.access).find(ts.isFunctionLike);
  return (method?.call.arguments ?? []).flatMap((value, index) => {
    const slot = names.indexOf(bareNameOf(declaration?.parameters[index]?.type) ?? "");
    return slot < 0 ? [] : [{ value, slot }];
  });
}

function useFits(
  graph: Graph,
  use: ts.Expression,
  { type }: Untyped,
  names: readonly string[],
  implied: Implied,
): boolean {
  const { checker } = graph;
  const values = implied.at(-1) ?? [];
  const admits = (slot: number, given: ts.Type | undefined): boolean =>
    given === undefined ||
    nonNullishConstituentsOf(checker, given).every((constituent) =>
      implied[slot]?.some((each) => checker.isTypeAssignableTo(constituent, each)),
    );
  const bindingsFit = (name: ts.BindingName | undefined, types: (readonly ts.Type[])[]): boolean =>
    !name ||
    boundNames(name).every(
      ({ parent }, index) =>
        !isReassigned(parent as Binding) && fits(graph, parent, types[index] ?? [], false),
    );
  const method = methodCallOn(use);
  if (method) {
    const [callback] = method.call.arguments;
    if (callback && isFunctionLiteral(callback) && !/^(add|set|push)$/.test(method.method))
      return bindingsFit(callback.parameters[0]?.name, [values]);
    const isRead = /^(get|pop|shift|at|peek)$/.test(method.method);
    return (
      argumentsTyped(checker, use, names).every(({ value, slot }) =>
        admits(slot, impliedType(checker, value)),
      ) &&
      (!isRead || fits(graph, method.call, values, true))
    );
  }
  const access = accessOn(use);
  if (access) return !ts.isElementAccessExpression(access) || fits(graph, access, values, false);
  const loop = use.parent;
  if (ts.isForOfStatement(loop) && ts.isVariableDeclarationList(loop.initializer))
    return bindingsFit(loop.initializer.declarations[0]?.name, implied);
  const expected = checker.getContextualType(use);
  const wanted =
    expected &&
    nonNullishConstituentsOf(checker, expected)
      .map((each) => typeArgumentsOf(checker, each))
      .find((each) => each.length >= typeArgumentsOf(checker, type).length);
  return (
    !wanted ||
    implied.every((types, slot) =>
      types.every((each) => checker.isTypeAssignableTo(each, wanted[slot] ?? each)),
    )
  );
}

/** The type arguments that the other side of a fallback, or else the later writes, imply. */
export function typeArgumentsFor(
  graph: Graph,
  untyped: Untyped,
  isAllowed: (type: ts.Type) => boolean = () => true,
): Suggestion<"addTypeArguments">[] {
  const { checker } = graph;
  const { node, type } = untyped;
  if (isJavaScript(node)) return [];
  const parameters = typeArgumentsOf(checker, genericOf(type));
  const names = parameters.map((parameter) => parameter.getSymbol()?.getName() ?? "");
  const uses = occurrencesOf(graph, node);
  const sibling = alternativesOf(wrapped(node).parent)
    .map((each) => checker.getNonNullableType(checker.getTypeAtLocation(each)))
    .find((each) => each !== type && genericOf(each) === genericOf(type));
  const writes = uses.flatMap((use) =>
    builtinOf(checker, type) ? elementWritesAt(graph, use) : argumentsTyped(checker, use, names),
  );
  const implied: Implied = typeArgumentsOf(checker, sibling ?? type).map((argument, slot) =>
    isAnyOrUnknown(argument)
      ? distinct(
          writes.flatMap((write) => (write.slot === slot ? (impliedType(checker, write.value) ?? []) : [])),
        )
      : [argument],
  );
  const texts = implied.map((types) => distinct(types.map((each) => typeTextAt(checker, each, node))));
  const meetsConstraints = implied.every((types, slot) =>
    types.every((each) =>
      checker.isTypeAssignableTo(each, constrainedTypeOf(checker, parameters[slot] ?? each)),
    ),
  );
  if (texts.some((each) => each.length === 0 || each.includes(undefined)) || !meetsConstraints) return [];
  if (!implied.flat().every(isAllowed) || !uses.every((use) => useFits(graph, use, untyped, names, implied)))
    return [];
  const unionOf = (members: (string | undefined)[]): string =>
    members.map((each = "") => (members.length > 1 && each.includes("=>") ? `(${each})` : each)).join(" | ");
  const text = `<${texts.map(unionOf).join(", ")}>`;
  return [
    {
      messageId: "addTypeArguments",
      data: { typeArguments: code(text) },
      edits: [insertAt(node.expression.end, text)],
    },
  ];
}

/** The same, for a container whose policy rejects the `any` that it fell back to. */
export function allowedTypeArguments(
  context: Context,
  { site, faults }: FailedSite,
): Suggestion<"addTypeArguments">[] {
  const { node } = site.use;
  const isAllowed = (type: ts.Type): boolean => site.constraint.judge(context, type).faults.length === 0;
  return ts.isNewExpression(node) && faults.every(({ type }) => isAnyOrUnknown(type))
    ? untypedAt(context.graph, node).flatMap((untyped) => typeArgumentsFor(context.graph, untyped, isAllowed))
    : [];
}
