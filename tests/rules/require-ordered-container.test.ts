import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

test("a container has to keep the order that is needed", () => {
  const settings = {
    policies: {
      search: { container: "search", parameter: "within", iteration: "sorted" },
      hash: { container: "hash", iteration: "predictable" },
    },
    types: { tree: { type: "Tree", iteration: "sorted" }, bag: { type: "Bag", iteration: "unspecified" } },
  };
  expectMarks(
    createProject(),
    `declare class Tree<T> extends Set<T> {}
    declare class Ranking extends Tree<number> {}
    declare class Bag<T> extends Set<T> {}
    /** @trait iteration insertion */
    declare class Journal { [Symbol.iterator](): Iterator<number> }
    declare function search(within?: Iterable<number>): void;
    declare function hash<C>(entries: C): void;
    declare const loose: any;
    declare const some: Iterable<number>;
    search(new Ranking());
    search(loose);
    search();
    search([1]); //! position "number[]"
    search(new Set([1])); //! insertion
    search(new Journal()); //! insertion
    search(some); //! unstated
    hash("text"); hash(new Uint8Array()); hash(new Map()); hash(new Journal()); hash(new Ranking()); hash([1] as const);
    hash(new Bag<number>()); //! unspecified "Bag<number>"
    hash({ a: 1 }); //! unstated
    const first = <C extends Iterable<number>>(within: C) => search(within);
    first(new Ranking());
    first([1]); //! position "first -> search"`,
    { settings },
  );
});
