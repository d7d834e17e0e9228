import { groupBy, memoize } from "../collections.js";
import { isWrittenAs } from "../compiler/names/names.js";
import { type Path, property } from "../compiler/paths.js";
import { calledNameOf, calleeOf } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { ts } from "../compiler/typescript.js";
import { along, filledAlong, filledBy, type FilledSlot } from "../constraints/slots.js";
import type { Graph } from "../flow/graph.js";
import { defaultSlotsAt } from "./call/default-slots.js";
import { requirementsAt } from "./call/requirements.js";
import { type SiteKind, useOf } from "./kind.js";

type Element = ts.JsxOpeningLikeElement;

/** The values that an element is given, by the name of their prop. A spread has none. */
function propsOf(element: Element): [name: string | undefined, value: ts.Expression][] {
  const attributes = element.attributes.properties.flatMap(
    (attribute): [string | undefined, ts.Expression][] => {
      if (ts.isJsxSpreadAttribute(attribute)) return [[undefined, attribute.expression]];
      const { initializer, name } = attribute;
      const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
      return value && name.getText() !== "key" ? [[name.getText(), value]] : [];
    },
  );
  const children = ts.isJsxOpeningElement(element) ? element.parent.children.filter(ts.isJsxExpression) : [];
  return [
    ...attributes,
    ...children.flatMap(({ expression }): [string, ts.Expression][] =>
      expression ? [["children", expression]] : [],
    ),
  ];
}

function fillProps(graph: Graph, element: Element, [step, ...rest]: Path): FilledSlot[] {
  const { checker } = graph;
  return propsOf(element).flatMap(([name, value]) => {
    if (name !== undefined) {
      const isMeant = !step || (step.kind === "property" && step.name === name);
      return isMeant ? filledAlong(graph, value, rest).map((filled) => ({ ...filled, name })) : [];
    }
    const spread = filledBy(checker, value);
    const overridden = element.attributes.properties
      .filter((each) => each.pos > value.pos)
      .map((each) => each.name?.getText());
    const paths = step
      ? [[step, ...rest]]
      : spread.type
          .getProperties()
          .filter((each) => !overridden.includes(each.name))
          .map((each) => [property(each.name)]);
    return paths.flatMap((path) => along(checker, spread, path));
  });
}

/** Each attribute of an element fills the component's first parameter, or the part of it that a slot names. */
export const JSX_ATTRIBUTE: SiteKind<Element> = {
  name: "jsx-attribute",
  roles: ["function", "member"],
  nodesIn: memoize((file: ts.SourceFile) =>
    groupBy(
      nodesOfKind(file, ts.SyntaxKind.JsxOpeningElement, ts.SyntaxKind.JsxSelfClosingElement),
      calledNameOf,
    ),
  ),
  fits: ({ tagName }, name) =>
    !(ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text)) && isWrittenAs(tagName, name),
  inputsOf: (element) => propsOf(element).map(([, value]) => value),
  referenceIn: calleeOf,
  usesAt(context, node) {
    if (propsOf(node).length === 0) return [];
    const { call, requirements } = requirementsAt(context, node);
    return requirements.map((requirement) => {
      const isProps = (name: string): boolean =>
        name === "0" || call.parameter(name, requirement.declaration)?.index === 0;
      return useOf(
        requirement,
        node,
        () => defaultSlotsAt(context.checker, call, requirement),
        ({ name, path }) => (isProps(name) ? fillProps(context.graph, node, path) : []),
      );
    });
  },
};
