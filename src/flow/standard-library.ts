// What functions whose bodies are not visible do with their arguments. `this[] > 0(0)` says that the receiver's
// elements go to the first parameter of the first argument, and `0() > return[]` that its results are the elements of
// the call's. `{}` is a value of a map or record, `<>` a map's key, `!` what a promise settles to, and `2...` each
// argument from the third on. `new` says that the result is a new object, `open` that it has other sources too, and
// `forward` that the result is made from the source and is no part of it.

import { distinct, remember, toList, words } from "../collections.js";
import { standardOwnersOf } from "../compiler/containers.js";
import { isProjectFile } from "../compiler/origin.js";
import { AWAITED, ELEMENT, type Path, property, type Step } from "../compiler/paths.js";
import { declarationsOf } from "../compiler/symbols.js";
import { asMethodCall, dottedNameOf, unwrap } from "../compiler/syntax/expressions.js";
import { receiverOf } from "../compiler/syntax/invocations.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { ENTRY } from "./value.js";

const VISITS = "this[] > 0(0)";
const COMPARES = "this[] > 0(0), this[] > 0(1)";
const SETTLES = "0()! > return!";

const TABLE: Record<string, Record<string, string>> = {
  Array: {
    map: `new, ${VISITS}, 0() > return[]`,
    flatMap: `new, open, ${VISITS}, 0()[] > return[]`,
    filter: `new, ${VISITS}, this[] > return[]`,
    "find findLast": `${VISITS}, this[] > return`,
    "forEach findIndex findLastIndex some every": VISITS,
    "reduce reduceRight": "this[] > 0(1), 1 > 0(0), 0() > 0(0), 1 > return, 0() > return",
    "slice toReversed values": "new, this[] > return[]",
    concat: "new, open, this[] > return[], 0...[] > return[]",
    flat: "new, open, this[][] > return[]",
    sort: `${COMPARES}, this > return`,
    toSorted: `new, ${COMPARES}, this[] > return[]`,
    reverse: "this > return",
    "at pop shift": "this[] > return",
    entries: "new, open, this[] > return[].1",
    "push unshift": "0... > this[]",
    splice: "new, 2... > this[], this[] > return[]",
    fill: "0 > this[], this > return, 0 > return[]",
  },
  Map: {
    get: "this{} > return",
    set: "0 > this<>, 1 > this{}, this > return, 0 > return<>, 1 > return{}",
    keys: "new, this<> > return[]",
    values: "new, this{} > return[]",
    entries: "new, this<> > return[].0, this{} > return[].1",
    forEach: "this{} > 0(0), this<> > 0(1)",
  },
  Set: {
    add: "0 > this[], this > return, 0 > return[]",
    "keys values": "new, this[] > return[]",
    forEach: VISITS,
  },
  Promise: {
    then: `new, this! > 0(0), ${SETTLES}, 1()! > return!`,
    catch: `new, this! > return!, ${SETTLES}`,
    finally: "new, this! > return!",
  },
  String: { split: "new, open" },
  Function: { bind: "new, open" },
  /** Functions, by the name that they are called by. `/2` is for a call with two arguments. */
  "": {
    "Array.from": "new, 0[] > return[]",
    "Array.from/2 Array.from/3": "new, 0[] > 1(0), 1() > return[]",
    "Array.of": "new, 0... > return[]",
    "Object.values": "new, 0{} > return[]",
    "Object.entries": "new, open, 0{} > return[].1",
    "Object.fromEntries": "new, 0[].1 > return{}",
    "Object.freeze Object.seal": "0 > return",
    "Object.assign": "0... > return",
    "Promise.resolve": "0! > return!",
    "Promise.all": "new, 0[]! > return![]",
    "Promise.race Promise.any": "new, 0[]! > return!",
    Set: "new, 0[] > return[]",
    "Object.keys Object.create Symbol Buffer.from Buffer.alloc Buffer.concat Uint8Array.from Uint8Array.of":
      "new, open",
    useMemo: "0() > return",
    useState: "open, 0 > return.0, 0() > return.0",
    useRef: "open, 0 > return.current",
    "ref shallowRef": "open, 0 > return.value",
    "firstValueFrom lastValueFrom": "forward, 0 > return",
  },
  /** Methods of what a client returns, which settles to its body as a promise does. */
  Response: { subscribe: "forward, this > 0(0)", "toPromise json value": "forward, this > return" },
};

/** One end of a transfer. */
export interface Port {
  of: "this" | "return" | number;
  isRest: boolean;
  /** For an argument that is a callback: its result, or one of its parameters. */
  callback?: "result" | number;
  path: Path;
}

export interface Effects {
  transfers: readonly { from: Port; to: Port }[];
  isNew: boolean;
  isOpen: boolean;
  isForward: boolean;
}

const STEPS: Partial<Record<string, Step>> = {
  "[]": ELEMENT,
  "{}": ENTRY,
  "<>": { kind: "key" },
  "!": AWAITED,
};

function parsePort(text: string): Port {
  const [, of = "", rest, callback, steps = ""] = /^(\w+)(\.\.\.)?(?:\((\d?)\))?(.*)$/.exec(text) ?? [];
  return {
    of: of === "this" || of === "return" ? of : Number(of),
    isRest: rest !== undefined,
    callback: callback === "" ? "result" : callback === undefined ? undefined : Number(callback),
    path: (steps.match(/\.\w+|!|../g) ?? []).map((step) => STEPS[step] ?? property(step.slice(1))),
  };
}

function parseEffects(text: string): Effects {
  const parts = text.split(", ");
  const transfers = parts.flatMap((part) => {
    const [from = "", to] = part.split(" > ");
    return to === undefined ? [] : { from: parsePort(from), to: parsePort(to) };
  });
  return {
    transfers,
    isNew: parts.includes("new"),
    isOpen: parts.includes("open"),
    isForward: parts.includes("forward"),
  };
}

const METHODS = new Map<string, Map<string, Effects>>();
for (const [owner, entries] of Object.entries(TABLE))
  for (const [names, text] of Object.entries(entries))
    for (const name of words(names))
      remember(METHODS, name, () => new Map<string, Effects>()).set(owner, parseEffects(text));

/** The methods that put a value into their receiver. */
export const WRITING_METHODS = [...METHODS].flatMap(([name, owners]) =>
  [...owners.values()].some(({ transfers }) => transfers.some(({ to }) => to.of === "this")) ? name : [],
);

/** The effects that a method has on any standard owner, where its receiver's type is not asked for. */
export function effectsByName(method: string): Effects | undefined {
  return [...(METHODS.get(method) ?? [])].find(([owner]) => owner !== "")?.[1];
}

/** The same for a function, such as `Array.from`. */
export function effectsOfFunction(call: ts.CallExpression | ts.NewExpression): Effects | undefined {
  const name = dottedNameOf(call.expression)?.replace(/^React\./, "") ?? "";
  return (METHODS.get(`${name}/${String(call.arguments?.length)}`) ?? METHODS.get(name))?.get("");
}

/** What a call does. A library's namesake of a standard method is taken to do that and more. */
export function effectsOf(checker: Checker, call: ts.CallExpression | ts.NewExpression): Effects | undefined {
  const method = asMethodCall(call);
  const named = effectsOfFunction(call);
  const likely = named ?? (method && effectsByName(method.method));
  const declarations = likely ? declarationsOf(checker, unwrap(call.expression)) : [];
  if (!likely || declarations.some((each) => isProjectFile(each.getSourceFile()))) return undefined;
  if (named ?? !method) return likely;
  const [owner, ...others] = distinct(
    standardOwnersOf(checker, method.access).map((each) =>
      each?.replace(/^(Readonly|Weak|Callable|Newable)/, ""),
    ),
  );
  const exact =
    others.length === 0 && owner !== undefined ? METHODS.get(method.method)?.get(owner) : undefined;
  return exact ?? { ...likely, isNew: false, isOpen: true };
}

/** The arguments or the receiver that a port stands for. A spread argument is entered by its elements. */
export function valuesAtPort(
  call: ts.CallExpression | ts.NewExpression,
  { of, isRest }: Port,
): { node: ts.Expression; path: Path }[] {
  const nodes =
    typeof of === "number"
      ? (call.arguments ?? []).slice(of, isRest ? undefined : of + 1)
      : toList(of === "this" ? receiverOf(call) : call);
  return nodes.map((node) =>
    ts.isSpreadElement(node) ? { node: node.expression, path: [ELEMENT] } : { node, path: [] },
  );
}
