export { type Pool, type PoolBet, Pools } from "./client";
