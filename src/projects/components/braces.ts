const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|(?<=(?:[(,;=:[!&|?>]|(?<![\w$.])(?:return|typeof|case|if|else))\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/|[{}`]/g;
const TEMPLATE_TOKEN = /\\[^]|\$\{|`/g;

/** The position after the `}` that closes the `{` at `start`, which one in a string or a comment does not. */
export function endOfBraces(text: string, start: number): number | undefined {
  const open: string[] = [];
  for (let position = start; ;) {
    const isInTemplate = open.at(-1) === "`";
    const pattern = isInTemplate ? TEMPLATE_TOKEN : TOKEN;
    pattern.lastIndex = position;
    const [token] = pattern.exec(text) ?? [];
    if (token === undefined) return undefined;
    position = pattern.lastIndex;
    if (token === "}" || (token === "`" && isInTemplate)) open.pop();
    else if (token === "{" || token === "${" || token === "`") open.push(token);
    if (open.length === 0) return position;
  }
}
