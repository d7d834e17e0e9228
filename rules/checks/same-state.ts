import { distinct, memoize, toList } from "../../src/collections.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { lineOf } from "../../src/compiler/locations.js";
import { namesIn } from "../../src/compiler/specifier.js";
import { isAccess, lastNameOf, rootOf, uncast } from "../../src/compiler/syntax/expressions.js";
import { hasBody, isFunctionLiteral, parametersOf, returnedBy } from "../../src/compiler/syntax/functions.js";
import { invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { nodesOfKind, operationsIn } from "../../src/compiler/syntax/outline.js";
import { bindingOf, referencesTo } from "../../src/compiler/syntax/scopes.js";
import { contains, descendants } from "../../src/compiler/syntax/walk.js";
import { constituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { ts } from "../../src/compiler/typescript.js";
import { newStateSuggestions } from "../../src/fixes/changes.js";
import { nodesAt } from "../../src/flow/call-models.js";
import { onlyFunctionOf } from "../../src/flow/calls.js";
import { containerOf } from "../../src/flow/control-flow.js";
import { possible, shown } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { endpointsOf } from "../../src/flow/models.js";
import { nameIn } from "../../src/flow/paths.js";
import { originsOf, type Value } from "../../src/flow/query.js";
import { changeBefore } from "../../src/flow/questions/changes.js";
import { readsState, type State, stateMadeBy, stateSetBy } from "../../src/flow/questions/state.js";
import { isValue } from "../../src/flow/questions/values.js";
import type { TraceNode } from "../../src/flow/trace.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** A call or an assignment that may set a state. */
interface Setting {
  node: ts.Expression;
  setter: ts.Expression;
  value: ts.Expression;
}

/** The last steps of the places by which the program's kinds of state are set: `set`, `value`, or the `1` of a pair. */
const setterNamesOf = memoize(({ program, models }: Graph): string[] =>
  distinct(
    models
      .availableIn(program)
      .flatMap(({ state }) => endpointsOf(state?.write))
      .map(({ callback, path }) => nameIn((callback?.at ?? path).at(-1)) ?? ""),
  ),
);

const reducerTakersOf = memoize(({ program, models }: Graph): string[] =>
  distinct(
    models
      .availableIn(program)
      .filter(({ state }) => endpointsOf(state?.write).some(({ of }) => typeof of === "number"))
      .flatMap(({ container, member }) => toList(member ?? toList(container).flatMap(namesIn))),
  ),
);

/** A setter that is taken out of a pair has any name, and may be handed on as a prop. */
function settingsIn(graph: Graph, file: ts.SourceFile): Setting[] {
  const names = setterNamesOf(graph);
  if (names.length === 0) return [];
  const isNamed = (node: ts.Node): boolean => isAccess(node) && names.includes(lastNameOf(node) ?? ".");
  const mayBeSetter = (callee: ts.Expression): boolean => {
    const binding = bindingOf(ts.isPropertyAccessExpression(callee) ? callee.expression : callee);
    return (
      isNamed(callee) ||
      (binding !== undefined &&
        (!isAccess(callee) || (ts.isParameter(binding) && !graph.models.mayHave(lastNameOf(callee) ?? ""))))
    );
  };
  return [
    ...nodesOfKind(file, ts.SyntaxKind.CallExpression).flatMap((node) => {
      const [value, other] = node.arguments;
      return value && !other && mayBeSetter(node.expression) ? { node, setter: node.expression, value } : [];
    }),
    ...operationsIn(file, [ts.SyntaxKind.EqualsToken])
      .filter(({ left }) => isNamed(left))
      .map((node) => ({ node, setter: node.left, value: node.right })),
  ].filter(({ value }) => !isWrittenAsPrimitive(value) && !isNew(uncast(value)));
}

const isNew = (node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || ts.isNewExpression(node);

interface HandedBack {
  value: ts.Expression;
  change: ts.Node;
  isOfUpdater?: boolean;
}

/** An updater that changes its parameter and returns it. */
function handedBackByUpdater(graph: Graph, updater: ts.Expression): HandedBack | undefined {
  const fn = onlyFunctionOf(graph, updater);
  const [parameter] = fn ? parametersOf(fn) : [];
  if (!fn || !parameter || !ts.isIdentifier(parameter.name)) return undefined;
  const stopsAt = ({ node }: Value): boolean => node === parameter;
  return returnedBy(fn).flatMap((value) => {
    const isSame = originsOf(graph, value, [], { stopsAt }).endsOnlyAt(
      (end) => end.isStopped && end.path.length === 0,
    );
    const change = isSame ? changeBefore(graph, referencesTo(parameter), value) : undefined;
    return change ? { value, change, isOfUpdater: true } : [];
  })[0];
}

/** A value that is read from the state, and changed in the function that sets it. */
function handedBackAsValue(graph: Graph, { setter, value }: Setting, state: State): HandedBack | undefined {
  // One field of two objects is two states.
  const isOfSameOwner = (read: ts.Expression): boolean => {
    const owner = isAccess(setter) && isAccess(setter.expression) ? setter.expression.getText() : undefined;
    return owner === undefined || read.getText().startsWith(owner);
  };
  const isRead = ({ node, path }: Pick<Value, "node" | "path">): boolean =>
    path.length === 0 && isValue(node) && readsState(graph, node, state) && isOfSameOwner(node);
  const isState = (node: ts.Node): boolean =>
    originsOf(graph, node, [], { changes: false, stopsAt: isRead }).endsOnlyAt(({ isStopped }) => isStopped);
  if (!isState(value)) return undefined;
  const container = containerOf(value);
  const ways = originsOf(graph, value, [], {
    changes: false,
    stopsAt: ({ node }) => node === state.call,
  }).values.flatMap(({ node, path }) => (path.length === 0 && isValue(node) ? node : []));
  const texts = ways.map((node) => node.getText());
  const kinds = ways.map(({ kind }) => kind);
  const reads = descendants(container, isValue).filter(
    (node) =>
      kinds.includes(node.kind) &&
      texts.includes(node.getText()) &&
      (!ts.isIdentifier(node) || bindingOf(node) !== undefined) &&
      isState(node),
  );
  const change = changeBefore(graph, reads, value);
  return change && { value, change };
}

/** Whether the function is a render itself, or makes its result from the changed state, as with a cache. */
function showsItself({ node, value }: Setting, state: State): boolean {
  const container = containerOf(node);
  const read = bindingOf(uncast(value));
  const results = hasBody(container) ? returnedBy(container).filter(({ pos }) => pos >= node.end) : [];
  return (
    container === containerOf(state.call) ||
    (read !== undefined &&
      referencesTo(read).some((each) => results.some((result) => contains(result, each))))
  );
}

/** Whether the same function may bring the change to light in another way: by setting a second state, or by a call such as `triggerRef(list)`. */
function isShownAnyway(graph: Graph, setting: Setting, state: State): boolean {
  const { node, setter } = setting;
  const container = containerOf(node);
  if (state.model.renders && showsItself(setting, state)) return true;
  return descendants(container, ts.isCallExpression).some((call) => {
    if (contains(node, call) || containerOf(call) !== container) return false;
    if (!state.model.renders)
      return (
        isAccess(setter) && call.arguments.some((each) => each.getText() === setter.expression.getText())
      );
    const other = bindingOf(rootOf(call.expression)) && stateSetBy(graph, call.expression, true);
    return other?.model.renders === true && other.call !== state.call;
  });
}

type StateFinding = FindingDescriptor<"sameState" | "write">;

function findingFor(
  { checker, graph, file }: RuleContext,
  setting: Setting,
  state: State,
  { value, change, isOfUpdater }: HandedBack,
): StateFinding {
  const isHere = (node: ts.Node): boolean => node.getSourceFile() === file;
  const trace = (): TraceNode[] => [{ node: change, text: "This changes it in place." }];
  return {
    node: isHere(value) && contains(setting.node, value) ? value : setting.value,
    messageId: "sameState",
    data: {
      setter: shortCode(setting.setter.getText()),
      write: shortCode(change.getText()) + (isHere(change) ? ` on line ${String(lineOf(change))}` : ""),
    },
    evidence: [
      setting.node !== state.call && isShownAnyway(graph, setting, state)
        ? possible("harm", "possible", "the same function shows the change in another way", trace)
        : shown("harm", "nothing that depends on the state is updated", trace),
    ],
    // React may run an updater twice, and so would make its change twice.
    suggestions: () =>
      isHere(value) ? newStateSuggestions(checker, value, !isOfUpdater || !state.model.renders) : [],
  };
}

function checkSetting(context: RuleContext, setting: Setting): StateFinding[] {
  const { checker, graph } = context;
  const { node, setter, value } = setting;
  const isUpdater = isFunctionLiteral(uncast(value));
  // Nothing changes a primitive, and its type costs less than the search for the setter.
  if (!isUpdater && constituentsOf(checker, checker.getTypeAtLocation(uncast(value))).every(primitiveOf))
    return [];
  const state =
    isUpdater && !handedBackByUpdater(graph, value)
      ? undefined
      : stateSetBy(graph, setter, ts.isCallExpression(node));
  const found =
    state &&
    ((isUpdater ? undefined : handedBackAsValue(graph, setting, state)) ??
      (ts.isCallExpression(node) ? handedBackByUpdater(graph, value) : undefined));
  return found ? [findingFor(context, setting, state, found)] : [];
}

/** A reducer is an updater that is given as the state is made. */
function checkReducers(context: RuleContext, node: ts.CallExpression): StateFinding[] {
  const state = stateMadeBy(context.graph, node);
  return endpointsOf(state?.model.state?.write)
    .flatMap((place) => nodesAt(node, place))
    .flatMap((value) => {
      const found = handedBackByUpdater(context.graph, value);
      return state && found
        ? findingFor(context, { node, setter: node.expression, value }, state, found)
        : [];
    });
}

/** State that is changed in place and then set to the same object, which its library takes for no change. */
export function checkSameStates(context: RuleContext): StateFinding[] {
  const { graph, file } = context;
  const makers = invocationsOf(file, ...reducerTakersOf(graph)).filter(ts.isCallExpression);
  return [
    ...attemptEach(settingsIn(graph, file), (setting) => checkSetting(context, setting)),
    ...attemptEach(makers, (node) => checkReducers(context, node)),
  ];
}
