import { format, resolveConfig } from "prettier";

export default {
  configEmoji: [["strict", "🔒"]],
  // Every rule's schema lets an object through, so that a misplaced policy can be told where it belongs.
  ruleDocSectionOptions: false,
  ignoreConfig: ["standalone"],
  ruleListColumns: ["name", "description", "configsError", "fixable", "hasSuggestions"],
  urlRuleDoc: (name, page) => (page.endsWith("README.md") ? `docs/rules/${name}.md` : `${name}.md`),
  postprocess: async (text, filepath) => format(text, { ...(await resolveConfig(filepath)), filepath }),
};
