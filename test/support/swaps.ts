import { expect } from "chai";
import { ContractFactory, MaxUint256, parseEther, parseUnits } from "ethers";
import hre from "hardhat";
import { PERMIT2 } from "../../scripts/deploying/chains";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { published } from "../../scripts/local/published";
import { connectSwaps } from "../../scripts/local/swaps";
import { batch, InvalidInputError } from "../../sdk";
import { failureOf } from "./errors";

export const FAR = 4_000_000_000;
export const usd = (amount) => parseUnits(String(amount), 6);
export const eth = (amount) => parseEther(String(amount));

/** Deploys one of Uniswap v2's published contracts. Its `ERC20` has ERC-2612 permits, and mints to the sender. */
export function deployUniswap(name, sender, ...args) {
  const { abi, bytecode } = published(`@uniswap/v2-core/build/${name}.json`);
  return new ContractFactory(abi, bytecode, sender).deploy(...args);
}

/** Alice and Bob each hold 100,000 dollars, 100 coins and 100 WETH, and have approved the proxy. Carol has nothing. */
export const setUpSwaps = hre.deployments.createFixture(async () => {
  const { accounts, treasury, token6: dollar, token18: coin } = await deployLocally(hre);
  const swaps = await connectSwaps(hre);
  const [solver, alice, bob, carol] = accounts;
  const proxy = swaps.approvals.contract;
  const weth = await hre.ethers.getContractAt((await hre.deployments.get("WETH")).abi, swaps.weth.target);
  for (const account of [alice, bob]) {
    await fund(dollar, account, usd(100_000), proxy.target);
    await fund(coin, account, eth(100), proxy.target);
    await weth.connect(account).deposit({ value: eth(100) });
    await weth.connect(account).approve(proxy, MaxUint256);
  }
  const permit2 = await hre.ethers.getContractAt("contracts/swap/interfaces/IPermit2.sol:IPermit2", PERMIT2);
  return { ...swaps, accounts, solver, alice, bob, carol, treasury, dollar, coin, weth, proxy, permit2 };
});

/** Adds what batch tests share. The executor holds 1,000 base units of each test token, to pay lone orders. */
export const setUpBatches = hre.deployments.createFixture(async () => {
  const swaps = await setUpSwaps();
  const { batches, solver, alice, coin, dollar } = swaps;
  const executorOf = async (account) =>
    hre.ethers.getContractAt("BatchExecutor", await batches.contract.executorOf(account), account);
  const executor = await executorOf(solver);
  for (const token of [coin, dollar]) await token.mint(executor, 1000);

  /** By default it sells 100 base units of the coin for at least 200 of the dollar. */
  const order = (changes = {}) => ({
    ...{ sellToken: coin.target, buyToken: dollar.target, sellAmount: 100n, buyAmount: 200n, feeAmount: 0n },
    ...{ validTo: FAR, appData: 0, kind: batch.OrderKind.SELL, partiallyFillable: false, ...changes },
  });
  const uidOf = (terms, owner = alice) => batch.computeOrderUid(batches.domain, terms, owner.address);

  /** A trade is an order with its `owner` (Alice) or `signature`, and its `executedAmount`. A call has a `stage`. */
  const encode = async (trades, prices = { [coin.target]: 2, [dollar.target]: 1 }, calls = []) => {
    const encoder = new batch.SettlementEncoder();
    for (const { owner = alice, signature, executedAmount, ...terms } of trades)
      encoder.encodeTrade(terms, signature ?? (await batches.withRunner(owner).sign(terms)), { executedAmount });
    for (const call of calls) encoder.encodeInteraction(call, call.stage);
    return encoder.encodedSettlement(prices);
  };
  const settle = async (...args) => batches.contract.settle(...(await encode(...args)));
  /** Settles one trade, with fields of its calldata replaced after it is signed and encoded. */
  const settleAltered = async (trade, changes) => {
    const [tokens, prices, [encoded], calls] = await encode([trade]);
    return batches.contract.settle(tokens, prices, [{ ...encoded, ...changes }], calls);
  };
  return { ...swaps, settlement: batches.contract, executor, executorOf, order, uidOf, encode, settle, settleAltered };
});

/** An interaction that calls a contract's method. */
export const callTo = (contract, method, args = [], more = {}) => ({
  target: contract.target,
  callData: contract.interface.encodeFunctionData(method, args),
  ...more,
});

/** Expects the SDK to refuse each `[field, action]`, naming the field. */
export async function expectInvalid(cases) {
  for (const [field, action] of cases) {
    const error = await failureOf(action);
    expect(error, field).to.be.instanceOf(InvalidInputError);
    expect(error.field).to.equal(field);
  }
}
