// npm run site -- FOLDER --relayer URL
import { parseArgs } from "node:util";
import { ConfigError, readConfig } from "../../relayer/src/core/config";
import { runCommand } from "../cli";
import { UserError } from "../userError";
import { exportSite } from "./export";

runCommand(async () => {
  const { values, positionals } = parseArgs({
    options: { relayer: { type: "string" } },
    allowPositionals: true,
    strict: false,
  });
  const { relayer, ...unknown } = values;
  if (positionals.length !== 1 || typeof relayer !== "string" || Object.keys(unknown).length > 0)
    throw new UserError("give a folder and the relayer's address: npm run site -- FOLDER --relayer URL");

  try {
    const config = readConfig(process.env);
    exportSite(positionals[0], relayer, config);
    console.log(`The app for chain ${config.deployment.chainId} is in ${positionals[0]}. Upload all of that folder.`);
  } catch (error) {
    throw error instanceof ConfigError ? new UserError(error.message) : error;
  }
});
