import fc from "fast-check";
import { expect, test } from "vitest";
import { IS_FILTERING } from "../../src/switches.js";
import { CLASS_DEAD_ENDS, CLASS_ROUTES } from "../support/class-routes.js";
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

const ALL_ROUTES = Object.entries({ ...ROUTES, ...CLASS_ROUTES });
const ALL_DEAD_ENDS = Object.entries({ ...DEAD_ENDS, ...CLASS_DEAD_ENDS });

const UNKNOWN = {
  // Which of a function's results a call gets is not worked out.
  hidden: ["twoReturns"],
  // A helper passes a constraint on only if it does nothing else with the value, and a setter has no calls to pass it to.
  helper: [
    "listeners",
    "recursion",
    "longFunction",
    "twoReturns",
    "defaultedMember",
    "setterParameter",
    "literalSetter",
  ],
  // The parameter of `new Map` counts as the claim, which ends the search for one. A value that is tested is not just what was parsed.
  parsed: ["copiedMap", "defaultedMember", "staticFactory"],
  use: ["defaultedMember"],
  // Whether an object is new cannot be told once others can reach it, or if it comes from a parameter or a method that may be overridden.
  fresh: [
    ...["mapEntry", "executor", "fromAsync", "boundParameter", "usedDefault", "recursion", "optionalChain"],
    ...["inheritedMethod", "superMethod", "overridingMethod", "abstractMethod", "writtenField", "listField"],
    ...["setter", "setterParameter", "setterAndMethod", "literalSetter", "setMethod", "fluent"],
  ],
};

/** Where the holder is also written to, the fault's own check takes the value to be rebuilt. */
const REBUILT = {
  helper: ["setByLaterClosure", "convertingSetter"],
  parsed: ["setByLaterClosure", "replacedByMethod", "convertingSetter"],
  use: ["replacedByMethod"],
};

/** A known gap: only the arguments of a function that looks up its own parameter are candidates. */
const LOST_TO_FILTERS = { fresh: ["boundParameter", "inheritedMethod", "superMethod"] };

const routesKnownFor = (fault) => ALL_ROUTES.filter(([name]) => !UNKNOWN[fault]?.includes(name));

test.each(Object.keys(FAULTS))("the fault `%s` is found on every route, and its twin on none", (fault) => {
  const routes = ALL_ROUTES;
  const isFound = (name) =>
    !UNKNOWN[fault]?.includes(name) || (!IS_FILTERING && LOST_TO_FILTERS[fault]?.includes(name));
  expect(reportedAmong(fault, routes, true)).toEqual(routes.map(([name]) => name).filter(isFound));
  expect(reportedAmong(fault, routes, false)).toEqual([]);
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

/** A generic parameter counts as the claim, so a function that then returns the value is not seen to hand it on. A function that constructs something from any value is taken to revive it. An object that is assigned to a variable and then kept in a field may be an earlier one. */
const MISSED_PAIRS = {
  parsed: ["generic, closure", "invokedAtOnce, constructorParameter"],
  fresh: ["swapped, destructuredThis"],
};

test.each(Object.keys(FAULTS))("the fault `%s` is found on two routes in a row", (fault) => {
  const route = fc.constantFrom(...routesKnownFor(fault));
  const pairs = fc.sample(fc.tuple(route, route), { seed: 38, numRuns: Number(process.env.CASES ?? 25) });
  const routes = pairs.map(([first, second]) => compose(first, second));
  const found = routes.map(([name]) => name).filter((name) => !MISSED_PAIRS[fault]?.includes(name));
  expect(reportedAmong(fault, routes, true)).toEqual(found);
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
