import type { Frameworks } from "../../constraints/verdicts/verdict.js";
import { mayBeIntercepted } from "./interceptors.js";
import { sideOf } from "./sides.js";

export const FRAMEWORKS: Frameworks = { sideOf, mayBeIntercepted };
