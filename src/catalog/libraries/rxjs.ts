import { isFromPackage } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { callTaking } from "../../compiler/syntax/expressions.js";
import { calledNameOf, calleeOf, invocationsOf } from "../../compiler/syntax/invocations.js";
import { ts } from "../../compiler/typescript.js";
import { along, filledBy } from "../../constraints/slots.js";
import type { Hooks } from "../../policy/model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("rxjs");
const KEEPS_VALUES =
  /^(filter|tap|take\w*|skip\w*|(debounce|throttle|audit|sample)(Time)?|delay|share\w*|startWith|observeOn)$/;

/** An operator that is given no function compares what the `map` before it makes. */
const mappedValues: Hooks["valuesIn"] = ({ checker }, file) =>
  invocationsOf(file, "distinct", "distinctUntilChanged").flatMap((node) => {
    const operators =
      ts.isCallExpression(node) && node.arguments.length === 0 ? (callTaking(node)?.arguments ?? []) : [];
    const before = operators
      .filter((each) => each.pos < node.pos)
      .findLast((each) => !ts.isCallExpression(each) || !KEEPS_VALUES.test(calledNameOf(each) ?? ""));
    const [value] =
      before && ts.isCallExpression(before) && calledNameOf(before) === "map" ? before.arguments : [];
    const isOwn =
      value && declarationsOf(checker, calleeOf(node)).some((each) => isFromPackage(each, "rxjs"));
    return isOwn ? along(checker, { ...filledBy(checker, value), node }, [{ kind: "result" }]) : [];
  });

export const rxjs: CatalogEntry = {
  name: "rxjs",
  covers: "the keys of `distinct` and `distinctUntilChanged`, and what a `map` before them makes",
  packages: ["rxjs"],
  tried: 7,
  policies: [
    { container: own("distinct"), parameter: "keySelector()", identity: true },
    { container: [], label: "This operator", identity: true, valuesIn: mappedValues },
  ],
};
