import { type BigNumberish, type ContractRunner, type ContractTransactionReceipt, ZeroAddress } from "ethers";
import type { SBETNFT } from "../../typechain-types";
import { IERC721__abi } from "../../typechain-types/abis/IERC721";
import { SBETNFT__abi } from "../../typechain-types/abis/SBETNFT";
import { bind } from "../core/bind";
import { chunks } from "../core/chunks";
import { Client, type Sent } from "../core/client";
import {
  connectTo,
  type Deployment,
  latestBlock,
  type Location,
  type Runner,
  runnerOn,
  signerOf,
} from "../core/connection";
import { usableSignature } from "../core/counterfactual";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { hasFunction } from "../core/features";
import { address, baseUnits, fields, MAX_UINT40, uint, unixTime } from "../core/input";
import { revertError, withTypedErrors } from "../core/reverts";
import { Exchange, type NewOrder } from "../exchange/client";
import { checkOrder, DEFAULT_LIFETIME, type SignedOrder, signOrder } from "../exchange/order";
import { type OwnerTermsConsent, requireConsent } from "../exchange/ownerTerms";
import { type NFTFee, type NFTFeeOptions, NFTFees } from "./fees";
import { indexAgainst, readOnlySideBet, readSideBets, type SideBet } from "./sideBets";
import { checkNFT, type NFT, type NFTStake, readStakes } from "./stakes";

export interface NFTBetParams extends OwnerTermsConsent, NFTFeeOptions {
  matchId: BigNumberish;
  nft: NFT;
}

/** `amount` is what the taker stakes against the maker's NFT. */
export type NewNFTOrder = Omit<NewOrder, "price"> & { nft: NFT };

const MAX_SETTLEMENTS = 30;

/** A connection to the NFT bets. An NFT's owner approves `vault`; a token, staked or a fee, is approved to `address`. */
export class NFTBets extends Client {
  readonly contract: SBETNFT;
  private readonly fees: NFTFees;
  /** Whether its release has any number of side bets on a match, and limits on the fee. */
  private readonly hasIndexes: boolean;

  private constructor(
    location: Location,
    readonly vault: string,
    private readonly exchange: Exchange,
    runner: ContractRunner,
  ) {
    super(location, runner);
    this.contract = bind(SBETNFT__abi, location.address, runner);
    this.hasIndexes = hasFunction(location.code, this.contract, "offerSideBet");
    this.fees = new NFTFees(this.contract, this.hasIndexes);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<NFTBets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<NFTBets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<NFTBets> {
    return connectTo("SBETNFT", deployment, runner, async (location, ready) => {
      const contract = bind(SBETNFT__abi, location.address, ready);
      const exchange = await Exchange.connect(await contract.exchange(), ready);
      return new NFTBets(location, await contract.vault(), exchange, ready);
    });
  }

  withRunner(runner: ContractRunner): NFTBets;
  withRunner(runner: Runner): NFTBets;
  withRunner(runner: Runner): NFTBets {
    return new NFTBets(
      this.location,
      this.vault,
      this.exchange.withRunner(runner),
      runnerOn(this.location.chainId, runner),
    );
  }

  /** Lets the vault take any of the signer's NFTs in a collection, when the signer stakes or has signed for one. */
  approveCollection(collection: string): Sent {
    return this.send(() =>
      bind(IERC721__abi, address("collection", collection), this.runner).setApprovalForAll(this.vault, true),
    );
  }

  /** What the signer would pay to stake from a collection, or with `order` to take that order. */
  quoteFee(params: { collection: string } | { order: SignedOrder }): Promise<NFTFee> {
    return withTypedErrors(async () => {
      if (Object(params) !== params) throw new InvalidInputError("params", "must be { collection } or { order }");
      const charge =
        "order" in params ? chargeOf(params.order) : { collection: address("collection", params.collection) };
      const { token, amount } = await this.fees.quote({ account: await this.account(), ...charge });
      return { token, amount };
    });
  }

  /** Stakes an NFT on side A. Side B must stake from its collection, unless another or an opponent is named. It can
   * be joined until `expiry`: for a day by default, and with 0 for ever. */
  create(params: NFTBetParams & { counterCollection?: string; opponent?: string; expiry?: BigNumberish }): Sent {
    return this.send(async () => {
      fields("params", params, "counterCollection", "opponent", "expiry");
      const [matchId, nft] = [uint("matchId", params.matchId), checkNFT("nft", params.nft)];
      const counterCollection = address("counterCollection", params.counterCollection ?? ZeroAddress);
      const opponent = address("opponent", params.opponent ?? ZeroAddress);
      const expiry = unixTime(
        "expiry",
        params.expiry ?? BigInt((await latestBlock(this.provider)).timestamp) + DEFAULT_LIFETIME,
        0n,
        MAX_UINT40,
      );
      const { termsSetAt } = await requireConsent(this.exchange.contract, matchId, params);
      const [collection, id] = nft;
      const { limit, overrides } = await this.fees.prepare({ account: await this.account(), collection }, params);
      const terms = { counterCollection, opponent, termsSetAt, expiry };
      return limit
        ? this.contract.offerSideBet(matchId, { collection, id }, terms, limit, overrides)
        : this.contract.createBetWithTerms(matchId, ...nft, counterCollection, opponent, termsSetAt, expiry, overrides);
    });
  }

  /** The match's side bets, joined or not, less those that were withdrawn. */
  sideBets(matchId: BigNumberish): Promise<SideBet[]> {
    const read = this.hasIndexes ? readSideBets : readOnlySideBet;
    return withTypedErrors(async () => read(this.contract, uint("matchId", matchId), await this.latest()));
  }

  /** Stakes an NFT on side B, if side A's is still `against`. Without an `index`, it joins the latest such bet. */
  join(params: NFTBetParams & { against: NFT }): Sent;
  join(params: NFTBetParams & { against: NFT; index?: BigNumberish }): Sent;
  join(params: NFTBetParams & { against: NFT; index?: BigNumberish }): Sent {
    return this.send(async () => {
      const [matchId, [collection, id]] = [uint("matchId", params.matchId), checkNFT("nft", params.nft)];
      const against = checkNFT("against", params.against);
      const given = await this.checkIndex(matchId, params.index);
      await requireConsent(this.exchange.contract, matchId, params);
      // The call without a limit takes no index, and two bets can stake the same ERC-1155 id.
      const charge = { account: await this.account(), collection };
      const { limit, overrides } = await this.fees.prepare(charge, params, given === undefined);
      if (!limit) return this.contract.joinBetAgainst(matchId, collection, id, ...against, overrides);

      const index = given ?? indexAgainst(await this.sideBets(matchId), ...against);
      const sideA = { collection: against[0], id: against[1] };
      return this.contract.joinSideBet(matchId, index, { collection, id }, sideA, limit, overrides);
    });
  }

  /** Withdraws side A's stake, until someone joins. Without an `index`, it is the match's first bet if the signer can
   * withdraw that, or else the signer's latest. */
  cancel(matchId: BigNumberish): Sent;
  cancel(matchId: BigNumberish, index?: BigNumberish): Sent;
  cancel(matchId: BigNumberish, index?: BigNumberish): Sent {
    return this.send(async () => {
      const id = uint("matchId", matchId);
      const given = await this.checkIndex(id, index);
      return given !== undefined && this.hasIndexes
        ? this.contract.cancelSideBet(id, given)
        : this.contract.cancelNFTBet(id);
    });
  }

  /** Signs an offer of an NFT against tokens. Cancel it through the exchange, like any order. */
  async makeOrder(params: NewNFTOrder): Promise<SignedOrder> {
    const [nftAddress, nftId] = checkNFT("nft", params.nft);
    const order = await this.exchange.buildOrder({ ...params, price: MAX_PRICE / 2n });
    return signOrder(signerOf(this.runner), this.exchange.domain, { ...order, isNFT: true, nftAddress, nftId });
  }

  /** Stakes an order's `amount` against its NFT, paying the collection's fee. */
  take(order: SignedOrder, consent?: OwnerTermsConsent): Sent;
  take(order: SignedOrder, options: OwnerTermsConsent & NFTFeeOptions): Sent;
  take(order: SignedOrder, options: OwnerTermsConsent & NFTFeeOptions = {}): Sent {
    return this.send(async () => {
      if (!checkOrder(order).isNFT) throw new InvalidInputError("order", "stakes no NFT. Take it through the exchange");
      const { collection, stake } = chargeOf(order);
      const signature = await usableSignature(this.provider, order.maker, order.signature);
      await requireConsent(this.exchange.contract, order.matchId, options);
      await this.requireFunds(stake.token, this.address, stake.amount);
      const { limit, overrides } = await this.fees.prepare(
        { account: await this.account(), collection, stake },
        options,
      );
      return limit
        ? this.contract.tradeNFTWithin(order, signature, limit, overrides)
        : this.contract.tradeNFT(order, signature, overrides);
    });
  }

  stakes(matchId: BigNumberish): Promise<NFTStake[]> {
    return withTypedErrors(async () => readStakes(this.contract, uint("matchId", matchId), await this.latest()));
  }

  /** Settles every stake of a finalized match, thirty to a transaction. Anyone can call it. */
  settle(matchId: BigNumberish): Promise<ContractTransactionReceipt[]> {
    return withTypedErrors(async () => {
      const winner = await this.contract.getNFTWinner(uint("matchId", matchId));
      const receipts: ContractTransactionReceipt[] = [];
      for (const batch of chunks(await this.stakes(matchId), MAX_SETTLEMENTS)) {
        if (batch.every((stake) => stake.settled)) continue;
        const [{ index }] = batch;
        receipts.push(
          await this.send(() => this.contract.finalizeMatchNFTsBatch(matchId, winner, index, index + batch.length)),
        );
      }
      return receipts;
    });
  }

  /** Collects an NFT that could not be delivered, by default to the signer. */
  claim(nft: NFT, to?: string): Sent {
    return this.send(async () =>
      this.contract.claimNFT(...checkNFT("nft", nft), address("to", to ?? (await this.account()))),
    );
  }

  /** Where the contract takes no index, it must be that of the match's only bet. */
  private async checkIndex(matchId: bigint, given?: BigNumberish): Promise<number | undefined> {
    if (given === undefined) return undefined;
    const index = Number(uint("index", given, 53));
    if (!this.hasIndexes && (await this.sideBets(matchId))[0]?.index !== index) throw revertError("NoBetCreated");
    return index;
  }
}

function chargeOf(order: SignedOrder): { collection: string; stake: NFTFee } {
  return {
    collection: address("nftAddress", order.nftAddress),
    stake: { token: address("token", order.token), amount: baseUnits("amount", order.amount) },
  };
}
