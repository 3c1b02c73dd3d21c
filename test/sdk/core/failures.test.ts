import { expect } from "chai";
import { ErrorFragment, Interface, makeError } from "ethers";
import { toSbetError } from "../../../sdk";
import * as bindings from "../../../sdk/core/bindings";
import { transact } from "../../../sdk/core/connection";
import { ERROR_SIGNATURES } from "../../../typechain-types/abis/errors";
import { failureOf } from "../../support/errors";

describe("SDK: failures", () => {
  const fromNode = (message) => makeError("could not coalesce error", "UNKNOWN_ERROR", { error: { message } } as never);
  const codes = {
    USER_REJECTED: [
      { code: 4001 },
      { code: "ACTION_REJECTED" },
      { cause: { cause: { code: 4001, data: "0x" } } },
      { code: -32603, data: { originalError: { code: 4001 } } },
      fromNode("User rejected the request."),
    ],
    NO_GAS: [
      { code: "INSUFFICIENT_FUNDS" },
      fromNode("insufficient funds for gas * price + value"),
      { code: "CALL_EXCEPTION", info: { error: { message: "gas required exceeds allowance (0)" } } },
    ],
    REVERT: [
      { code: "CALL_EXCEPTION", info: { error: { message: "execution reverted: insufficient funds" } } },
      { message: "user rejected", data: new Interface([]).encodeErrorResult("Error", ["user rejected"]) },
    ],
    REQUEST_FAILED: [null, undefined, "down", fromNode("rate limited")],
  };
  for (const [code, errors] of Object.entries(codes))
    it(`finds ${code} however it is wrapped`, () =>
      errors.forEach((error, index) => expect(toSbetError(error).code, `${index}`).to.equal(code)));

  it("knows every error of every contract that the package exports", () => {
    const errors = Object.values(bindings).flatMap(({ abi }) => [...abi].filter(({ type }) => type === "error"));
    expect(ERROR_SIGNATURES).to.include.members(errors.map((error) => ErrorFragment.from(error).format("sighash")));
  });

  it("follows a transaction that the wallet sped up, and not one that it cancelled", async () => {
    const replaced = (cancelled) => {
      const error = { code: "TRANSACTION_REPLACED", cancelled, replacement: { wait: async () => ({ hash: "0x02" }) } };
      return transact({ signTypedData() {} } as never, async () => ({ wait: () => Promise.reject(error) }) as never);
    };
    expect(await replaced(false)).to.eql({ hash: "0x02" });
    expect(await failureOf(replaced(true))).to.include({ code: "REQUEST_FAILED" });
  });
});
