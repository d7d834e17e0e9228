import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const lint = (code, settings?) => expectMarks(project, code, { settings });

test("a test of one element", () =>
  lint(`interface F { name: string; n: number; pinned: boolean; kind: "dir" | "file"; group?: string }
    declare const fs: F[]; declare const order: string[];
    fs.sort((a, b) => (b.name === "inbox" ? 1 : a.name.localeCompare(b.name))); //! oneSided
    fs.sort((a, b) => { if (a.pinned) return -1; return a.n - b.n; }); //! oneSided
    fs.sort((a, b) => { if (a.pinned && !b.pinned) return -1; return a.n - b.n; }); //! oneSided
    fs.sort((a, b) => { if (a.pinned && !b.pinned) return -1; if (!a.pinned && b.pinned) return 1; return a.n - b.n; });
    fs.sort((a, b) => { if (a.pinned !== b.pinned) return a.pinned ? -1 : 1; return a.n - b.n; });
    fs.sort((a, b) => (a.kind === b.kind ? a.name.localeCompare(b.name) : a.kind === "dir" ? -1 : 1));
    fs.sort((a, b) => (a.name.startsWith(".") ? 1 : a.name.localeCompare(b.name))); //! oneSided
    fs.sort((a, b) => (order.includes(a.name) ? -1 : a.n - b.n)); //! oneSided
    fs.sort((a, b) => { const i = order.indexOf(a.name), j = order.indexOf(b.name); if (i === -1) return 1; return i - j; }); //! oneSided
    fs.sort((a, b) => { const i = order.findIndex((o) => o === a.name), j = order.findIndex((o) => o === b.name); if (j === -1) return -1; return i - j; }); //! oneSided
    fs.sort((a, b) => { const i = order.indexOf(a.name), j = order.indexOf(b.name); if (i === -1 && j === -1) return 0; if (i === -1) return 1; if (j === -1) return -1; return i - j; });
    fs.sort((a, b) => { const i = order.indexOf(a.name), j = order.indexOf(b.name); return (i < 0 ? 1e9 : i) - (j < 0 ? 1e9 : j); });
    fs.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    fs.sort((a, b) => (a.group === "default" || b.group === "default" ? 1 : a.n - b.n)); //! oneSided
    fs.sort((a, b) => { if (a.group === "default") return 1; if (b.group === "default") return 1; return a.n - b.n; }); //! oneSided
    fs.sort((a, b) => { if (!a.group) return 1; if (!b.group) return 1; return a.group.localeCompare(b.group); }); //! oneSided`));

test("a broken second key, a constant tie-break and a boolean", () =>
  lint(`interface F { name: string; n: number; pinned: boolean; kind: "dir" | "file"; group?: string }
    declare const fs: F[]; declare const order: string[];
    fs.sort((a, b) => a.n - b.n || a.name.localeCompare(a.name)); //! comparesWithItself
    fs.sort((a, b) => a.n - b.n || (a.name > b.name ? 1 : 0)); //! notAntisymmetric
    fs.sort((a, b) => a.n - b.n || Number(a.name > b.name)); //! notAntisymmetric
    fs.sort((a, b) => a.name.localeCompare(b.name) || a.n + b.n); //! notAntisymmetric
    fs.sort((a, b) => a.name.localeCompare(b.name) || a.n); //! notAntisymmetric
    fs.sort((a, b) => a.name.localeCompare(b.name) || Math.abs(a.n - b.n)); //! notAntisymmetric
    fs.sort((a, b) => a.name.localeCompare(b.name) || (a.pinned ? -1 : 0)); //! oneSided
    fs.sort((a, b) => a.n - b.n || a.name > b.name ? 1 : -1); //! notAntisymmetric
    fs.sort((a, b) => a.name.localeCompare(b.name) || -1); //! constantTieBreak
    fs.sort((a, b) => { const d = a.n - b.n; if (d !== 0) return d; return -1; }); //! constantTieBreak
    fs.sort((a, b) => { const d = a.n - b.n; return d === 0 ? -1 : d; }); //! constantTieBreak
    declare function lt(a: F, b: F): boolean;
    fs.sort(lt as never); //! boolean
    fs.sort((a, b) => lt(a, b) as any); //! boolean
    fs.sort(lt as unknown as (a: F, b: F) => number); //! boolean
    fs.sort((a, b) => +lt(a, b)); //! neverNegative
    fs.sort(function* (a: F, b: F) { yield a.n - b.n; } as any); //! generator "generator"`));

test("a pinned element, whatever names it", () =>
  lint(`interface R { n: number; s: string; d: Date; o?: number; pinned: boolean }
    declare const rs: R[];
    const cmps = { n: (a: R, b: R) => (a.n > b.n ? 1 : 0) };
    rs.sort(cmps.n); //! neverNegative
    rs.sort((a, b) => (a.pinned ? -1 : b.pinned ? 1 : a.n - b.n));
    rs.sort((a, b) => (a.pinned === b.pinned ? 0 : a.pinned ? -1 : 1) || a.s.localeCompare(b.s));
    rs.sort((a, b) => +b.pinned - +a.pinned || b.d.getTime() - a.d.getTime());
    rs.sort((a, b) => { if (a.n !== b.n) return a.n - b.n; if (a.s < b.s) return -1; if (a.s > b.s) return 1; return 0; });
    rs.sort((a, b) => { if (a.n !== b.n) return a.n - b.n; return a.s < b.s ? -1 : 1; });
    rs.sort((a, b) => a.n - b.n || (a.s < b.s ? -1 : 1));
    rs.sort((a, b) => (a.o ?? Infinity) - (b.o ?? Infinity) || a.n - b.n);
    rs.sort((a, b) => { if (a.s === "x") return -1; if (b.s === "x") return 1; if (a.s === "y") return 1; if (b.s === "y") return -1; return a.s.localeCompare(b.s); });
    rs.sort((a, b) => { if (a.s === "x") return -1; if (b.s === "x") return 1; if (a.s === "y") return 1; return a.s.localeCompare(b.s); }); //! oneSided
    rs.sort((a, b) => { if (a.s.startsWith("_") && !b.s.startsWith("_")) return 1; if (!a.s.startsWith("_") && b.s.startsWith("_")) return -1; return a.s.localeCompare(b.s); });
    rs.sort((a, b) => { const x = a.s.toLowerCase().includes("q"), y = b.s.toLowerCase().includes("q"); if (x && !y) return -1; if (y && !x) return 1; return a.s.localeCompare(b.s); });
    rs.sort((a, b) => { const x = a.s === "inbox"; if (x) return -1; return a.n - b.n; }); //! oneSided
    const isPin = (r: R) => r.s === "inbox";
    rs.sort((a, b) => (isPin(a) ? -1 : a.n - b.n)); //! oneSided
    export const me = (id: string) => rs.sort((a, b) => (a.s === id ? -1 : a.s.localeCompare(b.s))); //! oneSided
    export const me2 = (id: string) => rs.sort((a, b) => (a.s === id ? -1 : b.s === id ? 1 : 0));
    const DEFAULT = "default";
    export const gs = (groups: string[]) => groups.sort((a, b) => (a === DEFAULT ? 1 : b === DEFAULT ? 1 : a.localeCompare(b))); //! oneSided
    export const gs2 = (groups: string[]) => groups.sort((a, b) => (a === DEFAULT ? -1 : a.localeCompare(b))); //! oneSided
    export const gs3 = (g: Record<string, number>) => Object.entries(g).sort(([a], [b]) => (a === "other" ? 1 : a.localeCompare(b))); //! oneSided
    rs.sort((a, b) => { if (a.o === undefined) return 1; return a.o - (b.o ?? 0); });
    rs.sort((a, b) => { if (a.o == null) return 1; if (b.o == null) return 1; return a.o - b.o; }); //! oneSided
    rs.sort((a, b) => a.s.localeCompare(b.s) || b.n - b.n); //! comparesWithItself
    rs.sort((a, b) => a.n - b.n || Math.random() - 0.5); //! random strict
    rs.sort((a, b) => a.n - b.n || +(a.s !== b.s)); //! notAntisymmetric`));

test("a suggestion reads both elements", () =>
  lint(`declare const rows: { n: number; s: string }[];
    rows.sort((a, b) => a.n - b.n || a.s.localeCompare(a.s)); //! comparesWithItself => a.s.localeCompare(b.s)
    rows.sort((a, b) => (a.s === "x" ? -1 : a.n - b.n)); //! oneSided => (Number(b.s === "x") - Number(a.s === "x") || a.n - b.n)
    rows.sort((a, b) => (b.s === "x" ? 1 : a.n - b.n)); //! oneSided => (Number(b.s === "x") - Number(a.s === "x") || a.n - b.n)`));
