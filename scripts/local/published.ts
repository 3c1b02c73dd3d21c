import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonFragment } from "ethers";

export interface Published {
  abi: JsonFragment[];
  bytecode: string;
}

/** An artifact of a development dependency. It is read by path, as some packages do not export theirs. */
export function published(file: string): Published {
  const { abi, bytecode } = JSON.parse(readFileSync(join(__dirname, "../../node_modules", file), "utf8"));
  return { abi, bytecode: bytecode.replace(/^(0x)?/, "0x") };
}
