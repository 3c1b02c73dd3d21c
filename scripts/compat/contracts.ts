import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Interface, TypedDataEncoder, type TypedDataField } from "ethers";
import * as sdk from "../../sdk";
import * as bindings from "../../sdk/bindings";

/** With the names of parameters and fields, which the bindings expose. */
export function abiFacts(): string[] {
  return Object.entries(bindings).flatMap(([name, { abi }]) =>
    new Interface(abi).format().map((fragment) => `${name.replace("__factory", "")}: ${fragment}`),
  );
}

/** The EIP-712 types and domains, as the contracts hash them and as the SDK signs them. */
export function signedTypeFacts(): string[] {
  const sources = readdirSync("contracts", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".sol") && !path.startsWith("test"))
    .map((path) => readFileSync(join("contracts", path), "utf8"))
    .join("\n");
  const types = [...sources.matchAll(/"([A-Z]\w+\([^"]+\))"/g)].map(([, type]) => `contract type ${type}`);
  const domains = [...sources.matchAll(/EIP712\((".+?", ".+?")\)/g)].map(([, domain]) => `contract domain ${domain}`);

  const exported = Object.entries(sdk).filter(([name]) => name.endsWith("_TYPES"));
  const signed = [...exported, ["batch.ORDER_TYPE_FIELDS", { Order: sdk.batch.ORDER_TYPE_FIELDS }]].map(
    ([name, fields]) => {
      const encoder = TypedDataEncoder.from(fields as Record<string, TypedDataField[]>);
      return `${name} ${encoder.encodeType(encoder.primaryType)}`;
    },
  );
  return [...types, ...domains, ...signed];
}
