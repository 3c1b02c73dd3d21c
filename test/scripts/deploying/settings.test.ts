import { expect } from "chai";
import { parseEther } from "ethers";
import { loadSettings } from "../../../scripts/deploying/settings";
import { addressFor } from "../../support/chain";
import { useScratchFolder } from "../../support/tasks";

const NOTHING = { tokens: [], testTokens: false, protocolFeeBps: 0, solvers: [] };

describe("a network's settings", () => {
  const scratch = useScratchFolder();
  const members = [addressFor(1), addressFor(2)];

  it("name no council, and ask for a bond, when there is no file", () => {
    expect(loadSettings(scratch("none.json"))).to.deep.equal({ ...NOTHING, disputeBond: parseEther("0.01") });
  });

  it("read the same from a file that Windows saved", () => {
    const text = JSON.stringify({
      council: { members: members.map((member) => member.toLowerCase()), quorum: 2 },
      disputeBond: "1",
    });
    for (const content of [text, `\ufeff${text}\r\n`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(loadSettings(scratch("net.json", content))).to.deep.equal({
        ...NOTHING,
        council: { members, quorum: 2 },
        disputeBond: parseEther("1"),
      });
    }
  });

  it("name the entry that is wrong", () => {
    const wrong = [
      [{ counsel: {} }, /Unrecognized key: "counsel"/],
      [{ council: { members: [members[0], "0x12"], quorum: 1 } }, /council\.members\.1: Expected an address/],
      [{ council: { members: [members[0], members[0]], quorum: 1 } }, /council: A member is repeated/],
      [{ council: { members, quorum: 3 } }, /council: The quorum is above/],
      [{ disputeBond: "0,01" }, /disputeBond: Expected ETH/],
      [{ admin: members[0].replace(/[a-f]/, (letter) => letter.toUpperCase()) }, /admin: .*right checksum/],
      [{ protocolFeeBps: 0.5 }, /protocolFeeBps: /],
      [{ protocolFeeBps: 1_001 }, /protocolFeeBps: Too big/],
      [{ tokens: ["USDC"] }, /tokens\.0: Expected an address/],
      [[], /The file: .*expected object/],
    ];
    for (const [settings, message] of wrong)
      expect(() => loadSettings(scratch("net.json", JSON.stringify(settings)))).to.throw(message);
  });
});
