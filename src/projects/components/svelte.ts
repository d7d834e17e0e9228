import path from "node:path";
import { distinct, words } from "../../collections.js";
import { hasModifier } from "../../compiler/syntax/declarations.js";
import { unwrap } from "../../compiler/syntax/expressions.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import type { Component, Framework, Script } from "./framework.js";
import { insertion, join, type MappedText, type Replacement } from "./mapped-text.js";
import { outlineOfSvelte } from "./markup.js";
import {
  bindingsOf,
  DECLARE_UNSEEN,
  escapesOf,
  externalModuleOf,
  isAssignable,
  textOfScript,
  UNSEEN,
} from "./scripts.js";
import { svelteTemplateReaderFor } from "./svelte-template.js";
import { attributeOf } from "./tags.js";

const RUNES = words("$bindable $derived $effect $host $inspect $props $state");

const isReactive = (statement: ts.Statement): statement is ts.LabeledStatement =>
  ts.isLabeledStatement(statement) && statement.label.text === "$";

/** The variables in the left side of an assignment. */
function targetsOf(node: ts.Node): ts.Identifier[] {
  if (ts.isIdentifier(node)) return [node];
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isPropertyAssignment(node)) return targetsOf(node.initializer);
  if (ts.isSpreadAssignment(node) || ts.isSpreadElement(node)) return targetsOf(node.expression);
  if (ts.isBinaryExpression(node)) return targetsOf(node.left);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(targetsOf);
  return ts.isObjectLiteralExpression(node) ? node.properties.flatMap(targetsOf) : [];
}

/**
 * `$: total = a + b` declares `total`. A reactive statement runs again later, so it goes into a function, where
 * a variable's type is not narrowed to that of its first value. It adds what it declares to `bindings`.
 */
function rewriteReactive(node: ts.LabeledStatement, bindings: Map<string, ts.Node>): Replacement[] {
  const { statement } = node;
  const value = ts.isExpressionStatement(statement) ? unwrap(statement.expression) : undefined;
  const isAssignment =
    value && ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const targets = isAssignment ? targetsOf(value.left) : [];
  if (
    !isAssignment ||
    targets.length === 0 ||
    targets.some(({ text }) => bindings.has(text) || text.startsWith("$"))
  )
    return [insertion(node.getStart(), `;${UNSEEN}(async () => {`), insertion(node.end, "\n});")];
  for (const each of targets) bindings.set(each.text, each);
  return [
    { start: node.getStart(), end: value.getStart(), text: ";let " },
    insertion(value.right.getStart(), "__reactive(() => ("),
    { start: value.end, end: node.end, text: "));" },
  ];
}

/** The parent sets an exported variable, which thus does not keep its first value. */
function rewriteProps(statement: ts.Statement): Replacement[] {
  const { declarationList } = statement as Partial<ts.VariableStatement>;
  if (!declarationList || !hasModifier(statement as ts.DeclarationStatement, ts.ModifierFlags.Export))
    return [];
  return declarationList.declarations.flatMap((each) =>
    isAssignable(each) && ts.isIdentifier(each.name)
      ? insertion(statement.end, `;${each.name.text} = ${UNSEEN}();`)
      : [],
  );
}

/** SvelteKit gives the `data` of a page or a layout its type, where the component writes none. */
function typeRouteData({ fileName }: Component, statement: ts.Statement): Replacement[] {
  const [, route] = /^\+(page|layout)[.@]/.exec(path.basename(fileName)) ?? [];
  if (!route || !ts.isVariableStatement(statement)) return [];
  const data = `import("./$types.js").${route === "page" ? "PageData" : "LayoutData"}`;
  return statement.declarationList.declarations.flatMap((each) => {
    if (each.type ?? ts.getJSDocType(each)) return [];
    if (each.initializer?.getText() === "$props()")
      return insertion(each.name.end, `: { data: ${data}; [name: string]: any }`);
    return each.getText() === "data" && hasModifier(each, ts.ModifierFlags.Export)
      ? insertion(each.end, `: ${data}`)
      : [];
  });
}

/** `$name` is the value of the store `name`, but `$state(…)` is a rune even beside a variable `state`. */
function declareStores({ file }: Script, bindings: ReadonlyMap<string, ts.Node>): string {
  const used = descendants(file, ts.isIdentifier).filter(
    ({ text }) => text.startsWith("$") && bindings.has(text.slice(1)),
  );
  const isCalled = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node.parent)
      ? /^(by|id|pending|pre|raw|root|snapshot|trace|tracking)$/.test(node.parent.name.text) &&
        isCalled(node.parent)
      : ts.isCallExpression(node.parent) && node.parent.expression === node;
  const runes = used.filter((each) => RUNES.has(each.text) && isCalled(each)).map(({ text }) => text);
  return distinct(used.map(({ text }) => text))
    .filter((name) => !runes.includes(name) && !bindings.has(name))
    .map(
      (name) =>
        `\nvar ${name} = ${UNSEEN}() as __StoreValue<typeof ${name.slice(1)}>; ${UNSEEN}(${name.slice(1)}, ${name});`,
    )
    .join("");
}

function textOfInstanceScript(component: Component, script: Script): MappedText {
  const bindings = new Map(bindingsOf(component));
  const replacements = script.file.statements.flatMap((each) =>
    isReactive(each)
      ? rewriteReactive(each, bindings)
      : [...typeRouteData(component, each), ...rewriteProps(each)],
  );
  const after = escapesOf(component, bindings) + declareStores(script, bindings);
  return textOfScript(component, script, { replacements, after, generics: "generics" });
}

const DECLARATIONS = `
type __StoreValue<Store> = Store extends { subscribe(run: (value: infer Value) => void, ...rest: never[]): unknown } ? Value : undefined;
function __reactive<Value>(compute: () => Value): Value { return compute(); }
declare const $$props: Record<string, any>, $$restProps: Record<string, any>, $$slots: Record<string, boolean>;
declare const __SvelteComponent: typeof import("svelte").SvelteComponent;
export default class extends __SvelteComponent {}`;

function scriptsOf(component: Component): MappedText {
  const { source, scripts } = component;
  const isModule = (script: Script): boolean =>
    attributeOf(source, script, "module") !== undefined ||
    attributeOf(source, script, "context") === "module";
  const instance = scripts.find((each) => !isModule(each));
  return join([
    ...scripts.filter((each) => each !== instance).map((each) => textOfScript(component, each)),
    instance ? textOfInstanceScript(component, instance) : escapesOf(component),
    ...scripts
      .flatMap((each) => externalModuleOf(component, each) ?? [])
      .map((module) => `\nexport * from ${module};`),
    DECLARATIONS,
    DECLARE_UNSEEN,
  ]);
}

export const svelte: Framework = {
  extension: ".svelte",
  language: "js",
  outlineOf: outlineOfSvelte,
  scriptsOf,
  tool: "svelte2tsx",
  templateReaderFor: svelteTemplateReaderFor,
  fitsMarkup: () => true,
};
