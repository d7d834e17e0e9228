import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";

const strictRules = ["require-plain-data"];
const PRELUDE = `interface Loan { id: number; due: Date } const text = '{"id":1,"due":"1970-01-01T00:00:00.000Z"}';`;
const project = createProject();

test("a type that is claimed for parsed JSON, and then counted on", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    const timeOf = (loan: Loan) => loan.due.getTime();
    const load = <T,>(): T => JSON.parse(text);
    const check = (value: unknown): Loan => ({ id: 1, due: new Date((value as { due: string }).due) });
    works(() => (JSON.parse(text) as Loan).due.getTime(), 0); //! claimed "gives a string, so \`getTime\` on line 5 throws"
    works(() => { const loan: Loan = JSON.parse(text); return loan.due.getTime(); }, 0); //! claimed "\`loan.due\` is typed \`Date\`"
    works(() => { const read = (): Loan => JSON.parse(text); return read().due.getTime(); }, 0); //! claimed
    works(() => timeOf(JSON.parse(text)), 0); //! claimed
    works(() => load<Loan>().due.getTime(), 0); //! claimed "load"
    works(() => (JSON.parse('{"tags":[]}') as { tags: Set<string> }).tags.has("a"), false); //! claimed
    works(() => (JSON.parse(text, (key, value) => (key === "due" ? new Date(value) : value)) as Loan).due.getTime(), 0);
    works(() => { const loan = JSON.parse(text) as Loan; loan.due = new Date(loan.due); return loan.due.getTime(); }, 0);
    works(() => { const raw = JSON.parse(text) as Loan; return timeOf({ ...raw, due: new Date(raw.due) }); }, 0);
    works(() => { const loans = JSON.parse("[" + text + "]") as Loan[]; for (const loan of loans) loan.due = new Date(loan.due); return loans[0].due.getTime(); }, 0);
    works(() => new Date((JSON.parse(text) as { due: Date | string }).due).getTime(), 0);
    works(() => check(JSON.parse(text)).due.getTime(), 0);
    works(() => (JSON.parse(text) as { id: number; done?: () => void }).id, 1);`,
  ));

test("a claim that nothing counts on is for strict", () => {
  expectMarks(
    project,
    `${PRELUDE}
    export function idOf() { const loan = JSON.parse(text) as Loan; return loan.id; } //! claimed strict`,
    { strictRules },
  );
});

test("a claim is followed to a use in another file", () => {
  const files = { "use.ts": 'import { read } from "./case.js"; read().due.getTime();' };
  expectMarks(
    createProject({ files }),
    `${PRELUDE}\nexport const read = () => JSON.parse(text) as Loan; //! claimed "use.ts:1"`,
  );
});

test("the suggestion revives the member", () => {
  expectMarks(
    project,
    `${PRELUDE}
    const loan = JSON.parse(text) as Loan; //! claimed => new Date(
    loan.due.getTime();`,
  );
});

test("what a class does with its own instances says nothing of parsed data that is typed as one", () =>
  expectMarks(
    project,
    `class Store { rows = new Map<string, number>(); size() { return 0; } }
    export class Model {
      store: Store; at = new Date();
      constructor(store: Store) { this.store = store; }
      age() { return this.at.getTime(); }
    }
    export const sizeOf = (model: Model) => model.store.size() + model.store.rows.size;
    declare function show(model: Model): void;
    export function load(text: string) { show(JSON.parse(text) as Model); }`,
  ));

test("the promise of a helper that parses is no claim, also in a list", () =>
  expectMarks(
    project,
    `const load = async (text: string) => JSON.parse(text);
    export const both = (text: string) => Promise.all([load(text), load(text)]);`,
    { strictRules },
  ));
