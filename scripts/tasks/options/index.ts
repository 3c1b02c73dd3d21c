import { types } from "hardhat/config";
import { adminTask, operatorTask } from "../common/define";

const MARKET = "The market's symbol, such as ETH";
const MAX_AGE = "How old a price can be. Allow more than the feed's heartbeat";
const TIME = "a time such as 2027-05-01T18:00Z or 2027-05-01T18:00+02:00, or a wait such as 90m, 12h or 7d";

operatorTask(
  "options:show",
  "Shows the options' markets, the insurance fund, and any hold on withdrawals",
  async () => (await import("./report")).showOptions,
);

operatorTask(
  "options:account",
  "Shows an account's cash, margin and options",
  async () => (await import("./report")).showAccount,
).addOptionalPositionalParam("account", "Its address (default: the first account)");

adminTask(
  "options:add-market",
  "Adds a market for options, for good",
  async () => (await import("./markets")).addMarket,
)
  .addPositionalParam("symbol", "Up to ten letters or digits, such as BTC")
  .addPositionalParam("feed", "The address of a Chainlink feed of its price in dollars")
  .addParam("volatility", "In percent a year, from 10 to 300")
  .addParam("maxAge", `${MAX_AGE}: from 10m to 2d, such as 25h`);

adminTask(
  "options:set-volatility",
  "Moves a market's volatility, by at most 10 points a day",
  async () => (await import("./markets")).setVolatility,
)
  .addPositionalParam("market", MARKET)
  .addPositionalParam("percent", "In percent a year, from 10 to 300");

adminTask(
  "options:fund-insurance",
  "Gives to the options' insurance fund. Nobody can take it back",
  async () => (await import("./markets")).fundInsurance,
).addPositionalParam("amount", "In whole tokens");

operatorTask(
  "options:settle",
  "Settles every expiry that is due, which ends their hold on withdrawals",
  async () => (await import("./upkeep")).settleExpiries,
).addOptionalParam("batch", "How many accounts to settle in one transaction", 8, types.int);

operatorTask(
  "options:check-feed",
  "Says whether a market has a usable price, and records the start or the end of an outage",
  async () => (await import("./upkeep")).checkFeed,
).addPositionalParam("market", MARKET);

operatorTask(
  "options:check-solvency",
  "Flags an account that cannot pay, which holds withdrawals, or takes the flags off those that can again",
  async () => (await import("./upkeep")).checkSolvency,
).addOptionalPositionalParam("account", "The account to flag (default: those that are flagged)");

operatorTask(
  "options:close-market",
  "Winds up a market, for good, whose outage has been on record for 7 days",
  async () => (await import("./upkeep")).closeMarket,
).addPositionalParam("market", MARKET);

operatorTask(
  "price-bet:open",
  "Opens a bet that a feed is at or above a price at a time",
  async () => (await import("./priceBets")).openPriceBet,
)
  .addPositionalParam("feed", "A Chainlink feed's address, or the symbol of an options market")
  .addPositionalParam("price", "In dollars, or whatever the feed counts in")
  .addPositionalParam("time", `When the price counts: ${TIME}`)
  .addOptionalParam("closes", `When bets stop: ${TIME} (default: an hour before)`)
  .addOptionalParam("maxAge", `${MAX_AGE}: from 1h to 2d. An older one refunds the bet`, "25h");

operatorTask(
  "price-bet:settle",
  "Settles the bets on prices whose time has passed",
  async () => (await import("./priceBets")).settlePriceBets,
).addOptionalPositionalParam("match", "One bet's match id (default: all that are due)");

operatorTask("price-bet:show", "Lists the bets on prices", async () => (await import("./priceBets")).showPriceBets);

operatorTask(
  "feed:move",
  "Sets a local chain's price of ETH",
  async () => (await import("./localFeed")).moveFeed,
).addPositionalParam("price", "In dollars");
