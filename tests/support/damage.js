import fc from "fast-check";
import ts from "typescript";

const HALF_TYPED_TAGS = [
  "@constraint",
  "@constraint T",
  "@constraint T allow",
  "@constraint T allow self, T,",
  "@constraint T plain json -",
  "@constraint value.. plain clone",
  "@constraint this comparator",
  "@constraint return unique",
  "@constraint A, B, K, T comparable",
  "@trait",
  "@trait iteration",
  "@trait plain",
];
const WRONG_TYPES = [
  "never",
  "any",
  "Missing",
  "[]",
  "Map",
  "typeof missing",
  "keyof this",
  "bigint | (() => void)",
];
const WRONG_VALUES = [
  "missing",
  "undefined",
  "this",
  "[,]",
  "[...missing]",
  "(() => {})",
  "new Map",
  "({ ...1 })",
];

const isArgument = (node) => ts.isCallOrNewExpression(node.parent) && node.parent.expression !== node;

/** What an editor sees in the middle of an edit: for each kind of node, the texts that may take its place. */
const DAMAGES = [
  [ts.isImportDeclaration, (text) => ["", text.replace(/["']([^"']*)["']/, '"./missing.js"')]],
  [(node) => ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node), () => WRONG_TYPES],
  [(node) => ts.isExpression(node) && isArgument(node), (text) => [...WRONG_VALUES, `...${text}`]],
  [
    ts.isCallOrNewExpression,
    (_, node) => ["()", "<Missing>()", "(...missing)"].map((rest) => node.expression.getText() + rest),
  ],
  [ts.isBlock, () => ["{}", "{ return; }", "{ throw missing; }"]],
  [ts.isVariableDeclaration, (_, { name }) => [`${name.getText()} = ${name.getText()}`]],
  [ts.isHeritageClause, (_, { parent }) => [`extends ${parent.name?.text ?? "Missing"}`, "extends Missing"]],
  [
    (node) =>
      ts.isFunctionDeclaration(node) ||
      ts.isClassDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isMethodDeclaration(node),
    (text) => HALF_TYPED_TAGS.map((tag) => `/** ${tag} */ ${text}`),
  ],
];

function parse(name, text) {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  return file["parseDiagnostics"].length === 0 ? file : undefined;
}

export function nodesIn(root) {
  const nodes = [];
  const visit = (node) => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return nodes;
}

/** Damages a file in up to `times` places, the same ones for the same seed, and leaves it so that it parses. */
export function damage(name, text, seed, times) {
  let file = parse(name, text);
  const choices = fc.sample(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat())), { seed, numRuns: times });
  for (const [kind, place, variant] of file ? choices : []) {
    const [applies, variantsOf] = DAMAGES[kind % DAMAGES.length];
    const candidates = nodesIn(file).filter(applies);
    const node = candidates[place % candidates.length];
    if (!node) continue;
    const variants = variantsOf(node.getText(), node);
    const damaged =
      file.text.slice(0, node.getStart()) + variants[variant % variants.length] + file.text.slice(node.end);
    file = parse(name, damaged) ?? file;
  }
  return file?.text ?? text;
}
