import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";

const project = createProject();

test("an order between values that have none, outside a comparator", () =>
  expectMarksAndRun(
    project,
    `class Version { constructor(public major: number) {} compare(other: Version) { return this.major - other.major; } }
    class Cents { constructor(private count: number) {} valueOf() { return this.count; } }
    const [old, recent] = [new Version(1), new Version(2)], low: [number, number] = [9, 0], high: [number, number] = [10, 0];
    const two = () => 2, ten = () => 10;
    works(() => old < recent, true); //! unordered => old.compare(recent) < 0
    works(() => high >= low, true); //! arraysAsText
    works(() => two < ten, true); //! unordered => two() < ten()
    works(() => new Cents(9) < new Cents(10) && new Date(0) < new Date(1) && "a" < "b", true);`,
  ));

test("a value that was just made is never the same", () =>
  expectMarksAndRun(
    project,
    `const day = new Date(0), ids = [1];
    works(() => day === new Date(0), true); //! fresh => getTime()
    works(() => ids.slice() !== ids, false); //! fresh
    works(() => day.getTime() === new Date(0).getTime(), true);`,
  ));

test("two dates that are compared by identity are for strict, and a type with the value trait is not", () => {
  expectMarks(
    project,
    `/** @trait value */ class Sku { constructor(public code: string) {} equals(other: Sku) { return this.code === other.code; } }
    class Money { cents = 0 }
    declare const a: { at: Date; sku: Sku; price: Money }, b: typeof a, skus: Sku[];
    a.at === b.at; //! date strict
    a.sku === b.sku; //! value => a.sku.equals(b.sku)
    a.price !== b.price; //! value
    skus.includes(a.sku); //! valueKey
    a.sku === undefined;`,
    { strictRules: ["no-identity-lookup"], settings: { types: { money: { type: "Money", value: true } } } },
  );
});

test("a comparison that runs only if a side is missing is about that", () => {
  expectMarks(
    project,
    `export const same = (a: Date | null, b?: Date) => (a != null && b != null ? +a === +b : a === b);
    export const wrong = (a: Date | null, b?: Date) => (a != null && b != null ? a === b : false); //! date strict`,
    { strictRules: ["no-identity-lookup"] },
  );
});

test("comparators that break a law of order", () => {
  expectMarks(
    project,
    `declare const rows: { rank?: number; size: number; pinned: boolean }[];
    const bySum = (a: { size: number }, b: { size: number }) => a.size + b.size;
    rows.sort(bySum); //! notAntisymmetric "\`bySum\`"
    rows.sort((a, b) => (a.rank === undefined || b.rank === undefined ? 0 : a.rank - b.rank)); //! missingTies
    rows.sort((a, b) => (a.rank === undefined ? -1 : b.rank === undefined ? 1 : a.rank - b.rank)); //! bothMissingFirst strict
    rows.sort((row) => (row.pinned ? -1 : 1)); //! ignoresSecond "ignores its second element"
    rows.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));`,
    { strictRules: ["valid-comparator"] },
  );
});

test("sorting only to test equality is excused if both sides are sorted alike, and their contents compared", () => {
  expectMarks(
    project,
    `declare const a: number[], b: number[];
    a.toSorted().join() === b.toSorted().join();
    a.toSorted().join() === b.join(); //! numbersAsText
    a.toSorted().join() === b.toSorted((x, y) => x - y).join(); //! numbersAsText`,
  );
});
