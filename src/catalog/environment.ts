import { isFromPackage } from "../compiler/origin.js";
import { declarationsOf, initializerOf } from "../compiler/symbols.js";
import { dottedNameOf, isAccess, isCallOf } from "../compiler/syntax/expressions.js";
import { argumentsOf, invocationsOf } from "../compiler/syntax/invocations.js";
import { operationsIn } from "../compiler/syntax/outline.js";
import { ts } from "../compiler/typescript.js";
import { filledBy } from "../constraints/slots.js";
import { type Graph, placeOf } from "../flow/graph.js";
import { memberOf } from "../flow/paths.js";
import type { Value } from "../flow/query.js";
import { comesOnlyFrom } from "../flow/questions/contents.js";
import { onlyOriginOf } from "../flow/questions/values.js";
import type { Hooks } from "../policy/model.js";
import type { CatalogEntry } from "./entry.js";

const { EqualsToken, BarBarEqualsToken, AmpersandAmpersandEqualsToken, QuestionQuestionEqualsToken } =
  ts.SyntaxKind;

/** A copy has the same type, and keeps `undefined` as it is. So the value has to tell. */
function isEnvironment(graph: Graph, target: ts.Expression): boolean {
  const { checker } = graph;
  const isIt = ({ node, path }: Value): boolean => {
    const member = path.length === 1 ? memberOf(path) : undefined;
    const declarations =
      member !== undefined
        ? checker.getTypeAtLocation(node).getProperty(member)?.getDeclarations()
        : path.length === 0 && (ts.isIdentifier(node) || isAccess(node))
          ? declarationsOf(checker, node)
          : [];
    return (declarations ?? []).some(
      (each) =>
        ts.isPropertySignature(each) &&
        each.name.getText() === "env" &&
        ts.isInterfaceDeclaration(each.parent) &&
        each.parent.name.text === "Process" &&
        isFromPackage(each, "node"),
    );
  };
  return comesOnlyFrom(graph, placeOf(target), isIt);
}

const written: Hooks["valuesIn"] = ({ checker, graph }, file) => {
  if (!/\bprocess\b/.test(file.text) || !/\benv\b/.test(file.text)) return [];
  const operators = [
    EqualsToken,
    BarBarEqualsToken,
    AmpersandAmpersandEqualsToken,
    QuestionQuestionEqualsToken,
  ] as const;
  const assignments = operationsIn(file, operators);
  // After `process.env = { ...saved }`, as tests write it, it is an ordinary object.
  if (assignments.some(({ left }) => dottedNameOf(left) === "process.env")) return [];
  const assigned = assignments.flatMap(({ left, right }) =>
    isAccess(left) && isEnvironment(graph, left.expression) ? filledBy(checker, right) : [],
  );
  // What is spread or optional is more often absent than `undefined`, so only the members that are written out count.
  const merged = invocationsOf(file, "assign").flatMap((call) => {
    const [target, ...sources] = argumentsOf(call);
    return (target && isCallOf(call, "Object.assign") && isEnvironment(graph, target) ? sources : [])
      .map((source) => onlyOriginOf(graph, source))
      .filter(ts.isObjectLiteralExpression)
      .flatMap(({ properties }) => properties.flatMap((each) => initializerOf(each) ?? []))
      .filter((value) => value.getSourceFile() === file)
      .map((value) => filledBy(checker, value));
  });
  return [...assigned, ...merged];
};

export const processEnv: CatalogEntry = {
  name: "process-env",
  covers: "`undefined` that is assigned to a member of `process.env`",
  policies: [
    {
      container: [],
      label: "`process.env`",
      plain: { base: "text", rejects: { stringified: "undefined" } },
      valuesIn: written,
      // Jest gives each test a plain copy.
      isReplacedInTests: true,
    },
  ],
};
