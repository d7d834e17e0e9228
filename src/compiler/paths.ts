import { distinct, memoize, remember, toList } from "../collections.js";
import { argumentsFor } from "./ancestors.js";
import { argumentsAs, instancesIn } from "./containers.js";
import { builtinOf } from "./platform.js";
import { memberNameOf } from "./symbols.js";
import {
  awaited,
  constrainedTypeOf,
  indexedTypeOf,
  isAnyOrUnknown,
  isGeneric,
  methodResultOf,
  nonNullishConstituentsOf,
  parameterTypesOf,
  primitiveOf,
  propertyTypeOf,
} from "./types.js";
import { type Checker, ts } from "./typescript.js";

/** One step from a value to a part of it. */
export type Step =
  | { kind: "property"; name: string }
  /** With `from` and `to`, one whose index lies between those. With `isKept`, one that methods put in and take out, and so no member. */
  | { kind: "element"; from?: number; to?: number; isKept?: boolean }
  /** With `name`, the one that a map has under this key. */
  | { kind: "entry"; name?: string; isKept?: boolean }
  | { kind: "key"; isKept?: boolean }
  | { kind: "result" }
  | { kind: "parameter" }
  | { kind: "awaited" }
  /** To the instances of a container that it holds; with `index`, on to that argument of each. */
  | { kind: "instance"; container: ts.Symbol; index?: number };

export type Path = readonly Step[];

export const ELEMENT: Step = { kind: "element" };
export const AWAITED: Step = { kind: "awaited" };
export const property = (name: string): Step => ({ kind: "property", name });

function isIdentifierName(name: string): boolean {
  // The second pattern takes milliseconds to compile.
  return /^[$_a-z][$\w]*$/i.test(name) || /^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u.test(name);
}

/** `.name`, or `["name"]` where a name could not stand after a dot. */
export function accessText(name: string): string {
  if (isIdentifierName(name)) return `.${name}`;
  return /^(0|[1-9]\d*)$/.test(name) ? `[${name}]` : `[${JSON.stringify(name)}]`;
}

const STEP_TEXT = {
  element: "[]",
  entry: "[*]",
  key: ".keys()[]",
  result: "()",
  parameter: "(…)",
  awaited: "",
  instance: "",
};

export function pathText(path: Path, root = ""): string {
  const steps = path.map((step) => (step.kind === "property" ? accessText(step.name) : STEP_TEXT[step.kind]));
  return root === "" ? steps.join("").replace(/^\./, "") : root + steps.join("");
}

function iteratedTypesOf(checker: Checker, type: ts.Type): ts.Type[] | undefined {
  const iterate = type
    .getProperties()
    .find((member) => ["[iterator]", "[asyncIterator]"].includes(memberNameOf(member)));
  const iterator = iterate && checker.getTypeOfSymbol(iterate).getCallSignatures()[0]?.getReturnType();
  const result = iterator && methodResultOf(checker, iterator, "next");
  if (!result) return undefined;
  return nonNullishConstituentsOf(checker, awaited(checker, result))
    .filter((each) => each.getSymbol()?.getName() !== "IteratorReturnResult")
    .flatMap((each) => propertyTypeOf(checker, each, "value") ?? []);
}

/** The elements of an array or other iterable, or else the values of an object. */
function elementTypesOf(checker: Checker, type: ts.Type, isKept = false): readonly ts.Type[] {
  if (primitiveOf(type)) return [];
  const indexed = indexedTypeOf(checker, type) ?? type.getStringIndexType();
  if (indexed) return [indexed];
  return (
    iteratedTypesOf(checker, type) ??
    (isKept
      ? [checker.getUnknownType()]
      : type.getProperties().map((member) => checker.getTypeOfSymbol(member)))
  );
}

function partsOfConstituent(
  checker: Checker,
  type: ts.Type,
  step: Exclude<Step, { kind: "instance" | "awaited" }>,
): readonly ts.Type[] {
  if (isAnyOrUnknown(type)) return [type];
  if (step.kind === "result")
    return type.getCallSignatures().map((each) => awaited(checker, each.getReturnType()));
  if (step.kind === "parameter")
    return type.getCallSignatures().flatMap((each) => parameterTypesOf(checker, each));
  const map = step.kind === "entry" || step.kind === "key" ? builtinOf(checker, type) : undefined;
  if (map?.family === "map")
    return toList(argumentsFor(checker, type, map.symbol)?.[step.kind === "key" ? 0 : 1]);
  if (step.kind !== "property") return elementTypesOf(checker, type, step.isKept);
  const indexed = /^\d+$/.test(step.name) ? type.getNumberIndexType() : undefined;
  const found = propertyTypeOf(checker, type, step.name) ?? indexed ?? type.getStringIndexType();
  return found ? [found] : [];
}

const knownParts = memoize((_: Checker) => memoize((_: ts.Type) => new Map<string, ts.Type[]>()));

function typesAfterStep(checker: Checker, type: ts.Type, step: Step): readonly ts.Type[] {
  if (step.kind === "awaited") return [awaited(checker, type)];
  if (step.kind === "instance") {
    const { container, index } = step;
    const instances = instancesIn(checker, type, container);
    return index === undefined
      ? instances
      : instances.flatMap((each) => argumentsAs(checker, each, container)?.[index] ?? []);
  }
  const find = (): ts.Type[] =>
    distinct(
      nonNullishConstituentsOf(checker, isGeneric(type) ? constrainedTypeOf(checker, type) : type).flatMap(
        (constituent) => partsOfConstituent(checker, constituent, step),
      ),
    );
  const detail = step.kind === "property" ? step.name : "isKept" in step;
  return remember(knownParts(checker)(type), `${step.kind} ${String(detail)}`, find);
}

/** The types found at the end of a path, one for each constituent of a union along the way. */
export function typesAt(checker: Checker, type: ts.Type, path: Path): readonly ts.Type[] {
  return path.reduce(
    (types, step) => distinct(types.flatMap((each) => typesAfterStep(checker, each, step))),
    [type],
  );
}
