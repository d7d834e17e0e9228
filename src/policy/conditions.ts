import { distinct, memoize, remember, toList } from "../collections.js";
import { ts } from "../compiler.js";
import { parseSlots } from "../constraints/slots.js";
import { aliasNamedBy, usesOf } from "../flow/aliases.js";
import { isProjectFile, projectFilesOf } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { sideOf } from "../program/sides.js";
import { unqualified } from "../program/specifier.js";
import { declarationsOf, initializerOf, valueBehind } from "../program/symbols.js";
import { nameOf } from "../syntax/declarations.js";
import { callTaking, isBinary, isNullishLiteral, keyOf, uncast, wrapped } from "../syntax/expressions.js";
import {
  argumentsOf,
  calledNameOf,
  calleeOf,
  type Invocation,
  invocationsOf,
  isInvocation,
  receiverOf,
} from "../syntax/invocations.js";
import { importsIn, isModuleOf } from "../syntax/modules.js";
import { nodesOfKind } from "../syntax/outline.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import type { Policy, RequiredUse } from "./model.js";
import type { Condition } from "./settings.js";

/** `undefined` stands for what cannot be told, which lifts a policy whether it is asked by `when` or by `unless`. */
type Answer = boolean | undefined;

/** The call or construction that made a receiver, through constants and a field that is assigned once. */
function makerOf(
  checker: ts.TypeChecker,
  receiver: ts.Expression,
): ts.CallExpression | ts.NewExpression | undefined {
  const behind = valueBehind(checker, receiver);
  const alias = aliasNamedBy(behind);
  const [only, ...others] = (alias ? usesOf(alias) : []).flatMap(({ parent }, index, uses) =>
    isBinary(parent, "=") && parent.left === uses[index] ? parent.right : [],
  );
  const value = uncast(only && others.length === 0 ? only : behind);
  const made = ts.isAwaitExpression(value) ? uncast(value.expression) : value;
  return ts.isCallOrNewExpression(made) ? made : undefined;
}

function setsOption(
  checker: ts.TypeChecker,
  member: ts.Node,
  { option, is }: Extract<Condition, { option: unknown }>,
): Answer {
  if (!toList(option).includes(nameOf(member) ?? "")) return false;
  const initializer = initializerOf(member);
  const value = initializer && valueBehind(checker, initializer);
  if (!value) return is === undefined;
  if (is === undefined) return value.kind !== ts.SyntaxKind.FalseKeyword && !isNullishLiteral(value);
  return ts.isStringLiteralLike(value) ? value.text === is : undefined;
}

const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

/** An option in the call's own arguments or in those that made its receiver. If that is out of sight, the files that use the library tell. */
function hasOption(
  { checker, program }: Project,
  { node, requirement }: RequiredUse,
  condition: Extract<Condition, { option: unknown }>,
): Answer {
  const receiver = isInvocation(node) ? receiverOf(node) : undefined;
  const maker = receiver && makerOf(checker, receiver);
  const isInSight =
    !receiver ||
    (maker !== undefined &&
      !declarationsOf(checker, maker.expression).some((each) => isProjectFile(each.getSourceFile())));
  const literals = [node, maker]
    .flatMap((each) => (each && isInvocation(each) ? argumentsOf(each) : []))
    .map((each) => valueBehind(checker, each))
    .filter(ts.isObjectLiteralExpression);
  const packages = requirement.policy.packages ?? [];
  const importsLibrary = (file: ts.SourceFile): boolean =>
    importsIn(file).some((module) => packages.some((name) => isModuleOf(module, name)));
  const files = isInSight
    ? []
    : distinct([node.getSourceFile(), ...projectFilesOf(program).filter(importsLibrary)]);
  const members = [
    ...literals.flatMap((literal) => descendants(literal, ts.isObjectLiteralElementLike)),
    ...files.flatMap((file) =>
      nodesOfKind(
        file,
        ts.SyntaxKind.PropertyAssignment,
        ts.SyntaxKind.ShorthandPropertyAssignment,
        ts.SyntaxKind.MethodDeclaration,
      ),
    ),
  ];
  return anyOf(
    members
      .filter((each) => !ts.isClassElement(each) || ts.isObjectLiteralExpression(each.parent))
      .map((each) => setsOption(checker, each, condition)),
  );
}

const callsMade = memoize<ts.Program, Map<Condition, boolean>>(() => new Map());

function isCalled(program: ts.Program, condition: Extract<Condition, { calls: unknown }>): boolean {
  const isMeant = (call: Invocation, dotted: string): boolean => {
    const [first] = argumentsOf(call);
    const hasArgument =
      condition.with === undefined || (first !== undefined && keyOf(first) === condition.with);
    return (
      hasArgument &&
      `.${calleeOf(call)
        .getText()
        .replace(/[\s?!]/g, "")}`.endsWith(`.${dotted}`)
    );
  };
  return remember(callsMade(program), condition, () =>
    toList(condition.calls).some((dotted) =>
      projectFilesOf(program).some((file) =>
        invocationsOf(file, unqualified(dotted)).some((call) => isMeant(call, dotted)),
      ),
    ),
  );
}

/** Whether a value is the result of one of these functions, or was handed to one above. */
function wasPassedTo(checker: ts.TypeChecker, value: ts.Expression, names: readonly string[]): boolean {
  const isMark = (call: ts.Node | undefined): boolean =>
    call !== undefined && ts.isCallExpression(call) && names.includes(calledNameOf(call) ?? "");
  const binding = bindingOf(uncast(value));
  const earlier = (binding ? referencesTo(binding) : []).filter(
    (each) => each.end <= value.pos && callTaking(each)?.arguments?.[0] === wrapped(each),
  );
  return isMark(valueBehind(checker, value)) || earlier.some((each) => isMark(callTaking(each)));
}

function answer(
  project: Project,
  condition: Condition,
  use: RequiredUse,
  value: ts.Expression | undefined,
): Answer {
  if ("calls" in condition) return isCalled(project.program, condition);
  if ("option" in condition) return hasOption(project, use, condition);
  if ("module" in condition) return sideOf(use.node) === condition.module;
  if ("passedTo" in condition)
    return value !== undefined && wasPassedTo(project.checker, value, toList(condition.passedTo));
  const given = use.given(parseSlots(condition.argument));
  return given && given.length > 0;
}

/** Whether a policy's `when` and `unless` let it hold for one value. A helper has answered them for its callers. */
export function holdsFor(project: Project, use: RequiredUse, value: ts.Expression | undefined): boolean {
  const { policy, inherited } = use.requirement;
  const is = (wanted: boolean) => (condition: Condition) => answer(project, condition, use, value) === wanted;
  return (
    inherited !== undefined ||
    (toList(policy.settings.when).every(is(true)) && toList(policy.settings.unless).every(is(false)))
  );
}

/** Whether `when` can be met at a node, as far as syntax tells. */
export function mayHoldAt({ settings }: Policy, node: ts.Node): boolean {
  return toList(settings.when).every(
    (condition) => !("module" in condition) || sideOf(node) === condition.module,
  );
}
