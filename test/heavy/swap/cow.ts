import Module, { createRequire } from "node:module";

/** CoW's package asks for `ethers` and means version 5, which is installed as `ethers5`. */
function loadCow() {
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, ...rest) =>
    resolve.call(Module, request === "ethers" ? "ethers5" : request, ...rest);
  try {
    return createRequire(__filename)("@cowprotocol/contracts");
  } finally {
    Module._resolveFilename = resolve;
  }
}

export const cow = loadCow();
