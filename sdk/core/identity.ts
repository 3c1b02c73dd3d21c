// Tells our contracts apart by their code. It catches a wrong address, not a contract that was made to deceive.
import { id } from "ethers";
import { SbetError } from "./errors";
import { hasSelector } from "./features";

/** For each contract, a function that it has had in every release, and that no other of ours has or calls. */
const MARKS: Readonly<Record<string, string | undefined>> = {
  SBET: "cancelUpTo(uint256)",
  SBETPool: "joinPoolBet(uint256,uint256,uint256)",
  SBETNFT: "cancelNFTBet(uint256)",
  PredictionMarket: "voidMarket(uint256)",
  SportsResolver: "readEvent(bytes32)",
  OptionsExchange: "withdrawalHold()",
  PriceResolver: "previewSettlement(uint256)",
  CrossChainSettlement: "peerChainIds()",
  TokenTransferProxy: "callers()",
  RfqSettlement: "cancelQuotes(address,address,uint256)",
  AuctionSettlement: "deposits(bytes32)",
  BatchSettlement: "invalidateOrder(bytes)",
  Rebalancer: "registry()",
  SwapAndBet:
    "swapAndBuy((address,uint256,uint256,(address,uint256,bytes)[],uint256,bytes),(uint256,uint256,uint256,uint256,address))",
  OrderGateway: "makerArguments(address)",
};

/** ProxyDeployer's code holds the proxy's, and with it the proxy's mark. */
const PROXY_DEPLOYER = "deploy(address,address[])";

/** Throws if `code` is not that of the contract `name`. A name with no mark passes. */
export function requireIdentity(name: string, address: string, code: string): void {
  const mark = MARKS[name];
  const has = (signature: string): boolean => hasSelector(code, id(signature).slice(0, 10));
  if (mark === undefined || (has(mark) && !has(PROXY_DEPLOYER))) return;
  throw new SbetError("NOT_DEPLOYED", `The contract at ${address} is no ${name}. Check the address and the network.`);
}
