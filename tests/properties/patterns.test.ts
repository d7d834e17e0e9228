import fc from "fast-check";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { batchesOf } from "../support/sample.js";

const PRELUDE =
  `class Money { cents = 0 } class Stamp extends Date { mark = 1 } class Pair<A, B> { both?: [A, B] } interface Row { id: number }
  type Id = string & { brand: 1 }; type Point = { x: number }; enum Side { Buy, Sell }`.replaceAll("\n", "");
const NAMES = [
  "string",
  "number",
  "bigint",
  "null",
  "any",
  "unknown",
  '"a"',
  "-1",
  "2n",
  "`id-${number}`",
  "Date",
  "Stamp",
  "Money",
  "Row",
  "Id",
  "Point",
  "Side",
];
const WORDS = ["*", "object", "literal", "branded", "primitive", "Function", "class", "enum", "M*y"];

/** Types that are no union at the top, so that each is one member. */
const builtFrom = (leaves) =>
  fc.letrec<{ member: string; inner: string }>((tie) => ({
    inner: fc.oneof(
      { weight: 4, arbitrary: tie("member") },
      fc.tuple(tie("member"), tie("member")).map(([a, b]) => `(${a}) | (${b})`),
    ),
    member: fc.oneof(
      { maxDepth: 2 },
      { weight: 6, arbitrary: fc.constantFrom(...leaves) },
      ...[
        (a) => `(${a})[]`,
        (a) => `readonly (${a})[]`,
        (a) => `Promise<${a}>`,
        (a, b) => `[${a}, (${b})?]`,
        (a, b) => `Map<${a}, ${b}>`,
        (a, b) => `Pair<${a}, ${b}>`,
        (a, b) => `{ a: ${a}; "b c"?: ${b} }`,
        (a) => `Record<string, ${a}>`,
        (a, b) => `(value: ${a}) => ${b}`,
      ].map((write) => fc.tuple(tie("inner"), tie("inner")).map(([a, b]) => write(a, b))),
    ),
  })).member;

const project = createProject();

/** The report on each type, when it is put into a container of its own under its own policy. */
function reportsFor(cases) {
  const policies = Object.fromEntries(
    cases.map(({ policy }, index) => [index, { container: `Box${index}`, ...policy }]),
  );
  const lines = cases.map(
    ({ type }, index) => `class Box${index}<T> { value?: T } type Use${index} = Box${index}<${type}>;`,
  );
  const { reports, errors } = project.lint([PRELUDE, ...lines].join("\n"), { settings: { policies } });
  expect(errors).toEqual([]);
  return cases.map((_, index) => reports.find(({ line }) => line === index + 2));
}

test("allow and deny of one pattern never agree on a member", () => {
  const related = builtFrom(NAMES).chain((type) =>
    fc.record({
      type: fc.constant(type),
      pattern: fc.oneof(builtFrom([...NAMES, ...WORDS]), fc.constant(type.replace(/\b(Date|Row|Id)\b/, "*"))),
    }),
  );
  let denied = 0;
  for (const batch of batchesOf(related, 500)) {
    const [allowing, denying] = ["allow", "deny"].map((key) =>
      reportsFor(batch.map(({ type, pattern }) => ({ type, policy: { [key]: pattern } }))),
    );
    // A record admits an object literal, and does not deny one.
    const isAdmitted = ({ type, pattern }, index) =>
      !allowing[index] && pattern.includes("Record") && type.includes("{");
    const agreed = batch.filter(
      (each, index) => Boolean(allowing[index]) === Boolean(denying[index]) && !isAdmitted(each, index),
    );
    expect(agreed).toEqual([]);
    denied += denying.filter(Boolean).length;
  }
  expect(denied).toBeGreaterThan(150);
  expect(denied).toBeLessThan(400);
});

test("a type as the checker prints it matches itself", () => {
  for (const types of batchesOf(builtFrom(NAMES), 250)) {
    const printed = project.printTypes(
      [PRELUDE, ...types.map((type, index) => `declare const printed${index}: ${type};`)].join("\n"),
    );
    expect(printed).toHaveLength(types.length);
    const reports = reportsFor(types.map((type, index) => ({ type, policy: { allow: printed[index] } })));
    expect(printed.filter((_, index) => reports[index])).toEqual([]);
  }
});
