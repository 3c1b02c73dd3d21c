// Checked as both kinds of module. The app's own ethers must suit the package's types.
import type { Wallet } from "ethers";
import { Exchange, type SBET, SBET__factory } from "sbet";

export async function positionOf(wallet: Wallet, address: string): Promise<bigint> {
  const exchange: SBET = (await Exchange.connect(address, wallet)).contract;
  // @ts-expect-error The bindings are typed, so a missing argument is caught.
  await SBET__factory.connect(address, wallet).getPositionDirect(1n);
  return exchange.getPositionDirect(1n, address, wallet);
}
