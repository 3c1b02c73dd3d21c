import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { escrowDomain, signConsent } from "../../sdk";

/** Checks for one of a contract's `TokenExchange…` errors, and for its arguments if any are given. */
export async function refused(contract, call, error, ...args) {
  const assertion = expect(call).to.be.revertedWithCustomError(contract, `TokenExchange${error}`);
  await (args.length > 0 ? assertion.withArgs(...args) : assertion);
}

/** An escrow of 1,000 that is open for ten days, and whose requests can by default be refuted for one. */
export async function openEscrow(token, depositor, requester, resolver, window = DAY) {
  const end = (await time.latest()) + 10 * DAY;
  const escrow = await hre.ethers.deployContract(
    "FiatEscrow",
    [depositor, token, end, window, [resolver], ""],
    depositor,
  );
  await fund(token, depositor, 1000n, escrow.target);
  await escrow.deposit(1000);
  const domain = escrowDomain((await hre.ethers.provider.getNetwork()).chainId, escrow.target);

  /** By default, to request 1, for 600. */
  const consent = (fields = {}, signer = depositor, over = domain) =>
    signConsent(signer, over, {
      ...{ requester: requester.address, value: 600, requestId: 1, paymentTerms: "EUR 6 by transfer" },
      ...{ deadline: end + DAY, ...fields },
    });
  const submit = (signed, sender = requester) =>
    escrow.connect(sender).initiateExchange(signed.consent, signed.signature);
  return { escrow, end, domain, consent, submit, request: async (fields = {}) => submit(await consent(fields)) };
}
