/** What an expression can come to, as a set of bits. */
export type Outcomes = number;

export const NEGATIVE = 1;
export const ZERO = 2;
export const POSITIVE = 4;
export const TRUE = 8;
export const FALSE = 16;
export const PROMISE = 32;
export const NUMBER = NEGATIVE | ZERO | POSITIVE;
export const BOOLEAN = TRUE | FALSE;
export const FALSY = ZERO | FALSE;
export const TRUTHY = NEGATIVE | POSITIVE | TRUE | PROMISE;

export type Sign = -1 | 0 | 1;

/** What a comparator returns for two elements, and for the same two the other way round. */
export type Answers = [forwards: Outcomes, backwards: Outcomes];

export function outcomeOf(value: number): Outcomes {
  return value < 0 ? NEGATIVE : value > 0 ? POSITIVE : ZERO;
}

export function truthOf(value: boolean): Outcomes {
  return value ? TRUE : FALSE;
}

export const not = (outcomes: Outcomes): Outcomes =>
  (outcomes & TRUTHY ? FALSE : 0) | (outcomes & FALSY ? TRUE : 0);

/** As `sort` reads it, which takes `NaN` for 0. */
export function asNumber(outcomes: Outcomes): Outcomes {
  return (outcomes & NUMBER) | (outcomes & TRUE ? POSITIVE : 0) | (outcomes & (FALSE | PROMISE) ? ZERO : 0);
}

export function signsIn(outcomes: Outcomes): Sign[] {
  return ([-1, 0, 1] as const).filter((sign) => asNumber(outcomes) & outcomeOf(sign));
}

/** Applies an operation on signs to every pair that the operands can be. */
function pairwise(left: Outcomes, right: Outcomes, operate: (a: Sign, b: Sign) => Outcomes): Outcomes {
  return signsIn(left)
    .flatMap((a) => signsIn(right).map((b) => operate(a, b)))
    .reduce((all, each) => all | each, 0);
}

export const product = (left: Outcomes, right: Outcomes): Outcomes =>
  pairwise(left, right, (a, b) => outcomeOf(a * b));
export const negated = (outcomes: Outcomes): Outcomes => product(outcomes, NEGATIVE);
export const magnitude = (outcomes: Outcomes): Outcomes =>
  pairwise(outcomes, POSITIVE, (a) => outcomeOf(a * a));
export const sum = (left: Outcomes, right: Outcomes): Outcomes =>
  pairwise(left, right, (a, b) => (a * b < 0 ? NUMBER : outcomeOf(a + b)));

/** Whether a comparison holds between two values whose difference has this sign. */
export function holds(operator: string, difference: Sign): boolean {
  if (operator.startsWith("!")) return difference !== 0;
  return (
    (difference === 0 && operator.includes("=")) ||
    operator.startsWith(difference < 0 ? "<" : difference > 0 ? ">" : "=")
  );
}

/** What `-` or a comparison gives for two values with this difference. */
export function resultOf(operator: string, difference: Outcomes): Outcomes {
  return operator === "-" ? difference : pairwise(difference, ZERO, (sign) => truthOf(holds(operator, sign)));
}

/** `Math`'s functions, as far as signs go. */
export function mathOutcomes(name: string, operands: readonly Outcomes[]): Outcomes {
  const [first = NUMBER, second = NUMBER] = operands;
  if (name === "abs" || name === "sqrt") return magnitude(first);
  if (name === "hypot") return operands.map(magnitude).reduce(sum, ZERO);
  if (name === "sign" || name === "cbrt") return asNumber(first);
  if (/^(floor|ceil|round|trunc)$/.test(name)) return asNumber(first) | ZERO;
  const isChoice = (name === "max" || name === "min") && operands.length === 2;
  return isChoice ? pairwise(first, second, (a, b) => outcomeOf(Math[name](a, b))) : NUMBER;
}

/** What an operator makes of two values; nothing if it is none that keeps to signs. */
export function arithmeticOutcomes(operator: string, left: Outcomes, right: Outcomes): Outcomes | undefined {
  if (operator === "*" || operator === "/")
    return product(left, right) | (operator === "/" && right & ZERO ? NUMBER : 0);
  if (operator === "+" || operator === "-") return sum(left, operator === "-" ? negated(right) : right);
  return operator === "??" ? left | right : undefined;
}
