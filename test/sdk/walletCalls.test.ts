import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { approvalCalls, canSendCalls, sendCalls } from "../../sdk";
import { addressFor } from "../support/chain";
import { failureOf } from "../support/errors";

// test/heavy/web/batching.test.ts has a wallet that makes the calls. These wallets only answer.
describe("Calls for a wallet to make together", () => {
  const sender = { account: addressFor("account"), chainId: 10 };
  const calls = [{ to: addressFor("token"), data: "0x", value: 0n }];
  const failing = (error) => ({ request: () => Promise.reject(error) });
  const answering = (answer) => ({
    request: async ({ method }) => (method === "wallet_sendCalls" ? { id: "0x01" } : answer),
  });

  it("are offered only if they would be atomic on this chain", async () => {
    const atomic = (status) => ({ atomic: { status } });
    const offers = (capabilities) => canSendCalls(answering(capabilities), sender);

    for (const yes of [{ "0xA": atomic("supported") }, { "0xa": atomic("ready") }, { "0x0": atomic("supported") }])
      expect(await offers(yes)).to.equal(true);
    for (const no of [null, { "0x1": atomic("supported") }, { "0x0": atomic("ready"), "0xa": atomic("unsupported") }])
      expect(await offers(no)).to.equal(false);
    expect(await canSendCalls(failing({ code: 4200 }), sender)).to.equal(false);
  });

  it("are called unsupported only if nothing can have been sent", async () => {
    const codeOf = async (wallet) => (await failureOf(sendCalls(wallet, sender, calls))).code;
    const reverted = [{ status: "0x0", blockNumber: "0x1" }];

    expect(await codeOf(failing({ code: 5750, message: "User rejected the upgrade" }))).to.equal("CALLS_UNSUPPORTED");
    expect(await codeOf(failing({ code: 4001 }))).to.equal("USER_REJECTED");
    expect(await codeOf(failing({ code: -32603, message: "Internal error" }))).to.equal("REQUEST_FAILED");
    for (const answer of [{ status: 400 }, { status: 500 }, { status: 600 }, { status: 200, receipts: reverted }])
      expect(await codeOf(answering(answer))).to.equal("CALLS_FAILED");
  });

  it("approve only what is missing, through zero where the token wants that", async () => {
    const [[owner], token] = [await hre.ethers.getSigners(), await hre.ethers.deployContract("ZeroFirstToken")];
    const approval = { account: owner.address, token: `${token.target}`, spender: addressFor("spender") };
    const approve = async (changes) => {
      const needed = await approvalCalls(owner, { ...approval, ...changes });
      for (const call of needed) await owner.sendTransaction(call);
      return [needed.length, await token.allowance(owner, approval.spender)];
    };

    expect(await approve({ amount: 5 })).to.deep.equal([1, 5n]);
    expect(await approve({ amount: 5 })).to.deep.equal([0, 5n]);
    expect(await approve({ amount: 6 })).to.deep.equal([2, 6n]);
    expect(await approve({ amount: 7, token: ZeroAddress })).to.deep.equal([0, 6n]);
  });
});
