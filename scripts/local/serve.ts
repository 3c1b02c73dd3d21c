import { TASK_NODE_CREATE_SERVER } from "hardhat/builtin-tasks/task-names";
import type { HardhatRuntimeEnvironment, JsonRpcServer } from "hardhat/types";
import { LOCAL_CHAIN_ID, LOCAL_HOST } from "../network";

export interface ServedChain {
  rpcUrl: string;
  /** What a relayer's `SBET_DEPLOYMENT` file holds. */
  deployment: { chainId: number; contracts: Record<string, { address: string }> };
  close(): Promise<void>;
}

/** Serves the in-process chain over HTTP, on a free port. */
export async function serveChain(hre: HardhatRuntimeEnvironment): Promise<ServedChain> {
  const server: JsonRpcServer = await hre.run(TASK_NODE_CREATE_SERVER, {
    hostname: LOCAL_HOST,
    port: 0,
    provider: hre.network.provider,
  });
  const { port } = await server.listen();
  const contracts = Object.entries(await hre.deployments.all()).map(([name, { address }]) => [name, { address }]);
  const deployment = { chainId: LOCAL_CHAIN_ID, contracts: Object.fromEntries(contracts) };
  return { rpcUrl: `http://${LOCAL_HOST}:${port}`, deployment, close: () => server.close() };
}
