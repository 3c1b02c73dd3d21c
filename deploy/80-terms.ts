import { readSettings } from "../scripts/deploying/settings";
import { partStep, send } from "../scripts/deploying/steps";

const step = partStep("exchange", async (hre) => {
  const { read } = hre.deployments;
  const { tokens, protocolFeeBps } = await readSettings(hre);

  for (const token of tokens)
    if (!(await read("SBETTreasury", "isTokenAllowed", token)))
      await send(hre, "SBETTreasury", "addAllowedToken", token);
  if (Number(await read("SBETTreasury", "protocolFeeBps")) !== protocolFeeBps)
    await send(hre, "SBETTreasury", "setProtocolFeeBps", protocolFeeBps);
  return true;
});
step.id = "terms";
step.tags = ["Terms"];
step.dependencies = ["SBET"];

export default step;
