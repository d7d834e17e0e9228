import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitepress";
import { linkExamples } from "./examples.js";

const base = process.env.BASE ?? "/";
const fromSite = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const pages = (titles: Record<string, string>): { text: string; link: string }[] =>
  Object.entries(titles).map(([name, text]) => ({ text, link: `/${name}` }));

export default defineConfig({
  title: "container-types",
  description: "ESLint rules that give TypeScript generics the constraints of C++ templates.",
  base,
  srcDir: "..",
  srcExclude: ["site/**", "example/**"],
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: {
    theme: { light: "github-light-high-contrast", dark: "github-dark-high-contrast" },
    // The same anchors as in the repository.
    anchor: {
      slugify: (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .trim()
          .replaceAll(" ", "-"),
    },
    config: (markdown) => {
      linkExamples(markdown, base);
    },
  },
  // The pages stay free of front matter, so that they read well in the repository.
  transformPageData({ relativePath, frontmatter }) {
    if (relativePath === "playground.md")
      Object.assign(frontmatter, {
        sidebar: false,
        aside: false,
        prev: false,
        next: false,
        pageClass: "wide",
      });
  },
  vite: {
    publicDir: fromSite("public"),
    build: { chunkSizeWarningLimit: 1000 },
    plugins: [
      {
        // The pages lie outside this package, and could not find its Vue.
        name: "vue-for-pages",
        enforce: "pre",
        resolveId(id, importer, { ssr }) {
          if (!/^vue($|\/)/.test(id)) return null;
          if (ssr) return { id, external: true };
          return importer?.includes(".md") ? this.resolve(id, fromSite("package.json")) : null;
        },
      },
    ],
  },
  themeConfig: {
    search: { provider: "local" },
    nav: pages({ policies: "Policies", playground: "Playground" }),
    sidebar: [
      {
        text: "Start",
        items: pages({
          "": "Introduction",
          guide: "Guide",
          setup: "Set-up",
          presets: "What each preset reports",
          components: "Vue, Svelte and Astro",
          ci: "CI and large repositories",
        }),
      },
      {
        text: "Policies",
        items: pages({
          policies: "Policies",
          "ready-made": "Ready-made policies",
          recipes: "Recipes",
          command: "The command",
          models: "Models",
          libraries: "Built-in policies",
          boundaries: "Your own boundaries",
          "library-authors": "For library authors",
        }),
      },
      {
        text: "Rules",
        items: fs
          .readdirSync(fromSite("../rules"))
          .map((file) => file.replace(".md", ""))
          .map((text) => ({ text, link: `/rules/${text}` })),
      },
      {
        text: "About",
        items: pages({
          limits: "Limits",
          accuracy: "Accuracy",
          performance: "Performance",
          contributing: "Contributing",
        }),
      },
    ],
  },
});
