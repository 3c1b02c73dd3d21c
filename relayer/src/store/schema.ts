// After a change to a table, `npm run migration -w relayer` writes the next migration. Never edit a released one.
// Addresses are checksummed throughout.
export * from "./tables/crossChain";
export * from "./tables/indexing";
export * from "./tables/logs";
export * from "./tables/options";
export * from "./tables/own";
