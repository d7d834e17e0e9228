import ts from "typescript";
import { nodesIn } from "../support/damage.js";

// A planter gives, for one call, the edits that plant a fault there, or nothing. No edit moves a line.

const insert = (node, at, text) => ({ file: node.getSourceFile(), start: at, end: at, text });
const calledName = ({ expression }) =>
  ts.isPropertyAccessExpression(expression) ? expression.name.text : "";

function comparatorOf(checker, call) {
  const [comparator] = /^(sort|toSorted)$/.test(calledName(call)) ? call.arguments : [];
  const list =
    comparator && checker.getNonNullableType(checker.getTypeAtLocation(call.expression.expression));
  const isList = list && (checker.isArrayLikeType(list) || list.flags & ts.TypeFlags.Any);
  return isList && call.arguments.length === 1 ? comparator : undefined;
}

const ownNodesOf = (fn) =>
  nodesIn(fn).filter((node) => ts.findAncestor(node.parent, ts.isFunctionLike) === fn);

function removeComparator(checker, call) {
  const comparator = comparatorOf(checker, call);
  const subtracts = (node) =>
    ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.MinusToken;
  if (!comparator || !ts.isFunctionLike(comparator) || !ownNodesOf(comparator).some(subtracts))
    return undefined;
  const file = call.getSourceFile();
  const [start, end] = [call.arguments.pos, call.arguments.end];
  return [{ file, start, end, text: file.text.slice(start, end).replace(/[^\n]/g, "") }];
}

function makeOneSided(checker, call) {
  const comparator = comparatorOf(checker, call);
  if (!comparator) return undefined;
  const wrap = (node, before, after) => [
    insert(node, node.getStart(), before),
    insert(node, node.end, after),
  ];
  if (!ts.isArrowFunction(comparator) && !ts.isFunctionExpression(comparator)) {
    return wrap(comparator, "(left, right) => ((", ")(left, right) > 0 ? 1 : 0)");
  }
  const results = ts.isBlock(comparator.body)
    ? ownNodesOf(comparator).flatMap((node) => (ts.isReturnStatement(node) ? (node.expression ?? []) : []))
    : [comparator.body];
  return results.flatMap((result) => wrap(result, "((", ") > 0 ? 1 : 0)"));
}

function serialiseMap(checker, call) {
  const [value, replacer] = call.expression.getText() === "JSON.stringify" ? call.arguments : [];
  // An optional member in text for a log, or in a test, is left to `strict`.
  if (/\.(test|spec)\.tsx?$/.test(call.getSourceFile().fileName)) return undefined;
  const isLogged = /^(console\.|throw )/.test(ts.findAncestor(call, ts.isStatement).getText());
  if (!value || isLogged || (replacer && !/^(null|undefined)$/.test(replacer.getText()))) return undefined;
  const whole = checker.getNonNullableType(checker.getTypeAtLocation(value));
  const type = checker.isArrayType(whole) ? whole.getNumberIndexType() : whole;
  const declaration = (type.isUnion() ? type.types : [type])
    // What has a `toJSON` is not what is serialised.
    .filter((member) => !member.getProperty("toJSON"))
    .flatMap((member) => member.getSymbol()?.getDeclarations() ?? [])
    .find(
      (each) =>
        !each.getSourceFile().fileName.includes("/node_modules/") &&
        ("members" in each || "properties" in each),
    );
  if (!declaration || ts.isEnumDeclaration(declaration) || ts.isMappedTypeNode(declaration)) return undefined;
  if (ts.isObjectLiteralExpression(declaration))
    return [insert(declaration, declaration.properties.pos, "planted: new Map(),")];
  return [insert(declaration, declaration["members"].pos, "planted?: Map<string, number>;")];
}

const replace = (node, text) => ({ file: node.getSourceFile(), start: node.getStart(), end: node.end, text });
const isOnOneLine = (node) => !node.getText().includes("\n");
const isPlainMethodCall = (call, name) =>
  calledName(call) === name && isOnOneLine(call) && !ts.isOptionalChain(call);

function addKeys(checker, call) {
  const body = comparatorOf(checker, call)?.body;
  const subtracts =
    body && ts.isBinaryExpression(body) && body.operatorToken.kind === ts.SyntaxKind.MinusToken;
  return subtracts ? [replace(body.operatorToken, "+")] : undefined;
}

function readKeysAsProperties(checker, call) {
  const collection = isPlainMethodCall(call, "keys") ? call.expression.expression : undefined;
  const name = collection && checker.getTypeAtLocation(collection).getSymbol()?.getName();
  const isStandard = /^(Readonly)?(Map|Set)$/.test(name) && call.arguments.length === 0;
  return isStandard ? [replace(call, `Object.keys(${collection.getText()})`)] : undefined;
}

function searchWithIn(checker, call) {
  const [element] = isPlainMethodCall(call, "includes") ? call.arguments : [];
  const list = element && call.expression.expression;
  const isText = (type) => type?.flags & ts.TypeFlags.String;
  const type = list && checker.getTypeAtLocation(list);
  const fits =
    type &&
    checker.isArrayType(type) &&
    isText(type.getNumberIndexType()) &&
    isText(checker.getTypeAtLocation(element));
  return fits ? [replace(call, `((${element.getText()}) in ${list.getText()})`)] : undefined;
}

function claimDate(_checker, call) {
  if (call.expression.getText() !== "JSON.parse" || call.arguments.length !== 1) return undefined;
  if (call.arguments[0].getText().startsWith("JSON.stringify")) return undefined;
  return [insert(call, call.getStart(), "("), insert(call, call.end, " as { at: Date }).at.getTime()")];
}

/** Each kind of fault, with how it is planted and which reports count as finding it. */
export const FAULTS = {
  "comparator removed from a numeric sort": { plant: removeComparator, rule: "require-comparable-elements" },
  "comparator made one-sided": { plant: makeOneSided, rule: "valid-comparator" },
  "Map added to a serialised type": { plant: serialiseMap, rule: "require-plain-data" },
  "comparator made to add": { plant: addKeys, rule: "valid-comparator" },
  "keys of a collection read with Object.keys": { plant: readKeysAsProperties, rule: "no-misused-container" },
  "includes replaced by in": { plant: searchWithIn, rule: "no-misused-container" },
  "Date claimed for parsed JSON": { plant: claimDate, rule: "require-plain-data" },
};

/** Plants a fault wherever one can go. Gives the new texts, and the lines on which each fault should show. */
export function plantAll(program, plant) {
  const files = program.getRootFileNames().map((name) => program.getSourceFile(name));
  const planted = files
    .flatMap((file) => (/sort|JSON\.|\.keys\(|\.includes\(/i.test(file.text) ? nodesIn(file) : []))
    .filter(ts.isCallExpression)
    .map((call) => ({ call, edits: plant(program.getTypeChecker(), call) }))
    .filter(({ edits }) => edits);
  const edits = new Map(
    planted.flatMap((each) => each.edits).map((edit) => [`${edit.file.fileName} ${edit.start}`, edit]),
  );
  /** @type {Map<string, string>} */
  const texts = new Map();
  for (const { file, start, end, text } of [...edits.values()].sort((a, b) => b.start - a.start)) {
    const before = texts.get(file.fileName) ?? file.text;
    texts.set(file.fileName, before.slice(0, start) + text + before.slice(end));
  }
  const sites = planted.map(({ call }) => {
    const file = call.getSourceFile();
    const lineAt = (offset) => file.getLineAndCharacterOfPosition(offset).line + 1;
    return { file: file.fileName, from: lineAt(call.expression.end), to: lineAt(call.end) };
  });
  return { texts, sites };
}
