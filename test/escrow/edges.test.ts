import { expect } from "chai";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { openEscrow } from "../support/escrow";

describe("Escrows at their edges", () => {
  it("lets the depositor set the exchange window to the end that it already has", async () => {
    const { token6, accounts } = await deployLocally(hre);
    const [, depositor, requester, resolver] = accounts;
    const { escrow, end } = await openEscrow(token6, depositor, requester, resolver);

    await expect(escrow.setExchangeWindow(end)).to.emit(escrow, "ExchangeWindowSet").withArgs(end);
  });
});
