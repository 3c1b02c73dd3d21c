import { type BigNumberish, type ContractRunner, type ContractTransactionReceipt, ZeroAddress } from "ethers";
import { IERC721__factory, type SBETNFT, SBETNFT__factory } from "../../typechain-types";
import { bind } from "../core/bind";
import { chunks } from "../core/chunks";
import { Client, type Sent } from "../core/client";
import { type Deployment, latestBlock, locate, type Location, signerOf } from "../core/connection";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { address, uint } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { Exchange, type NewOrder } from "../exchange/client";
import { DEFAULT_LIFETIME, type SignedOrder, signOrder } from "../exchange/order";
import { type OwnerTermsConsent, requireConsent } from "../exchange/ownerTerms";
import { checkNFT, type NFT, type NFTStake, readStakes } from "./stakes";

export interface NFTBetParams extends OwnerTermsConsent {
  matchId: BigNumberish;
  nft: NFT;
}

/** `amount` is what the taker stakes against the maker's NFT. */
export type NewNFTOrder = Omit<NewOrder, "price"> & { nft: NFT };

const MAX_SETTLEMENTS = 30;

/** A connection to the NFT bets. An NFT's owner approves `vault`; the taker of an order approves `address`. */
export class NFTBets extends Client {
  readonly contract: SBETNFT;

  private constructor(
    location: Location,
    readonly vault: string,
    private readonly exchange: Exchange,
    runner: ContractRunner,
  ) {
    super(location, runner);
    this.contract = bind(SBETNFT__factory, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<NFTBets> {
    return withTypedErrors(async () => {
      const location = await locate("SBETNFT", deployment, runner);
      const contract = bind(SBETNFT__factory, location.address, runner);
      return new NFTBets(
        location,
        await contract.vault(),
        await Exchange.connect(await contract.exchange(), runner),
        runner,
      );
    });
  }

  withRunner(runner: ContractRunner): NFTBets {
    return new NFTBets(this.location, this.vault, this.exchange.withRunner(runner), runner);
  }

  /** Lets the vault take any of the signer's NFTs in a collection, when the signer stakes or has signed for one. */
  approveCollection(collection: string): Sent {
    return this.send(() =>
      bind(IERC721__factory, address("collection", collection), this.runner).setApprovalForAll(this.vault, true),
    );
  }

  /** Stakes an NFT on side A. Side B must stake from its collection, unless another or an opponent is named. It can
   * be joined until `expiry`: for a day by default, and with 0 for ever. */
  create(params: NFTBetParams & { counterCollection?: string; opponent?: string; expiry?: BigNumberish }): Sent {
    return this.send(async () => {
      const [matchId, nft] = [uint("matchId", params.matchId), checkNFT("nft", params.nft)];
      const counterCollection = address("counterCollection", params.counterCollection ?? ZeroAddress);
      const opponent = address("opponent", params.opponent ?? ZeroAddress);
      const expiry = uint(
        "expiry",
        params.expiry ?? BigInt((await latestBlock(this.provider)).timestamp) + DEFAULT_LIFETIME,
        40,
      );
      const { termsSetAt } = await requireConsent(this.exchange.contract, matchId, params);
      return this.contract.createBetWithTerms(
        matchId,
        ...nft,
        counterCollection,
        opponent,
        termsSetAt,
        expiry,
        await this.fee(nft[0], 0n),
      );
    });
  }

  /** Stakes an NFT on side B, if side A's is still `against`. */
  join(params: NFTBetParams & { against: NFT }): Sent {
    return this.send(async () => {
      const [matchId, nft] = [uint("matchId", params.matchId), checkNFT("nft", params.nft)];
      await requireConsent(this.exchange.contract, matchId, params);
      return this.contract.joinBetAgainst(
        matchId,
        ...nft,
        ...checkNFT("against", params.against),
        await this.fee(nft[0], 0n),
      );
    });
  }

  /** Withdraws side A's stake, until someone joins. */
  cancel(matchId: BigNumberish): Sent {
    return this.send(() => this.contract.cancelNFTBet(uint("matchId", matchId)));
  }

  /** Signs an offer of an NFT against tokens. Cancel it through the exchange, like any order. */
  async makeOrder(params: NewNFTOrder): Promise<SignedOrder> {
    const [nftAddress, nftId] = checkNFT("nft", params.nft);
    const order = await this.exchange.buildOrder({ ...params, price: MAX_PRICE / 2n });
    return signOrder(signerOf(this.runner), this.exchange.domain, { ...order, isNFT: true, nftAddress, nftId });
  }

  /** Stakes an order's `amount` against its NFT, paying the collection's fee. */
  take(order: SignedOrder, consent: OwnerTermsConsent = {}): Sent {
    return this.send(async () => {
      if (!order.isNFT) throw new InvalidInputError("order", "stakes no NFT. Take it through the exchange");
      const amount = uint("amount", order.amount);
      await requireConsent(this.exchange.contract, order.matchId, consent);
      await this.requireFunds(address("token", order.token), this.address, amount);
      return this.contract.tradeNFT(order, order.signature, await this.fee(order.nftAddress, amount));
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

  /** The ETH to send for the fee. A fee in a token is checked against the signer's funds instead. */
  private async fee(collection: string, betValue: bigint): Promise<{ value: bigint }> {
    const { amount, token, spender } = await this.contract.getNFTFee(await this.account(), collection, betValue);
    if (token !== ZeroAddress) await this.requireFunds(token, spender, amount);
    return { value: token === ZeroAddress ? amount : 0n };
  }
}
