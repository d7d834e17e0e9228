import fs from "node:fs";
import path from "node:path";
import { CORPUS } from "../corpus/workspace.js";
import { writeFiles } from "../support/folders.js";

/** Eight sites, one for each thing that the rules look for. Every tenth block has a fault. */
function mixedSites(id) {
  return `
interface Order${id} { id: number; lines: { sku: string; price: ${id % 10 === 0 ? "bigint" : "number"} }[] }
export function store${id}<T>(value: T) { return save({ value }); }
export function grow${id}(list: (string | number)[]) { list.push("more"); }
export function run${id}(order: Order${id}, orders: Order${id}[], seen: Set<Order${id}>, names: string[]) {
  const totals = new Map<string, number>();
  grow${id}(names);
  orders.sort((a, b) => a.id - b.id);
  return [store${id}(order), structuredClone(order), names.toSorted(), seen.has(order), new Box(order.id), totals];
}`;
}

const SHARED = `
export function save<T>(value: T) { return JSON.stringify(value); }
/** @constraint T allow primitive */
export class Box<T> { constructor(readonly value: T) {} }`;

/** One variable is read at every site of the file. */
export const sharedVariable = (id) =>
  `${id === 0 ? "const state = { id: 1, names: ['a'] };" : ""}\nJSON.stringify(state); state.names.toSorted(); state.names.push("b");`;

export function generateProject(files, blocks, block = mixedSites) {
  const folder = path.join(CORPUS, "generated", `${block.name}-${files}x${blocks}`);
  const source = (file) =>
    `import { Box, save } from "./shared.js";${Array.from({ length: blocks }, (_, index) => block(file * blocks + index)).join("")}`;
  const compilerOptions = {
    strict: true,
    target: "ES2023",
    module: "preserve",
    types: [],
    skipLibCheck: true,
  };
  fs.rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, {
    "tsconfig.json": { compilerOptions },
    "src/shared.ts": SHARED,
    ...Object.fromEntries(Array.from({ length: files }, (_, file) => [`src/file${file}.ts`, source(file)])),
  });
  return folder;
}
