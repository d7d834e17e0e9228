// Which member or element a key stands for.

import { createRecursion } from "../budget.js";
import { distinct } from "../collections.js";
import { property, type Step } from "../compiler/paths.js";
import { type Access, keyOf } from "../compiler/syntax/expressions.js";
import { argumentsOf, type Invocation } from "../compiler/syntax/invocations.js";
import { bindingOf } from "../compiler/syntax/scopes.js";
import { literalValuesOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { modelOf } from "./calls.js";
import type { Frame, Graph } from "./graph.js";
import type { Endpoint, ModelFlow } from "./models.js";
import { ENTRY } from "./paths.js";
import { originsOf } from "./query.js";

const reading = createRecursion();

/** The one value that a key can have: by its type, as with a constant or an enum's member, or as the argument of this call. */
export function valueOfKey(graph: Graph, key: ts.Node, frame?: Frame): string | undefined {
  if (ts.isLiteralExpression(key)) return key.text;
  if (!ts.isIdentifier(key) && !ts.isPropertyAccessExpression(key)) return undefined;
  const values = literalValuesOf(graph.checker, graph.checker.getTypeAtLocation(key));
  if (values?.length === 1) return String(values[0]);
  if (!frame || bindingOf(key)?.parent !== frame.fn) return undefined;
  return reading(key, undefined, () => {
    const { ends } = originsOf(graph, key, [], {
      frame,
      changes: false,
      stopsAt: (each) => each.frame !== frame,
    });
    const [only, ...others] = distinct(
      ends.map(({ node, path, frame: outer }) =>
        path.length === 0 ? valueOfKey(graph, node, outer) : undefined,
      ),
    );
    return others.length === 0 ? only : undefined;
  });
}

const toStep = (key: string | undefined): Step => (key === undefined ? ENTRY : property(key));

export function stepOfAccess(graph: Graph, access: Access, frame?: Frame): Step {
  return toStep(
    ts.isPropertyAccessExpression(access)
      ? access.name.text
      : valueOfKey(graph, access.argumentExpression, frame),
  );
}

/** The step to a member of a literal or a pattern that has this name. */
export function stepOfName(graph: Graph, name: ts.Node | undefined): Step {
  return toStep(name && ts.isComputedPropertyName(name) ? valueOfKey(graph, name.expression) : keyOf(name));
}

/** The flows of a call's model. Those of `map.get("a")` and `list.at(0)` lead to just that entry or element. */
export function flowsOf(graph: Graph, call: Invocation, frame?: Frame): readonly ModelFlow[] {
  const { flows = [], isKeyed } = modelOf(graph, call) ?? {};
  const [key] = isKeyed ? argumentsOf(call) : [];
  const name = key && valueOfKey(graph, key, frame);
  if (name === undefined || name.startsWith("-")) return flows;
  const toKeyed = (step: Step): Step =>
    step.kind === "entry" ? { ...step, name } : step.kind === "element" ? property(name) : step;
  const at = (endpoint: Endpoint): Endpoint => ({ ...endpoint, path: endpoint.path.map(toKeyed) });
  return flows.map(({ from, to }) => ({ from: at(from), to: at(to) }));
}
