import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { connectTestFeed } from "../../local/feed";
import { isLocalChain } from "../../network";
import { UserError } from "../../userError";
import { parsePrice } from "./priceBets";

export async function moveFeed(hre: HardhatRuntimeEnvironment, args: { price: string }): Promise<void> {
  const feed = (await isLocalChain(hre)) && (await connectTestFeed(hre));
  if (!feed) throw new UserError("Only a local chain's feed can be moved. Pass --network localhost, for npm start.");

  await (await feed.report(parsePrice(args.price, await feed.decimals()))).wait();
  console.log(`${await feed.description()} is ${args.price}.`);
}
