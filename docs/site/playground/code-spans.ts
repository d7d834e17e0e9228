/** A text in parts, of which every second is code. As in Markdown, more backticks fence code that holds one. */
export function splitAtCode(text: string): string[] {
  return text.split(/(`+) ?(.+?) ?(?<!`)\1(?!`)/s).filter((_, index) => index % 3 !== 1);
}
