import { distinct, firstDefined } from "../collections.js";
import { accessText, property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { isPlatformValue } from "../compiler/symbols.js";
import { hasModifier } from "../compiler/syntax/declarations.js";
import { callTaking } from "../compiler/syntax/expressions.js";
import { boundNames } from "../compiler/syntax/functions.js";
import { nonNullishConstituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, isReadonlyProperty, ts } from "../compiler/typescript.js";
import type { Parsed } from "../constraints/parsed.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { modelOf } from "../flow/call-models.js";
import type { FailedSite } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { freeNames, insertAt, type Suggestion } from "./edits.js";

/** The statement that rebuilds one member of a variable in place. */
function revivalOf(checker: Checker, root: ts.Identifier, { path, type, member }: Fault): string | undefined {
  const builder =
    familyOf(checker, type) === "date" ? "new Date" : primitiveOf(type) === "bigint" ? "BigInt" : undefined;
  const isReadonly = member
    ?.getDeclarations()
    ?.some((each) => hasModifier(each, ts.ModifierFlags.Readonly) || ts.isGetAccessor(each));
  if (
    !builder ||
    isReadonly ||
    path.at(-1)?.kind !== "property" ||
    !isPlatformValue(checker, builder.replace("new ", ""), root)
  )
    return undefined;
  const names = freeNames(checker, root, [
    ["item", "inner"],
    ["element", "part"],
  ]).slice();
  // The text may lack what its type claims, so each step is guarded.
  let [holder, guarded, current, head] = [root.text, root.text, checker.getTypeAtLocation(root), ""];
  for (const [index, step] of [...path, undefined].entries()) {
    const [only, ...others] = nonNullishConstituentsOf(checker, current);
    if (!only || others.length > 0) return undefined;

    const isFrozen =
      step?.kind === "property" && index === path.length - 1 && isReadonlyProperty(checker, only, step.name);
    const name = step?.kind === "element" ? names.shift() : undefined;
    if (!step)
      return only === type
        ? `${head}if (${guarded}${builder === "BigInt" ? " != null" : ""}) ${holder} = ${builder}(${holder});`
        : undefined;
    if (isFrozen || (step.kind !== "property" && name === undefined)) return undefined;
    head += name === undefined ? "" : `for (const ${name} of ${guarded} ?? []) `;
    guarded =
      step.kind === "property" ? `${guarded}?.${accessText(step.name).replace(/^\./, "")}` : (name ?? "");
    holder = step.kind === "property" ? holder + accessText(step.name) : (name ?? "");
    current = typesAt(checker, only, [step])[0] ?? checker.getNeverType();
  }
  return undefined;
}

/** Rebuilds each member that JSON cannot produce, right after the variable that takes the value. */
export function revivals(
  { checker, graph }: Context,
  { site, faults }: FailedSite<Parsed>,
): Suggestion<"revive">[] {
  const variable = ts.findAncestor(site.use.node, (each) =>
    ts.isFunctionLike(each) || ts.isStatement(each) ? "quit" : ts.isVariableDeclaration(each),
  );
  const statement = variable?.parent.parent;
  if (!variable || !statement || !ts.isVariableStatement(statement) || !("statements" in statement.parent))
    return [];
  // What another function makes of the value is not the value.
  const isHandedOn = (node: ts.Node): boolean => {
    const taker = ts.isExpression(node) ? callTaking(node) : undefined;
    return taker !== undefined && !modelOf(graph, taker)?.flows;
  };
  if (ts.findAncestor(site.use.node, (each) => (each === variable ? "quit" : isHandedOn(each)))) return [];
  const lines = firstDefined(boundNames((variable as ts.VariableDeclaration).name), (root) =>
    firstDefined([[], [property("data")]], (envelope) => {
      const all = faults.map((fault) =>
        revivalOf(checker, root, { ...fault, path: [...envelope, ...fault.path] }),
      );
      return all.every((line) => line !== undefined) ? distinct(all) : undefined;
    }),
  );
  if (!lines) return [];
  const { text } = statement.getSourceFile();
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", statement.getStart()) + 1))?.[0] ?? "";
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const end = ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
  const members = listOf(distinct(faults.map(({ member }) => code(member?.getName() ?? ""))));
  return [
    {
      messageId: "revive",
      data: { members },
      edits: [insertAt(end, lines.map((line) => newline + indent + line).join(""))],
    },
  ];
}
