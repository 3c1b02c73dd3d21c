// Puts every live network behind the patient provider, with each of the URLs that its `url` lists.
import { extendConfig, extendProvider } from "hardhat/config";
import { HttpProvider } from "hardhat/internal/core/providers/http";
import type { NetworkConfig } from "hardhat/types";
import { Nodes } from "./nodes";
import { PatientProvider } from "./patientProvider";
import { splitUrls } from "./urls";

/** Hardhat takes one URL, so the others wait here. */
const spares = new WeakMap<NetworkConfig, string[]>();

extendConfig(({ networks }) => {
  for (const [name, network] of Object.entries(networks)) {
    if (name === "localhost" || !("url" in network)) continue;
    const [first = "", ...others] = splitUrls(network.url);
    network.url = first;
    spares.set(network, others);
  }
});

extendProvider((provider, { networks }, name) => {
  const network = networks[name];
  const urls = spares.get(network);
  if (!urls || !("url" in network)) return provider;
  const others = urls.map((url) => new HttpProvider(url, name, network.httpHeaders, network.timeout));
  return new PatientProvider(provider, new Nodes([provider, ...others], network.chainId));
});
