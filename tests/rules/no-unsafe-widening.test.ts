import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: { "lists.ts": "export function append<T>(list: T[], ...items: T[]) {\n  list.push(...items);\n}" },
});
const check = (code) => {
  const prelude = `import { append } from "./lists.js";
    interface Pet { name: string }
    interface Dog extends Pet { tricks: string[] }
    declare const dogs: Dog[], dog: Dog, pet: Pet, ids: Set<number>, byName: Map<string, Dog>, home: { dogs: Dog[] };\n`;
  expectMarks(project, prelude + code, { strictRules: ["no-unsafe-widening"] });
};

test("a write through a wider alias", () => {
  check(`const a: Pet[] = dogs; //! widened strict "\`a.push(pet)\` (case.ts:6) puts a \`Pet\`" => = [...dogs]
    a.push(pet);
    const b: Set<number | string> = ids; //! widened strict => new Set(ids)
    b.add("a");
    const c: Map<string, Pet> = byName; //! widened strict => new Map(byName)
    c.set("a", { name: "a" });
    let d: unknown[];
    d = home.dogs; //! widened strict
    d[0] = 1;
    const e = dogs as Pet[]; //! widened strict
    e.splice(0, 1, pet);
    const f: Pet[] = dogs; //! widened strict
    append(f, pet);
    class Kennel {
      private all: Pet[];
      constructor(own: Dog[]) { this.all = own; } //! widened strict
      admit() { this.all.unshift(pet); }
    }`);
});

test("a write in the callee, which may be generic", () => {
  check(`function adopt(pets: Pet[]) { const all = pets; all.push(pet); }
    function relay(pets: Pet[]) { adopt(pets); }
    function put(pets: Pet[], one: Pet) { pets.push(one); }
    function grow<T>(list: T[], make: () => T) { list.push(make()); }
    adopt(dogs); //! widened strict => none
    relay(dogs); //! widened strict
    put(dogs, pet); //! widened strict
    append(dogs, pet); //! widened strict "(lists.ts:2)"
    append<Pet>(dogs, dog, pet); //! widened strict
    grow(dogs, () => pet); //! widened strict
    put(dogs, dog); append(dogs, dog); append<Pet>(dogs, dog); grow(dogs, () => dog);`);
});

test("no write of a stranger, no report", () => {
  check(`interface Cat extends Pet { name: "cat" }
    interface Link<T> { value: T }
    declare const cats: Cat[], links: Link<1>[];
    declare function isDog(pet: Pet): pet is Dog;
    const a: Pet[] = dogs; a.push(dog); a.pop(); a.reverse();
    const b: Pet[] = [...dogs]; b.push(pet);
    const c: Pet[] = dogs.slice(); c.push(pet);
    const d: Pet[] = cats; d.push({ name: "cat" });
    let e: Pet[] = dogs; e = [...e]; e.push(pet);
    function swap(pets: Pet[]) { const first = pets[0]!; pets[0] = pets[1]!; pets[1] = first; }
    function copying(pets: Pet[]) { pets = pets.slice(); pets.push(pet); }
    function choosy(pets: Pet[], one: Pet) { if (isDog(one)) pets.push(one); }
    function relink<T>(all: Link<T>[], value: T) { all.push({ value }); }
    swap(dogs); copying(dogs); choosy(dogs, pet); relink(links, 1);`);
});
