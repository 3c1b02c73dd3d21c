// The part of Ethereum's JSON-RPC that the deploy steps, the relayer and the SDK use, over an `AmsterdamChain`.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { bytesToHex, createAddressFromString, hexToBytes } from "@ethereumjs/util";
import { AmsterdamChain, BASE_FEE, CHAIN_ID, type Mined } from "./amsterdamChain";

export interface Node {
  port: number;
  stop(): Promise<unknown>;
}

const hex = (value: bigint | number): string => `0x${value.toString(16)}`;
const hashOf = ({ transaction }: Mined): string | undefined => transaction && bytesToHex(transaction.hash());
const matches = (wanted: string | string[] | null | undefined, value: string): boolean =>
  !wanted?.length || [wanted].flat().some((each) => each.toLowerCase() === value);

function placeOf(mined: Mined) {
  const { block } = mined;
  const place = { blockHash: bytesToHex(block.hash()), blockNumber: hex(block.header.number) };
  return { ...place, transactionHash: hashOf(mined), transactionIndex: "0x0" };
}

function blockOf(mined: Mined) {
  const { block, transaction, result } = mined;
  return {
    ...block.header.toJSON(),
    ...{ hash: bytesToHex(block.hash()), miner: block.header.coinbase.toString() },
    ...{ gasUsed: hex(result?.totalGasSpent ?? 0), transactions: transaction ? [hashOf(mined)] : [] },
  };
}

function transactionOf(mined: Mined) {
  const { gasLimit: gas, data: input, to = null, ...rest } = mined.transaction.toJSON();
  const from = mined.transaction.getSenderAddress().toString();
  return { ...rest, ...placeOf(mined), hash: hashOf(mined), from, to, gas, input };
}

function logsOf(mined: Mined) {
  return (mined.result?.receipt.logs ?? []).map(([address, topics, data], index) => ({
    ...{ ...placeOf(mined), logIndex: hex(index), removed: false },
    ...{ address: bytesToHex(address), topics: topics.map(bytesToHex), data: bytesToHex(data) },
  }));
}

function receiptOf(mined: Mined) {
  const { from, to, type } = transactionOf(mined);
  const { totalGasSpent, amountSpent, createdAddress, execResult, bloom } = mined.result;
  return {
    ...{ ...placeOf(mined), from, to, type, contractAddress: createdAddress?.toString() ?? null },
    ...{ gasUsed: hex(totalGasSpent), cumulativeGasUsed: hex(totalGasSpent) },
    ...{ effectiveGasPrice: hex(amountSpent / totalGasSpent), status: execResult.exceptionError ? "0x0" : "0x1" },
    ...{ logs: logsOf(mined), logsBloom: bytesToHex(bloom.bitvector) },
  };
}

function methodsOf(chain: AmsterdamChain) {
  const { blocks, state } = chain;
  const heightOf = (tag = "latest"): number => (tag.startsWith("0x") ? Number(tag) : blocks.length - 1);
  const shown = (view: (mined: Mined) => object, mined?: Mined): object | null => (mined ? view(mined) : null);
  const including = (hash: string): Mined | undefined => blocks.findLast((mined) => hashOf(mined) === hash);

  return {
    web3_clientVersion: () => "ethereumjs",
    net_version: () => `${CHAIN_ID}`,
    eth_chainId: () => hex(CHAIN_ID),
    eth_accounts: () => [],
    eth_gasPrice: () => hex(BASE_FEE),
    eth_maxPriorityFeePerGas: () => "0x1",
    eth_blockNumber: () => hex(blocks.length - 1),
    eth_getBlockByNumber: (tag) =>
      shown(blockOf, tag === "pending" ? { block: chain.nextBlock() } : blocks[heightOf(tag)]),
    eth_getBlockByHash: (hash) =>
      shown(
        blockOf,
        blocks.findLast(({ block }) => bytesToHex(block.hash()) === hash),
      ),
    eth_getTransactionByHash: (hash) => shown(transactionOf, including(hash)),
    eth_getTransactionReceipt: (hash) => shown(receiptOf, including(hash)),
    eth_getLogs: ({ fromBlock, toBlock, blockHash, address, topics = [] }) =>
      (blockHash ? blocks : blocks.slice(heightOf(fromBlock), heightOf(toBlock) + 1))
        .flatMap(logsOf)
        .filter((log) => matches(blockHash, log.blockHash) && matches(address, log.address))
        .filter((log) => topics.every((wanted, index) => matches(wanted, log.topics[index]))),
    eth_getBalance: async (address) => hex((await chain.account(address)).balance),
    eth_getTransactionCount: async (address) => hex((await chain.account(address)).nonce),
    eth_getCode: async (address) => bytesToHex(await state.getCode(createAddressFromString(address))),
    eth_call: async (call) => bytesToHex((await chain.call(call)).execResult.returnValue),
    eth_estimateGas: async (call) => hex(await chain.estimate(call)),
    eth_sendRawTransaction: async (signed) => bytesToHex((await chain.mine(hexToBytes(signed))).hash()),
    evm_increaseTime: (seconds) => (chain.secondsAhead += Number(seconds)),
    evm_mine: () => chain.mineEmpty(),
    hardhat_setCode: (address, code) => state.putCode(createAddressFromString(address), hexToBytes(code)),
    hardhat_setBalance: (address, wei) =>
      state.modifyAccountFields(createAddressFromString(address), { balance: BigInt(wei) }),
  };
}

/** Listens on a free loopback port. No account has ETH until `hardhat_setBalance`. */
export async function startAmsterdam(): Promise<Node> {
  const methods = methodsOf(await AmsterdamChain.create());

  async function answer({ id, method, params = [] }): Promise<object> {
    const reply = { jsonrpc: "2.0", id };
    if (!Object.hasOwn(methods, method)) return { ...reply, error: { code: -32601, message: `No method ${method}` } };
    try {
      return { ...reply, result: (await methods[method](...params)) ?? null };
    } catch ({ code = -32000, message, data }) {
      return { ...reply, error: { code, message, data } };
    }
  }

  // There is one state, so requests take turns.
  let turn: Promise<object> = Promise.resolve({});
  const inTurn = (request): Promise<object> => (turn = turn.then(() => answer(request)));

  const server = createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
    const body = await json(request);
    const answers = await (Array.isArray(body) ? Promise.all(body.map(inTurn)) : inTurn(body));
    response.setHeader("content-type", "application/json").end(JSON.stringify(answers));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    port: (server.address() as AddressInfo).port,
    stop() {
      server.close().closeAllConnections();
      return once(server, "close");
    },
  };
}
