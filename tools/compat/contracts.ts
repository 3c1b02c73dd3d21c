import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Interface, TypedDataEncoder, type TypedDataField, ZeroHash } from "ethers";
import * as sdk from "../../sdk";
import * as bindings from "../../sdk/core/bindings";
import { relayerDomain } from "../../sdk/relayer/delist";

/** With the names of parameters and fields, which the bindings expose. */
export function abiFacts(): string[] {
  // An ABI has an enum as a number alone.
  const enums = [
    ...allSources()
      .replace(/\/\/.*/g, "")
      .matchAll(/\benum (\w+) \{([^}]*)\}/g),
  ].flatMap(([, name, members]) =>
    members.split(",").map((member, index) => `enum ${name}.${member.trim()} = ${index}`),
  );
  const fragments = Object.entries(bindings).flatMap(([name, { abi }]) =>
    new Interface(abi).format().map((fragment) => `${name.replace("__factory", "")}: ${fragment}`),
  );
  return [...fragments, ...enums];
}

/** The EIP-712 types and domains, as the contracts hash them and as the SDK signs them. */
export function signedTypeFacts(): string[] {
  const sources = allSources();
  const types = [...sources.matchAll(/"([A-Z]\w+\([^"]+\))"/g)].map(([, type]) => `contract type ${type}`);
  const domains = [...sources.matchAll(/EIP712\((".+?", ".+?")\)/g)].map(([, domain]) => `contract domain ${domain}`);

  const exported = Object.entries(sdk).filter(([name]) => name.endsWith("_TYPES"));
  const signed = [...exported, ["batch.ORDER_TYPE_FIELDS", { Order: sdk.batch.ORDER_TYPE_FIELDS }]].map(
    ([name, fields]) => {
      const encoder = TypedDataEncoder.from(fields as Record<string, TypedDataField[]>);
      return `${name} ${encoder.encodeType(encoder.primaryType)}`;
    },
  );
  return [...types, ...domains, ...signed, ...vectors()];
}

/** One fixed case of each id and layout that a stored order depends on. The tests hold the contracts to the SDK. */
function vectors(): string[] {
  const [maker, token, taker] = ["11", "22", "33"].map((byte) => `0x${byte.repeat(20)}`);
  const match = sdk.buildMatch({ details: "Rain", graders: [taker], quorum: 1, recoveryDeadline: 2_000_000_000 });
  const terms = {
    maker,
    token,
    taker,
    matchId: match.matchId,
    amount: 5,
    price: 7,
    direction: 1,
    expiry: 13,
    timestamp: 11,
    nonce: 17,
  };
  const [order, grouped] = [0, 19].map((orderGroup) => sdk.buildOrder({ ...terms, orderGroup }));
  return Object.entries({
    matchId: match.matchId,
    resolverMatchId: sdk.resolverMatchId(maker, ZeroHash),
    orderHash: sdk.hashOrder(sdk.exchangeDomain(1, token), order),
    fillHashes: [order, grouped].map(sdk.orderFillHash),
    packedOrder: sdk.packOrder({ ...grouped, signature: "0x" }),
    relayerDomain: TypedDataEncoder.hashDomain(relayerDomain(1, token)),
  }).map(([name, value]) => `vector ${name} ${value}`);
}

function allSources(): string {
  return readdirSync("contracts", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".sol") && !path.startsWith("test"))
    .map((path) => readFileSync(join("contracts", path), "utf8"))
    .join("\n");
}
