// Today's configuration, for two nodes and their records. The second has Base Sepolia's id.
import base from "../../../hardhat.config";
import local from "../release/hardhat.config";

export default { ...local, networks: { ...local.networks, baseSepolia: base.networks.baseSepolia } };
