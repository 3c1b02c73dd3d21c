import { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import { batched } from "../../../relayer/src/swaps/routes/batching";
import { times } from "../../support/chain";

describe("Relayer: messages to a maker", () => {
  it("go out ten to a write, in order, and the rest in the same turn", async () => {
    const writes = [];
    const stream = new Writable({
      objectMode: true,
      writev(chunks, done) {
        writes.push(chunks.map(({ chunk }) => chunk));
        done();
      },
    });
    const send = batched(stream, (message) => stream.write(message));

    times(23, send);
    expect(writes.map(({ length }) => length)).to.eql([10, 10]);
    await nextTurn();

    expect(writes.flat()).to.eql(times(23, (index) => index));
    expect(stream.writableCorked).to.equal(0);
  });
});
