import { firstDefined, memoize, toList } from "../../src/collections.js";
import { argumentsFor } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { fileAndLineOf } from "../../src/compiler/locations.js";
import { invocationsNamed } from "../../src/compiler/mentions.js";
import { codeFilesOf } from "../../src/compiler/origin.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { initializerOf } from "../../src/compiler/symbols.js";
import { annotationOf } from "../../src/compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  keyOf,
  uncast,
  unwrap,
  wrapped,
} from "../../src/compiler/syntax/expressions.js";
import { argumentsOf, isInvocation, receiverOf } from "../../src/compiler/syntax/invocations.js";
import { nodesOfKind, operationsIn } from "../../src/compiler/syntax/outline.js";
import {
  constrainedTypeOf,
  isAnyOrUnknown,
  isGeneric,
  isNever,
  isOptional,
  nonNullishConstituentsOf,
} from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { dependsOnParameter } from "../../src/constraints/verdicts/constituents.js";
import { copyFirst } from "../../src/fixes/copy.js";
import { isVariable, localVariableOf } from "../../src/flow/definitions.js";
import type { Frame, Graph } from "../../src/flow/graph.js";
import { type Flow, originsOf, usesOf, type Value } from "../../src/flow/query.js";
import {
  indexedCalls,
  indexOfCallers,
  parametersAround,
  parametersMentionedBy,
} from "../../src/flow/questions/parameter-filters.js";
import {
  type ElementWrite,
  elementWritesAt,
  isDropped,
  isValue,
  typeWritten,
} from "../../src/flow/questions/values.js";
import { placeOfArgument } from "../../src/flow/writes.js";
import { aValueOf, originIfNamesake, shortCode, typeText } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

type Family = "array" | "map" | "set";
type WideningFinding = FindingDescriptor<"widened" | "copy">;

/** A literal is typed by the wider container, so it is laid against the narrower type field by field. */
function admits(checker: Checker, target: ts.Type, value: ts.Expression): boolean {
  const type = typeWritten(checker, value);
  if (
    !type ||
    isAnyOrUnknown(type) ||
    dependsOnParameter(checker, type) ||
    checker.isTypeAssignableTo(type, target)
  )
    return true;
  const literal = unwrap(value);
  if (!ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment)) return false;
  return nonNullishConstituentsOf(checker, target).some(
    (constituent) =>
      constituent.flags & ts.TypeFlags.Object &&
      constituent.getProperties().every((field) => {
        const written = literal.properties.find(({ name }) => keyOf(name) === field.getName());
        const initializer = written && initializerOf(written);
        return written
          ? !initializer || admits(checker, checker.getTypeOfSymbol(field), initializer)
          : isOptional(field);
      }),
  );
}

/** The family of a container, and its element type or its key and value types. */
function contentsOf(
  checker: Checker,
  container: ts.Type | undefined,
): { family: Family; held: readonly (ts.Type | undefined)[] } | undefined {
  const [type, ...others] = container
    ? nonNullishConstituentsOf(checker, constrainedTypeOf(checker, container))
    : [];
  const builtin = type && others.length === 0 ? builtinOf(checker, type) : undefined;
  if (!type || !builtin) return undefined;
  const { family, symbol } = builtin;
  if (family === "array") return { family, held: [type.getNumberIndexType()] };
  return family === "map" || family === "set"
    ? { family, held: argumentsFor(checker, type, symbol) ?? [] }
    : undefined;
}

/** The type of what a write puts in and the original does not admit. `wider` is what the view admits. */
function findDisallowedWrite(
  checker: Checker,
  write: ElementWrite,
  given: readonly ts.Expression[],
  admitted: ts.Type,
  wider: ts.Type,
): ts.Type | undefined {
  const isAdmitted = (type: ts.Type | undefined): boolean =>
    type !== undefined && !isAnyOrUnknown(type) && checker.isTypeAssignableTo(type, admitted);
  if (isAdmitted(wider) || isAdmitted(typeWritten(checker, write.value))) return undefined;
  return firstDefined(given, (value) => {
    const type = typeWritten(checker, value);
    // What a generic callee gets hold of by itself is of its type parameter, which became the wider type.
    if (type?.isTypeParameter() && value === write.value) return isAnyOrUnknown(wider) ? undefined : wider;
    return admits(checker, admitted, value) ? undefined : type;
  });
}

/** What a write puts in, as whoever made the outermost call wrote it. What was read from the container goes back without harm, as in a swap. */
function valuesGiven(
  graph: Graph,
  { value }: ElementWrite,
  frame: Frame | undefined,
  uses: Flow,
): ts.Expression[] {
  const { node, path } = placeOfArgument(value);
  const isOwn = (each: Value): boolean =>
    each.path.length > 0 && uses.values.some((use) => use.node === each.node && use.path.length === 0);
  if (originsOf(graph, node, path, { frame, changes: false, stopsAt: isOwn }).find(isOwn)) return [];
  const stopsAt = (each: Value): boolean =>
    (isValue(each.node) && (!each.frame || !localVariableOf(each.node))) ||
    (isVariable(each.node) && !ts.isParameter(each.node));
  const { ends } = originsOf(graph, node, path, { frame, changes: false, stopsAt });
  return ends.map((end) => (end.step && isValue(end.node) && end.path.length === 0 ? end.node : value));
}

function checkWidening({ checker, graph, cwd }: RuleContext, expression: ts.Expression): WideningFinding[] {
  const source = uncast(expression);
  const original =
    ts.isIdentifier(source) || isAccess(source)
      ? contentsOf(checker, checker.getTypeAtLocation(source))
      : undefined;
  const view = original && contentsOf(checker, checker.getContextualType(wrapped(source)));
  if (!view || view.held.every((type, slot) => type === original.held[slot])) return [];
  const uses = usesOf(graph, source, [], { callers: true });
  const writes = uses.values.flatMap(({ node, path, frame }) =>
    path.length === 0 ? elementWritesAt(graph, node).map((write) => ({ write, frame })) : [],
  );
  for (const { write, frame } of writes) {
    const [admitted, wider] = [original.held[write.slot], view.held[write.slot]];
    if (!admitted || !wider || isGeneric(admitted) || isNever(admitted)) continue;
    const written = findDisallowedWrite(
      checker,
      write,
      valuesGiven(graph, write, frame, uses),
      admitted,
      wider,
    );
    if (!written) continue;
    const data = {
      source: shortCode(source.getText()),
      admitted: typeText(checker, admitted) + originIfNamesake(checker, admitted, written, cwd),
      write: shortCode(write.node.getText()),
      location: fileAndLineOf(write.node, cwd),
      written: aValueOf(checker, written) + originIfNamesake(checker, written, admitted, cwd),
    };
    return [
      {
        node: source,
        messageId: "widened",
        data,
        // A call whose result is dropped is made for what it puts in, which a copy would lose.
        suggestions: () =>
          toList(callTaking(wrapped(expression))).some((call) => isDropped(graph, call))
            ? []
            : copyFirst(checker, source, original.family),
      },
    ];
  }
  return [];
}

const mayBeContainer = ({ type }: ts.ParameterDeclaration): boolean =>
  type !== undefined && !ts.isToken(type) && !ts.isFunctionTypeNode(type) && !ts.isTypeLiteralNode(type);

/** A filter: the parameters that a write may be to. An inner function may be given those of the functions around it. */
function parametersBehindWrite(target: ts.Node): ts.ParameterDeclaration[] {
  const variable = localVariableOf(target);
  const mentioned = parametersMentionedBy(target, variable);
  return [...mentioned, ...toList(variable)]
    .filter(ts.isParameter)
    .flatMap((each) => [each, ...parametersAround(each.parent)]);
}

/** The calls of the functions that may put something into a parameter. */
const callersOfWrites = memoize((graph: Graph) => {
  const { program, models } = graph;
  const indexed = codeFilesOf(program)
    .flatMap((file) => operationsIn(file, [ts.SyntaxKind.EqualsToken]))
    .map(({ left }) => left)
    .filter(ts.isElementAccessExpression);
  const receivers = models.writingMethods
    .flatMap((name) => invocationsNamed(program, name))
    .flatMap((call) => receiverOf(call) ?? []);
  const mentioned = attemptEach([...receivers, ...indexed.map(({ expression }) => expression)], (each) =>
    parametersBehindWrite(each),
  );
  return indexOfCallers(graph, mentioned.filter(mayBeContainer), (argument) =>
    parametersMentionedBy(argument, localVariableOf(argument)).filter(mayBeContainer),
  );
});

const callersOfWritesIn = indexedCalls("writes", callersOfWrites);

/** The values that are put into a variable or a field which has a type of its own, or are cast on the way. */
function valuesAssignedIn(file: ts.SourceFile): ts.Expression[] {
  const isTyped = (variable: ts.Node | undefined): boolean =>
    variable !== undefined &&
    !ts.isToken(annotationOf(variable) ?? variable) &&
    annotationOf(variable) !== undefined;
  return [
    ...nodesOfKind(file, ts.SyntaxKind.VariableDeclaration, ts.SyntaxKind.PropertyDeclaration).flatMap(
      (each) =>
        each.initializer && (isTyped(each) || ts.isAssertionExpression(each.initializer))
          ? each.initializer
          : [],
    ),
    ...operationsIn(file, [ts.SyntaxKind.EqualsToken]).flatMap(({ left, right }) =>
      isTyped(localVariableOf(left)) ? right : [],
    ),
  ];
}

/** Containers that are given a wider type, through which something is put in that they do not admit. */
export function checkWidenings(context: RuleContext): WideningFinding[] {
  const { graph, file } = context;
  const calls = callersOfWritesIn(graph, file).filter(isInvocation);
  return attemptEach([...valuesAssignedIn(file), ...calls.flatMap(argumentsOf)], (value) =>
    checkWidening(context, value),
  );
}
