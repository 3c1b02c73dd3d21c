import { ZeroAddress } from "ethers";
import { HardhatPluginError } from "hardhat/plugins";
import type { DeployFunction } from "hardhat-deploy/types";
import { lacksSwaps, outsideContracts } from "../scripts/deploying/outside";
import { send } from "../scripts/deploying/steps";
import { PROXY_CALLERS } from "../scripts/deploying/wiring";

const step: DeployFunction = async (hre) => {
  const { get, getExtendedArtifact, read, save } = hre.deployments;
  const { permit2 } = await outsideContracts(hre);
  const callers = await Promise.all(PROXY_CALLERS.map(async (name) => (await get(name)).address));

  const address = await read("ProxyDeployer", "proxy");
  if ((await hre.ethers.provider.getCode(address)) === "0x")
    await send(hre, "ProxyDeployer", "deploy", permit2, callers);
  const proxy = await hre.ethers.getContractAt("TokenTransferProxy", address);
  const onChain: string[] = [await proxy.permit2(), ...(await proxy.callers())];
  if (onChain.filter((caller) => caller !== ZeroAddress).join() !== [permit2, ...callers].join())
    throw new HardhatPluginError("sbet", `The proxy at ${address} works with other contracts than this deployment's.`);

  const artifact = await getExtendedArtifact("TokenTransferProxy");
  await save("TokenTransferProxy", { ...artifact, address, args: [permit2, callers] });
  return true;
};
step.id = "proxy";
step.tags = ["TokenTransferProxy"];
step.dependencies = ["Settlements", "Balancer", "SubContracts", "Routers"];
step.skip = lacksSwaps;

export default step;
