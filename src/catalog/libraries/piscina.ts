import { builtinNamesOf } from "../../compiler/platform.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const pool = {
  container: fromPackage("piscina")("Piscina"),
  label: "Piscina",
  plain: "clone",
  receiver: "typed",
} as const;

const run = { ...pool, member: "run" } as const;

export const piscina: CatalogEntry = {
  name: "piscina",
  covers: "the task and result of `run`, and `workerData`, but for `move` and `transferList`",
  packages: ["piscina"],
  tried: 5,
  policies: [
    { ...run, parameter: "task", transfer: "options.transferList", unless: { passedTo: "move" } },
    // Whether the worker moves its result cannot be seen from here.
    { ...run, parameter: "return", plain: { base: "clone", admits: [...builtinNamesOf("transferable")] } },
    { ...pool, parameter: "options.workerData" },
  ],
};
