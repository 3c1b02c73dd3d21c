import { expect } from "chai";
import { openStack } from "../../support/relayer";

describe("The relayer's OpenAPI document", () => {
  it("describes each route from its schemas", async () => {
    const stack = await openStack();
    try {
      const { url } = await stack.start();
      const { paths } = await (await fetch(`${url}/openapi.json`)).json();

      expect(paths).to.include.keys("/v1/orders/{hash}", "/v1/book/{matchId}", "/v1/stream");
      expect(paths["/v1/orders"].post.requestBody.content["application/json"].schema.required).to.include("signature");
      expect(paths["/v1/matches"].post.security).to.deep.equal([{ apiKey: [] }]);
    } finally {
      await stack.close();
    }
  });
});
