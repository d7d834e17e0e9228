import { once } from "../../collections.js";
import { Models, type ModelSettings, toModel } from "../../flow/models.js";
import { LIBRARY_MODELS } from "./libraries.js";
import { STANDARD_MODELS } from "./standard-library.js";
import { STATE_MODELS } from "./state.js";

const builtIn = once(() =>
  [...STANDARD_MODELS, ...LIBRARY_MODELS, ...STATE_MODELS].map((each) => toModel(each, true)),
);

/** A team's models, and behind them the built-in ones. */
export function modelsWith(own: readonly ModelSettings[] = []): Models {
  return new Models([...own.map((each) => toModel(each, false)), ...builtIn()]);
}
