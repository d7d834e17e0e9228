import { type OneOrMore, toList } from "../collections.js";
import { ELEMENT, type Path, property, type Step, typesAt } from "../compiler/paths.js";
import { typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { unwrap } from "../compiler/syntax/expressions.js";
import { bindingOf } from "../compiler/syntax/scopes.js";
import { awaited, constrainedTypeOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Graph } from "../flow/graph.js";
import { writtenPartsOf } from "../flow/questions/values.js";
import { type OpenParameter, openParameterOf } from "./verdicts/constituents.js";

/** A type or value parameter, or one of the implicit slots, and the way from it to the part that is meant. */
export interface Slot {
  name: string;
  path: Path;
  /** Whether it is judged only where the type parameters of its class hold. */
  isSecondary?: boolean;
}

/** The receiver, the result, the method below a decorator, and each argument. They are never misspelt parameters. */
export const IMPLICIT_SLOTS = ["this", "return", "decorated", "arguments"];

/** The whole type that a use comes to. No policy can name it. */
export const WHOLE = "";

export const SLOT_SYNTAX = /^[^\s.[\]()]+(\.[^\s.[\]()]+|\[\]|\((\.\.\.)?\))*$/;

/** The right spelling of a slot that is written in another notation, as `fields[]` is of `fields.*`. */
export function slotMeantBy(text: string): string | undefined {
  const meant = text
    .replace(/^\*$/, "arguments")
    .replace(/^\.\.\./, "")
    .replaceAll("?.", ".")
    .replace(/\.\*+(?=$|[.[(])|\.?\[(\*|string|number|key|\w+: \w+)?\]/g, "[]")
    .replace(/\[(?:["']([^"']+)["']|(\d+))\]/g, ".$1$2");
  return meant !== text && SLOT_SYNTAX.test(meant) ? meant : undefined;
}

/** Reads `options.workerData`, `jobs[].data` or `processor()`. */
export function parseSlot(text: string): Slot {
  const [name = "", ...steps] = text.match(/\[\]|\((?:\.\.\.)?\)|[^.[\]()]+/g) ?? [];
  const toStep = (step: string): Step =>
    step === "[]"
      ? ELEMENT
      : step.startsWith("(")
        ? { kind: step === "()" ? "result" : "parameter" }
        : property(step);
  return { name, path: steps.map(toStep) };
}

export function parseSlots(texts: OneOrMore<string | number> | undefined): Slot[] {
  return toList(texts).map(String).map(parseSlot);
}

/** A slot's type at one place in the code. */
export interface FilledSlot {
  type: ts.Type;
  slot?: Slot;
  /** Where a report goes. */
  node: ts.Node;
  isPack?: boolean;
  /** Whether it was found in the type of a declaration that the policy's `only` chose. */
  isInDeclaration?: boolean;
  /** Whether it stands for an argument that is left out. */
  isOmitted?: boolean;
  /** The type argument, if it is written out. */
  written?: ts.TypeNode;
  /** The expression that the type was read from, and the way from it to what is judged. */
  origin?: { value: ts.Expression; rest: Path };
  /** For a type that is given to an untyped result: the expression that has it. */
  claimedBy?: ts.Expression;
  /** What messages call the value, if that has no name of its own. */
  name?: string;
  /** The arguments that the type was inferred from, if there are several. */
  sources?: readonly ts.Expression[];
  /** The type parameter behind `type`, if that was read from the parameter's constraint. */
  open?: OpenParameter;
}

export function valueOf({ origin }: FilledSlot): ts.Expression | undefined {
  return origin?.rest.length === 0 ? origin.value : undefined;
}

export function along(checker: Checker, filled: FilledSlot, path: Path): FilledSlot[] {
  if (path.length === 0) return [filled];
  const open = openParameterOf(checker, checker.getNonNullableType(filled.type));
  return typesAt(checker, filled.type, path).map((type) => ({
    type,
    node: filled.node,
    origin: filled.origin && { value: filled.origin.value, rest: [...filled.origin.rest, ...path] },
    open: open && { parameter: open.parameter, part: [...open.part, ...path] },
  }));
}

/** Where a parameter's constraint is a union, the checker gives that union for an argument, although callers choose the constituent. */
function unwidened(checker: Checker, node: ts.Node, type: ts.Type): ts.Type {
  const binding = type.isUnion() ? bindingOf(node) : undefined;
  const declared = binding && checker.getTypeAtLocation(binding.name);
  return declared?.isTypeParameter() && constrainedTypeOf(checker, declared) === type ? declared : type;
}

export function filledBy(checker: Checker, node: ts.Expression | ts.MethodDeclaration): FilledSlot {
  return {
    type: unwidened(checker, node, checker.getTypeAtLocation(node)),
    node,
    origin: ts.isMethodDeclaration(node) ? undefined : { value: node, rest: [] },
  };
}

/** What lies at the end of a path from a value, each part where it stands as far as the value is written out. */
export function filledAlong(
  graph: Graph,
  value: ts.Expression | ts.MethodDeclaration,
  path: Path,
): FilledSlot[] {
  const { checker } = graph;
  return writtenPartsOf(graph, value, path).flatMap(({ node, rest }) => {
    const filled = filledBy(checker, node);
    const isAwaited = rest[0]?.kind === "awaited";
    const type = isAwaited ? awaited(checker, filled.type) : filled.type;
    return isAwaited && type === filled.type
      ? along(checker, filled, rest.slice(1))
      : along(checker, filled, rest);
  });
}

/** Whether the user wrote the type, as an argument or in a cast. Only then is an `any` in it their choice. */
export function isSpelledOut(filled: FilledSlot): boolean {
  const value = valueOf(filled);
  return filled.written !== undefined || (value !== undefined && ts.isAssertionExpression(unwrap(value)));
}

/** For each slot of a generic type, the path to what fills it in the instances that another type holds. */
export function pathsToInstances(declaration: ts.Node, container: ts.Symbol, slots: readonly Slot[]): Path[] {
  const names = typeParameterNamesOf(declaration);
  return (slots.length > 0 ? slots : parseSlots(names)).flatMap(({ name, path }): Path[] => {
    const index = name === WHOLE ? undefined : names.indexOf(name);
    return index === -1 ? [] : [[{ kind: "instance", container, index }, ...path]];
  });
}

export function fillEach(slots: readonly Slot[], fill: (slot: Slot) => FilledSlot[]): FilledSlot[] {
  return slots.flatMap((slot) => fill(slot).map((filled) => ({ ...filled, slot })));
}
