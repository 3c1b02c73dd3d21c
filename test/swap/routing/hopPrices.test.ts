import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { ADDRESS_THIS, CommandType, MSG_SENDER, RoutePlanner } from "../../../sdk";
import { addressFor } from "../../support/chain";
import { encode, setUpRouting } from "../../support/routing";
import { eth, FAR, usd } from "../../support/swaps";

describe("A Universal Router that reads each hop's least price", () => {
  let f, router;
  beforeEach(async () => {
    f = await setUpRouting();
    const earlier = addressFor("earlier router");
    await setCode(earlier, await f.universalRouter.getDeployedCode());
    const model = await hre.ethers.deployContract("HopPriceRouter", [earlier]);
    await setCode(f.universalRouter.target, await model.getDeployedCode());
    router = model.attach(f.universalRouter.target).connect(f.user);
  });

  it("takes the venue's sales and purchases on v2 and v3", async () => {
    const { dollar, weth, user, sell, buy, rebalance } = f;
    for (const order of [f.v2, f.v3]) {
      const trades = [sell(dollar, usd(300), [order([dollar, weth])]), buy(dollar, usd(100), [order([weth, dollar])])];
      const tx = await rebalance(trades, eth(1));

      await expect(tx).to.changeTokenBalance(dollar, user, usd(-200));
      await expect(tx).to.emit(router, "HopPrices").withArgs([]);
    }
  });

  it("takes a planner's swap with or without them, and not the five arguments alone", async () => {
    const swap = [MSG_SENDER, eth(1), 0, [f.weth.target, f.dollar.target], false];
    const plan = (parameters) =>
      new RoutePlanner()
        .addCommand(CommandType.WRAP_ETH, [ADDRESS_THIS, eth(1)])
        .addCommand(CommandType.V2_SWAP_EXACT_IN, parameters);
    const run = ({ commands, inputs }) => router.execute(commands, inputs, FAR, { value: eth(1) });

    await expect(run(plan(swap)))
      .to.emit(router, "HopPrices")
      .withArgs([]);
    await expect(run(plan([...swap, [7]])))
      .to.emit(router, "HopPrices")
      .withArgs([7]);

    const short = plan(swap);
    short.inputs[1] = encode(["address", "uint256", "uint256", "address[]", "bool"], swap);
    await expect(run(short)).to.be.reverted;
  });
});
