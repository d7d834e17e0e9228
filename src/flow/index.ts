import type { Project } from "../compiler/project.js";
import { BINDINGS } from "./edges/bindings.js";
import { CALLS } from "./edges/calls.js";
import { EXECUTORS } from "./edges/executors.js";
import { EXPRESSIONS, TEXTS } from "./edges/expressions.js";
import { ITERABLES } from "./edges/iterables.js";
import { LITERALS } from "./edges/literals.js";
import { MEMBERS } from "./edges/members.js";
import { MODULES } from "./edges/modules.js";
import { SETTERS } from "./edges/setters.js";
import { VARIABLES } from "./edges/variables.js";
import type { Graph } from "./graph.js";
import { Models } from "./models.js";

/** The ways for a value to travel. */
const EDGE_KINDS = [
  EXPRESSIONS,
  TEXTS,
  LITERALS,
  BINDINGS,
  VARIABLES,
  MEMBERS,
  SETTERS,
  CALLS,
  EXECUTORS,
  ITERABLES,
  MODULES,
];

export function createGraph({ program, checker }: Project, models: Models): Graph {
  return { program, checker, models, kinds: EDGE_KINDS };
}
