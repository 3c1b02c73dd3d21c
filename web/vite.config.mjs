import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

const RELAYER = `http://127.0.0.1:${process.env.SBET_RELAYER_PORT ?? 8080}`;

/**
 * The relayer knows the demo's files by their names, and serves them only on the local chain.
 * @type {(chunk: { moduleIds: string[] }) => boolean}
 */
const isDemo = ({ moduleIds }) => moduleIds.some((id) => id.includes("/web/src/demo/"));

export default defineConfig({
  // So that it works in any folder of a host.
  base: "./",
  plugins: [react()],
  resolve: { alias: { "@adraffy/ens-normalize": fileURLToPath(new URL("src/core/noNames.ts", import.meta.url)) } },
  build: {
    ...{ modulePreload: { polyfill: false }, assetsInlineLimit: 0, reportCompressedSize: false },
    // docs/web.md has the budget, and a test holds the app to it.
    chunkSizeWarningLimit: 1_000,
    rolldownOptions: { output: { chunkFileNames: (chunk) => `assets/${isDemo(chunk) ? "demo" : "[name]"}-[hash].js` } },
  },
  server: {
    host: "127.0.0.1",
    proxy: { "^/(v1/|health|site\\.json|logo\\.)": { target: RELAYER, ws: true } },
  },
});
