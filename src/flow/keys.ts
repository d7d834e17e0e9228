// Which member or element a key stands for.

import { createRecursion } from "../budget.js";
import { distinct } from "../collections.js";
import { type Path, property, type Step } from "../compiler/paths.js";
import { type Access, keyOf } from "../compiler/syntax/expressions.js";
import { argumentsOf, type Invocation } from "../compiler/syntax/invocations.js";
import { bindingOf } from "../compiler/syntax/scopes.js";
import { literalValuesOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { modelOf } from "./call-models.js";
import type { Frame, Graph } from "./graph.js";
import type { Endpoint, ModelFlow } from "./models.js";
import { ENTRY, nameIn } from "./paths.js";
import { originsOf } from "./query.js";

/** What the compiler starts the name of a member with whose key is a symbol. */
const SYMBOL = "__@";

const reading = createRecursion();

/** The one value that a key can have: by its type, as with a constant or an enum's member, or as the argument of this call. */
export function valueOfKey(graph: Graph, key: ts.Node, frame?: Frame): string | undefined {
  if (ts.isLiteralExpression(key)) return key.text;
  if (!ts.isIdentifier(key) && !ts.isPropertyAccessExpression(key)) return undefined;
  const type = graph.checker.getTypeAtLocation(key);
  if (type.flags & ts.TypeFlags.UniqueESSymbol) return `${SYMBOL}${type.getSymbol()?.getName() ?? ""}`;
  const values = literalValuesOf(graph.checker, type);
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

export function toStep(key: string | undefined): Step {
  return key === undefined ? ENTRY : key.startsWith(SYMBOL) ? { kind: "entry", name: key } : property(key);
}

/** A member whose key is a symbol is neither listed nor serialised, so only a path that names it gets there. */
export const isBehindSymbol = (member: Path, path: Path): boolean =>
  member.some(
    (step) => nameIn(step)?.startsWith(SYMBOL) && !path.some((each) => nameIn(each) === nameIn(step)),
  );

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
  const { flows = [], isKeyed, namesMember } = modelOf(graph, call) ?? {};
  const key = (isKeyed ?? namesMember) ? argumentsOf(call)[namesMember ? 1 : 0] : undefined;
  const name = key && valueOfKey(graph, key, frame);
  if (name === undefined || name.startsWith("-")) return flows;
  const toKeyed = (step: Step): Step =>
    step.kind === "entry"
      ? namesMember
        ? toStep(name)
        : { ...step, name }
      : step.kind === "element"
        ? property(name)
        : step;
  const at = (endpoint: Endpoint): Endpoint => ({ ...endpoint, path: endpoint.path.map(toKeyed) });
  return flows.map(({ from, to }) => ({ from: at(from), to: at(to) }));
}
