// Bob backs the home team of each open event with 50, at the relayer's best price.
// With `npm start` running: npx ts-node examples/eventBet.ts
import { formatUnits, JsonRpcProvider, parseUnits } from "ethers";
import { Relayer } from "../sdk";

async function main(): Promise<void> {
  const { SBET_PORT = 8545, SBET_RELAYER_PORT = 8080 } = process.env;
  const bob = await new JsonRpcProvider(`http://127.0.0.1:${SBET_PORT}`, undefined, { cacheTimeout: -1 }).getSigner(2);
  const relayer = new Relayer(`http://127.0.0.1:${SBET_RELAYER_PORT}`);
  const [{ address: token, decimals }] = (await relayer.config()).tokens;

  for (const { home, away, lines } of (await relayer.events({ status: "open" })).items) {
    const line = lines.find(({ kind }) => kind === "home");
    if (!line) continue;
    const bet = { matchId: line.matchId, token, amount: parseUnits("50", decimals), taker: bob.address };
    const { transaction, cost, payout } = await relayer.quoteBet({ ...bet, side: "long" });
    await (await bob.sendTransaction(transaction)).wait();
    console.log(
      `Bob pays ${formatUnits(cost, decimals)} for ${formatUnits(payout, decimals)} if ${home} beat ${away}.`,
    );
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
