import path from "node:path";

const PRISMA = ["prisma", "generate", "--no-engine"];

/**
 * `sources` are the folders that are linted, each under the application's own tsconfig. `workspaces` are the
 * packages beside the root whose dependencies they need. `generate` is the command that writes its types,
 * in the root or in `generateIn`. `build` is a package that the sources know only by what `tsc` makes of it.
 * With `components`, its `.vue` or `.svelte` files are linted too. `versions` are those that only its lock file states.
 */
export const APPLICATIONS = {
  excalidraw: {
    repository: "excalidraw/excalidraw",
    commit: "4872083c044491b6d5c96ae134a75464f96d6831",
    sources: ["packages", "excalidraw-app"],
    workspaces: ["excalidraw-app", "packages/*"],
  },
  outline: {
    repository: "outline/outline",
    commit: "d77dcdf853868c5d5fe125c895c9b71f0eff5c68",
    sources: ["app", "plugins", "server", "shared"],
  },
  playwright: {
    repository: "microsoft/playwright",
    commit: "d4e1023f6c03a8dced50eb3db88c2217e7c1a86a",
    sources: ["packages"],
    ignores: ["packages/extension", "packages/playwright-core/src/tools/skills"],
    workspaces: ["packages/*"],
  },
  joplin: {
    repository: "laurent22/joplin",
    commit: "db966f919ea51f5f32fa454a10c7a64957a4e9de",
    sources: ["packages/app-desktop", "packages/lib"],
    workspaces: ["packages/app-desktop", "packages/lib", "packages/renderer", "packages/utils"],
    unpublished: /^@joplin\//,
  },
  umami: {
    repository: "umami-software/umami",
    commit: "c0ea3aefbee7a3429ee2f824b06dc4a9dbe0b7e1",
    sources: ["src"],
  },
  docmost: {
    repository: "docmost/docmost",
    commit: "549cf7c0053bb4f4c3c4e08d588b1f0c69297daf",
    sources: ["apps/server/src", "apps/client/src"],
    workspaces: ["apps/*", "packages/*"],
  },
  vikunja: {
    repository: "go-vikunja/vikunja",
    commit: "762dc4ebe6f3fbff15d90a0a119f0c6a4720e033",
    sources: ["frontend/src"],
    workspaces: ["frontend"],
  },
  "netlify-cli": {
    repository: "netlify/cli",
    commit: "88ece2915554fbb121d69143fa4799b7559d2cdd",
    sources: ["src"],
  },
  algorithms: {
    repository: "TheAlgorithms/TypeScript",
    commit: "19b4ced86c99815f142d4a46a028f55487b8038a",
    sources: ["."],
  },
  overseerr: {
    repository: "sct/overseerr",
    commit: "46a9b244efd81e0e70a16a851252114bc2d3c2ca",
    sources: ["server", "src"],
  },
  feishin: {
    repository: "jeffvli/feishin",
    commit: "98b84095926f28812f840c4d7f6669bbc9160448",
    sources: ["src"],
  },
  "workout-cool": {
    repository: "Snouzy/workout-cool",
    commit: "77f25a922b51be7d96bd051c5d2096959f0d61a8",
    sources: ["app", "src"],
    generate: PRISMA,
  },
  "chat-ui": {
    repository: "huggingface/chat-ui",
    commit: "c100c162fcc3e2347a5b716a4f8b79ea8ead25b2",
    sources: ["src"],
    generate: ["svelte-kit", "sync"],
    components: "svelte",
    ignores: ["**/.well-known/**"],
  },
  "vscode-pr": {
    repository: "microsoft/vscode-pull-request-github",
    commit: "849821a34981608ca9705439e458ffe5527fe480",
    sources: ["src"],
  },
  focalboard: {
    repository: "mattermost/focalboard",
    commit: "de5e5cc4141f14f69bf0e5666383997b81f851d6",
    sources: ["webapp/src"],
    workspaces: ["webapp"],
  },
  unleash: {
    repository: "Unleash/unleash",
    commit: "ceeb5a9ca6d0beb0cabf041d6a27ffd2d6501859",
    sources: ["src/lib"],
  },
  hedgedoc: {
    repository: "hedgedoc/hedgedoc",
    commit: "d706c2b2adc9c066125d08936b9f416ba911ef4e",
    sources: ["backend/src", "frontend/src"],
    workspaces: ["backend", "frontend", "commons", "database"],
  },
  spliit: {
    repository: "spliit-app/spliit",
    commit: "edcf11ea1485ef42797728d0dcc97735ea51b547",
    sources: ["src"],
  },
  fiddle: {
    repository: "electron/fiddle",
    commit: "9ca8f1ab1d783a835078c49c8a7009e82a10c6e4",
    sources: ["src"],
  },
  "it-tools": {
    repository: "CorentinTh/it-tools",
    commit: "07eea0f484c0e4d1224aba51285323ec3c7ee4d3",
    sources: ["src"],
  },
  papermark: {
    repository: "mfts/papermark",
    commit: "7ff2e657ed09b56f0afcc863a5db52d0debd2e6a",
    sources: ["app", "components", "ee", "lib", "pages"],
    generate: [...PRISMA, "--schema", "prisma/schema"],
  },
  koel: {
    repository: "koel/koel",
    commit: "41cab99feeaf59b139699403fdfd41f0a280fb39",
    sources: ["resources/assets"],
  },
  lnreader: {
    repository: "LNReader/lnreader",
    commit: "3af24f08154e9d202c11f4fa027aa75d29e17dab",
    sources: ["src"],
  },
  darkreader: {
    repository: "darkreader/darkreader",
    commit: "58ef40406a377ba130cbb10aad313f60fe8ef922",
    sources: ["src"],
  },
  "appwrite-console": {
    repository: "appwrite/console",
    commit: "3ee4f7572504e8048ae5635144d8ac13e395706f",
    sources: ["src"],
    generate: ["svelte-kit", "sync"],
  },
  ghostfolio: {
    repository: "ghostfolio/ghostfolio",
    commit: "c542997d27990365b607c7a6c9fe4bc8835a55c8",
    sources: ["apps", "libs"],
    generate: ["prisma", "generate"],
  },
  "super-productivity": {
    repository: "johannesjo/super-productivity",
    commit: "eca5fc930f6706678ea381eaaf03c6d93b36a1a8",
    sources: ["src", "electron"],
    workspaces: ["packages/plugin-api"],
  },
  "refined-github": {
    repository: "refined-github/refined-github",
    commit: "cc22fe3434b082a982da1efcfbd4f14b4518c747",
    sources: ["source"],
  },
  hydra: {
    repository: "hydralauncher/hydra",
    commit: "591969a8dcf807c8e948481b43f37d27d2e310fd",
    sources: ["src"],
  },
  flowise: {
    repository: "FlowiseAI/Flowise",
    commit: "ababf4c8ebc0263e03aeeb917832251d3fd785e4",
    sources: ["packages/server/src", "packages/agentflow/src"],
    workspaces: ["packages/server", "packages/agentflow"],
  },
  linkwarden: {
    repository: "linkwarden/linkwarden",
    commit: "7550ebb8907e0cd22e8b3e0785bf3da03ab96e3a",
    sources: ["apps/web", "apps/worker"],
    workspaces: ["apps/web", "apps/worker", "packages/*"],
    generate: [...PRISMA, "--schema", "packages/prisma/schema.prisma"],
  },
  tabby: {
    repository: "Eugeny/tabby",
    commit: "14e2d60b9b6dee84a53c37f05eefeb803787de04",
    sources: [
      "tabby-core/src",
      "tabby-electron/src",
      "tabby-local/src",
      "tabby-settings/src",
      "tabby-ssh/src",
      "tabby-terminal/src",
    ],
    workspaces: [
      "app",
      "tabby-core",
      "tabby-electron",
      "tabby-local",
      "tabby-settings",
      "tabby-ssh",
      "tabby-terminal",
    ],
  },
  suwayomi: {
    repository: "Suwayomi/Suwayomi-WebUI",
    commit: "7879d15ff7f9667ea3a685c9d745384231ad50ad",
    sources: ["src"],
  },
  "pingvin-share": {
    repository: "stonith404/pingvin-share",
    commit: "4f9a502e40360a062ced981010566744e05a1c33",
    sources: ["backend/src", "frontend/src"],
    workspaces: ["backend", "frontend"],
    generate: [...PRISMA, "--schema", "backend/prisma/schema.prisma"],
  },
  mainsail: {
    repository: "mainsail-crew/mainsail",
    commit: "df0ef3e34b57cb3d2efc6247b22367052b14f4cb",
    components: "vue",
    sources: ["src"],
  },
  postiz: {
    repository: "gitroomhq/postiz-app",
    commit: "74b01ada154a177242d558bedc646fcfed100adf",
    // With its other projects loaded too, the parser needs more than 9 GB.
    sources: ["apps/backend", "libraries/nestjs-libraries"],
    generate: [...PRISMA, "--schema", "libraries/nestjs-libraries/src/database/prisma/schema.prisma"],
  },
  pptist: {
    repository: "pipipi-pikachu/PPTist",
    commit: "2bfd88fef0d721b24b3a97bd5e3c8a36cabff0c6",
    components: "vue",
    sources: ["src"],
  },
  streamyfin: {
    repository: "streamyfin/streamyfin",
    commit: "7d57cf1a690e861aed0b983555568cebd33ac13c",
    sources: ["app", "components", "hooks", "utils"],
  },
  "domain-locker": {
    repository: "Lissy93/domain-locker",
    commit: "9c2962de33b6606fbf0706f83416ce5e3d45412f",
    sources: ["src"],
  },
  photon: {
    repository: "Xyphyn/photon",
    commit: "b2751c76f7127f4b0ff2dcfaad9df6966fd388e2",
    components: "svelte",
    sources: ["src"],
    generate: ["svelte-kit", "sync"],
  },
  heroic: {
    repository: "Heroic-Games-Launcher/HeroicGamesLauncher",
    commit: "37a9bef678a837240477e97b708069dab4517666",
    sources: ["src"],
  },
  scriptcat: {
    repository: "scriptscat/scriptcat",
    commit: "1205b87f9ac283ce8f4b55ace165f444bade54a4",
    sources: ["src", "packages"],
  },
  maintainerr: {
    repository: "jorenn92/Maintainerr",
    commit: "60f1756963236e74f3ca8a47868268080f609220",
    sources: ["server/src", "ui/src"],
    workspaces: ["server", "ui", "packages/contracts"],
  },
  mempool: {
    repository: "mempool/mempool",
    commit: "3b6ed8bde7826e80283bcd87e11478ce15c93ec7",
    sources: ["backend/src", "frontend/src"],
    workspaces: ["backend", "frontend"],
  },
  cinny: {
    repository: "cinnyapp/cinny",
    commit: "c110e64341eef37706c5befb9fe8858b5e62bd5c",
    sources: ["src"],
  },
  rallly: {
    repository: "lukevella/rallly",
    commit: "c629b3148024e40a115a731d3660d725c9329b0e",
    sources: ["apps/web/src"],
    workspaces: ["apps/web", "packages/*"],
    generate: ["prisma", "generate", "--schema", "packages/database/prisma"],
  },
  vendure: {
    repository: "vendure-ecommerce/vendure",
    commit: "1633446f4ee203e5e3fbca628bee952893bffa5b",
    sources: ["packages/core/src", "packages/admin-ui/src"],
    workspaces: ["packages/core", "packages/common", "packages/admin-ui"],
  },
  fluidd: {
    repository: "fluidd-core/fluidd",
    commit: "192279a8c6425012e89a245c636a2a47042e9cf0",
    unpublished: /vite-plugin-content/,
    components: "vue",
    sources: ["src"],
  },
  risuai: {
    repository: "kwaroran/RisuAI",
    commit: "460ecae23d05f69a042a7fca72120e6bdf633ba6",
    components: "svelte",
    sources: ["src"],
  },
  bluewallet: {
    repository: "BlueWallet/BlueWallet",
    commit: "7dc4fc5b9c2ae85fc4d610814be9226bf5db1489",
    sources: ["blue_modules", "class", "components", "hooks", "screen"],
  },
  alby: {
    repository: "getAlby/lightning-browser-extension",
    commit: "bad06c2b2245da79bca0f969934678c8a321f0b1",
    sources: ["src"],
  },
  pigallery2: {
    repository: "bpatrik/pigallery2",
    commit: "cd42146424917b68243825e83b6d9823f4e85b18",
    sources: ["src"],
  },
  karakeep: {
    repository: "karakeep-app/karakeep",
    commit: "7ca5ee236b96cd659096b1530c5be3fdcd8e4470",
    sources: ["apps/web", "apps/workers", "packages/trpc", "packages/shared"],
    workspaces: ["apps/web", "apps/workers", "packages/*", "tooling/*"],
  },
  asbplayer: {
    repository: "killergerbah/asbplayer",
    commit: "2157665f96f9d0d52733e612caeab49dbbac40ea",
    sources: ["common", "extension/src"],
    workspaces: ["common", "extension"],
  },
  zettlr: {
    repository: "Zettlr/Zettlr",
    commit: "de076c65d1f715f0ef11f72fd758cd26c00a20d9",
    sources: ["source"],
  },
  elk: {
    repository: "elk-zone/elk",
    commit: "ae4ebf3375eb68f1f355390b4f163adb10f5026c",
    components: "vue",
    sources: ["app"],
    generate: ["nuxt", "prepare"],
  },
  "frappe-books": {
    repository: "frappe/books",
    commit: "7c35767811762e59573f62bfff936cb9e3016bda",
    components: "vue",
    sources: ["src"],
  },
  "gpx-studio": {
    repository: "gpxstudio/gpx.studio",
    commit: "320887206c48a96dd5f8bf425c0b70ee9e348310",
    components: "svelte",
    sources: ["website/src"],
    workspaces: ["gpx", "website"],
    build: "gpx",
    generate: ["svelte-kit", "sync"],
    generateIn: "website",
  },
  dokploy: {
    repository: "Dokploy/dokploy",
    commit: "772b76821771c53b072c2fbb95cf8876e1a65ae4",
    sources: ["apps", "packages"],
    workspaces: ["apps/*", "packages/*"],
  },
  swetrix: {
    repository: "Swetrix/swetrix",
    commit: "c5f4c86b227e76fdb1415aeea7a1aad27127d650",
    sources: ["backend", "web"],
    workspaces: ["backend", "web"],
  },
  hyperdx: {
    repository: "hyperdxio/hyperdx",
    commit: "b52a6fa83a1a8f6d1cc70e8b676103ade6a1b207",
    sources: ["packages/api/src", "packages/app/src", "packages/common-utils/src"],
    workspaces: ["packages/api", "packages/app", "packages/common-utils"],
  },
  briefer: {
    repository: "briefercloud/briefer",
    commit: "2ee5e84b2b40a065cbe37f780e27c228dcbf9174",
    sources: ["apps", "packages"],
    workspaces: ["apps/*", "packages/*"],
    generate: PRISMA,
    generateIn: "packages/database",
  },
  jellify: {
    repository: "Jellify-Music/App",
    commit: "d80f41ddb5dce0ba45314dadde8fc2c399da37b2",
    sources: ["src"],
  },
  chartdb: {
    repository: "chartdb/chartdb",
    commit: "c24936a402bb3e24b4858f05282d69a04fcfe25b",
    sources: ["src"],
  },
  zeppelin: {
    repository: "ZeppelinBot/Zeppelin",
    commit: "942b8d0a56f32f1a94694abb07a9fbcab8a19cc6",
    sources: ["backend/src"],
    workspaces: ["backend", "shared"],
    versions: { "discord.js": "14.23.2" },
  },
};

/** Adds an application for this run and its workers, from `owner/name@commit`, with `:folder` if its sources are not in `src`. */
export function addApplication(text) {
  const [, repository, commit, sources = "src"] = /^(.+\/.+)@([\da-f]{40})(?::(.+))?$/.exec(text) ?? [];
  if (!repository)
    throw new Error(
      `${text} is no part, no application of the corpus, and no owner/name@commit with a full hash.`,
    );
  const name = path.basename(repository);
  APPLICATIONS[name] = { repository, commit, sources: sources.split(",") };
  process.env.APPLICATION = text;
  return name;
}

if (process.env.APPLICATION) addApplication(process.env.APPLICATION);
