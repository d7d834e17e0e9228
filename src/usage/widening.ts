import { distinct, firstDefined } from "../collections.js";
import { ts } from "../compiler.js";
import { type Alias, aliasNamedBy, usesOf } from "../flow/aliases.js";
import { typeWritten, type Write } from "../flow/writes.js";
import { argumentsFor } from "../program/lineage.js";
import { builtinOf } from "../program/platform.js";
import { initializerOf } from "../program/symbols.js";
import { boundOf, isGeneric, isNever, isOptional, isTop, presentMembersOf } from "../program/types.js";
import { annotationOf } from "../syntax/declarations.js";
import { isAccess, isBinary, keyOf, uncast, unwrap, wrapped } from "../syntax/expressions.js";
import { argumentsOf, isInvocation } from "../syntax/invocations.js";
import { dependsOnParameter } from "../verdicts/members.js";
import { type Traced, writersOf, writesInCallee, writesThrough, writtenAliasesIn } from "./traced-writes.js";

export interface Widening {
  /** The container, where it is given the wider type. */
  source: ts.Expression;
  family: "array" | "map" | "set";
  write: Write;
  written: ts.Type;
  admitted: ts.Type;
}

/** A literal is typed by the wider container, so it is laid against the narrower type field by field. */
function admits(checker: ts.TypeChecker, target: ts.Type, value: ts.Expression): boolean {
  const type = typeWritten(checker, value);
  if (!type || isTop(type) || dependsOnParameter(checker, type) || checker.isTypeAssignableTo(type, target))
    return true;
  const literal = unwrap(value);
  if (!ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment)) return false;
  return presentMembersOf(checker, target).some(
    (member) =>
      member.flags & ts.TypeFlags.Object &&
      member.getProperties().every((field) => {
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
  checker: ts.TypeChecker,
  container: ts.Type | undefined,
): { family: Widening["family"]; held: readonly (ts.Type | undefined)[] } | undefined {
  const [type, ...others] = container ? presentMembersOf(checker, boundOf(checker, container)) : [];
  const builtin = type && others.length === 0 ? builtinOf(checker, type) : undefined;
  if (!type || !builtin) return undefined;
  const { family, symbol } = builtin;
  if (family === "array") return { family, held: [type.getNumberIndexType()] };
  return family === "map" || family === "set"
    ? { family, held: argumentsFor(checker, type, symbol) ?? [] }
    : undefined;
}

/** The type of what a write puts in and the original does not admit. `wider` is what the view admits. */
function strangerIn(
  checker: ts.TypeChecker,
  write: Traced,
  admitted: ts.Type,
  wider: ts.Type,
): ts.Type | undefined {
  const isAdmitted = (type: ts.Type | undefined): boolean =>
    type !== undefined && !isTop(type) && checker.isTypeAssignableTo(type, admitted);
  if (isAdmitted(wider) || isAdmitted(typeWritten(checker, write.value))) return undefined;
  return firstDefined(write.given, (value) => {
    const type = typeWritten(checker, value);
    // What a generic callee gets hold of by itself is of its type parameter, which became the wider type.
    if (type?.isTypeParameter() && value === write.value) return isTop(wider) ? undefined : wider;
    return admits(checker, admitted, value) ? undefined : type;
  });
}

function wideningOf(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  findWrites: () => Traced[],
): Widening[] {
  const source = uncast(expression);
  const writes = ts.isIdentifier(source) || isAccess(source) ? findWrites() : [];
  const original = writes.length > 0 ? holdingsOf(checker, checker.getTypeAtLocation(source)) : undefined;
  const view = original && holdingsOf(checker, checker.getContextualType(wrapped(source)));
  for (const write of view ? writes : []) {
    const [admitted, wider] = [original?.held[write.slot], view?.held[write.slot]];
    if (!original || !admitted || !wider || isGeneric(admitted) || isNever(admitted)) continue;
    const written = strangerIn(checker, write, admitted, wider);
    if (written) return [{ source, family: original.family, write, written, admitted }];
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

export function wideningsIn(program: ts.Program, file: ts.SourceFile): Widening[] {
  const checker = program.getTypeChecker();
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
    ...aliases.flatMap((alias) =>
      assignmentsTo(alias).flatMap(({ value, at }) =>
        wideningOf(checker, value, () => writesThrough(checker, writers, alias, at)),
      ),
    ),
    ...passed.flatMap((argument) =>
      wideningOf(checker, argument, () => writesInCallee(checker, writers, argument)),
    ),
  ];
}
