import { words } from "../../collections.js";
import type { Specifier } from "../../compiler/specifier.js";
import type { CatalogModel } from "../../flow/models.js";
import { fromLib, fromNode, fromPackage } from "../entry.js";
import { functionsOf, methodsOf } from "./model.js";

const fromAny =
  (...packages: string[]) =>
  (...names: string[]): Specifier[] =>
    packages.map((each) => fromPackage(each)(...names));

const REF = ["0 > return.value", "outside > return", "0 > outside"];

/** A hook keeps what it is given for later renders. */
const frameworks = [
  ...functionsOf(fromAny("react", "preact"), {
    useMemo: "0() > return, 0() > outside",
    cache: "0 > return",
    useCallback: "0 > return, 0 > outside",
    useState: {
      flows: ["0 > return.0", "0() > return.0", "outside > return", "0 > outside", "0() > outside"],
      state: { read: "return.0", write: "return.1(0)" },
      renders: true,
    },
    useReducer: { state: { read: "return.0", write: "0" }, renders: true },
    useRef: "0 > return.current, outside > return, 0 > outside",
  }),
  ...functionsOf(fromAny("@vue/reactivity"), {
    ref: { flows: REF },
    shallowRef: { flows: REF, state: { read: "return.value", write: "return.value" } },
  }),
];

/** A stream stands for its values as a promise does for its one. Its type does not tell that, so others may come too. */
const streams = [
  ...methodsOf(fromAny("rxjs")("Observable"), {
    pipe: { flows: [], combines: "pipe" },
    subscribe: "this! > 0(0), this! > 0.next(0), outside > 0(0), outside > 0.next(0)",
    toPromise: "this! > return!, outside > return",
  }),
  ...functionsOf(fromAny("rxjs"), {
    "firstValueFrom lastValueFrom": "0! > return!, outside > return",
    map: "input! > 0(0), outside > 0(0), 0() > output!",
    "switchMap mergeMap concatMap exhaustMap flatMap": "input! > 0(0), outside > 0(0), 0() > output",
    catchError: "input > output, 0() > output",
    tap: "input > output, input! > 0(0), input! > 0.next(0), outside > 0(0), outside > 0.next(0)",
    "filter first takeWhile skipWhile": "input > output, input! > 0(0), outside > 0(0)",
    [`finalize retry retryWhen timeout timeoutWith take takeLast takeUntil skip skipUntil delay delayWhen share shareReplay
      observeOn subscribeOn debounce debounceTime throttle throttleTime audit auditTime sample sampleTime startWith`]:
      "input > output",
  }),
  ...functionsOf(fromAny("@angular/core"), { takeUntilDestroyed: "input > output" }),
];

/** What a client returns settles to its body. */
const clients = [
  ...methodsOf([...fromAny("ky")("ResponsePromise", "KyResponse"), ...fromAny("got")("*")], {
    json: "this! > return!, outside > return",
  }),
  ...methodsOf(fromAny("@angular/core")("Resource", "WritableResource", "ResourceRef"), {
    value: "this > return, outside > return",
  }),
];

const LEVELS = "log trace debug verbose info warn error fatal assert dir table";

const loggers = methodsOf(
  [
    fromLib("Console"),
    fromNode("Console"),
    ...fromAny(
      "pino",
      "winston",
      "loglevel",
      "bunyan",
      "consola",
      "fastify",
      "electron-log",
      "@nestjs/common",
    )("*Logger*", "LogFunctions", "Consola*"),
  ],
  { [LEVELS]: { flows: [], effect: "logs" } },
);

const validators = methodsOf(fromAny("zod", "yup", "joi", "ajv", "superstruct")("*"), {
  "parse parseAsync safeParse safeParseAsync validate validateSync validateAsync assert": {
    effect: "validates",
  },
});

const asserts = { effect: "asserts" } as const;

const TEST_RUNNERS = fromAny(
  ...words(`vitest @vitest/expect jest @jest/globals @jest/expect expect chai jasmine @playwright/test playwright cypress
    bun-types storybook @storybook/test`),
);

/** What `node:assert` and Chai's `assert` have. */
const ASSERTIONS = `ok fail equal notEqual strictEqual notStrictEqual deepEqual notDeepEqual deepStrictEqual notDeepStrictEqual
  throws doesNotThrow rejects doesNotReject match doesNotMatch`;

const assertions = [
  ...functionsOf(TEST_RUNNERS, { "expect globalExpect assert": asserts }),
  ...methodsOf(TEST_RUNNERS("Expect", "ExpectStatic"), { "soft poll fail unreachable": asserts }),
  ...methodsOf(TEST_RUNNERS("Assert", "AssertStatic"), {
    [`${ASSERTIONS} throw isOk isNotOk notOk isTrue isFalse isNotTrue isNotFalse sameMembers sameDeepMembers`]:
      asserts,
  }),
  ...functionsOf(fromNode, { [`assert strict partialDeepStrictEqual ifError ${ASSERTIONS}`]: asserts }),
];

const WRAPPERS = { "debounce throttle once memoize partial": { returnsNew: true } };

/** They also take an object, or the name of a member, so other values may come and go. */
const VISITORS = {
  "map flatMap forEach each filter find some every":
    "0[] > 1(0), outside > 1(0), 0 > outside, 1() > outside, outside > return",
};

const functions = [
  ...methodsOf(fromAny("lodash")("LoDashStatic"), VISITORS),
  ...methodsOf(fromAny("lodash")("LoDashStatic"), WRAPPERS),
  ...functionsOf(fromAny("es-toolkit"), WRAPPERS),
  ...functionsOf(fromAny("valibot", "superstruct", "class-validator"), {
    "parse safeParse assert validate validateSync validateOrReject": { effect: "validates" },
  }),
  ...functionsOf(fromAny("class-transformer"), {
    "plainToInstance plainToClass plainToClassFromExist": { effect: "revives" },
  }),
  ...functionsOf(fromAny("superjson", "serialize-error", "immutable"), {
    "deserialize deserializeError fromJS": { effect: "revives" },
  }),
  ...methodsOf(fromAny("luxon")("DateTime", "Duration"), {
    "fromISO fromSQL fromMillis": { effect: "revives" },
  }),
  ...functionsOf(fromAny("@trpc/react-query"), { dehydrate: { effect: "serializes" } }),
  ...functionsOf(fromAny("redux", "@reduxjs/toolkit"), { combineReducers: "0 > return" }),
];

export const LIBRARY_MODELS: readonly CatalogModel[] = [
  ...frameworks,
  ...streams,
  ...clients,
  ...loggers,
  ...validators,
  ...assertions,
  ...functions,
];
