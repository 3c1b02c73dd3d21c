import { expect } from "chai";
import { BrowserProvider, verifyMessage, Wallet } from "ethers";
import hre from "hardhat";
import { createPublicClient, createWalletClient, custom } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import * as sdk from "../../../sdk";
import { addressFor } from "../../support/chain";
import { failureOf } from "../../support/errors";
import { price, setUpExchange } from "../../support/exchange";

/** A browser's wallet over the test chain. `fails` gives the error for a method, if it has one. */
function walletOf(...accounts) {
  const wallet = {
    ...{ accounts, chainId: "0x7a69", asked: [], fails: undefined },
    async request({ method, params }) {
      wallet.asked.push(method);
      const failure = wallet.fails?.(method);
      if (failure) throw failure;
      if (method === "eth_chainId") return wallet.chainId;
      if (method === "eth_accounts") return wallet.accounts.map(({ address }) => address.toLowerCase());
      return hre.network.provider.request({ method, params });
    },
  };
  return wallet;
}
const inViem = (wallet, account = undefined) => createWalletClient({ account, transport: custom(wallet) });
const isPrompt = (method) => /^eth_send|sign|requestAccounts/i.test(method);

describe("SDK: an EIP-1193 provider", () => {
  let f, terms;
  before(async () => {
    f = await setUpExchange();
    terms = { matchId: f.matchId, token: f.tokenAddress, amount: 400, price: price(0.4), direction: 0 };
  });

  it("reads with no account and no prompt, and signs as whichever account the wallet then has", async () => {
    const wallet = walletOf();
    const exchange = await sdk.Exchange.connect(f.exchange.address, wallet);
    expect(await exchange.listWinnings(f.bob.address)).to.eql([]);
    expect(await exchange.contract.paused()).to.equal(false);
    expect(await failureOf(exchange.makeOrder(terms))).to.include({ code: "NO_SIGNER" });
    expect(wallet.asked.filter(isPrompt)).to.eql([]);

    wallet.accounts = [f.alice];
    const order = await exchange.makeOrder(terms);
    wallet.accounts = [f.bob];
    for (const amount of [300, 300]) await exchange.trade({ orders: [order], amount });

    expect([await f.positionOf(f.alice), await f.positionOf(f.bob)]).to.eql([1_000n, -1_000n]);
  });

  it("connects every client, and sends through withRunner", async () => {
    const wormhole = await hre.ethers.deployContract("MockWormhole", [2, 0]);
    const crossChain = await hre.ethers.deployContract("CrossChainSettlement", [f.owner, wormhole, wormhole]);
    const CrossChainSettlement = { address: crossChain.target };
    const deployment = { contracts: { ...(await hre.deployments.all()), CrossChainSettlement } };
    const clients = Object.values(sdk).filter((each) => Object(each).prototype?.withRunner);
    expect(clients).to.have.length.at.least(13);
    for (const Client of clients) {
      const client = (await Client.connect(deployment, walletOf())).withRunner(walletOf(f.carol));
      expect(await (client.contract ?? client.exchange.contract).runner.getAddress(), Client.name).to.equal(
        f.carol.address,
      );
    }
    expect((await f.exchange.withRunner(walletOf(f.carol)).cancelAll()).from).to.equal(f.carol.address);
  });

  it("takes a viem client's own account, and none from a public client", async () => {
    const node = walletOf(f.owner);
    const key = privateKeyToAccount(Wallet.createRandom().privateKey as never);

    expect((await f.exchange.withRunner(inViem(node, f.dave.address)).cancelAll()).from).to.equal(f.dave.address);
    const signature = await sdk.signerFrom(inViem(node, key), 31337).signMessage("Hello");
    expect(verifyMessage("Hello", signature)).to.equal(key.address);
    const reader = f.exchange.withRunner(createPublicClient({ transport: custom(node) }));
    expect(await failureOf(reader.cancelAll())).to.include({ code: "NO_SIGNER" });
  });

  it("does nothing while the wallet is on another chain, and works again when it is back", async () => {
    const wallet = walletOf(f.carol);
    const exchange = await sdk.Exchange.connect(f.exchange.address, wallet);
    const viaEthers = f.exchange.withRunner(
      await new BrowserProvider(wallet, undefined, { cacheTimeout: -1 }).getSigner(),
    );
    await viaEthers.listWinnings();
    wallet.chainId = "0x1";

    for (const action of [
      () => exchange.listWinnings(),
      () => exchange.makeOrder(terms),
      () => exchange.cancelAll(),
      () => viaEthers.cancelAll(),
      () => f.exchange.withRunner(wallet).cancelAll(),
      () => f.exchange.withRunner(sdk.signerFrom(wallet, 1)).cancelAll(),
      () => sdk.signResult(sdk.signerFrom(wallet, 1), exchange.domain, { matchId: 1, finalPrice: 0, revision: 0 }),
      () => sdk.Exchange.connect({ chainId: 31337, contracts: { SBET: f.exchange } }, wallet),
    ])
      expect(await failureOf(action), `${action}`).to.include({ code: "WRONG_CHAIN" });
    expect(wallet.asked.filter(isPrompt)).to.eql([]);

    wallet.chainId = "0x7a69";
    expect((await exchange.cancelAll()).status).to.equal(1);
  });

  it("decodes a revert, through a wallet and through viem", async () => {
    const quiet = createWalletClient({ transport: custom(walletOf(f.carol), { retryCount: 0 }) });
    const expected = await failureOf(f.exchange.finalize(f.matchId));
    expect(expected.errorName).to.not.equal("Unknown");
    for (const runner of [walletOf(f.carol), quiet])
      expect((await failureOf(f.exchange.withRunner(runner).finalize(f.matchId))).message).to.equal(expected.message);
  });

  it("gives USER_REJECTED for a refused transaction or signature, and asks only once", async () => {
    const wallet = walletOf(f.carol);
    wallet.fails = (method) => isPrompt(method) && { code: 4001, message: "Nein" };
    const signer = await new BrowserProvider(wallet).getSigner();
    for (const runner of [wallet, inViem(wallet), signer]) {
      const exchange = f.exchange.withRunner(runner);
      expect(await failureOf(exchange.cancelAll())).to.include({ code: "USER_REJECTED" });
      expect(await failureOf(exchange.makeOrder(terms))).to.include({ code: "USER_REJECTED" });
    }
    expect(wallet.asked.filter(isPrompt)).to.have.length(6);

    const [a, b, { domain }] = [addressFor("a"), addressFor("b"), f.exchange];
    const sale = { sellToken: a, buyToken: b, sellAmount: 1, buyAmount: 1, feeAmount: 0, validTo: 1, appData: 0 };
    const order = { ...sale, kind: sdk.batch.OrderKind.SELL, partiallyFillable: false };
    const quote = { trader: a, baseToken: a, quoteToken: b, baseTokenAmount: 1, quoteTokenAmount: 1, quoteExpiry: 1 };
    for (const sign of [
      () => sdk.signConsent(signer, domain, { requester: a, value: 1, requestId: 1, paymentTerms: "x", deadline: 1 }),
      () =>
        sdk.signTokenOrder(signer, domain, { makerToken: a, takerToken: b, makerAmount: 1, takerAmount: 1, expiry: 1 }),
      () => sdk.signFirmQuote(signer, domain, quote),
      () => sdk.batch.signOrder(domain, order, signer),
      () => sdk.batch.signOrder(domain, order, signer, sdk.batch.SigningScheme.ETHSIGN),
    ])
      expect(await failureOf(sign), `${sign}`).to.include({ code: "USER_REJECTED" });
  });

  it("gives NO_GAS to an account with no ETH, and otherwise the node's own words", async () => {
    const poor = new Wallet(Wallet.createRandom().privateKey, new BrowserProvider(hre.network.provider));
    for (const runner of [poor, inViem(walletOf(), privateKeyToAccount(poor.privateKey as never))])
      expect(await failureOf(f.exchange.withRunner(runner).cancelAll())).to.include({ code: "NO_GAS" });

    const wallet = walletOf(f.carol);
    wallet.fails = (method) => isPrompt(method) && { code: -32603, message: "txpool is full" };
    for (const runner of [wallet, inViem(wallet), await new BrowserProvider(wallet).getSigner()])
      expect(await failureOf(f.exchange.withRunner(runner).cancelAll())).to.include({
        code: "REQUEST_FAILED",
        message: "txpool is full",
      });
    expect(wallet.asked.filter(isPrompt)).to.have.length(3);
  });

  it("says that a transaction was sent, if only the wait for it fails", async () => {
    const wallet = walletOf(f.carol);
    wallet.fails = (method) => method === "eth_getTransactionReceipt" && new Error("offline");

    const { message } = await failureOf(f.exchange.withRunner(wallet).cancelAll());

    const [hash] = (await hre.ethers.provider.getBlock("latest")).transactions;
    expect(message).to.equal(`Transaction ${hash} was sent and may still be mined, but waiting for it failed: offline`);
  });
});
