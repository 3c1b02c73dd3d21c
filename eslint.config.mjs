import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import tseslint from "typescript-eslint";

export default defineConfig(
  globalIgnores(["artifacts", "build", "cache", "coverage", "**/dist", "typechain-types"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["**/*.mjs"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["hardhat.config.ts", "{.ci,deploy,examples,relayer,scripts,sdk,tools}/**/*.ts", "web/src/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  {
    // The SDK runs in a browser with ethers alone.
    files: ["sdk/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(?!ethers$|\\.\\.?/(?!(\\.\\./)*(relayer/src|scripts|test)/))" }] },
      ],
      "no-restricted-globals": ["error", "Buffer", "process", "require"],
    },
  },
  {
    files: ["web/src/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: {
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      // Money never passes through floats, and anyone's text stays text.
      "no-restricted-globals": ["error", "parseFloat"],
      "no-restricted-properties": ["error", { property: "toFixed" }, { property: "innerHTML" }],
      "no-restricted-syntax": ["error", "JSXAttribute[name.name='dangerouslySetInnerHTML']"],
    },
  },
  {
    // Chai's `expect(x).to.be.true` is an expression.
    files: ["test/**/*.ts"],
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
);
