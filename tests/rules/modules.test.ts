import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "source.ts": `export const tags: unknown = new Set(["a"]);
      export const names: unknown = ["a"];
      export const pass = (value: unknown) => value;
      export const load = (text: string) => JSON.parse(text);
      export function save(value: unknown) { return JSON.stringify(value); }
      export default { tags, names };`,
    "bases.ts": `export class Named { encode(value: unknown) { return value; } save(value: unknown) { return JSON.stringify(this.encode(value)); } }
      export default class Unnamed { encode(value: unknown) { return value; } save(value: unknown) { return JSON.stringify(this.encode(value)); } }`,
    "barrel.ts": `export * from "./source.js";
      export * as all from "./source.js";
      export { default as both, pass as handOn, save as store, tags as labels } from "./source.js";`,
  },
});
const lint = (code) => expectMarks(project, code);

test("a value is followed through re-exports", () =>
  lint(`import { all, both, handOn, labels, load, names, store, tags } from "./barrel.js";
    JSON.stringify(tags); //! emptied
    JSON.stringify(names);
    JSON.stringify(labels); //! emptied
    JSON.stringify(all.tags); //! emptied
    JSON.stringify(all.names);
    JSON.stringify(both.tags); //! emptied
    JSON.stringify(both.names);
    JSON.stringify(handOn(new Set([1]))); //! emptied
    JSON.stringify(all.pass([1]));
    store(new Set([1])); //! emptied
    all.save(new Set([1])); //! emptied
    const loan: { due: Date } = load("{}"); loan.due.getTime(); //! claimed`));

test("a value is followed through a module's object", () =>
  lint(`import * as barrel from "./barrel.js";
    JSON.stringify(barrel.tags); //! emptied
    JSON.stringify(barrel.all.tags); //! emptied
    JSON.stringify(barrel.all.names);
    const { labels, names } = barrel;
    JSON.stringify(labels); //! emptied
    JSON.stringify(names);
    export async function later() {
      const { tags, pass, save } = await import("./source.js");
      JSON.stringify(tags); //! emptied
      JSON.stringify(pass(new Set([1]))); //! emptied
      save(new Set([1])); //! emptied
      const source = await import("./source.js");
      JSON.stringify(source.tags); //! emptied
      JSON.stringify(source.names);
    }`));

test("a value is followed through the members of a namespace", () =>
  lint(`namespace Kept {
      export const tags: unknown = new Set(["a"]);
      export const names: unknown = ["a"];
      export let last: unknown = new Set(["a"]);
      export function pass(value: unknown) { return value; }
      export namespace Inner { export const ids: unknown = new Set([1]); }
    }
    JSON.stringify(Kept.tags); //! emptied
    JSON.stringify(Kept.names);
    JSON.stringify(Kept.pass(new Set([1]))); //! emptied
    JSON.stringify(Kept.Inner.ids); //! emptied
    Kept.last = ["a"];
    JSON.stringify(Kept.last);`));

test("a subclass is found although it imports its base under another name", () =>
  lint(`import Second, { Named as First } from "./bases.js";
    class A extends First { override encode(value: unknown) { return String(value); } }
    class B extends Second { override encode(value: unknown) { return String(value); } }
    export const made = [new A(), new B()];
    export const save = (first: First, second: Second) => [
      first.save({ id: 1n }),
      second.save({ id: 1n }),
    ];`));
