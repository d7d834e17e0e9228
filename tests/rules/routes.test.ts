import fc from "fast-check";
import { expect, test } from "vitest";
import { CLASS_DEAD_ENDS, CLASS_ROUTES } from "../support/class-routes.js";
import { MORE_DEAD_ENDS, MORE_ROUTES } from "../support/more-routes.js";
import { createProject } from "../support/project.js";
import { DEAD_ENDS, FAULTS, type Route, ROUTES } from "../support/routes.js";

const project = createProject();
const rules = { "container-types/no-unsafe-widening": "error" } as const;

/** The routes on which a fault is reported, or with `isBad` false its correct twin. Each has a line. */
function reportedAmong(fault, routes: [string, Route][], isBad, rewrite = (code) => code) {
  const code = routes.map(([, send], index) => FAULTS[fault](send, isBad, index)).join("\n");
  const { reports, errors } = project.lint(rewrite(code), { rules });
  expect(errors.map(({ line, message }) => `${routes[line - 1][0]}: ${message}`)).toEqual([]);
  return [...new Set(reports.map(({ line }) => line))].map((line) => routes[line - 1][0]);
}

const ALL_ROUTES = Object.entries({ ...ROUTES, ...CLASS_ROUTES, ...MORE_ROUTES });
const ALL_DEAD_ENDS = Object.entries({ ...DEAD_ENDS, ...CLASS_DEAD_ENDS, ...MORE_DEAD_ENDS });

/** The value is read behind a test of its holder. */
const TESTED = ["defaultedMember", "settled", "resultUnion", "linked"];

const UNKNOWN = {
  // Which of a function's results a call gets is not worked out, and a cast to `unknown` is believed.
  hidden: ["twoReturns", "errorCause"],
  // A helper passes a constraint on only if it does nothing else with the value, and a setter has no calls to pass it to.
  helper: [
    ...TESTED,
    ...["listeners", "recursion", "longFunction", "twoReturns", "setterParameter", "literalSetter"],
    ...["resolvers", "resolversObject"],
  ],
  // The parameter of `new Map` or `Object.assign` counts as the claim, which ends the search for one. A value that is tested is not just what was parsed.
  parsed: [
    ...TESTED,
    "copiedMap",
    "entriesOfMap",
    "assignedInto",
    "assignedToThis",
    "staticFactory",
    "lazy",
    "calledOnThis",
  ],
  use: ["defaultedMember"],
  // The `this` of `call` is followed only backwards.
  widen: ["calledOnThis"],
  // Whether an object is new cannot be told once others can reach it, or if it comes from a parameter or a method that may be overridden.
  fresh: [
    ...[
      "mapEntry",
      "fromAsync",
      "usedDefault",
      "recursion",
      "optionalChain",
      "abstractMethod",
      "writtenField",
    ],
    ...["setter", "setterParameter", "setterAndMethod", "literalSetter", "setMethod", "fluent"],
    ...["resolversObject", "settled", "linked", "resultUnion", "assignedToThis", "lazy", "calledOnThis"],
    ...[
      "iterableClass",
      "keptDefaultOfField",
      "store",
      "iteratedField",
      "retried",
      "raced",
      "conditionalSpread",
    ],
    ...["mapOfLists", "setUnion", "filled", "reducedIntoRecord", "optionalCall", "functionMember"],
  ],
};

/** The dead ends on which the fault is missed once the two values are changed over. Mostly its own check takes a write to rebuild the value. */
const REBUILT = {
  hidden: ["definedAgain"],
  helper: [
    ...["setByLaterClosure", "convertingSetter", "definedAgain", "returnedEarly", "swappedAway"],
    ...["otherDeferred", "otherResolvers", "otherSettled"],
  ],
  parsed: [
    ...["setByLaterClosure", "convertingSetter", "definedAgain", "returnedEarly", "swappedAway"],
    ...["otherSettled", "assignedOver", "assignedOverThis", "otherThis"],
  ],
  widen: ["definedAgain", "otherThis"],
};

const routesKnownFor = (fault) => ALL_ROUTES.filter(([name]) => !UNKNOWN[fault]?.includes(name));

test.each(Object.keys(FAULTS))("the fault `%s` is found on every route, and its twin on none", (fault) => {
  expect(reportedAmong(fault, ALL_ROUTES, true)).toEqual(routesKnownFor(fault).map(([name]) => name));
  expect(reportedAmong(fault, ALL_ROUTES, false)).toEqual([]);
});

test.each(Object.keys(FAULTS))("the fault `%s` is not reported where another value is used", (fault) => {
  const sendWith = (isGood) =>
    ALL_DEAD_ENDS.map(([name, send]): [string, Route] => [
      name,
      (value, type, use) =>
        `const good = [][0] as unknown as ${type}; ${isGood ? send(value, "good", type, use) : send("good", value, type, use)}`,
    ]);
  expect(reportedAmong(fault, sendWith(true), true)).toEqual([]);
  // With the two changed over it is found, unless the other may be the same object.
  const found = ALL_DEAD_ENDS.map(([name]) => name).filter((name) => !REBUILT[fault]?.includes(name));
  if (fault !== "fresh") expect(reportedAmong(fault, sendWith(false), true)).toEqual(found);
});

/** The second route starts from a constant, since it may use the names of the first and have a `this` of its own. */
const compose = ([firstName, first], [secondName, second]): [string, Route] => [
  `${firstName}, ${secondName}`,
  (value, type, use) =>
    first(
      value,
      type,
      (middle) => `const between = ${middle}; (() => { ${second("between", type, use)} })();`,
    ),
];

test.each(Object.keys(FAULTS))("the fault `%s` is found on two routes in a row", (fault) => {
  const route = fc.constantFrom(...routesKnownFor(fault));
  const pairs = fc.sample(fc.tuple(route, route), { seed: 38, numRuns: Number(process.env.CASES ?? 25) });
  const routes = pairs.map(([first, second]) => compose(first, second));
  expect(reportedAmong(fault, routes, true)).toEqual(routes.map(([name]) => name));
  expect(reportedAmong(fault, routes, false)).toEqual([]);
});

/** Names that suggest a validator, a reviver, a logger or a constant, and aliases for the types that say nothing. */
const DISGUISES = {
  id: "checkValue",
  run: "logAll",
  keep: "fromCache",
  first: "isFirst",
  a: "DEFAULT",
  o: "logger",
  any: "Loose",
  unknown: "Opaque",
};

const disguise = (code) =>
  `${code.replace(/\b\w+\b/g, (word) => (Object.hasOwn(DISGUISES, word) ? DISGUISES[word] : word))}\ntype Loose = any; type Opaque = unknown;`;

test.each(Object.keys(FAULTS))("the fault `%s` is found under other names and behind aliases", (fault) => {
  const routes = routesKnownFor(fault);
  expect(reportedAmong(fault, routes, true, disguise)).toEqual(routes.map(([name]) => name));
});
