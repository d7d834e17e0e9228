import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const check = (policy, code) => {
  expectMarks(project, code, { settings: { policies: { own: policy } } });
};

test("a container is reported where its type first comes in", () => {
  check(
    { container: "Array", deny: "Date" },
    `declare const times: number[], byName: { a: Date };
    const dates = times.map((time) => new Date(time)); //! denied
    dates.filter(Boolean).slice().map((date) => date);
    times.flatMap((time) => new Date(time)); //! denied
    Array.of(new Date()); //! denied
    Array<Date>(3); //! denied
    Object.values(byName); //! denied
    let frozen: readonly Date[]; //! denied
    dates.map((date) => date.getTime());`,
  );
});

test("built-in and inherited constraints hold for a function that is passed", () => {
  expectMarks(
    project,
    `declare const rows: { tags: Set<string> }[], ids: number[];
    const encode = <T,>(value: T) => JSON.stringify(value);
    rows.map(encode); //! emptied
    ids.map(encode);
    Promise.resolve({ run() {} }).then(structuredClone); //! throws
    Array.prototype.sort.call(ids); //! numbersAsText`,
  );
});

test("a tag on an interface's method holds through a class that implements it", () => {
  expectMarks(
    project,
    `interface Sink { /** @constraint value deny Date */ put(value: unknown): void }
    class Own implements Sink { put(given: unknown) {} }
    new Own().put(new Date()); //! denied
    new Own().put(1);`,
  );
});

test("a written any fails a team's own constraint, and one in a bound does not", () => {
  const code = (messageId) => `class Base { id = 1 } class Box<T> { value?: T }
    let written: Box<any>; //! ${messageId}
    JSON.stringify(JSON.parse(""));`;
  check({ container: "Box", extends: "Base" }, code("notDerived"));
  check({ container: "Box", has: "id" }, code("missingMember"));
  check({ container: "Box", plain: "pod" }, code("notPlain"));
  check(
    { container: "Array", deny: "any" },
    "function wrap<F extends (...args: any[]) => unknown>(fn: F) { return fn; }",
  );
});
