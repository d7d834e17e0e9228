import { createRecursion } from "../budget.js";
import { toList } from "../collections.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { property, typesAt } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import { resolveValue } from "../compiler/symbols.js";
import { callTaking, keyOf, propertyIn } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { isNullishLiteral, isSimpleLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { propertyTypeOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { makingOf, registrationsOf } from "../flow/makers.js";
import type { RequiredUse } from "./model.js";
import type { Condition } from "./settings.js";

/** `undefined` stands for what cannot be told, which lifts a policy whether it is asked by `when` or by `unless`. */
export type Answer = boolean | undefined;

const following = createRecursion();

const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

type OptionCondition = Extract<Condition, { option: unknown }>;

/** Whether some options give a value to a dotted path, or that very string. */
function gives(
  checker: Checker,
  options: ts.Node,
  [key, ...rest]: readonly string[],
  wanted: OptionCondition,
): Answer {
  const value = ts.isExpression(options) ? resolveValue(checker, options) : undefined;
  if (key === undefined) {
    const { is, isNot, anyValue = false } = wanted;
    if ((is ?? isNot) === undefined)
      return anyValue || !value || (value.kind !== ts.SyntaxKind.FalseKeyword && !isNullishLiteral(value));
    if (!value || !ts.isStringLiteralLike(value)) return undefined;
    return isNot === undefined ? value.text === is : !value.text.startsWith(isNot);
  }
  if (!value || isFunctionLiteral(value) || isSimpleLiteral(value)) return false;
  // The options of what is made for an option count as its own, as in `stores: [new Keyv({ serialize })]`.
  const inner = ts.isArrayLiteralExpression(value)
    ? value.elements
    : ts.isNewExpression(value)
      ? (value.arguments ?? [])
      : undefined;
  if (inner)
    return following(value, false, () =>
      anyOf(inner.map((each) => gives(checker, each, [key, ...rest], wanted))),
    );
  if (!ts.isObjectLiteralExpression(value))
    return typesAt(checker, checker.getTypeAtLocation(value), [property(key)]).length > 0 ? undefined : false;
  const given = propertyIn(value, key);
  const mayBeSpread = value.properties
    .filter(ts.isSpreadAssignment)
    .some(({ expression }) =>
      propertyTypeOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(expression)), key),
    );
  return given ? gives(checker, given, rest, wanted) : mayBeSpread ? undefined : false;
}

export function receiverAt({ node }: RequiredUse): ts.Expression | undefined {
  return isInvocation(node) ? receiverOf(node) : undefined;
}

/** An option in the call's own arguments, or in those that made its receiver. If that is not visible, the file has to tell. */
export function hasOption(project: Project, use: RequiredUse, condition: OptionCondition): Answer {
  const { checker, program } = project;
  const { option, of } = condition;
  const { node } = use;
  const subject = receiverAt(use) ?? (ts.isCallExpression(node) ? node.expression : undefined);
  const { calls, identity } = subject ? makingOf(checker, subject) : { calls: [], identity: node };
  // The options of one route say nothing of another on the same server.
  const ownerTextOf = (call: Invocation): string => (receiverOf(call) ?? calleeOf(call)).getText();
  const made = [...(isInvocation(node) ? [node] : []), ...calls];
  const isOfSibling = (literal: ts.ObjectLiteralExpression): boolean => {
    const taker = callTaking(literal);
    return taker !== undefined && made.map(ownerTextOf).includes(ownerTextOf(taker));
  };
  const literals = identity
    ? []
    : nodesOfKind(
        node.getSourceFile(),
        ts.SyntaxKind.PropertyAssignment,
        ts.SyntaxKind.ShorthandPropertyAssignment,
      );
  const others = identity
    ? []
    : [...registrationsOf(project, node), ...toList(of).flatMap((name) => invocationsNamed(program, name))];
  return anyOf(
    toList(option).flatMap((dotted) => {
      const keys = dotted.split(".");
      const elsewhere = literals
        .filter(({ name, parent }) => keyOf(name) === keys[0] && !isOfSibling(parent))
        .map(({ parent }) => parent);
      return [...[...made, ...others].flatMap(argumentsOf), ...elsewhere].map((each) =>
        gives(checker, each, keys, condition),
      );
    }),
  );
}
