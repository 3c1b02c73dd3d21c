// Smart accounts as the SDK meets them: signers with a contract's address, which sign typed data and send nothing.
import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { AbiCoder, concat, getBytes, getCreateAddress, id, toBeHex, toBigInt, TypedDataEncoder, Wallet } from "ethers";
import { setBalance, setCode } from "@nomicfoundation/hardhat-network-helpers";
import hre from "hardhat";
import { addressFor } from "./chain";
import { deploySafe } from "./safe";

const coder = AbiCoder.defaultAbiCoder();
const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
const sha256 = (data) => createHash("sha256").update(data).digest();
let serial = 0;

/** As a wallet gives a signature while it does not know itself to be deployed (ERC-6492). */
export const wrap = (signature) =>
  concat([
    coder.encode(["address", "bytes", "bytes"], [addressFor("factory"), "0xc0ffee", signature]),
    `0x${"6492".repeat(16)}`,
  ]);

export function signerFor(address, signDigest) {
  const { provider } = hre.ethers;
  return {
    ...{ address, provider, signDigest },
    getAddress: async () => address,
    call: (request) => provider.call({ ...request, from: address }),
    signTypedData: async (domain, types, value) => signDigest(TypedDataEncoder.hash(domain, types, value)),
    /** The same account, with each signature wrapped. */
    wrapping: () => signerFor(address, async (digest) => wrap(await signDigest(digest))),
  };
}

/** A real Safe that needs all of its owners, with these funds approved to each spender. */
export async function safeSigner(owners, token, amount, ...spenders) {
  const safe = await deploySafe(owners, owners.length);
  await token.mint(safe.address, amount);
  for (const spender of spenders) await safe.execute(token, "approve", [spender, amount]);
  const sorted = [...owners].sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
  return signerFor(safe.address, async (digest) =>
    concat(await Promise.all(sorted.map((owner) => safe.signDigest(owner, digest)))),
  );
}

/** A funded wallet whose passkey signs as a browser's would. It has no code until `deploy`, which approves. */
export async function undeployedPasskey(token, amount, ...spenders) {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const { x, y } = publicKey.export({ format: "jwk" });
  const point = [x, y].map((each) => Buffer.from(each as string, "base64url"));
  const factory = new Wallet(id(`Passkey factory ${serial++}`), hre.ethers.provider);
  const address = getCreateAddress({ from: factory.address, nonce: 0 });
  // The coverage run's chain is from before the P-256 precompile. There any signature of the right challenge passes.
  if (hre.config.networks.hardhat.hardfork === "prague") await setCode(toBeHex(0x100, 20), "0x60015f5260205ff3");
  await setBalance(factory.address, 10n ** 18n);
  await token.mint(address, amount);

  const signDigest = (digest) => {
    const challenge = Buffer.from(getBytes(digest)).toString("base64url");
    const client = JSON.stringify({ type: "webauthn.get", challenge, origin: "https://wallet.example" });
    // The flags say that the user was present and verified. A counter follows.
    const authenticator = Buffer.concat([sha256("wallet.example"), Buffer.from([5, 0, 0, 0, 1])]);
    const signed = Buffer.concat([authenticator, sha256(client)]);
    const raw = sign("sha256", signed, { key: privateKey, dsaEncoding: "ieee-p1363" });
    const s = toBigInt(raw.subarray(32));
    return coder.encode(
      ["bytes32", "bytes32", "uint256", "uint256", "bytes", "string"],
      [
        ...[raw.subarray(0, 32), toBeHex(s > P256_ORDER / 2n ? P256_ORDER - s : s, 32)],
        ...[client.indexOf('"challenge"'), client.indexOf('"type"'), authenticator, client],
      ],
    );
  };
  const deploy = () => hre.ethers.deployContract("PasskeyWallet", [...point, token, spenders], factory as never);
  return { ...signerFor(address, signDigest), deploy };
}

export async function passkeySigner(token, amount, ...spenders) {
  const signer = await undeployedPasskey(token, amount, ...spenders);
  await signer.deploy();
  return signer;
}
