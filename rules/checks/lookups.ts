import { memoize } from "../../src/collections.js";
import { argumentsFor, isClassInstance } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { invocationsNamed } from "../../src/compiler/mentions.js";
import type { Name } from "../../src/compiler/names/names.js";
import { isInTest } from "../../src/compiler/origin.js";
import { builtinOf, familyOf, isBytes } from "../../src/compiler/platform.js";
import {
  asMethodCall,
  callTaking,
  isAccess,
  type MethodCall,
} from "../../src/compiler/syntax/expressions.js";
import {
  argumentsOf,
  type Invocation,
  invocationsOf,
  isInvocation,
} from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { bindingOf } from "../../src/compiler/syntax/scopes.js";
import {
  constrainedTypeOf,
  isShapeless,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { searchByFields } from "../../src/fixes/field-search.js";
import { onlyFunctionOf } from "../../src/flow/calls.js";
import { definitionsOf } from "../../src/flow/definitions.js";
import { type Answer, possible } from "../../src/flow/evidence.js";
import { type Graph, placeOf } from "../../src/flow/graph.js";
import { stepsTo, usesOf, type Value } from "../../src/flow/query.js";
import { isAllocated } from "../../src/flow/questions/allocations.js";
import { isAsserted, mayBeAssertion } from "../../src/flow/questions/assertions.js";
import { comesFromCollection } from "../../src/flow/questions/contents.js";
import { isFresh, LOOKUPS } from "../../src/flow/questions/freshness.js";
import { leaks } from "../../src/flow/questions/leaks.js";
import {
  indexedCalls,
  indexOfCallers,
  parametersBehind,
} from "../../src/flow/questions/parameter-filters.js";
import { readsIn } from "../../src/flow/questions/values.js";
import { code } from "../../src/wording.js";
import { typeText } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const BY_IDENTITY = /^((Readonly|Weak)?(Map|Set)|(Readonly)?Array)$/;

interface Lookup extends MethodCall {
  key: ts.Expression;
}

/** A call, if it looks like a lookup with a key that may be an object. */
function toLookup(node: ts.Node): Lookup[] {
  const method = asMethodCall(node);
  const [key, ...others] = method && LOOKUPS.includes(method.method) ? method.call.arguments : [];
  const fits = method && key && others.length <= (/^(has|get|delete)$/.test(method.method) ? 0 : 1);
  return fits && !isWrittenAsPrimitive(key) && !ts.isSpreadElement(key) ? [{ ...method, key }] : [];
}

function wordsFor({ method }: Lookup, collection: string): Record<string, string> {
  return { method: code(method), collection: collection === "Array" ? "array" : code(collection) };
}

/** Whether it takes out the very object that was put in above, as the clean-up of a registration does. */
function undoesInsertion(graph: Graph, { call, method, receiver, key }: Lookup): boolean {
  const binding = method === "delete" ? bindingOf(key) : undefined;
  const inserts = (reference: ts.Expression): boolean => {
    const taker = reference.end < call.pos ? callTaking(reference) : undefined;
    const insertion = taker && asMethodCall(taker);
    return (
      /^(add|set)$/.test(insertion?.method ?? "") && insertion?.receiver.getText() === receiver.getText()
    );
  };
  return (
    binding !== undefined &&
    definitionsOf(binding).some(({ node }) =>
      readsIn(usesOf(graph, node, [], { changes: false })).some(inserts),
    )
  );
}

/** The standard collection that is searched. One that overrides the method may compare in any way. */
function collectionOf(checker: Checker, { access }: Lookup): string | undefined {
  const owners = standardOwnersOf(checker, access);
  return owners.every((owner) => BY_IDENTITY.test(owner ?? ""))
    ? owners[0]?.replace("Readonly", "")
    : undefined;
}

/** The collection's key type, if each of its constituents is of the kind that is meant. */
function keyTypeOf(
  checker: Checker,
  { receiver }: Lookup,
  isMeant: (type: ts.Type) => boolean,
): ts.Type | undefined {
  const collection = checker.getNonNullableType(
    constrainedTypeOf(checker, checker.getTypeAtLocation(receiver)),
  );
  const builtin = builtinOf(checker, collection);
  const key =
    collection.getNumberIndexType() ?? (builtin && argumentsFor(checker, collection, builtin.symbol)?.[0]);
  const constituents = key ? nonNullishConstituentsOf(checker, constrainedTypeOf(checker, key)) : [];
  return constituents.length > 0 && constituents.every(isMeant) ? key : undefined;
}

/** Whether a type probably stands for a value. A collection that is keyed by `object` is about identity. */
function isValueLike(checker: Checker, type: ts.Type): boolean {
  const family = familyOf(checker, type);
  return (
    family === "date" ||
    isBytes(family) ||
    checker.isTupleType(type) ||
    (isClassInstance(checker, type) && type.getProperty("equals") !== undefined)
  );
}

type LookupFinding = FindingDescriptor<"freshKey" | "valueKey" | "valueLikeKey" | "searchByFields">;

/** A test that counted on finding the key would fail by itself. */
const harmOfMiss = (graph: Graph, key: ts.Node): Answer[] =>
  isInTest(key) && isAsserted(graph, key, mayBeAssertion)
    ? [possible("harm", "in-test", "a test asserts what comes of the lookup")]
    : [];

function checkLookup(context: RuleContext, lookup: Lookup): LookupFinding | undefined {
  const { checker, graph, isWanted } = context;
  const { key: node, call } = lookup;
  const isNew = isFresh(graph, node, call, lookup.receiver);
  const mayMiss =
    isNew || ((isWanted("value-like") || context.hasValueTypes) && !undoesInsertion(graph, lookup));
  const collection = mayMiss ? collectionOf(checker, lookup) : undefined;
  if (collection === undefined) return undefined;
  const data = wordsFor(lookup, collection);
  // Bytes from a project's function are left to `valueLikeKeys`.
  const isBytesOfHelper = (): boolean =>
    ts.isCallExpression(node) &&
    onlyFunctionOf(graph, node.expression) !== undefined &&
    isBytes(familyOf(checker, checker.getTypeAtLocation(node)));
  // Of a member that holds a value type, that is the better thing to say.
  const holdsValue = (): boolean =>
    isAccess(node) && context.factOf(checker.getTypeAtLocation(node), "value") === true;
  if (isNew && !isBytesOfHelper() && !holdsValue())
    return {
      node,
      messageId: "freshKey",
      data,
      evidence: harmOfMiss(graph, node),
      suggestions: () => searchByFields(graph, lookup, node),
    };
  // A weak collection is keyed by identity on purpose.
  if (collection.startsWith("Weak")) return undefined;
  const value = keyTypeOf(checker, lookup, (type) => context.factOf(type, "value") === true);
  const type = value ?? keyTypeOf(checker, lookup, (each) => isValueLike(checker, each));
  if (!type || comesFromCollection(graph, node, lookup.receiver)) return undefined;
  if (value) return { node, messageId: "valueKey", data: { ...data, type: typeText(checker, value) } };
  return {
    node,
    messageId: "valueLikeKey",
    data: { ...data, type: typeText(checker, type) },
    evidence: [possible("harm", "value-like", "the very same object may be meant")],
    cause: lookup.receiver,
  };
}

/** The calls of the functions that look up a parameter which is always an object. */
const callersOfLookups = memoize((graph: Graph) => {
  const { program, checker } = graph;
  const isObject = (parameter: ts.ParameterDeclaration): boolean =>
    nonNullishConstituentsOf(checker, checker.getTypeAtLocation(parameter)).every(
      (type) => !primitiveOf(type) && !isShapeless(checker, type),
    );
  const parametersIn = (key: ts.Node): ts.ParameterDeclaration[] =>
    parametersBehind(graph, key).filter((each) => each.type && isObject(each));
  const lookups = LOOKUPS.flatMap((name) => invocationsNamed(program, name)).flatMap(toLookup);
  return indexOfCallers(
    graph,
    lookups.flatMap(({ key }) => attemptEach([key], parametersIn)),
    parametersIn,
    ["bind", "call"].map((text): Name => ({ text, role: "member" })),
  );
});

const callersOfLookupsIn = indexedCalls("lookups", callersOfLookups);

/** A new object that is given to a function which does nothing with it but look it up. */
function checkArgument({ graph }: RuleContext, call: Invocation, node: ts.Expression): LookupFinding[] {
  const uses = isAllocated(graph, node) && !leaks(graph, placeOf(node)) ? usesOf(graph, node).ends : [];
  // A function that works on an object may also drop it from a cache, in case it is there.
  const isMeant = ({ method }: Lookup): boolean =>
    method !== "delete" || uses.every((use) => toLookup(use.node.parent).length > 0);
  // What comes back out of the function, or never goes into it, is judged at its lookup.
  const isInCallee = (use: Value): boolean =>
    use.frame !== undefined &&
    stepsTo(use).some(({ frame }) => frame?.bound?.call === call || frame?.call === call);
  const findings = uses
    .flatMap((use): LookupFinding[] => {
      const { node: key, path } = use;
      const lookup =
        path.length === 0 && isInCallee(use)
          ? toLookup(key.parent).find((each) => each.key === key && key !== node)
          : undefined;
      const collection =
        lookup && isMeant(lookup) && !uses.some((each) => each.node === lookup.receiver)
          ? collectionOf(graph.checker, lookup)
          : undefined;
      return lookup && collection !== undefined
        ? [
            {
              node,
              messageId: "freshKey",
              data: wordsFor(lookup, collection),
              evidence: harmOfMiss(graph, node),
            },
          ]
        : [];
    })
    .slice(0, 1);
  return findings.length > 0 && isFresh(graph, node, call) ? findings : [];
}

/** Lookups by identity that cannot find an equal key. */
export function checkLookups(context: RuleContext): LookupFinding[] {
  const { graph, file } = context;
  const calls = callersOfLookupsIn(graph, file).filter(isInvocation);
  return [
    ...invocationsOf(file, ...LOOKUPS)
      .flatMap(toLookup)
      .flatMap((lookup) => attemptEach([lookup.call], () => checkLookup(context, lookup) ?? [])),
    ...calls.flatMap((call) => attemptEach(argumentsOf(call), (node) => checkArgument(context, call, node))),
  ];
}
