import { createRecursion } from "../../src/budget.js";
import { distinct, memoize } from "../../src/collections.js";
import { indexOfCalls } from "../../src/compiler/names/calls.js";
import type { Finder } from "../../src/compiler/names/finder.js";
import type { NameIndex } from "../../src/compiler/names/name-index.js";
import { type Name, namesOf } from "../../src/compiler/names/names.js";
import { codeFilesOf } from "../../src/compiler/origin.js";
import { resolveFunction } from "../../src/compiler/symbols.js";
import { annotationOf, holderOf } from "../../src/compiler/syntax/declarations.js";
import { callTaking, isBinary, uncast, unwrap, wrapped } from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction, parametersOf } from "../../src/compiler/syntax/functions.js";
import { argumentsOf, invocationsOf, receiverOf } from "../../src/compiler/syntax/invocations.js";
import { operationsIn } from "../../src/compiler/syntax/outline.js";
import { bindingOf, isConstant } from "../../src/compiler/syntax/scopes.js";
import { type Checker, type Program, ts } from "../../src/compiler/typescript.js";
import { type Alias, aliasNamedBy, usesOf } from "../../src/flow/aliases.js";
import { provenanceOf } from "../../src/flow/carriers.js";
import { WRITING_METHODS } from "../../src/flow/standard-library.js";
import { type Write, writesAt } from "../../src/flow/writes.js";

/** A container is followed through this many functions. */
const following = createRecursion();

type Writers = NameIndex<Finder, unknown>;

/** A write, with what its value is to whoever made the outermost call. */
export interface Traced extends Write {
  given: readonly ts.Expression[];
}

export const writtenAliasesIn = memoize((file: ts.SourceFile): Alias[] => {
  const elementWrites = operationsIn(file, [ts.SyntaxKind.EqualsToken])
    .map(({ left }) => left)
    .filter(ts.isElementAccessExpression);
  const receivers = invocationsOf(file, ...WRITING_METHODS).flatMap((call) => receiverOf(call) ?? []);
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
export const writersOf = memoize((program: Program): Writers => {
  const files = codeFilesOf(program).filter((file) => !file.isDeclarationFile);
  const writerNamesOf = (alias: Alias | undefined): Name[] => {
    const fn = parameterBehind(alias)?.parent;
    const holder = fn && holderOf(fn);
    return holder ? namesOf(holder) : [];
  };
  const found = files.flatMap(writtenAliasesIn).flatMap(writerNamesOf);
  const sought = new Set<string>();
  for (let newest = found; newest.length > 0;) {
    const names = distinct(
      newest.filter(({ role, text }) => role === "function" && !sought.has(text)).map(({ text }) => text),
    );
    for (const name of names) sought.add(name);
    const passed = files
      .flatMap((file) => invocationsOf(file, ...names))
      .flatMap(argumentsOf)
      .map(bindingOf);
    newest = passed
      .filter((binding) => binding && /\[\]$|^(Array|Map|Set)</.test(annotationOf(binding)?.getText() ?? ""))
      .flatMap(writerNamesOf);
    found.push(...newest);
  }
  return indexOfCalls(program, found);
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

export function writesInCallee(checker: Checker, writers: Writers, argument: ts.Expression): Traced[] {
  const call = callTaking(argument);
  const fn =
    call && writers.candidatesAt(call).length > 0 ? resolveFunction(checker, call.expression) : undefined;
  const given = call?.arguments ?? [];
  const parameters = fn ? parametersOf(fn) : [];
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
  return following(parameter, [], () => writesThrough(checker, writers, parameter, undefined)).map(
    (write) => ({
      ...write,
      given: write.given.flatMap(substitute),
    }),
  );
}

export function writesThrough(
  checker: Checker,
  writers: Writers,
  alias: Alias,
  from: ts.Node | undefined,
): Traced[] {
  // What was read from the container itself goes back without harm, as in a swap.
  const isOwn = (value: ts.Expression): boolean =>
    (provenanceOf([value], []).bindings as Set<Alias>).has(alias);
  return usesAfter(alias, from).flatMap((use) => {
    const { parent } = wrapped(use);
    const direct = writesAt(use)
      .filter(({ value }) => !isOwn(value))
      .map((write) => ({ ...write, given: [write.value] }));
    const onward =
      isConstant(parent) && !annotationOf(parent)
        ? following(parent, [], () => writesThrough(checker, writers, parent, parent))
        : [];
    return [...direct, ...onward, ...writesInCallee(checker, writers, use)];
  });
}
