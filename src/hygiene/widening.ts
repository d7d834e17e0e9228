import ts from "typescript";
import { distinct, firstDefined, memoize } from "../collections.js";
import { type Alias, aliasNamedBy, usesOf } from "../flow/aliases.js";
import { provenanceOf } from "../flow/carriers.js";
import { typeWritten, type Write, writesAt, WRITING_METHODS } from "../flow/writes.js";
import { argumentsFor } from "../program/lineage.js";
import { builtinOf } from "../program/platform.js";
import { functionBehind, initializerOf } from "../program/symbols.js";
import { boundOf, isGeneric, isNever, isOptional, isTop, presentMembersOf } from "../program/types.js";
import { type Lead, leadsTo } from "../sites/leads.js";
import { Names } from "../sites/names.js";
import { annotationOf, holderOf } from "../syntax/declarations.js";
import { callTaking, isAccess, isBinary, keyOf, uncast, unwrap, wrapped } from "../syntax/expressions.js";
import { enclosingFunction, hasBody, parametersOf } from "../syntax/functions.js";
import { argumentsOf, isInvocation, receiverOf } from "../syntax/invocations.js";
import { bindingOf, isConstant } from "../syntax/scopes.js";
import { valueOutlineOf } from "../syntax/value-outline.js";
import { dependsOnParameter } from "../traits/members.js";

/** A container is followed through this many functions. */
const MAX_CALLS = 3;

export interface Widening {
  /** The container, where it is given the wider type. */
  source: ts.Expression;
  family: "array" | "map" | "set";
  write: Write;
  written: ts.Type;
  admitted: ts.Type;
}

/** A write, with what its value is to whoever made the outermost call. */
interface Traced extends Write {
  given: readonly ts.Expression[];
}

const writtenAliasesIn = memoize((file: ts.SourceFile): Alias[] => {
  const { invocations, elementWrites } = valueOutlineOf(file);
  const receivers = WRITING_METHODS.flatMap((name) => invocations.get(name) ?? []).flatMap(
    (call) => receiverOf(call) ?? [],
  );
  return distinct(
    [...receivers, ...elementWrites.map(({ expression }) => expression)].flatMap(
      (each) => aliasNamedBy(each) ?? [],
    ),
  );
});

/** The parameter that an alias is, or that it is a constant copy of. */
function parameterBehind(alias: Alias | undefined): ts.ParameterDeclaration | undefined {
  const binding = isConstant(alias) ? bindingOf(uncast(alias.initializer)) : alias;
  return binding && ts.isParameter(binding) && annotationOf(binding) ? binding : undefined;
}

/** The names of the functions that write to a parameter, or hand one to a function that does. */
const writersOf = memoize((program: ts.Program): Names => {
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const leadsOf = (alias: Alias | undefined): Lead[] => {
    const fn = parameterBehind(alias)?.parent;
    const holder = fn && holderOf(fn);
    return holder ? leadsTo(holder) : [];
  };
  const leads = files.flatMap(writtenAliasesIn).flatMap(leadsOf);
  let newest = leads;
  for (let calls = 1; calls < MAX_CALLS; calls++) {
    const names = distinct(newest.filter(({ usage }) => usage === "call").map(({ name }) => name));
    const passed = files
      .flatMap((file) => names.flatMap((name) => valueOutlineOf(file).invocations.get(name) ?? []))
      .flatMap(argumentsOf)
      .map(bindingOf);
    newest = passed
      .filter((binding) => binding && /\[\]$|^(Array|Map|Set)</.test(annotationOf(binding)?.getText() ?? ""))
      .flatMap(leadsOf);
    leads.push(...newest);
  }
  const writers = new Names(program);
  writers.add(leads);
  return writers;
});

/** The uses of an alias while it still holds what it was given at `from`. */
function usesAfter(alias: Alias, from: ts.Node | undefined): readonly ts.Expression[] {
  const isElsewhere = (use: ts.Node): boolean =>
    from !== undefined && enclosingFunction(use) !== enclosingFunction(from);
  const later = usesOf(alias).filter((use) => !from || use.pos >= from.end || isElsewhere(use));
  const replaced = later.find(
    (use) => !isElsewhere(use) && isBinary(use.parent, "=") && use.parent.left === use,
  );
  return later.filter((use) => !replaced || use.pos < replaced.pos);
}

function writesInCallee(
  checker: ts.TypeChecker,
  writers: Names,
  argument: ts.Expression,
  calls: number,
): Traced[] {
  const call = callTaking(argument);
  const fn =
    call && calls < MAX_CALLS && writers.mayBeConstrained(call, call.getSourceFile())
      ? functionBehind(checker, call.expression)
      : undefined;
  const given = call?.arguments ?? [];
  const parameters = fn && hasBody(fn) ? parametersOf(fn) : [];
  const parameter = parameters[given.findIndex((each) => each === wrapped(argument))];
  if (
    !parameter ||
    parameter.dotDotDotToken ||
    given.slice(0, parameters.indexOf(parameter)).some(ts.isSpreadElement)
  )
    return [];
  const substitute = (value: ts.Expression): readonly ts.Expression[] => {
    const passed = bindingOf(unwrap(ts.isSpreadElement(value) ? value.expression : value));
    const index = parameters.findIndex((each) => each === passed);
    const isRest = parameters[index]?.dotDotDotToken !== undefined;
    if (index < 0 || (ts.isSpreadElement(value) && !isRest)) return [value];
    return index < given.length || isRest ? given.slice(index, isRest ? undefined : index + 1) : [value];
  };
  return writesThrough(checker, writers, parameter, undefined, calls + 1).map((write) => ({
    ...write,
    given: write.given.flatMap(substitute),
  }));
}

function writesThrough(
  checker: ts.TypeChecker,
  writers: Names,
  alias: Alias,
  from: ts.Node | undefined,
  calls: number,
): Traced[] {
  // What was read from the container itself goes back without harm, as in a swap.
  const isOwn = (value: ts.Expression): boolean =>
    (provenanceOf([value], [], false).bindings as Set<Alias>).has(alias);
  return usesAfter(alias, from).flatMap((use) => {
    const { parent } = wrapped(use);
    const direct = writesAt(use)
      .filter(({ value }) => !isOwn(value))
      .map((write) => ({ ...write, given: [write.value] }));
    const onward =
      isConstant(parent) && calls < MAX_CALLS && !annotationOf(parent)
        ? writesThrough(checker, writers, parent, parent, calls + 1)
        : [];
    return [...direct, ...onward, ...writesInCallee(checker, writers, use, calls)];
  });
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
function contentOf(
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
  const original = writes.length > 0 ? contentOf(checker, checker.getTypeAtLocation(source)) : undefined;
  const view = original && contentOf(checker, checker.getContextualType(wrapped(source)));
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
  const passed = writers.candidatesIn(file).filter(isInvocation).flatMap(argumentsOf);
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
        wideningOf(checker, value, () => writesThrough(checker, writers, alias, at, 0)),
      ),
    ),
    ...passed.flatMap((argument) =>
      wideningOf(checker, argument, () => writesInCallee(checker, writers, argument, 0)),
    ),
  ];
}
