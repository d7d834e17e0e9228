import fc from "fast-check";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { FAULTS, ROUTES } from "../support/routes.js";

const project = createProject();
const rules = { "container-types/no-unsafe-widening": "error" } as const;

/** The routes on which a fault is reported, or with `isBad` false its correct twin. Each has a line. */
function reportedAmong(fault, routes: [string, (typeof ROUTES)[string]][], isBad, rewrite = (code) => code) {
  const code = routes.map(([, send], index) => FAULTS[fault](send, isBad, index)).join("\n");
  const { reports, errors } = project.lint(rewrite(code), { rules });
  expect(errors.map(({ line, message }) => `${routes[line - 1][0]}: ${message}`)).toEqual([]);
  return [...new Set(reports.map(({ line }) => line))].map((line) => routes[line - 1][0]);
}

/** Whether an object is new cannot be told once it is in a map, a promise or an instance that others can reach. */
const UNKNOWN = { fresh: ["mapEntry", "executor", "assignedField"] };

const routesKnownFor = (fault) => Object.entries(ROUTES).filter(([name]) => !UNKNOWN[fault]?.includes(name));

test.each(Object.keys(FAULTS))("the fault `%s` is found on every route, and its twin on none", (fault) => {
  const routes = Object.entries(ROUTES);
  expect(reportedAmong(fault, routes, true)).toEqual(routesKnownFor(fault).map(([name]) => name));
  expect(reportedAmong(fault, routes, false)).toEqual([]);
});

/** The second route starts from a constant, since it may use the names of the first and have a `this` of its own. */
const compose = ([firstName, first], [secondName, second]): [string, (typeof ROUTES)[string]] => [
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
