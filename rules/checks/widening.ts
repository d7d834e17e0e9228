import { distinct, firstDefined, toList } from "../../src/collections.js";
import { argumentsFor } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { fileAndLineOf } from "../../src/compiler/locations.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { initializerOf } from "../../src/compiler/symbols.js";
import { annotationOf } from "../../src/compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  isBinary,
  keyOf,
  uncast,
  unwrap,
  wrapped,
} from "../../src/compiler/syntax/expressions.js";
import { argumentsOf, isInvocation } from "../../src/compiler/syntax/invocations.js";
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
import { type Alias, aliasNamedBy, usesOf } from "../../src/flow/aliases.js";
import { isDropped } from "../../src/flow/uses.js";
import { typeWritten } from "../../src/flow/writes.js";
import { aValueOf, originIfNamesake, shortCode, typeText } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";
import { type Traced, writersOf, writesInCallee, writesThrough, writtenAliasesIn } from "./traced-writes.js";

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
function holdingsOf(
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
  write: Traced,
  admitted: ts.Type,
  wider: ts.Type,
): ts.Type | undefined {
  const isAdmitted = (type: ts.Type | undefined): boolean =>
    type !== undefined && !isAnyOrUnknown(type) && checker.isTypeAssignableTo(type, admitted);
  if (isAdmitted(wider) || isAdmitted(typeWritten(checker, write.value))) return undefined;
  return firstDefined(write.given, (value) => {
    const type = typeWritten(checker, value);
    // What a generic callee gets hold of by itself is of its type parameter, which became the wider type.
    if (type?.isTypeParameter() && value === write.value) return isAnyOrUnknown(wider) ? undefined : wider;
    return admits(checker, admitted, value) ? undefined : type;
  });
}

function checkWidening(
  { checker, cwd }: RuleContext,
  expression: ts.Expression,
  findWrites: () => Traced[],
): WideningFinding[] {
  const source = uncast(expression);
  const writes = ts.isIdentifier(source) || isAccess(source) ? findWrites() : [];
  const original = writes.length > 0 ? holdingsOf(checker, checker.getTypeAtLocation(source)) : undefined;
  const view = original && holdingsOf(checker, checker.getContextualType(wrapped(source)));
  for (const write of view ? writes : []) {
    const [admitted, wider] = [original?.held[write.slot], view?.held[write.slot]];
    if (!original || !admitted || !wider || isGeneric(admitted) || isNever(admitted)) continue;
    const written = findDisallowedWrite(checker, write, admitted, wider);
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
          toList(callTaking(wrapped(expression))).some(isDropped)
            ? []
            : copyFirst(checker, source, original.family),
      },
    ];
  }
  return [];
}

/** Where an alias is given a container: its initialiser, and assignments to it. */
function assignmentsTo(alias: Alias): { value: ts.Expression; at: ts.Node }[] {
  const assigned = usesOf(alias).flatMap(({ parent }, index, uses) =>
    isBinary(parent, "=") && parent.left === uses[index] ? [{ value: parent.right, at: parent }] : [],
  );
  return alias.initializer && !ts.isParameter(alias)
    ? [{ value: alias.initializer, at: alias }, ...assigned]
    : assigned;
}

/** Containers that are given a wider type, through which something is put in that they do not admit. */
export function checkWidenings(context: RuleContext): WideningFinding[] {
  const { program, checker, file } = context;
  const writers = writersOf(program);
  const passed = writers
    .candidatesIn(file)
    .map(({ node }) => node)
    .filter(isInvocation)
    .flatMap(argumentsOf);
  const isWidened = (alias: Alias): boolean =>
    annotationOf(alias) !== undefined ||
    (alias.initializer !== undefined && ts.isAssertionExpression(alias.initializer));
  const aliases = distinct([
    ...writtenAliasesIn(file),
    ...passed.flatMap((argument) => aliasNamedBy(argument) ?? []),
  ]).filter(isWidened);
  return [
    ...attemptEach(aliases, (alias) =>
      assignmentsTo(alias).flatMap(({ value, at }) =>
        checkWidening(context, value, () => writesThrough(checker, writers, alias, at)),
      ),
    ),
    ...attemptEach(passed, (argument) =>
      checkWidening(context, argument, () => writesInCallee(checker, writers, argument)),
    ),
  ];
}
