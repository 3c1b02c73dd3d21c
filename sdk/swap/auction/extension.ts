// The layout is documented in contracts/swap/auction/Extensions.sol.
import { concat, dataLength, dataSlice, toBeHex } from "ethers";
import { InvalidInputError } from "../../core/errors";
import { hex, uint } from "../../core/input";
import { AuctionDetails, type PriorityParams } from "./auction";
import { Fees, IntegratorFee, ResolverFee, SurplusParams, wholePercent } from "./fees";
import { Address, Bps } from "./values";
import { Whitelist } from "./whitelist";

export interface ExtensionTerms {
  auction: AuctionDetails;
  whitelist: Whitelist;
  surplus?: SurplusParams;
  fees?: Fees;
  priority?: PriorityParams;
  /**
   * The maker's, from `Approvals`. The first fill submits it. Cancelling the order does not end it, so prefer
   * `Approvals.attachPermit`, whose permit expires with the order.
   */
  permit?: string;
}

type Field = [value: bigint | number | Address, bytes: number];
type Reader = (bytes: number) => bigint;

const [HAS_FEES, HAS_PRIORITY] = [1n, 2n];

/** An order's auction, whitelist and fees. The order's salt commits to `encode()`. */
export class Extension {
  private readonly bytes: string;

  constructor(
    readonly settlement: Address,
    readonly terms: Readonly<ExtensionTerms>,
  ) {
    if (!terms.fees && terms.surplus?.protocolFee.value)
      throw new InvalidInputError("fees", "must name the protocol's address for a fee on surplus");
    const fields = [...curveFields(terms), ...feeFields(terms), ...priorityFields(terms)];
    const packed = fields.map(([value, size]) => toBeHex(value.toString(), size));
    this.bytes = concat([...packed, hex("permit", terms.permit ?? "0x")]);
  }

  /** The bytes do not hold the settlement's address. */
  static decode(settlement: Address, bytes: string): Extension {
    const length = dataLength(hex("extension", bytes));
    let offset = 0;
    const read: Reader = (size) => {
      if (offset + size > length) throw new InvalidInputError("extension", "is cut short");
      return BigInt(dataSlice(bytes, offset, (offset += size)));
    };

    const extension = new Extension(settlement, { ...readTerms(read), permit: dataSlice(bytes, offset) });
    if (extension.encode() !== bytes.toLowerCase())
      throw new InvalidInputError("extension", "is not as the SDK would encode it");
    return extension;
  }

  encode(): string {
    return this.bytes;
  }
}

function curveFields({ auction, whitelist, fees, priority }: ExtensionTerms): Field[] {
  const { resolvingStartTime, entries } = whitelist;
  return [
    [auction.startTime, 4],
    [auction.duration, 3],
    [auction.initialRateBump, 3],
    [auction.gasCost.gasBumpEstimate, 3],
    [auction.gasCost.gasPriceEstimate, 4],
    [auction.points.length, 1],
    [entries.length, 1],
    [resolvingStartTime, 4],
    [(fees ? HAS_FEES : 0n) | (priority ? HAS_PRIORITY : 0n), 1],
    ...auction.points.flatMap(({ coefficient, delay }): Field[] => [
      [coefficient, 3],
      [delay, 2],
    ]),
    ...entries.flatMap(({ address, allowFrom }): Field[] => [
      [address, 20],
      [allowFrom - resolvingStartTime, 2],
    ]),
  ];
}

function feeFields({ fees, surplus = SurplusParams.NO_FEE }: ExtensionTerms): Field[] {
  if (!fees) return [];
  return [
    [fees.protocol, 20],
    [fees.integrator.integrator, 20],
    [fees.integrator.fee.value, 2],
    [wholePercent("share", fees.integrator.share), 1],
    [fees.resolver.fee.value, 2],
    [wholePercent("whitelistDiscount", fees.resolver.whitelistDiscount), 1],
    [wholePercent("protocolFee", surplus.protocolFee), 1],
    // With no fee the estimate means nothing, and zeros cost less to send.
    [surplus.protocolFee.value === 0n ? 0n : surplus.estimatedTakerAmount, 32],
  ];
}

function priorityFields({ priority }: ExtensionTerms): Field[] {
  if (!priority) return [];
  return [
    [uint("startBlock", priority.startBlock, 64), 8],
    [uint("baselinePriorityFee", priority.baselinePriorityFee, 64), 8],
    [uint("bumpPerGwei", priority.bumpPerGwei, 24), 3],
  ];
}

function readTerms(read: Reader): ExtensionTerms {
  const curve = { startTime: read(4), duration: read(3), initialRateBump: read(3) };
  const gasCost = { gasBumpEstimate: read(3), gasPriceEstimate: read(4) };
  const [pointCount, resolverCount, start, sections] = [Number(read(1)), Number(read(1)), read(4), read(1)];
  const points = Array.from({ length: pointCount }, () => ({ coefficient: Number(read(3)), delay: Number(read(2)) }));
  const resolvers = Array.from({ length: resolverCount }, () => ({
    address: readAddress(read),
    allowFrom: start + read(2),
  }));
  return {
    auction: new AuctionDetails({ ...curve, points, gasCost }),
    whitelist: Whitelist.new(start, resolvers),
    ...(sections & HAS_FEES ? readFees(read) : {}),
    priority:
      sections & HAS_PRIORITY ? { startBlock: read(8), baselinePriorityFee: read(8), bumpPerGwei: read(3) } : undefined,
  };
}

function readFees(read: Reader): Pick<ExtensionTerms, "fees" | "surplus"> {
  const percent = (): Bps => new Bps(read(1) * 100n);
  const protocol = readAddress(read);
  const integrator = new IntegratorFee(readAddress(read), protocol, new Bps(read(2)), percent());
  const resolver = new ResolverFee(protocol, new Bps(read(2)), percent());
  const protocolFee = percent();
  return { fees: new Fees(resolver, integrator), surplus: new SurplusParams(read(32), protocolFee) };
}

function readAddress(read: Reader): Address {
  return new Address(toBeHex(read(20), 20));
}
