export { NodeProvider, type NodeOptions } from "./provider";
