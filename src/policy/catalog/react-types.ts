import type { TypeSettings } from "../settings.js";
import { fromPackage } from "./entry.js";

/** An element is frozen, although its type does not say so. */
export const REACT_TYPES: readonly TypeSettings[] = [
  { type: fromPackage("react")("ReactNode", "ReactElement", "ReactPortal", "Element"), readonly: true },
];
