import delegateArtifact from "@account-abstraction/contracts/artifacts/Simple7702Account.json";
import hre from "hardhat";
import { Direction, priceFromDecimalOdds } from "../../../sdk";
import { usd } from "../../support/markets";
import { passkeySigner } from "../../support/wallets";
import { expect, reads, useSite } from "./site";

const failure = (code) => Object.assign(new Error("The wallet says no."), { code });

describe("A wallet that makes several calls at once, in the browser", () => {
  const site = useSite();
  const holds = (account, dollars) => expect.poll(() => site.token.balanceOf(account)).toBe(usd(dollars));
  const allowanceOf = (account) => site.token.allowance(account, site.stack.exchange.address);
  let delegate;

  before(async () => {
    delegate = await (await hre.ethers.getContractFactory(delegateArtifact.abi, delegateArtifact.bytecode)).deploy();
  });

  /** A bettor with 100 dollars, whose wallet upgrades its account by EIP-7702 to make a batch. */
  async function visit(path) {
    const bettor = await site.newBettor();
    const visiting = await site.visit(path, bettor);
    const { wallet } = visiting;
    Object.assign(wallet.methods, {
      wallet_getCapabilities: async () => ({ "0x7a69": { atomic: { status: "ready" } } }),
      async wallet_sendCalls(request) {
        wallet.prompts.push(request);
        expect(request).toMatchObject({
          version: "2.0.0",
          chainId: "0x7a69",
          from: bettor.address,
          atomicRequired: true,
        });
        await wallet.onPrompt(request);
        const calls = request.calls.map(({ to, value, data }) => [to, value, data]);
        const nonce = await bettor.getNonce();
        const signed = await bettor.signTransaction({
          ...{ type: 4, chainId: 31337, nonce, gasLimit: 2_000_000, maxFeePerGas: 10n ** 10n, to: bettor.address },
          data: delegate.interface.encodeFunctionData("executeBatch", [calls]),
          authorizationList: [await bettor.authorize({ address: delegate.target, nonce: nonce + 1 })],
        });
        // Hardhat mines a transaction that reverts, and then throws.
        await hre.network.provider.send("eth_sendRawTransaction", [signed]).catch(() => undefined);
        return { id: hre.ethers.keccak256(signed) };
      },
      async wallet_getCallsStatus(id) {
        const receipt = await hre.network.provider.send("eth_getTransactionReceipt", [id]);
        return {
          version: "2.0.0",
          id,
          atomic: true,
          status: receipt.status === "0x1" ? 200 : 500,
          receipts: [receipt],
        };
      },
    });
    return { bettor, ...visiting };
  }

  /** On the slip, with a stake of 10 at 2.5, which a passkey wallet has offered. */
  async function arrive() {
    const [{ exchange }, event] = [site.stack, await site.newEvent()];
    const on = { matchId: event.lines[0].matchId, token: site.tokenAddress };
    const maker = await passkeySigner(site.token, usd(15), exchange.address);
    const terms = { amount: usd(15), price: priceFromDecimalOdds("2.5"), direction: Direction.Short };
    const { order } = await site.api.postOrder(await exchange.withRunner(maker).makeOrder({ ...on, ...terms }));

    const visiting = await visit(`/events/${event.eventId}`);
    await visiting.pick(`Back ${event.home} at 2.50`, "10");
    await visiting.figures({ "Return if you win": "25.00 tUSD" });
    const position = () => exchange.contract.getPositionDirect(on.matchId, on.token, visiting.bettor);
    const step = (label) => visiting.slip.getByRole("listitem").filter({ hasText: reads(label) });
    return { ...visiting, maker, order, position, step };
  }

  it("approves and bets on one confirmation, in one transaction", async () => {
    const { bettor, maker, wallet, position, step, slip, press, sees } = await arrive();
    const both = step("Approve 10.00 tUSD, and place the bet");
    const { wallet_getCallsStatus: statusOf } = wallet.methods;
    let isMined = false;
    wallet.onPrompt = () => expect(both).toContainText("Confirm in your wallet");
    wallet.methods.wallet_getCallsStatus = async (id) => (isMined ? statusOf(id) : { id, status: 100 });

    await press("Place bet", slip);
    await expect(both).toContainText("Waiting for the network");
    isMined = true;
    await sees("placed.", slip);

    expect(wallet.prompts.map(({ calls }) => calls.length)).toEqual([2]);
    expect([await position(), await allowanceOf(bettor)]).toEqual([usd(25), 0n]);
    await holds(bettor, 90);
    await holds(maker.address, 0);
  });

  it("sends them one by one if the wallet declines the batch as unsupported", async () => {
    const { bettor, wallet, position, step, slip, press, sees } = await arrive();
    wallet.onPrompt = async ({ calls }) => {
      if (calls) throw failure(5750);
      await expect(step("and place the bet")).toHaveCount(0);
    };

    await press("Place bet", slip);
    await sees("placed.", slip);

    expect(wallet.prompts.map(({ calls }) => calls?.length)).toEqual([2, undefined, undefined]);
    expect(await position()).toBe(usd(25));
    await holds(bettor, 90);
  });

  it("asks for nothing more after a refusal, and leaves no approval after a batch that fails", async () => {
    const { bettor, order, wallet, step, slip, press, sees } = await arrive();
    wallet.onPrompt = () => Promise.reject(failure(4001));
    await press("Place bet", slip);
    await sees("You refused the request in your wallet", slip);
    expect(wallet.prompts).toHaveLength(1);

    wallet.onPrompt = () => site.stack.exchange.withRunner(site.maker).trade({ orders: [order], amount: usd(10) });
    await press("Place bet", slip);
    await sees("none of it was done", slip);

    await expect(step("and place the bet")).toContainText("Not done");
    expect([wallet.prompts.length, await allowanceOf(bettor)]).toEqual([2, 0n]);
    await holds(bettor, 100);
  });
});
