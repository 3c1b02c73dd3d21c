import { type ContractTransactionResponse, parseEther, type Signer, ZeroHash } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployLocally, fund, type LocalDeployment } from "../../../scripts/local/deployment";
import { DAY, passTime } from "../../../scripts/time";
import {
  buildMatch,
  Direction,
  type Match,
  MAX_PRICE,
  type PackedOrder,
  packOrder,
  readTradeReceipt,
  resolverMatchId,
} from "../../../sdk";
import { FAR_FUTURE, type GasFigures, gasOf, type Suite } from "./scenario";

const PRICE = (MAX_PRICE * 4n) / 10n;
const LONG_STAKE = parseEther("40");
const SHORT_STAKE = parseEther("60");
const SIGNED_AT = 1_700_000_000;

/** A match that has traded before, and funded accounts that hold no position in it. */
class Book {
  private nonce = BigInt("0x111111111111111111111101");

  private constructor(
    private readonly local: LocalDeployment,
    private readonly match: Match,
    private readonly matchId: bigint,
    private readonly token: string,
  ) {}

  static async open(hre: HardhatRuntimeEnvironment, refundable = false): Promise<Book> {
    const local = await deployLocally(hre);
    const { accounts, exchange, token18 } = local;
    for (const account of accounts.slice(1, 15)) await fund(token18, account, parseEther("10000"), exchange.address);
    const match = buildMatch({
      details: "Benchmark",
      graders: [accounts[0].address],
      quorum: 1,
      recoveryDeadline: FAR_FUTURE,
    });
    await exchange.commitRecovery(match);

    await exchange.contract.openRefundable(ZeroHash, FAR_FUTURE);
    const matchId = refundable ? resolverMatchId(accounts[0].address, ZeroHash) : match.matchId;

    const book = new Book(local, match, matchId, await token18.getAddress());
    await book.trade([accounts[13]], accounts[14]);
    return book;
  }

  get taker(): Signer {
    return this.local.accounts[11];
  }

  makers(count: number): Signer[] {
    return this.local.accounts.slice(1, 1 + count);
  }

  /** With `again`, the same makers sign their last nonces anew, for twice the amount. */
  async trade(makers: Signer[], taker: Signer, again = false): Promise<number> {
    if (again) this.nonce -= BigInt(makers.length);
    const orders = await this.longOrders(makers, again ? 2n * LONG_STAKE : LONG_STAKE);
    const amount = SHORT_STAKE * BigInt(makers.length);
    const sbet = this.local.exchange.contract.connect(taker);
    return this.gasOfFills(sbet.trade(amount, FAR_FUTURE, this.matchId, this.token, orders), makers.length);
  }

  async matchOrders(makers: Signer[]): Promise<number> {
    const left = await this.order(this.taker, Direction.Short, SHORT_STAKE * BigInt(makers.length));
    const right = await this.longOrders(makers);
    const sbet = this.local.exchange.contract.connect(this.local.accounts[12]);
    return this.gasOfFills(sbet.matchOrders(this.matchId, this.token, left, right), makers.length);
  }

  /** Settles for the short side, and claims as the taker. */
  async claim(hre: HardhatRuntimeEnvironment): Promise<number> {
    const { exchange } = this.local;
    await exchange.submitResult(this.match, 0, [await exchange.signResult(this.match, 0)]);
    await passTime(hre, DAY);
    await exchange.finalize(this.matchId);
    return gasOf(exchange.contract.connect(this.taker).claim(this.matchId, this.token));
  }

  private async longOrders(makers: Signer[], amount = LONG_STAKE): Promise<PackedOrder[]> {
    const orders: PackedOrder[] = [];
    for (const maker of makers) orders.push(await this.order(maker, Direction.Long, amount));
    return orders;
  }

  /** The nonce is as dense as the SDK's own, and the order expires, so that its calldata costs what a real one's does. */
  private async order(maker: Signer, direction: Direction, amount: bigint): Promise<PackedOrder> {
    const nonce = this.nonce++;
    const terms = {
      matchId: this.matchId,
      token: this.token,
      price: PRICE,
      expiry: FAR_FUTURE,
      timestamp: SIGNED_AT,
    };
    return packOrder(await this.local.exchange.withRunner(maker).makeOrder({ ...terms, direction, amount, nonce }));
  }

  /** A skipped order costs little, so a figure counts only if every order filled whole. */
  private async gasOfFills(transaction: Promise<ContractTransactionResponse>, orders: number): Promise<number> {
    const receipt = await (await transaction).wait();
    const filled = receipt && readTradeReceipt(receipt, this.local.exchange.address).size;
    if (filled !== (LONG_STAKE + SHORT_STAKE) * BigInt(orders))
      throw new Error(`${orders} orders filled only ${filled}`);
    return gasOf(transaction);
  }
}

export const exchangeSuite: Suite = async (hre) => {
  const figures: GasFigures = {};
  for (const count of [1, 10]) {
    const book = await Book.open(hre);
    figures[`trade ${count} first`] = await book.trade(book.makers(count), book.taker);
    figures[`trade ${count} repeat`] = await book.trade(book.makers(count), book.taker);
    figures[`trade ${count} repeat, reused nonces`] = await book.trade(book.makers(count), book.taker, true);

    const refundable = await Book.open(hre, true);
    figures[`trade ${count} first, refundable`] = await refundable.trade(refundable.makers(count), refundable.taker);
  }
  for (const count of [1, 10]) {
    const book = await Book.open(hre);
    figures[`matchOrders ${count} first`] = await book.matchOrders(book.makers(count));
  }
  const book = await Book.open(hre);
  await book.trade(book.makers(1), book.taker);
  figures.claim = await book.claim(hre);
  return figures;
};
