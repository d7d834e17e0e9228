import { ts } from "../../../compiler.js";
import { valueBehind } from "../../../program/symbols.js";
import { calledNameOf } from "../../../syntax/invocations.js";
import type { Adjustment, Use } from "../../model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const pool = {
  container: fromPackage("piscina")("Piscina"),
  label: "Piscina",
  plain: "clone",
  receiver: "typed",
} as const;

function moved({ checker, value }: Use): Adjustment {
  const made = value && valueBehind(checker, value);
  return {
    exempt: made !== undefined && ts.isCallExpression(made) && calledNameOf(made) === "move",
    // Whether the worker moves its result cannot be seen from here.
    excuses: ({ reason }) => reason === "untransferred" && value === undefined,
  };
}

export const piscina: CatalogEntry = {
  name: "piscina",
  covers: "the task and result of `run`, and `workerData`, but for `move` and `transferList`",
  packages: ["piscina"],
  policies: [
    {
      ...pool,
      member: "run",
      parameter: ["task", "return"],
      transfer: "options.transferList",
      adjust: moved,
    },
    { ...pool, parameter: "options.workerData" },
  ],
};
