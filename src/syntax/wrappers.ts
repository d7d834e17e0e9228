import { ts } from "../compiler.js";
import { isAccess, lastNameOf, unwrap } from "./expressions.js";
import { isFunctionLiteral, returnedBy } from "./functions.js";
import { bindingOf, type Binding } from "./scopes.js";

/** The value that a variable is given, or that it is the first element of. */
function sourceOf(binding: Binding): ts.Expression | undefined {
  const isFirst = ts.isArrayBindingPattern(binding.parent) && binding.parent.elements[0] === binding;
  const variable = isFirst ? binding.parent.parent : binding;
  return ts.isVariableDeclaration(variable) && !variable.type ? variable.initializer : undefined;
}

/** What a generic wrapper is likely to give back: the `x` of `ref(x).value`, `useMemo(() => x)` or `[state] = useState(x)`. */
export function heldBy(value: ts.Expression): ts.Expression | undefined {
  const isUnboxed = isAccess(value) && /^(value|current)$/.test(lastNameOf(value) ?? "");
  const binding = bindingOf(isUnboxed ? unwrap(value.expression) : value);
  const source = binding && sourceOf(binding);
  const [given] = source && ts.isCallExpression(source) ? source.arguments : [];
  if (!binding || !given) return undefined;
  if (isFunctionLiteral(given)) return given.parameters.length === 0 ? returnedBy(given).at(-1) : undefined;
  return isUnboxed || ts.isBindingElement(binding) ? given : undefined;
}
