import { id, parseEther, parseUnits, toQuantity, Wallet } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { connectLocally } from "../deployment";

/** Funds an account that nothing else sends from, and gives the settings with which a relayer sponsors from it. */
export async function localSponsor(hre: HardhatRuntimeEnvironment): Promise<Record<string, string>> {
  const { address, privateKey } = new Wallet(id("The local sponsor"));
  const { token6, token18 } = await connectLocally(hre);
  await hre.network.provider.send("hardhat_setBalance", [address, toQuantity(parseEther("10000"))]);

  const tokens = [];
  for (const token of [token6, token18]) {
    const decimals = await token.decimals();
    await token.mint(address, parseUnits("1000000", decimals));
    const [relayFee, minPayout] = ["0.1", "1"].map((whole) => `${parseUnits(whole, decimals)}`);
    tokens.push({ token: await token.getAddress(), relayFee, minPayout, feeInWei: `${parseEther("0.001")}` });
  }
  return {
    SBET_SPONSOR_KEY: privateKey,
    SBET_SPONSOR_WEI_PER_DAY: `${parseEther("10")}`,
    SBET_SPONSOR_TOKENS: JSON.stringify(tokens),
  };
}
