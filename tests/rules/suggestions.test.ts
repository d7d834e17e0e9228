import { expect, test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({ files: { "time.ts": "export type Instant = string;" } });
const BOX = "class Box<T> { constructor(public value?: T) {} }";
const settingsFor = (policy) => ({ settings: { policies: { own: { container: "Box", ...policy } } } });
const check = (policy, code) => {
  expectMarks(project, `${BOX}\n${code}`, settingsFor(policy));
};

test.each([
  ["string", "let a: Box<Date | string>;", "let a: Box<string>;"],
  ["Instant", "let a: Box<Date>;", 'import type { Instant } from "./time.js";'],
  ["string", "new Box<Date>(new Date());", "new Box<Date>(new Date());"],
  ["string", "declare const a: Box<Date>; a.value?.getTime();", "a: Box<Date>"],
  ["Absent", "let a: Box<Date>;", "let a: Box<Date>;"],
])("--fix with replaceWith %s leaves %s compiling", (replaceWith, code, expected) => {
  const options = settingsFor({ deny: "Date", replaceWith });
  const fixed = project.fix(`${BOX}\n${code}`, options);
  expect(fixed).toContain(expected);
  expect(project.lint(fixed, options).errors).toEqual([]);
});

test("any becomes unknown", () => {
  check(
    { deny: "any" },
    `let a: Box<any>; //! denied => Box<unknown>
    declare const b: Box<any>; b.value.anything(); //! denied
    interface Boxed<T extends { out: unknown }> { box: Box<T["out"]> } let c: Boxed<any>; //! denied`,
  );
});

test("readonly is added at the offending place", () => {
  check(
    { readonly: true },
    `let a: Box<string[]>; //! mutable => Box<readonly string[]>
    let b: Box<Map<string, 1>>; //! mutable => ReadonlyMap<string, 1>
    let c: Box<{ readonly tags: Set<1> }>; //! mutable => ReadonlySet<1>
    let d: Box<{ id: number }>; //! writable => { readonly id: number }
    declare const e: Box<string[]>; e.value?.push(""); //! mutable`,
  );
});

test("a nested container is unwrapped", () => {
  check({ deny: "self" }, "let a: Box<Box<string>>; //! denied => let a: Box<string>;");
});

test("an argument is converted to an allowed type", () => {
  check({ allow: "string" }, "new Box(new Date()); //! notAllowed => new Date().toISOString()");
  check({ allow: "number" }, "new Box(new Date()); //! notAllowed => new Date().getTime()");
});

test("a written type gets its plain twin", () => {
  check(
    { plain: "json" },
    `let a: Box<Set<string>>; //! emptied => Box<string[]>
    let b: Box<Map<string, number>>; //! emptied => Box<Record<string, number>>
    let c: Box<{ at: Date }>; //! changed => { at: string }`,
  );
});

test("Omit is offered only where nothing passes the member", () => {
  const offers = (code) =>
    project
      .lint(
        `${BOX} interface Job { id: number; run(): void } declare const job: Job; ${code}`,
        settingsFor({ plain: "clone" }),
      )
      .reports.flatMap(({ suggestions = [] }) => suggestions.map(({ messageId }) => messageId));
  expect(offers("new Box<Job>();")).toContain("omit");
  expect(offers("new Box<Job>(job);")).not.toContain("omit");
});

test("no suggestion leaves a type that holds nothing", () => {
  check({ deny: "Date" }, "new Box<Date | null>(null); //! denied => Box<string | null>");
});

test("--fix leaves a type inside a signature or a member alone if a value is checked against it", () => {
  const code = `${BOX} declare const make: () => { value?: Date }, same: <A>(proof: unknown extends A ? never : true) => void;
    const a: () => Box<Date> = make;
    same<{ box: Box<any> }>(true);`;
  const options = settingsFor({ deny: ["Date", "any"], replaceWith: "string" });
  expect(project.fix(code, options)).toBe(code);
  expect(project.lint(code, options).reports[0].suggestions[0].desc).toBe(
    "Use `string`, as the policy asks. Its uses may need changes.",
  );
});
