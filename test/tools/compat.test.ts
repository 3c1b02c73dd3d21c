import { expect } from "chai";
import { operationFacts } from "../../tools/compat/api";
import { compare } from "../../tools/compat/compare";
import { codesIn } from "../../tools/compat/errors";

describe("The compatibility check", () => {
  it("reports what is lost and what is new, and an update keeps what is lost", () => {
    expect(compare("b\r\na\r\n", ["c", "a"])).to.deep.equal({ lost: ["b"], added: ["c"], merged: "a\nb\nc\n" });
  });

  it("takes a union or an object's fields in any order, but not with other members", () => {
    const recorded = "T = { a: 'x' | 'y'; b: bigint; }";

    expect(compare(recorded, ["T = { b: bigint; a: 'y' | 'x'; }"])).to.deep.include({ lost: [], added: [] });
    expect(compare(recorded, ["T = { b: bigint; a: 'y' | 'z'; }"]).lost).to.deep.equal([recorded]);
    expect(compare(recorded, ["T = { a: bigint; b: 'x' | 'y'; }"]).lost).to.deep.equal([recorded]);
  });

  it("finds the code of an error that is thrown, and of a class of errors", () => {
    const source = 'throw new SbetError(\n  "NO_SIGNER", text); super("REVERT", text); new Error("OTHER")';

    expect(codesIn(source)).to.deep.equal(["NO_SIGNER", "REVERT"]);
  });

  const object = (required, ...optional) => ({
    content: {
      json: {
        schema: {
          required,
          properties: Object.fromEntries(
            [...required, ...optional].map((name) => [name, { type: "string", description: `${Math.random()}` }]),
          ),
        },
      },
    },
  });
  const factsOf = (requestBody, answer) => operationFacts("POST /x", { requestBody, responses: { 200: answer } });
  const lostBy = (...now) => compare(factsOf(object(["a"]), object(["b"])).join("\n"), factsOf(...now)).lost;

  it("lets a route take an optional field, give another, or be described anew", () => {
    expect(lostBy(object(["a"], "more"), object(["b", "more"]))).to.deep.equal([]);
  });

  it("lets it stop requiring a field", () => {
    expect(lostBy(object([], "a"), object(["b"]))).to.deep.equal([]);
  });

  it("lets a field gain a value, but not lose one", () => {
    const factOf = (...values) => `POST /x 200.b ${JSON.stringify({ type: "string", enum: values })}`;
    const lost = (...values) => compare(factOf("a", "b"), [factOf(...values)]).lost.length;
    expect([lost("a", "b", "c"), lost("a"), lost("a", "bc"), lost("a", "c", "d")]).to.deep.equal([0, 1, 1, 1]);
  });

  it("does not let it require another field, or stop promising one", () => {
    expect(lostBy(object(["a", "more"]), object(["b"]))).to.deep.equal(["POST /x body requires [a]"]);
    expect(lostBy(object(["a"]), object([], "b"))).to.deep.equal(['POST /x 200.b {"type":"string"}']);
  });
});
