// Today's configuration, for a release's node and records. It has the first three keys, and so no grader's.
import { join } from "node:path";
import { task } from "hardhat/config";
import base from "../../../hardhat.config";

// The test run that starts these tasks has built the contracts.
task("compile").setAction(async () => {});

const accounts = { mnemonic: `${"test ".repeat(11)}junk`, count: 3 };

export default {
  ...base,
  paths: { root: join(__dirname, "../../.."), deployments: process.env.RELEASE_RECORDS },
  networks: { localhost: { ...base.networks.localhost, accounts } },
};
