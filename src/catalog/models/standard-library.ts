import type { CatalogModel } from "../../flow/models.js";
import { fromLib, fromNode } from "../entry.js";
import { functionsOf, methodsOf } from "./model.js";

const VISITS = "this[] > 0(0)";
const COMPARES = "this[] > 0(0), this[] > 0(1)";
const SETTLES = "0()! > return!";
const ARRAYS = fromLib("Array", "ReadonlyArray");
const ITERATORS = fromLib("IteratorObject");
const MAPS = fromLib("Map", "ReadonlyMap", "WeakMap");
const SETS = fromLib("Set", "ReadonlySet", "WeakSet");
const isImitated = true;
const isKeyed = true;
const namesMember = true;
const changes = { effect: "changes" } as const;

const arrays = [
  ...methodsOf(
    [ARRAYS, ITERATORS],
    { "reduce reduceRight": `${COMPARES}, 0() > 0(0), this[] > return, 0() > return` },
    { maxArguments: 1 },
  ),
  ...methodsOf(
    [ARRAYS, ITERATORS],
    {
      map: `new, ${VISITS}, 0() > return[]`,
      flatMap: `new, ${VISITS}, 0()* > return[]`,
      filter: `new, ${VISITS}, this[] > return[]`,
      "find findLast": `${VISITS}, this[] > return`,
      "forEach findIndex findLastIndex some every": VISITS,
      "reduce reduceRight": "this[] > 0(1), 1 > 0(0), 0() > 0(0), 1 > return, 0() > return",
      "toReversed values toArray take": "new, this[] > return[]",
      "slice drop": { flows: "this[] > return[]", returnsNew: true, takesRest: true },
      concat: "new, this[] > return[], 0...* > return[]",
      flat: "new, this[]* > return[]",
      toSorted: `new, ${COMPARES}, this[] > return[]`,
      toSpliced: "new, this[] > return[], 2... > return[]",
      with: "new, this[] > return[], 1 > return[]",
      at: { flows: "this[] > return", isKeyed },
      entries: "new, this[] > return[].1",
      join: "this > text",
      "includes indexOf lastIndexOf": "",
    },
    { isImitated },
  ),
  ...methodsOf(ARRAYS, { keys: "new" }),
  ...methodsOf(fromLib("IteratorConstructor"), { from: "0[] > return[]" }),
  ...methodsOf(fromLib("Iterator", "Generator"), { next: "this[] > return.value, 0 > outside" }),
  ...methodsOf(fromLib("AsyncIterator", "AsyncGenerator"), { next: "this[] > return!.value, 0 > outside" }),
  ...methodsOf(
    ARRAYS,
    {
      splice: { flows: "this[] > return[]", returnsNew: true, removes: "rest" },
      fill: { flows: ["0 > this[]", "this > return", "0 > return[]"], removes: "all" },
    },
    { maxArguments: 1, ...changes },
  ),
  ...methodsOf(
    ARRAYS,
    {
      sort: `${COMPARES}, this > return`,
      "reverse copyWithin": "this > return",
      "pop shift": "this[] > return",
      "push unshift": "0... > this[]",
      splice: "new, 2... > this[], this[] > return[]",
      fill: "0 > this[], this > return, 0 > return[]",
    },
    { isImitated, ...changes },
  ),
  ...methodsOf(
    fromLib("ArrayConstructor"),
    { from: "new, 0[] > return[]", fromAsync: "new, 0[]! > return![]" },
    { maxArguments: 1 },
  ),
  ...methodsOf(fromLib("ArrayConstructor"), {
    from: "new, 0[] > 1(0), 1() > return[]",
    of: "new, 0... > return[]",
    isArray: "",
  }),
];

const collections = [
  ...methodsOf(MAPS, { get: "this{} > return", has: "" }, { isImitated, isKeyed }),
  ...methodsOf(
    MAPS,
    { set: "0 > this<>, 1 > this{}, this > return, 0 > return<>, 1 > return{}" },
    { isImitated, isKeyed, ...changes },
  ),
  ...methodsOf(MAPS, {
    keys: "new, this<> > return[]",
    values: "new, this{} > return[]",
    entries: "new, this<> > return[].0, this{} > return[].1",
    forEach: "this{} > 0(0), this<> > 0(1)",
  }),
  ...methodsOf(SETS, { add: "0 > this[], this > return, 0 > return[]" }, { isImitated, ...changes }),
  ...methodsOf(SETS, {
    "keys values intersection difference": "new, this[] > return[]",
    "union symmetricDifference": "new, this[] > return[], 0[] > return[]",
    entries: "new, this[] > return[].0, this[] > return[].1",
    forEach: VISITS,
    has: "",
  }),
  ...methodsOf(MAPS, { delete: { flows: [], removes: "entry" } }, changes),
  ...methodsOf([MAPS, SETS], { clear: { flows: [], removes: "all" } }, changes),
  ...methodsOf([MAPS, SETS], { "delete clear": "" }, { isImitated, ...changes }),
  ...methodsOf(fromLib("MapConstructor"), { groupBy: "new, 0[] > 1(0), 0[] > return{}[], 1() > return<>" }),
  ...functionsOf(fromLib, { "Set WeakSet": "new, 0[] > return[]" }),
  ...functionsOf(fromLib, { "Map WeakMap": "new, 0[].0 > return<>, 0[].1 > return{}" }, { takesPairs: true }),
  ...methodsOf(fromLib("Headers", "URLSearchParams", "FormData"), { "append set delete": changes }),
];

/** What is defined so is not enumerable unless it says so, and may be a getter. */
const DEFINES = ["outside > 0{}", "2 > outside"];

const objects = [
  ...functionsOf(
    fromLib,
    {
      "Reflect.get": "0{} > return",
      "Reflect.set": "2 > 0{}",
      "Reflect.has": "",
      "Reflect.defineProperty": { flows: DEFINES },
      "Reflect.deleteProperty": { flows: [], removes: "entry" },
    },
    { namesMember },
  ),
  ...functionsOf(fromLib, {
    "Reflect.apply": "1 > outside, 2.0 > 0(0), 2.1 > 0(1), 2.2 > 0(2), 2.3 > outside, 0() > return",
  }),
  ...methodsOf(fromLib("ObjectConstructor"), {
    values: "new, 0{} > return[]",
    entries: "new, 0{} > return[].1",
    fromEntries: { flows: "0[].1 > return{}", returnsNew: true, takesPairs: true },
    defineProperty: { flows: [...DEFINES, "0 > return"], namesMember },
    groupBy: "new, 0[] > 1(0), 0[] > return{}[]",
    "freeze seal": "0 > return",
    "keys getOwnPropertyNames": "new",
    create: "new, 0 > outside",
    assign: { flows: [], combines: "merge" },
    setPrototypeOf: { effect: "revives" },
  }),
  ...functionsOf(fromLib, {
    setPrototypeOf: { effect: "revives" },
    BigInt: { effect: "revives" },
    Symbol: "new",
  }),
  ...functionsOf((...names) => [fromLib(...names), fromNode(...names)], {
    structuredClone: "new, 0 > outside",
  }),
  ...methodsOf(fromLib("Function", "CallableFunction"), { bind: "new, this > return" }, { maxArguments: 1 }),
  ...methodsOf(fromLib("Function", "CallableFunction"), {
    bind: { flows: [], returnsNew: true, combines: "bind" },
    call: "0 > outside, 1 > this(0), 2 > this(1), 3 > this(2), 4... > outside, this() > return",
    apply: "0 > outside, 1.0 > this(0), 1.1 > this(1), 1.2 > this(2), 1.3 > outside, this() > return",
  }),
  ...functionsOf(fromLib, { "setTimeout setInterval": "2 > 0(0), 3 > 0(1), 4... > outside" }),
  ...methodsOf(fromLib("Date"), {
    toJSON: { effect: "serializes", isImitated },
    "setTime setFullYear setMonth setDate setHours setMinutes setSeconds setMilliseconds setUTCFullYear setUTCMonth setUTCDate setUTCHours setUTCMinutes setUTCSeconds setUTCMilliseconds":
      changes,
  }),
  ...methodsOf([fromNode("BufferConstructor"), fromLib("Uint8ArrayConstructor")], {
    "from of alloc concat": "new",
  }),
];

const promises = [
  ...methodsOf(
    fromLib("Promise", "PromiseLike"),
    {
      then: `new, this! > 0(0), ${SETTLES}, 1()! > return!`,
      catch: `new, this! > return!, ${SETTLES}`,
      finally: "new, this! > return!",
    },
    { isImitated },
  ),
  ...methodsOf(fromLib("PromiseConstructor"), {
    resolve: "0! > return!",
    try: `new, 1 > 0(0), 2 > 0(1), 3... > outside, ${SETTLES}`,
    withResolvers: "new",
    all: { flows: "0[]! > return![]", returnsNew: true, keepsIndexes: true },
    allSettled: { flows: "0[]! > return![].value", returnsNew: true, keepsIndexes: true },
    "race any": "new, 0[]! > return!",
  }),
];

const texts = [
  ...methodsOf(fromLib("JSON"), { stringify: "0 > text" }),
  ...functionsOf(fromLib, { "String encodeURI encodeURIComponent": "0 > text", "Boolean Number": "" }),
  ...methodsOf(fromLib("String"), {
    "slice substring substr trim trimStart trimEnd toLowerCase toUpperCase normalize repeat toString":
      "this > text",
    "concat padStart padEnd": "this > text, 0... > text",
    "replace replaceAll": "this > text, 1 > text",
    split: "new, this > text",
  }),
  ...functionsOf(fromLib, {
    "Error TypeError RangeError SyntaxError": "new, 0 > return.message, 1.cause > return.cause",
  }),
  ...methodsOf([ARRAYS, fromLib("Number")], { toString: "this > text" }),
];

export const STANDARD_MODELS: readonly CatalogModel[] = [
  ...arrays,
  ...collections,
  ...objects,
  ...promises,
  ...texts,
];
