import { test } from "vitest";
import { LIMITS } from "../../src/budget.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const check = (code) => {
  const policies = {
    frozen: { container: "Frozen", readonly: true },
    listed: { container: "Listed", allow: ["Array", "number"] },
  };
  const prelude = "declare function a<T>(): T; interface Frozen<T> { t: T } interface Listed<T> { t: T }\n";
  expectMarks(project, prelude + code, { settings: { policies } });
};
const levels = (count, body) =>
  Array.from({ length: count }, (_, n) => `interface L${n} { ${body(`L${n + 1}`)} }`).join("\n");

test("types with no bottom end in a verdict", () => {
  check(`interface Fork<T> { readonly t: T; readonly a: Fork<[T]>; readonly b: Fork<{ t: T }>; c: Fork<Set<T>>[] }
    interface Grow<T> { readonly t: T; readonly a: Grow<readonly [T]>; readonly b: Grow<{ readonly t: T }> }
    type Pairs<T> = [T, Pairs<[T]>, Pairs<[T, T]>];
    interface Again<T> { toJSON(): Again<T[]> }
    JSON.stringify(a<Grow<1>>()); structuredClone(a<Fork<1>>()); JSON.stringify(a<Pairs<1>>()); JSON.stringify(a<Again<1>>());
    type A = Frozen<Grow<1>> | Listed<Pairs<1>>;
    JSON.stringify(a<Fork<1>>()); //! emptied "\`c[].t\`"`);
});

test("a generic that is nested in itself many times over is still judged", () => {
  check(`interface Box<T> { value: T }
    JSON.stringify(a<${"Box<".repeat(30)}bigint${">".repeat(30)}>()); //! throws`);
});

test("an endless generic is followed until each argument has been in each position", () => {
  check(`interface Wheel<A, B, C, D, E> { top: A; next: Wheel<B, C, D, E, A[]> }
    JSON.stringify(a<Wheel<1, 1, 1, 1, bigint>>()); //! throws "next.next.next.next.top"`);
});

test("an endless generic that computes with its argument is followed further", () => {
  check(`type Last<T> = T extends 1[][][][][][] ? bigint : 1;
    interface Count<T> { last: Last<T>; next: Count<T[]> }
    JSON.stringify(a<Count<1>>()); //! throws`);
});

test("an endless generic is followed into an argument that is one too", () => {
  check(`interface Fork<T> { value: T; next: Fork<T[]> }
    JSON.stringify(a<${"Fork<".repeat(5)}bigint${">".repeat(5)}>()); //! throws`);
});

test("a part that was met before is as optional as the way to it", () => {
  check(`interface Tag { all: Set<string> } interface Post { tags: Tag[] } interface User { post: Post }
    JSON.stringify(a<{ user?: User }>()); //! emptied "\`user.post.tags[].all\`"
    JSON.stringify(a<{ first?: Tag; user: User }>()); //! emptied "\`user.post.tags[].all\`"
    JSON.stringify(a<{ user?: User; last: Tag }>()); //! emptied "\`last.all\`"`);
});

test("what is learnt inside a cycle is not final", () => {
  check(`interface A { b: B; id: bigint } interface B { c: C } interface C { a?: A }
    JSON.stringify(a<A>()); //! throws "\`id\`"
    JSON.stringify(a<B>()); //! throws "\`c.a.id\`"
    JSON.stringify(a<C>()); //! throws "\`a.id\`"`);
});

test("the last of 10,000 members is reached", () => {
  check(`type D = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
    type Key = \`k\${D}\${D}\${D}\${D}\`;
    type Wide = { [K in Key]: { key: Key; value: K extends "k9999" ? bigint : K } };
    JSON.stringify(a<Wide>()); //! throws "k9999.value"
    JSON.stringify(a<{ [K in Key]: Set<K> }>()); //! emptied "Other members are at fault too"
    structuredClone(a<Wide[Key]>());`);
});

test("diamonds cost one visit a type", () => {
  check(`${levels(60, (next) => `left: ${next}; right: ${next}`)}
    interface L60 { total: bigint }
    JSON.stringify(a<L0>()); //! throws "left.total"`);
});

test("past the limit on depth, the verdict is unknown", () => {
  check(`${levels(LIMITS.depth + 1, (next) => `next: ${next}`)}
    interface L${LIMITS.depth + 1} { total: bigint }
    JSON.stringify(a<L0>());
    JSON.stringify(a<L5>()); //! throws`);
});
