import { packagesIn } from "../catalog/entry.js";
import { PROXY_MAKERS, type ProxyMaker } from "../catalog/proxies.js";
import { firstDefined } from "../collections.js";
import { isFromPackage } from "../compiler/origin.js";
import { declarationsOf } from "../compiler/symbols.js";
import { dottedNameOf, isAccess, rootOf } from "../compiler/syntax/expressions.js";
import { descendants } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { proxiesIn } from "../flow/proxies.js";
import { resolveDeclarations } from "../sites/call/requirements.js";
import { code } from "../wording.js";

/** A second argument may ask for some members to be left as they are. */
const hasOptions = (call: ts.CallExpression): boolean => call.arguments.length > 1;

export function faultsOfProxies({ checker, program }: Context, value: ts.Expression): Fault[] {
  const makers = PROXY_MAKERS.filter(({ packageName }) => packagesIn(program).has(packageName));
  const makerCalledBy = (call: ts.Node, isOfFields: boolean): ProxyMaker | undefined =>
    ts.isCallExpression(call) && (isOfFields ? call.arguments.length === 1 : !hasOptions(call))
      ? makers.find(
          (each) =>
            Boolean(each.isOfFields) === isOfFields &&
            dottedNameOf(call.expression) === each.name &&
            resolveDeclarations({ checker }, rootOf(call.expression)).some((declaration) =>
              isFromPackage(declaration, each.packageName),
            ),
        )
      : undefined;
  const makerOfField = (field: ts.Node): ProxyMaker | undefined =>
    firstDefined(
      (ts.isPropertyDeclaration(field) ? [...field.parent.members] : [])
        .filter(ts.isConstructorDeclaration)
        .flatMap((each) => descendants(each, ts.isCallExpression)),
      (call) => makerCalledBy(call, true),
    );
  const mayHaveFields = makers.some(({ isOfFields }) => isOfFields);
  const makesProxy = (node: ts.Expression): ProxyMaker | undefined =>
    isAccess(node) && mayHaveFields
      ? firstDefined(declarationsOf(checker, node), makerOfField)
      : makerCalledBy(node, false);
  return (makers.length > 0 ? proxiesIn(checker, value, makesProxy) : []).map(({ within, type, maker }) => ({
    messageId: "proxy",
    path: within,
    type,
    detail: code(maker),
  }));
}
