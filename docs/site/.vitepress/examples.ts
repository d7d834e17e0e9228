import JSON5 from "json5";
import type { MarkdownRenderer } from "vitepress";
import { encode } from "../playground/link.js";

type Token = ReturnType<MarkdownRenderer["parse"]>[number];

/** The `policies`, `types` and `models` of the last `js` block in the same section. */
function settingsBefore(tokens: readonly Token[]): string {
  const section = tokens.slice(
    tokens.findLastIndex(({ type, tag }) => type === "heading_open" && tag === "h2") + 1,
  );
  const config = section.findLast(({ type, info }) => type === "fence" && info === "js")?.content ?? "";
  const entries = [...config.matchAll(/^const (policies|types|models) = (.*?);$/gms)].map(
    ([, name = "", value = ""]) => `  ${name}: ${value.replaceAll("\n", "\n  ")},\n`,
  );
  const settings = `{\n${entries.join("")}}\n`;
  // An example that the playground could not read fails the build.
  JSON5.parse(settings);
  return settings;
}

/** Puts a link to the playground below each TypeScript example that imports nothing. */
export function linkExamples(markdown: MarkdownRenderer, base: string): void {
  const { fence } = markdown.renderer.rules;
  markdown.renderer.rules.fence = (tokens, index, ...rest): string => {
    const { info = "", content: code = "" } = tokens[index] ?? {};
    const block = fence?.(tokens, index, ...rest) ?? "";
    if (info !== "ts" || /^import /m.test(code)) return block;
    const preset = code.includes("✗ (strict)") ? "strict" : "recommended";
    const fragment = encode({ code, settings: settingsBefore(tokens.slice(0, index)), preset });
    return `${block}<p class="try"><a href="${base}playground.html#${fragment}">Open in the playground</a></p>`;
  };
}
