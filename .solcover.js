// The options of solidity-coverage, which tools/coverage/coverage.ts drives.
/* global module */
module.exports = {
  skipFiles: ["test/"],
  // Statements have no floor, and every marker slows the run. Functions must stay: modifiers' branches come with them.
  measureStatementCoverage: false,
  istanbulReporter: ["html", "json-summary"],
  silent: true,
  // Markers cost gas, which tests marked [bound] or [gas] measure. A [sweep] of random inputs takes minutes to trace.
  mocha: { grep: "\\[(bound|gas|sweep)\\]", invert: true },
  // Only the plugin's own task calls this. It would replace the build with an instrumented one.
  onPreCompile() {
    throw new Error('Use "npm run coverage".');
  },
};
