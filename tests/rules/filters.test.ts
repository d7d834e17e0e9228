import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "node_modules/typeorm/package.json": { name: "typeorm", version: "0.3.0", types: "index.d.ts" },
    "node_modules/typeorm/index.d.ts": `export class Repository { findOneBy(where: Where | Where[]): unknown }
      export interface Where { id?: number; badge?: string; club?: { id?: number } }`,
  },
});

const lint = (code, options = {}) => {
  expectMarks(
    project,
    `import type { Repository, Where } from "typeorm"; declare const members: Repository;
    interface Visit { badge?: string; id?: number }\n${code}`,
    { strictRules: ["require-plain-data"], ...options },
  );
};

test("where undefined comes from", () =>
  lint(`declare const badges: Map<string, string>, session: () => { user: { id: number } } | null;
    export const a = (visit: Visit) => members.findOneBy({ badge: visit.badge }); //! unfiltered
    export const b = (badge?: string) => members.findOneBy({ badge }); //! unfiltered
    export const c = (badge: string | null) => members.findOneBy({ badge: badge ?? undefined }); //! unfiltered
    members.findOneBy({ badge: badges.get("a") }); //! unfiltered
    members.findOneBy({ id: session()?.user.id }); //! unfiltered "\`session()?.user.id\` can be"
    members.findOneBy({ badge: process.env.BADGE }); //! unfiltered
    members.findOneBy({ id: [{ id: 1 }].find(({ id }) => id > 1)?.id }); //! unfiltered`));

test("a member may be tested under another name", () =>
  lint(`export function a(visit: Visit, last: { visit: Visit }) { last.visit = visit; if (last.visit.id) members.findOneBy({ id: visit.id }); }
    export function b(visit: Visit) { const own = visit; if (visit.id) members.findOneBy({ id: own.id }); }
    export function c(visit: Visit, last: { visit: Visit }) { if (last.visit.id) members.findOneBy({ id: visit.id }); last.visit = visit; } //! unfiltered`));

test("a lookup that may find nothing, in a record", () =>
  lint(`export const find = (cookies: Partial<Record<string, string>>) => [
      members.findOneBy({ badge: cookies.badge }), //! unfiltered
      members.findOneBy({ badge: cookies["the-badge"] }), //! unfiltered
    ];`));

test("a test or a claim that the value is there", () =>
  lint(`declare function later(act: () => unknown): void;
    export const a = ({ badge }: Visit) => badge && members.findOneBy({ badge });
    export const b = ({ badge }: Visit) => [members.findOneBy({ badge: badge! }), members.findOneBy({ badge: badge ?? "" })];
    export function c(visit: Visit) { if (!visit.badge) return; later(() => members.findOneBy({ badge: visit.badge })); }
    export function each(visits: Visit[]) { for (let i = 0; i < visits.length; ++i) if (visits[i].badge) members.findOneBy({ badge: visits[i].badge }); }
    export const read = (next: () => Visit) => next().badge && members.findOneBy({ badge: next().badge });
    export function d({ id, badge }: Visit) { if (!id && !badge) throw new Error(); members.findOneBy({ id, badge }); }
    export function e({ id, badge }: Visit) { const where = { id, badge }; if (id || badge) members.findOneBy(where); }`));

test("the calls of a function decide whether its parameter is missing", () =>
  lint(`export const given = (badge?: string) => members.findOneBy({ badge }); //! unfiltered strict
    given("a");
    const leftOut = (badge?: string) => members.findOneBy({ badge }); //! unfiltered
    leftOut("a"); leftOut();
    const lacking = (visit: Visit) => members.findOneBy({ badge: visit.badge }); //! unfiltered
    lacking({ id: 1 });
    const tested = (visit: Visit) => members.findOneBy({ badge: visit.badge }); //! unfiltered strict
    export const test = (visit: Visit) => visit.badge && tested(visit);
    const chained = (club?: { id: number }) => members.findOneBy({ id: club?.id }); //! unfiltered strict
    chained({ id: 1 });
    const either = ({ id, badge }: Visit) => members.findOneBy({ id, badge }); //! unfiltered strict
    either({ id: 1 }); either({ badge: "a" });`));

test("values of which one is always there", () =>
  lint(`export const a = (key: number | string) => members.findOneBy({ id: typeof key === "number" ? key : undefined, badge: typeof key === "string" ? key : undefined }); //! unfiltered strict
    export const b = (key: { id: number; badge?: never } | { id?: never; badge: string }) => members.findOneBy({ id: key.id, badge: key.badge }); //! unfiltered strict
    export const c = ({ id, badge }: Visit) => members.findOneBy({ id, badge }); //! unfiltered`));

test("what earlier code fills in", () =>
  lint(`interface Request { user?: { id: number } }
    export function signIn(request: Request) { request.user = { id: 1 }; }
    export const own = (request: Request) => members.findOneBy({ id: request.user?.id }); //! unfiltered strict
    export class Desk {
      private badge?: string;
      open() { this.badge = "a"; }
      find() { return members.findOneBy({ badge: this.badge }); } //! unfiltered strict
    }`));

test("a filter that is put together elsewhere", () =>
  lint(`const by = (badge: string | undefined): Where => ({ badge });
    const find = (where: Where) => members.findOneBy(where); //! unfiltered
    export function all({ badge, id }: Visit, isOpen: boolean) {
      find({ badge });
      const where = { badge };
      members.findOneBy(where); //! unfiltered
      members.findOneBy({ ...where }); //! unfiltered
      members.findOneBy(by(badge)); //! unfiltered
      members.findOneBy(isOpen ? { id: 1 } : { badge }); //! unfiltered
      members.findOneBy({ badge, ...(isOpen && { id: 1 }) }); //! unfiltered
      members.findOneBy({ ...where, id: 1 });
      members.findOneBy({ ...(id ? { id } : {}) });
      const grown: Where = { badge };
      grown.id = 1;
      members.findOneBy(grown);
    }`));

test("a filter that cannot be seen", () =>
  lint(
    `export const find = (where: Where, visit: Visit) => [members.findOneBy(where), members.findOneBy({ ...where, badge: visit.badge })];`,
  ));

test("a team's own filter goes by the type", () =>
  lint(
    `declare function purge(where: object): void;
    const remove = (badge?: string) => purge({ badge: { equals: badge, mode: "loose" } }); //! unfiltered "\`purge\` drops"
    const some = (badge?: string) => purge({ any: [{ badge }] });
    remove("a");`,
    { settings: { policies: { purge: { container: "purge", filter: { kept: "any", modifiers: "mode" } } } } },
  ));

test("a function that throws may have ruled a missing value out", () => {
  lint(`function requireBadge(badge?: string) { if (!badge) throw new Error("No badge"); }
    function note(badge?: string) { console.log(badge); }
    export function a(badge?: string) { requireBadge(badge); return members.findOneBy({ badge }); } //! unfiltered strict
    export function b(badge?: string) { note(badge); return members.findOneBy({ badge }); } //! unfiltered`);
});
