import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme-without-fonts";
import { defineAsyncComponent } from "vue";
import "./style.css";

export default {
  extends: DefaultTheme,
  enhanceApp({ app }): void {
    app.component(
      "Playground",
      defineAsyncComponent(() => import("../../playground/component.js")),
    );
  },
} satisfies Theme;
