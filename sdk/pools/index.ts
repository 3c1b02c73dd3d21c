export { type Pool, type PoolBet, Pools } from "./client";
export { poolPayout } from "./payout";
