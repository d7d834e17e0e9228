import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "compare.ts":
      "export const byPair = (a: [number, number], b: [number, number]) => (a < b ? -1 : a > b ? 1 : 0);",
  },
});
const check = (code, settings?) => {
  expectMarks(project, code, { settings, strictRules: ["require-comparable-elements"] });
};

test("a default sort, however it is spelled", () => {
  check(`declare const numbers: number[];
    declare const maybe: readonly number[] | undefined;
    declare const pair: [number, number];
    declare const either: string[] | number[];
    declare const bytesOrNumbers: Uint8Array | string[];
    class Scores extends Array<number> {}
    class Numeric extends Array<number> { override sort() { return super.sort((a, b) => a - b); } }
    numbers.sort(); //! numbersAsText "\`sort()\` compares these numbers as text, so 10 comes before 9." => sort((a, b) => a - b)
    maybe?.toSorted(); //! numbersAsText
    numbers["sort"](/* up */); //! numbersAsText
    numbers.sort(/* none */ void 0); //! numbersAsText
    (numbers.sort)(); //! numbersAsText
    pair.sort(); //! numbersAsText
    new Scores().sort(); //! numbersAsText
    either.sort(); //! numbersAsText => none
    const generic = <N extends number, L extends number[]>(some: N[], list: L) => [
      some.sort(), //! numbersAsText
      list.sort(), //! numbersAsText
    ];
    bytesOrNumbers.sort();
    new Numeric().sort();
    numbers.sort(...([] as []));`);
});

test("each type is told what will happen to it, and offered its comparator", () => {
  check(`enum Level { Low = 2, High = 10 }
    class Version { compareTo(other: Version) { return 0; } }
    class Ticket { id = 0; static compare(x: Ticket, y: Ticket) { return x.id - y.id; } }
    class Cents { valueOf() { return 1; } }
    class Secret { private key = 0; #pin = 0 }
    declare function list<T>(): T[];
    list<bigint>().sort(); //! numbersAsText => a < b ? -1 : a > b ? 1 : 0
    list<Level>().sort(); //! numbersAsText "Level"
    list<number | undefined>().sort(); //! numbersAsText => a! - b!
    list<number | null>().sort(); //! numbersAsText => Number(a === null)
    list<number | string>().sort(); //! numbersAsText => none
    list<Date>().sort(); //! datesAsText "weekday" => a.getTime() - b.getTime()
    list<Buffer>().sort(); //! bytesAsText => Buffer.compare(a, b)
    list<[Date, bigint]>().sort(); //! arraysAsText => a[0].getTime() - b[0].getTime() || (a[1] < b[1]
    list<[number, object]>().sort(); //! arraysAsText => (a, b) => a[0] - b[0])
    list<number[]>().sort(); //! arraysAsText => none
    list<symbol>().sort(); //! symbols => none
    list<Version>().sort(); //! objectsAsText => a.compareTo(b)
    list<Ticket>().sort(); //! objectsAsText => Ticket.compare(a, b)
    list<Cents>().sort(); //! objectsAsText => a.valueOf() - b.valueOf()
    list<Secret>().sort(); //! objectsAsText => none
    list<{ note?: string; 'first "name"': string; at: Date }>().sort(); //! objectsAsText => a["first \\"name\\""].localeCompare
    { const a = [2, 10]; a.sort(); } //! numbersAsText => (x, y) => x - y`);
});

test("text order is right for text", () => {
  check(`enum Word { A = "a" }
    declare function list<T>(): T[];
    list<Word | "b" | \`id-\${number}\` | (string & { brand: 1 }) | Uppercase<string> | undefined | null>().sort();
    list<boolean>().sort(); list<any>().sort(); list<unknown>().sort(); list<never>().sort();
    list<[string, Date]>().sort(); list<string[]>().sort(); list<URL>().sort();
    list<{ toString(): string }>().sort();
    new Float64Array(2).sort();
    const keys = <T, K extends keyof T>(all: (keyof T)[], some: K[]) => [all.sort(), some.sort()];
    const sized = <T extends { length: number }>(all: T[]) => all.sort();`);
});

test("any order will do to test primitives for equality", () => {
  check(`import assert from "node:assert";
    declare const x: number[], y: number[], dates: { id: number }[];
    declare function expect(value: unknown): { toEqual(value: unknown): void };
    x.toSorted().join() === y.toSorted().join();
    \`\${x.toSorted()}\` !== String(y.toSorted());
    x.toSorted().map(String).join() === y.toSorted().map(String).join();
    assert.deepStrictEqual([...x].sort(), [...y].sort());
    expect(x.toSorted()).toEqual(y.toSorted());
    function viaConstants() {
      const left = [...x].sort(), right = [...y].sort();
      return left.length === right.length && left.every((value, index) => value === right[index]);
    }
    function inPlace(left: number[], right: number[]) {
      left.sort();
      right.sort();
      for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
      return true;
    }
    function underAnotherName(left: number[], right: number[]) {
      const same = left;
      left.sort();
      return same.join() === right.toSorted().join();
    }
    function viaHelper() {
      const canonical = (values: number[]) => values.toSorted().join();
      return canonical(x) === canonical(y);
    }
    x.toSorted().join() === "9,10"; //! numbersAsText
    expect(x.toSorted()).toEqual([9, 10]); //! numbersAsText
    const least = x.toSorted()[0] === y[0]; //! numbersAsText
    assert.deepStrictEqual(dates.toSorted(), //! objectsAsText
      dates.toSorted()); //! objectsAsText`);
});

test("operands inside a comparator", () => {
  check(
    `import { byPair } from "./compare.js";
    class Cents { valueOf() { return 1n; } }
    class Decimal { valueOf() { return "1"; } }
    class Rank { tier = 0 }
    interface Row { owner: { id: number }; cell: [number, number]; hash: Uint8Array; at: Date; when: Temporal.Instant;
      price: Cents; dose: Decimal; rank: Rank; code: string | number; name: string; size?: number }
    declare const rows: Row[];
    declare const column: keyof Row & ("name" | "owner" | "code");
    const ascending = <T>(a: T, b: T) => (a < b ? -1 : a > b ? 1 : 0);
    rows.sort((a, b) => (a.owner < b.owner ? -1 : a.owner > b.owner ? 1 : 0)); //! unordered "a.owner < b.owner"
    rows.sort((a, b) => (a.cell >= b.cell ? 1 : -1)); //! arraysAsText
    rows.sort((a, b) => (a.hash < b.hash ? -1 : 1)); //! bytesAsText
    rows.sort((a, b) => (a.when < b.when ? -1 : 1)); //! throwsOnCompare
    rows.sort((a, b) => (a.dose < b.dose ? -1 : 1)); //! valueAsText
    rows.sort((a, b) => (a.code < b.code ? -1 : 1)); //! mixed strict
    rows.sort((a, b) => (a as any) - (b as any)); //! unordered
    rows.sort((a, b) => (a.owner as unknown as number) - (b.owner as unknown as number)); //! unordered
    rows.sort((a, b) => (a.size as any) - (b.size as any)); //! nullish
    rows.sort((a, b) => (a.name as any) - (b.name as any)); //! notNumbers strict
    rows.sort(ascending); //! unordered
    rows.map((row) => row.cell).sort(byPair); //! arraysAsText
    rows.map((row) => row.at).sort(ascending);
    rows.sort((a, b) => (a.at as any) - (b.at as any) || a.size! - b.size! || (a.size! as any) - (b.size! as any));
    rows.sort((a, b) => (a.price < b.price ? -1 : a.price > b.price ? 1 : a.rank < b.rank ? -1 : 1));
    rows.sort((a, b) => (a.code as number) - (b.code as number));
    rows.sort((a, b) => (a[column] < b[column] ? -1 : 1));
    rows.sort((a, b) => (typeof a.code !== typeof b.code ? 0 : a.code < b.code ? -1 : 1));
    const outside = rows[0]!.owner < rows[1]!.owner; //! unordered`,
    { types: { rank: { type: "Rank", comparable: true } } },
  );
});

test("a comparable policy, with and without a comparator", () => {
  check(
    `class Heap<T> { constructor(readonly items: T[] = [], readonly compare?: (a: T, b: T) => number) {} }
    declare class Range<T> { low: T }
    declare function top<T>(items: T[], by?: keyof T | ((item: T) => unknown)): T;
    interface Task { cost: number; owner: object & { id: number } }
    declare const tasks: Task[];
    let annotated: Heap<Task>;
    let range: Range<Task>; //! unordered "Policy "range""
    new Heap<Task>(); //! unordered => new Heap<Task>(undefined, (a, b) => a.cost - b.cost)
    new Heap(tasks, undefined); //! unordered => new Heap(tasks, (a, b) => a.cost - b.cost)
    new Heap([1, null]); //! nullish
    new Heap<number | bigint | Date | boolean>();
    class Unordered extends Heap<Task> {}
    new Unordered(); //! unordered
    new Unordered([], (a, b) => a.cost - b.cost);
    class Ordered extends Heap<Task> { constructor() { super([], (a, b) => a.cost - b.cost); } }
    new Ordered();
    class Forgetful extends Heap<Task> { constructor() { super(); } } //! unordered
    class Passing<T> extends Heap<T> { constructor(compare?: (a: T, b: T) => number) { super([], compare); } }
    new Passing<Task>(); //! unordered "Passing -> Heap"
    new Passing<Task>((a, b) => a.cost - b.cost);
    top(tasks, "cost"); top(tasks, (task) => task.cost); top([1, undefined]);
    top(tasks); //! unordered
    top(tasks, "owner"); //! unordered "keys"`,
    {
      policies: {
        heap: { container: "Heap", comparable: true, comparator: "compare" },
        range: { container: { from: "file", name: "Range" }, comparable: true },
        top: { container: "top", comparable: "nullish-last", key: "by" },
      },
    },
  );
});

test("--fix adds a comparator only when asked to, and only where there is one reading", () => {
  const code = "[2, 10].sort(); [{ a: 1, b: 2 }].sort();";
  expect(project.fix(code)).toBe(code);
  expect(
    project.fix(code, { rules: { "container-types/require-comparable-elements": ["error", { fix: true }] } }),
  ).toBe("[2, 10].sort((a, b) => a - b); [{ a: 1, b: 2 }].sort();");
});
