import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdit, createProject, editsOf } from "../support/project.js";
import { batchesOf, evaluate } from "../support/sample.js";

const project = createProject();

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** Engines differ in which element they pass first, and a sound comparator does not mind. */
function sortsAlike(compare, list) {
  const mirrored = list.toSorted((a, b) => -compare(b, a));
  return list.toSorted(compare).every((item, index) => item === mirrored[index]);
}

/** Whether every engine sorts these items alike, and the keys end up the same wherever they start. */
function isConsistent(compare, groups, keyOf) {
  return groups.every((group) => {
    const lists = permutations(group);
    const results = new Set(lists.map((list) => list.toSorted(compare).map(keyOf).join()));
    return results.size === 1 && lists.every((list) => sortsAlike(compare, list));
  });
}

/** Lints one case a line, and gives each its reports and the lines that their edits make of it. */
function lintLines(prelude, lines, options = {}) {
  const code = [prelude, ...lines].join("\n");
  const { reports, errors } = project.lint(code, options);
  expect(errors).toEqual([]);
  const cases = lines.map((text, index) => {
    const own = reports.filter(({ line }) => line === index + 2);
    const edited = own.flatMap(editsOf).map((edit) => applyEdit(code, edit).split("\n")[index + 1]);
    return { text, isReported: own.length > 0, edited };
  });
  const after = project.lint([prelude, ...cases.flatMap(({ edited }) => edited)].join("\n"), options);
  expect([...after.errors, ...after.reports]).toEqual([]);
  return cases;
}

const ELEMENT_PRELUDE =
  `enum Level { A = 2, B = 10, C = 30 } enum Word { A = "a", B = "b", C = "c" } type Id = number & { brand: 1 };
  class Money { constructor(private cents: number) {} valueOf() { return this.cents; } }
  class Version { constructor(private major: number) {} compareTo(other: Version) { return this.major - other.major; } }`.replaceAll(
    "\n",
    "",
  );

/** Each type with three values, in ascending order. */
const ATOMS = Object.entries({
  number: ["2", "10", "30"],
  bigint: ["2n", "10n", "30n"],
  Level: ["Level.A", "Level.B", "Level.C"],
  Id: ["2 as Id", "10 as Id", "30 as Id"],
  "number | bigint": ["2", "10n", "30"],
  Date: ["new Date(2020, 0, 1)", "new Date(2020, 0, 2)", "new Date(2020, 0, 3)"],
  Buffer: ["Buffer.from([97])", "Buffer.from([239, 191, 191])", "Buffer.from([240, 144, 128, 128])"],
  Money: ["new Money(2)", "new Money(10)", "new Money(30)"],
  Version: ["new Version(2)", "new Version(10)", "new Version(30)"],
  string: ['"a"', '"b"', '"c"'],
  Word: ["Word.A", "Word.B", "Word.C"],
  "`id-${string}`": ['"id-a"', '"id-b"', '"id-c"'],
}).map(([type, values]) => ({ type, values }));

const atom = fc.constantFrom(...ATOMS);
/** `seconds` is the order of the second parts, which must not put the pairs right by accident. */
const paired = (write, seconds) =>
  fc.tuple(atom, atom).map(([a, b]) => ({
    type: write(a.type, b.type),
    values: a.values.map((value, index) => write(value, b.values[seconds[index]])),
  }));
const element = fc.oneof(
  atom,
  paired((a, b) => `[${a}, ${b}]`, [1, 2, 0]),
  paired((a, b) => `{ first: ${a}, "se cond": ${b} }`, [2, 1, 0]),
);

test("a default sort is reported exactly when it misorders, and each suggestion orders", () => {
  const call = fc.constantFrom("slice().sort()", "toSorted()", 'slice()["sort"](undefined)');
  let suggestions = 0;
  for (const batch of batchesOf(fc.tuple(element, call), 250)) {
    const cases = lintLines(
      ELEMENT_PRELUDE,
      batch.map(([{ type }, sort]) => `void 0, (list: (${type})[]) => list.${sort};`),
    );
    for (const [index, { text, isReported, edited }] of cases.entries()) {
      const sources = [text, ...edited].map((line) => `(${line.slice(0, -1)})`);
      const [values, sort, ...sorts] = evaluate(
        `[[${batch[index][0].values.join()}], ${sources.join()}]`,
        ELEMENT_PRELUDE,
      );
      const ordersOf = (each) =>
        [
          ...new Set(
            permutations(values).map((list) =>
              each(list)
                .map((value) => values.indexOf(value))
                .join(""),
            ),
          ),
        ].join();
      expect(ordersOf(sort) !== "012", text).toBe(isReported);
      for (const each of sorts) expect(["012", "210"], edited.join("\n")).toContain(ordersOf(each));
      if (isReported) expect(sorts.map(ordersOf)[0], text).toBe("012");
      suggestions += sorts.length;
    }
  }
  expect(suggestions).toBeGreaterThan(200);
});

const key = fc.constantFrom("x", "x", "y");
const sides = fc.constantFrom("ab", "ab", "ab", "ba", "ba", "ba", "ab", "ba", "aa");
const between = (operator) =>
  fc
    .tuple(key, sides, operator)
    .map(([name, [left, right], each]) => `${left}.${name} ${String(each)} ${right}.${name}`);
// `a.x !== a.x` is the test for `NaN`, which the rows do not hold.
const condition = between(fc.constantFrom("<", ">", "<", ">", "<=", ">=", "===", "!==")).filter(
  (each) => !/^a\.. .== a/.test(each),
);
const { result } = fc.letrec<{ result: string }>((tie) => ({
  result: fc.oneof(
    { maxDepth: 2, depthSize: "max" },
    fc.oneof(
      fc.constantFrom("-1", "0", "1"),
      between(fc.constant("-")),
      condition.map((each) => `Number(${each})`),
    ),
    {
      weight: 2,
      arbitrary: fc
        .tuple(condition, tie("result"), tie("result"))
        .map(([test, a, b]) => `(${test} ? ${a} : ${b})`),
    },
    fc.tuple(tie("result"), tie("result")).map(([a, b]) => `(+(${a}) || ${b})`),
    fc
      .tuple(fc.constantFrom("Math.abs", "Math.sign", "-", "2 * "), tie("result"))
      .map(([name, a]) => `${name}(${a})`),
  ),
}));
const body = fc.oneof(
  result,
  fc.tuple(condition, result, result).map(([test, a, b]) => `{ if (${test}) return ${a}; return ${b}; }`),
  fc.tuple(condition, condition).map(([a, b]) => `${a} ? -1 : ${b} ? 1 : 0`),
);

test("a reported comparator misorders some input, and its suggestion orders every input", () => {
  const rows = [0, 1, 2].flatMap((x) => [0, 1, 2].map((y) => ({ x, y })));
  const groups = rows.flatMap((a, index) =>
    rows.slice(index).flatMap((b) => rows.map((c) => [a, { ...b }, { ...c }])),
  );
  const ordersBy = (line, names) =>
    isConsistent(evaluate(line.slice("rows.sort".length, -1)), groups, (row) =>
      names.map((name) => row[name]),
    );
  const behaves = (line) =>
    ordersBy(
      line,
      ["x", "y"].filter((name) => line.includes(`.${name}`)),
    );
  const cases = batchesOf(body, 500).flatMap((batch) =>
    lintLines(
      "declare const rows: { x: number; y: number }[];",
      batch.map((each) => `rows.sort((a, b) => ${each});`),
      { preset: "strict" },
    ),
  );
  const [reported, edited] = [
    cases.filter(({ isReported }) => isReported),
    cases.flatMap((each) => each.edited),
  ];
  expect(reported.map(({ text }) => text).filter(behaves)).toEqual([]);
  // A key may be read only where no input leads, so one of them is enough.
  expect(edited.filter((line) => !ordersBy(line, ["x"]) && !ordersBy(line, ["y"]))).toEqual([]);
  expect(reported.length).toBeGreaterThan(cases.length / 2);
  expect(edited.length).toBeGreaterThan(cases.length / 20);
});

const lacks = fc.constantFrom("$.x === undefined", "$.x == null", "!$.x", 'typeof $.x === "undefined"');
const sign = fc.constantFrom("-1", "0", "1");
const present = fc.constantFrom(
  "a.x - b.x",
  "b.x - a.x",
  "a.x + b.x",
  "a.x * b.x",
  "a.x < b.x ? -1 : a.x > b.x ? 1 : 0",
);
const withMissing = fc.tuple(lacks, sign, sign, sign, present).chain(([test, both, first, second, rest]) => {
  const [a, b] = ["a", "b"].map((name) => test.replace("$", name));
  return fc.constantFrom(
    `(a, b) => ${a} || ${b} ? ${both} : ${rest}`,
    `(a, b) => ${a} ? ${first} : ${b} ? ${second} : ${rest}`,
    `(a, b) => { if (${a} && ${b}) return ${both}; if (${a}) return ${first}; if (${b}) return ${second}; return ${rest}; }`,
    `(a) => ${a} ? 1 : -1`,
  );
});

test("so it is with missing keys, sums, and a comparator that reads one element", () => {
  const rows = [undefined, 1, 2, 3].map((x) => ({ x }));
  const groups = rows.flatMap((a, index) =>
    rows.slice(index).flatMap((b) => rows.map((c) => [a, { ...b }, { ...c }])),
  );
  const ordersBy = (line, keyOf) => isConsistent(evaluate(line.slice("rows.sort".length, -1)), groups, keyOf);
  // One that reads only whether the key is there orders by that.
  const behaves = (line) =>
    ordersBy(line, ({ x }) => (/a\.x [-+*<] b|b\.x - a/.test(line) ? x : x === undefined));
  const cases = batchesOf(withMissing, 250).flatMap((batch) =>
    lintLines(
      "declare const rows: { x?: number }[];",
      batch.map((each) => `rows.sort(${each});`),
      { preset: "strict" },
    ),
  );
  const reported = cases.filter(({ isReported }) => isReported).map(({ text }) => text);
  const edited = cases.flatMap((each) => each.edited);
  expect(reported.filter(behaves)).toEqual([]);
  expect(edited.filter((line) => !behaves(line))).toEqual([]);
  expect(reported.length).toBeGreaterThan(cases.length / 2);
  expect(edited.length).toBeGreaterThan(cases.length / 5);
});
