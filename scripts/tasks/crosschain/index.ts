import { adminTask, operatorTask } from "../common/define";

const TRADE = "The trade's id";
const BLOCK = "The block in which the trader paid, or an earlier one (default: the contract's first)";

adminTask(
  "crosschain:add-peer",
  "Lets trades go from this network to another, for good",
  async () => (await import("./peers")).addPeer,
).addPositionalParam("destination", "The other network's name, such as baseSepolia");

operatorTask("crosschain:show", "Lists this network's peers, or shows one trade", async () => {
  const [{ showPeers }, { showTrade }] = await Promise.all([import("./peers"), import("./trades")]);
  return (hre, args: { trade?: string; fromBlock?: string }) =>
    args.trade === undefined ? showPeers(hre) : showTrade(hre, { ...args, trade: args.trade });
})
  .addOptionalPositionalParam("trade", TRADE)
  .addOptionalParam("fromBlock", BLOCK);

operatorTask(
  "crosschain:finish",
  "Sends what a trade needs next: its report, the report's delivery, or after 30 days its return",
  async () => (await import("./trades")).finishTrade,
)
  .addPositionalParam("trade", TRADE)
  .addParam("wormholeApi", "Where signed messages are served, such as https://api.testnet.wormholescan.io")
  .addOptionalParam("fromBlock", BLOCK);

operatorTask(
  "crosschain:reclaim",
  "Returns an escrow to its trader after 30 days with no report. It needs neither Wormhole nor the other chain",
  async () => (await import("./trades")).reclaimTrade,
)
  .addPositionalParam("trade", TRADE)
  .addOptionalParam("fromBlock", BLOCK);
