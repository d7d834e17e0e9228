import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "orders.ts": `export function lopsided(a: number, b: number) { return a > b ? 1 : 0; }
      export const sound = (a: number, b: number) => a - b;
      export const orders = { lopsided };`,
  },
});
const check = (code) => {
  const prelude = `interface Row { n: number; m: number; name: string; at: Date; done: boolean; group: { id: number } }
    declare const rows: Row[]; declare const numbers: number[];\n`;
  expectMarks(project, prelude + code, { strictRules: ["valid-comparator"] });
};

test("a sign is missing", () => {
  check(`rows.sort((a, b) => (a.n > b.n ? 1 : 0)); //! neverNegative => a.n < b.n ? -1 : a.n > b.n ? 1 : 0
    rows.sort((a, b) => (b.n >= a.n ? /* later */ 1 : 0)); //! neverNegative => b.n < a.n ? -1 : b.n > a.n ? 1 : 0
    rows.sort((a, b) => (a.n > b.n ? -1 : 0)); //! neverPositive => a.n > b.n ? -1 : a.n < b.n ? 1 : 0
    rows.sort((a, b) => Number(a.n < b.n)); //! neverNegative
    rows.sort((a, b) => +(a.name > b.name)); //! neverNegative
    rows.sort((a, b) => -Number(a.n > b.n)); //! neverPositive
    rows.sort(function (a, b) { //! neverNegative => return a.n < b.n ? -1
      if (a.n > b.n) return 1; // bigger
      return 0;
    });
    rows.sort((a, b) => (a.n === b.n ? 0 : 1)); //! neverNegative => none
    rows.sort((a, b) => Math.abs(a.n - b.n)); //! neverNegative => (a, b) => a.n - b.n
    rows.sort((a, b) => (a.n - b.n) ** 2 + Math.pow(a.m - b.m, 2)); //! neverNegative
    rows.sort((a, b) => { const d = a.n - b.n, e = a.m - b.m; return Math.sqrt(d * d + e * e); }); //! neverNegative
    rows.sort((a, b) => Math.hypot(a.n - b.n, a.m - b.m)); //! neverNegative
    rows.sort((a, b) => Math.max(0, a.n - b.n)); //! neverNegative
    rows.sort((a, b) => (a.name.localeCompare(b.name) > 0 ? 1 : 0)); //! neverNegative
    rows.sort((a, b) => (a.done && !b.done ? 1 : 0)); //! neverNegative
    new Float32Array(1).sort((a, b) => (a > b ? 1 : 0)); //! neverNegative
    rows.sort((a, b) => (a.n > b.n ? 1 : -1)); //! neverZero strict => a.n < b.n ? -1 : a.n > b.n ? 1 : 0
    rows.sort((a, b) => a.n - b.n || (a.name < b.name ? -1 : 1)); //! neverZero strict`);
});

test("a boolean or a promise behind a cast", () => {
  check(`declare function isBefore(a: Row, b: Row): boolean;
    rows.sort((a, b) => (a.n > b.n) as unknown as number); //! boolean => a.n < b.n ? -1
    rows.sort(((a: Row, b: Row) => a.n > b.n) as any); //! boolean
    rows.sort(isBefore as any); //! boolean
    rows.sort((a, b) => isBefore(a, b) as any); //! boolean
    rows.sort((async (a: Row, b: Row) => a.n - b.n) as any); //! promise
    rows.sort((a, b) => Promise.resolve(a.n - b.n) as any); //! promise`);
});

test("it does not compare its two elements", () => {
  check(`declare const weigh: (row: Row) => number;
    rows.sort((row) => row.n); //! keyFunction
    rows.sort(weigh); //! keyFunction
    numbers.sort(Math.abs); //! keyFunction
    rows.sort((a, b) => (a.done ? -1 : 1)); //! ignoresParameter "\`b\`"
    rows.sort(() => -1); //! ignoresParameter
    rows.sort((a, b) => a.n - a.n); //! comparesWithItself "a.n - a.n"
    rows.sort((a, b) => a.n - b.n || b.name.localeCompare(b.name)); //! comparesWithItself
    rows.sort((a, b) => { const x = a.n, y = a.n; return x - y || b.m; }); //! comparesWithItself
    rows.sort(() => Math.random() - 0.5); //! random strict
    rows.sort((a, b) => a.n - b.n || (Math.random() > 0.5 ? 1 : -1)); //! random strict
    numbers.sort(Math.random); //! random strict`);
});

test("a test is repeated with its sides swapped", () => {
  check(`rows.sort((a, b) => (a.n < b.n ? -1 : b.n > a.n ? 1 : 0)); //! deadBranch => b.n < a.n ? 1 : 0
    rows.sort(({ n: x }, { n: y }) => { //! deadBranch "\`y > x\` asks the same as \`x < y\`"
      if (x < y) return -1;
      else if (y > x) return 1;
      return 0;
    });
    rows.sort((a, b) => (a.n < b.n ? -1 : b.n < a.n ? 1 : 0));
    rows.sort((a, b) => (a.done ? (a.n < b.n ? -1 : 0) : b.n > a.n ? 1 : 0));`);
});

test("ties are tested by identity", () => {
  check(`class Version { compareTo(other: Version) { return 0; } }
    declare const releases: { version: Version; n: number }[];
    rows.sort((a, b) => (a.at === b.at ? 0 : a.at < b.at ? -1 : 1)); //! identityTie => a.at.getTime() === b.at.getTime()
    rows.sort((a, b) => (a.at !== b.at ? +a.at - +b.at : a.n - b.n)); //! identityTie
    rows.sort((a, b) => (a.at !== b.at ? a.at.getTime() - b.at.getTime() : a.n - b.n)); //! identityTie
    releases.sort((a, b) => (a.version === b.version ? a.n - b.n : a.version.compareTo(b.version))); //! identityTie => none
    rows.sort((a, b) => (a.at === b.at ? 0 : a.at.getTime() - b.at.getTime()));
    rows.sort((a, b) => (a.at.getTime() === b.at.getTime() ? a.n - b.n : a.at < b.at ? -1 : 1));
    rows.sort((a, b) => (a === b ? 0 : a.n - b.n));
    rows.sort((a, b) => (a.group === b.group ? a.n - b.n : a.group.id - b.group.id));`);
});

test("named functions are followed, across files too", () => {
  check(`import { lopsided, orders, sound } from "./orders.js";
    const by = (key: "n" | "m") => (a: Row, b: Row) => (a[key] > b[key] ? 1 : 0);
    const alias = lopsided;
    let swappable: typeof sound = lopsided;
    swappable = sound;
    class Table { static order(a: Row, b: Row) { return Math.abs(a.n - b.n); } }
    numbers.sort(lopsided); //! neverNegative => none
    numbers.sort(alias); //! neverNegative
    numbers.sort(orders.lopsided); //! neverNegative
    rows.sort(Table.order); //! neverNegative
    rows.sort(by("n")); //! neverNegative
    rows.sort((a, b) => lopsided(b.n, a.n)); //! neverNegative
    rows.sort((a, b) => lopsided(a.n, b.n) - lopsided(b.n, a.n));
    numbers.sort(swappable);
    numbers.sort(sound);`);
});

test("sound comparators, and those beyond the analysis, draw nothing", () => {
  check(`declare const direction: number, descending: boolean, weights: Map<Row, number>;
    const salt = Math.random();
    rows.sort((a, b) => direction * (a.n - b.n));
    rows.sort((a, b) => (descending ? b.n - a.n : a.n - b.n));
    rows.sort((a, b) => Number(a.done) - Number(b.done) || Math.sign(a.n - b.n));
    rows.sort((a, b) => (a.done === b.done ? 0 : a.done ? 1 : -1));
    rows.sort((a, b) => Math.abs(a.n - 5) - Math.abs(b.n - 5));
    rows.sort((a, b) => a.n * a.n + a.m * a.m - (b.n * b.n + b.m * b.m));
    rows.sort((a, b) => ((a.n * salt) % 1) - ((b.n * salt) % 1));
    rows.sort((a, b) => weights.get(a)! - weights.get(b)!);
    rows.sort((a, b) => (a.n !== a.n ? 1 : a.n - b.n));
    rows.sort((a, b) => a.name.localeCompare(b.name, "de") || (a.name < b.name ? -1 : +(a.name > b.name)));
    rows.sort((...pair) => pair[0].n - pair[1].n);
    rows.sort(function () { return arguments[0].n - arguments[1].n; });
    rows.sort(() => 0);
    rows.sort((a, b) => { let result = 0; if (a.n > b.n) result = 1; else if (a.n < b.n) result = -1; return result; });
    rows.sort((a, b) => { for (const key of ["n", "m"] as const) if (a[key] < b[key]) return -1; return 1; });
    rows.sort((a, b) => { if (descending) [a, b] = [b, a]; return a.n < b.n ? -1 : a.n > b.n ? 1 : 0; });
    rows.sort((a, b) => { do { if (a.name === b.name) return -1; } while (a.done); return 1; });`);
});

test("one that is bound, chosen by a condition, or keeps its result in a variable", () => {
  check(`import { lopsided, sound, orders } from "./orders.js";
    declare const up: boolean;
    numbers.sort(orders.lopsided.bind(orders)); //! neverNegative
    numbers.sort(up ? sound : lopsided); //! neverNegative
    numbers.sort((a, b) => orders.lopsided(b, a)); //! neverNegative
    numbers.sort((a, b) => { let order = 0; if (a > b) order = 1; return order; }); //! neverNegative => none
    numbers.sort((a, b) => { let order = 0; if (a > b) order = 1; if (a < b) order = -1; return order; });
    numbers.sort((a, b) => { let order = a > b ? 1 : 0; if (a < b) order--; return order; });
    numbers.sort((a, b) => { let order = a - b; if (!up) order = -order; return order; });
    numbers.sort(up ? sound : (a, b) => b - a);`);
});

test("a helper is followed through a receiver whose type has to be inferred", () => {
  check(`const make = () => ({ distance: (a: number, b: number) => Math.abs(a - b) }), ruler = make();
    numbers.sort((a, b) => ruler.distance(a, b)); //! neverNegative`);
});

test("a variable that is given a value which reads it does not keep the lint from ending", () => {
  check(`declare const people: { name: string }[];
    people.sort((a, b) => {
      let left = a.name, right = b.name;
      left = left === "" ? "~" : left;
      right = right === "" ? "~" : right;
      return left.localeCompare(right);
    });`);
});

test("an optional key can be missing without `strictNullChecks` too", () =>
  expectMarks(
    createProject({ compilerOptions: { strict: false } }),
    `declare const tags: { title?: string; size: number }[];
    tags.sort((a, b) => (!a.title || !b.title ? 0 : a.title.localeCompare(b.title))); //! missingTies`,
  ));
