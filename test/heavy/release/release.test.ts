// A release deploys, lists, signs and stores. Today's tasks, relayer and SDK then carry on from there.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import * as sdk from "../../../sdk";
import { SBETTreasury__factory } from "../../../typechain-types";
import { failureOf } from "../../support/errors";
import { eventually } from "../../support/relayer";
import { checkOut, hardhat, RELEASES, startNode, startRelayerIn } from "./releases";

const load = createRequire(__filename);
// The project's own copy, as a counterpart brings another into test/heavy.
const { Contract, JsonRpcProvider, MaxUint256, ZeroHash } = createRequire(load.resolve("../../../sdk"))("ethers");

const FIXTURES =
  "Date,HomeTeam,AwayTeam,FTR\n2026-08-08,Alderwick Town,Kestrel Bay,H\n2026-08-09,São Telmiro,Grünfelde 09,A\n";
const usd = (amount) => BigInt(amount * 1e6);

/** Every value that `earlier` has is in `now`, which may have more fields. */
function expectKept(now, earlier, path) {
  if (Object(earlier) !== earlier) return expect(now, path).to.equal(earlier);
  if (Array.isArray(earlier)) expect(now, path).to.have.length(earlier.length);
  for (const [key, value] of Object.entries(earlier)) expectKept(now?.[key], value, `${path}.${key}`);
}

for (const [version, commit] of Object.entries(RELEASES))
  describe(`Release ${commit}, of format version ${version}`, function () {
    this.timeout(1_800_000);
    let root, old, folder, node, provider, relayer, deployment, settings, listed, token, key, api;
    let operator, alice, bob;
    const answers = new Map();
    const file = (name) => join(folder, name);
    const today = (...args) =>
      hardhat(
        process.cwd(),
        { SBET_PORT: node.port, RELEASE_RECORDS: file("deployments") },
        ...["--config", join(__dirname, "hardhat.config.ts"), "--tsconfig", "tsconfig.json", ...args],
      );
    const get = async (path) => (await fetch(relayer.url + path)).json();
    const indexed = () =>
      eventually(async () => {
        expect(await get("/health")).to.include({ status: "ok", indexedBlock: await provider.getBlockNumber() });
      });

    before(async () => {
      root = await checkOut(commit);
      old = load(join(root, "sdk"));
      folder = mkdtempSync(join(tmpdir(), "sbet-release-"));
      node = await startNode(root, file("deployment.json"));
      deployment = JSON.parse(readFileSync(file("deployment.json"), "utf8"));
      provider = new JsonRpcProvider(`http://127.0.0.1:${node.port}`, 31337, { cacheTimeout: -1, pollingInterval: 50 });
      const accounts = await provider.listAccounts();
      [operator, alice, bob] = accounts;

      const { TestToken6, SBET, PredictionMarket, PredictionAMM, TokenTransferProxy } = deployment.contracts;
      token = new Contract(TestToken6.address, TestToken6.abi, operator);
      for (const account of [operator, alice, bob]) {
        await token.mint(account, usd(10_000));
        for (const { address } of [SBET, PredictionMarket, PredictionAMM, TokenTransferProxy])
          await token.connect(account).approve(address, MaxUint256);
      }

      writeFileSync(file("fixtures.csv"), FIXTURES);
      const graders = accounts.slice(3, 6).map(({ address }) => address);
      const task = (...args) => hardhat(root, { SBET_PORT: node.port }, ...args);
      await task("matches:list", file("fixtures.csv"), "--graders", graders.join());
      await task("results:sign", file("fixtures.csv"), "--out", file("signatures.json"));
      cpSync(join(root, "deployments"), file("deployments"), { recursive: true });
      listed = JSON.parse(readFileSync(file("deployments/localhost/.matches.json"), "utf8")).matches;

      settings = {
        SBET_RPC_URL: `http://127.0.0.1:${node.port}`,
        SBET_DEPLOYMENT: file("deployment.json"),
        SBET_DATA_DIR: file("store"),
        ...{ SBET_RELAYER_PORT: "0", SBET_POLL_MS: "50", SBET_LOG_LEVEL: "error" },
      };
      relayer = await startRelayerIn(root, settings);
      await indexed();
      for (const path of await fillStore(graders)) answers.set(path, await get(path));
      await relayer.stop();

      relayer = await startRelayerIn(process.cwd(), settings);
      api = new sdk.Relayer(relayer.url, { apiKey: key, retries: 0 });
      await indexed();
    });

    after(async () => {
      await relayer?.stop();
      provider?.destroy();
      await node?.stop();
      if (folder) rmSync(folder, { recursive: true });
    });

    /** Puts a row in each of the store's main tables, through the release's SDK. Gives the paths that show them. */
    async function fillStore(graders) {
      const client = new old.Relayer(relayer.url, { apiKey: "local" });
      const [exchange, markets, batches] = await Promise.all(
        [old.Exchange, old.Markets, old.Batches].map((kind) => kind.connect(deployment, alice)),
      );
      for (const match of listed) await client.listMatch(match);

      // Alice is short at 0.4 with 300, and Bob takes half of it: 100 for a payout of 250.
      const terms = { matchId: listed[0].matchId, token: token.target, direction: 1, amount: usd(300), expiry: 0 };
      const orders = [];
      for (const price of [400_000_000, 500_000_000, 600_000_000])
        orders.push(await client.postOrder(await exchange.makeOrder({ ...terms, price })));
      await exchange.withRunner(bob).trade({ orders: [orders[0].order], amount: usd(100) });
      await client.delist(orders[1].hash);
      await exchange.cancelOrder(orders[2].order);

      const validTo = (await provider.getBlock("latest")).timestamp + 3_600;
      const market = { question: "Rain?", outcomes: ["Yes", "No"], token: token.target, graders, quorum: 2 };
      const { marketId } = await markets.create({ ...market, resolutionTime: validTo + 9e6, liquidity: usd(100) });
      const buyer = markets.withRunner(bob);
      await buyer.buy(await buyer.quoteBuy({ marketId, outcome: 0, budget: usd(10) }));

      const order = {
        ...{ sellToken: token.target, buyToken: deployment.contracts.WETH.address, sellAmount: usd(1), buyAmount: 1n },
        ...{ feeAmount: 0n, kind: "sell", partiallyFillable: false, appData: ZeroHash, validTo },
      };
      await client.postSwapOrder({ kind: "batch", order, owner: alice.address, signature: await batches.sign(order) });

      const headers = { "x-api-key": "local", "content-type": "application/json" };
      const body = JSON.stringify({ name: "kept" });
      ({ key } = await (await fetch(`${relayer.url}/v1/keys`, { method: "POST", headers, body })).json());
      await indexed();

      return [
        ...["/v1/config", "/v1/matches", "/v1/markets", "/v1/swap-orders", `/v1/book/${listed[0].matchId}`],
        ...orders.map(({ hash }) => `/v1/orders/${hash}`),
        ...["trades", "positions", "positions?venue=amm"].map((what) => `/v1/accounts/${bob.address}/${what}`),
        `/v1/accounts/${alice.address}/orders`,
      ];
    }

    it("has a store that opens whole, and whose history gains times and order hashes", async () => {
      for (const [path, earlier] of answers) {
        expect(earlier, path).not.to.have.property("error");
        if (earlier.items) expect(earlier.items, path).not.to.be.empty;
        expectKept(await get(path), earlier, path);
      }
      const [, bet] = (await api.history(bob.address)).items;
      expect(bet).to.include({
        role: "taker",
        cash: -usd(100),
        time: BigInt((await provider.getBlock(bet.block)).timestamp),
      });
      expect((await api.order(bet.orderHash)).filled).to.equal(usd(150));
      expect(await api.restrictions(bob.address)).to.deep.equal([]);
      expect(await (await fetch(`${relayer.url}/metrics`)).text()).to.include("sbet_reorgs 0");
    });

    it("has records to which today's deploy steps add only the BetRouter and options, and that the doctor passes", async () => {
      const sent = await operator.getNonce();
      expect(await today("doctor")).to.include("left out: sports, options, price-bets");

      await today("deploy", "--no-compile");

      // Locally, options come with a feed.
      expect(await operator.getNonce()).to.equal(sent + 3);
      expect(JSON.parse(readFileSync(file("deployments/localhost/BetRouter.json"), "utf8")).args[0]).to.equal(
        deployment.contracts.SBET.address,
      );
      expect(await today("doctor")).to.include("No problem was found.");
    });

    it("has a deployment on which the steps for partners and pools can resume", async () => {
      const [path, sent] = [file("deployments/localhost/.migrations.json"), await operator.getNonce()];
      const steps = JSON.parse(readFileSync(path, "utf8"));
      expect(steps).to.include.keys("partners", "pools-and-nfts");
      writeFileSync(path, JSON.stringify({ ...steps, partners: undefined, "pools-and-nfts": undefined }));

      await today("deploy", "--no-compile");

      expect(await operator.getNonce()).to.equal(sent);
    });

    it("loses even voids, the council's void, match pools and two-step ownership, and says why", async () => {
      const { markets, pools } = await sdk.Portfolio.connect(deployment, operator);
      const market = await markets.get(0);
      const terms = {
        question: "Snow?",
        outcomes: ["Yes", "No"],
        token: token.target,
        graders: market.graders,
        quorum: 2,
        resolutionTime: market.resolutionTime,
      };

      expect(market.voidRule).to.equal("refund");
      for (const action of [
        () => markets.create({ ...terms, voidRule: "even" }),
        () => markets.signVoid(0),
        () => pools.createFromMarket({ markets, marketId: 0 }),
        () => today("owner:propose", bob.address),
      ])
        expect((await failureOf(action())).message).to.include("from a release without");
      expect((await markets.create(terms)).marketId).to.equal(1n);
    });

    it("has owner's pools and a side bet that today's SDK runs, with no limit on the fee", async () => {
      const { pools, nfts } = await sdk.Portfolio.connect(deployment, operator);
      const { poolId } = await pools.create({ token: token.target, outcomes: 2 });
      await pools.finalize(poolId, 0);
      expect(await pools.get(poolId)).to.include({ voided: true });

      const { address: collection, abi } = deployment.contracts.TestERC721;
      for (const [id, account] of [operator, alice].entries()) {
        await new Contract(collection, abi, operator).mint(account, id);
        await nfts.withRunner(account).approveCollection(collection);
      }
      const bet = { matchId: listed[1].matchId, nft: { collection, id: 0n } };
      const limited = nfts.create({ ...bet, feeLimit: { token: token.target, amount: 1 } });
      expect((await failureOf(limited)).message).to.include("from a release without limits on the fee");
      await nfts.create(bet);
      await nfts.cancel(bet.matchId, 0);
      await nfts.create(bet);
      await nfts.withRunner(alice).join({ ...bet, index: 0, nft: { collection, id: 1 }, against: bet.nft });

      const [only, ...others] = await nfts.sideBets(bet.matchId);
      expect([only.nft, only.sideB, others]).to.deep.equal([bet.nft, alice.address, []]);
    });

    it("has a settlement without Balancer balances, and the SDK, the relayer and the doctor say why", async () => {
      const batches = await sdk.Batches.connect(deployment, alice);
      const order = {
        ...{ sellToken: token.target, buyToken: deployment.contracts.WETH.address, sellAmount: usd(1), buyAmount: 1n },
        ...{ feeAmount: 0n, kind: "sell", partiallyFillable: false, appData: ZeroHash, sellTokenBalance: "external" },
        validTo: (await provider.getBlock("latest")).timestamp + 3_600,
      };
      const signature = await sdk.batch.signOrder(batches.domain, order, alice);

      for (const action of [
        () => batches.sign(order),
        () => api.postSwapOrder({ kind: "batch", order, owner: alice.address, signature }),
      ])
        expect((await failureOf(action())).message).to.match(/sellTokenBalance is "external".*an earlier release/);
      expect(await today("doctor")).to.match(/balances are refused.*an earlier release/);
    });

    it("loses sports events, and each part says why", async () => {
      const task = await failureOf(today("events:list", file("fixtures.csv")));

      expect(task.stderr).to.include("Error in plugin sbet: This exchange is from a release without refundable");
      expect((await failureOf(sdk.Sports.connect(deployment, provider))).message).to.include("no sports events");
      expect((await failureOf(api.event(ZeroHash))).message).to.include("no sports events");
      expect((await api.events()).items).to.deep.equal([]);
    });

    it("has signed orders that today's relayer quotes and today's SDK previews and fills", async () => {
      const matchId = BigInt(listed[0].matchId);
      const exchange = await sdk.Exchange.connect(await api.config(), bob);
      const [{ order }] = (await api.book(matchId)).short;

      expect(await exchange.trade({ orders: [order], amount: usd(40) })).to.include({ size: usd(100) });
      await indexed();
      const quote = await api.quoteBet({
        matchId,
        token: token.target,
        side: "long",
        amount: usd(60),
        taker: bob.address,
      });
      await (await bob.sendTransaction(quote.transaction)).wait();

      expect(await exchange.contract.getPositionDirect(matchId, token.target, bob)).to.equal(usd(500));
    });

    it("has an exchange without long signatures, and says what a wallet can do instead", async () => {
      const exchange = await sdk.Exchange.connect(deployment, alice);
      const terms = {
        matchId: listed[0].matchId,
        token: token.target,
        direction: 1,
        amount: usd(1),
        price: 500_000_000,
      };
      const order = { ...(await exchange.makeOrder(terms)), signature: `0x${"11".repeat(224)}` };

      for (const action of [() => api.postOrder(order), () => exchange.trade({ orders: [order], amount: usd(1) })])
        expect((await failureOf(action)).message).to.include("approve the order's hash on chain");
    });

    it("has an exchange without exact trades, on which a cash-out stops just short", async () => {
      const [terms, maker] = [
        { matchId: BigInt(listed[0].matchId), token: token.target },
        await sdk.Exchange.connect(deployment, operator),
      ];
      const position = () => maker.contract.getPositionDirect(terms.matchId, terms.token, bob);
      const { hash } = await api.postOrder(
        await maker.makeOrder({ ...terms, direction: 0, price: 900_000_000, amount: usd(9), expiry: 0 }),
      );
      const [held, before, undo] = [
        await position(),
        await token.balanceOf(bob),
        await provider.send("evm_snapshot", []),
      ];

      // At 0.1 a unit, an amount closes only multiples of 10.
      const offer = await api.quoteCashOut({ ...terms, account: bob.address, size: 1_005n });
      const checker = await sdk.QuoteChecker.connect(deployment, bob);
      await checker.checkCashOut({ ...terms, account: bob.address, size: 1_005n }, offer);
      await api.send(bob, offer.transaction);

      expect(offer).to.include({ size: 1_000n, arrivesNow: 900n });
      expect([await position(), await token.balanceOf(bob)]).to.deep.equal([held - 1_000n, before + 900n]);
      await api.delist(hash, operator);
      await provider.send("evm_revert", [undo]);
      await indexed();
    });

    it("has a listing and signatures from which today's tasks settle, and the winner is paid", async () => {
      expect(await today("results:submit", file("fixtures.csv"), file("signatures.json"))).to.include("Submitted 2");
      await provider.send("evm_increaseTime", [86_400]);
      await provider.send("evm_mine", []);
      expect(await today("results:finalize")).to.include("Finalized 2 of 2");
      await indexed();
      expect((await api.claimable(bob.address)).items.map(({ payout }) => payout)).to.deep.equal([usd(500)]);
      const before = await token.balanceOf(bob);

      const { failed } = await (await sdk.Portfolio.connect(deployment, bob)).claimAll();

      expect(failed).to.deep.equal([]);
      expect((await token.balanceOf(bob)) - before).to.equal(usd(500));
      expect(await today("status")).to.include("Listed matches: 2 final");
    });

    it("has an SDK that reads today's relayer as it read its own", async () => {
      const { items } = await new old.Relayer(relayer.url).trades(bob.address);

      expect(items.filter(({ venue }) => venue === "book").map(({ amount }) => amount)).to.deep.equal(
        [60, 40, 100].map(usd),
      );
    });

    it("has a treasury that migrates to today's, which pays its hub's debts and takes none further", async () => {
      const { SBETTreasury: first, IntegratorHub: ledger } = deployment.contracts;
      const [treasury, hub] = [first, ledger].map(({ address, abi }) => new Contract(address, abi, operator));
      const queue = async (from) => {
        const next = await new SBETTreasury__factory(operator).deploy(operator);
        await next.setIntegratorHub(hub);
        await from.setLocked(true);
        await from.queueMigration(next);
        await provider.send("evm_increaseTime", [2 * 86_400]);
        await provider.send("evm_mine", []);
        return next;
      };
      await hub.ownerRegister(alice, alice, 0);
      await treasury.setAccruer(operator, true);
      await token.approve(treasury, 1_000);
      await treasury.accrueFeeFor(alice, token, 1_000);
      const second = await queue(treasury);
      await treasury.executeMigration();

      const third = await queue(second);
      expect(sdk.toSbetError(await failureOf(second.executeMigration())).message).to.include("HubHasDebts");
      const before = await token.balanceOf(alice);
      await second.setPayoutVerified(alice, true);
      await second.payoutIntegrator(alice, token);
      await second.executeMigration();

      expect([(await token.balanceOf(alice)) - before, await hub.treasury()]).to.deep.equal([950n, third.target]);
    });

    it("says what is the matter when its exchange is asked for a function that it lacks", async () => {
      const { contract } = await sdk.Exchange.connect(deployment, provider);

      expect(sdk.toSbetError(await failureOf(contract.netPaid(1, token.target, bob))).message).to.include(
        "from an earlier release",
      );
    });
  });
