// Today's configuration, for a release's node and records. It has only the deployer's key, and so no grader's.
import { join } from "node:path";
import base from "../../../hardhat.config";

const accounts = { mnemonic: `${"test ".repeat(11)}junk`, count: 1 };

export default {
  ...base,
  paths: { root: join(__dirname, "../../.."), deployments: process.env.RELEASE_RECORDS },
  networks: { localhost: { ...base.networks.localhost, accounts } },
};
