import { adminTask } from "../common/define";

const integrators = (): Promise<typeof import("./integrators")> => import("./integrators");

adminTask(
  "integrators:verify",
  "Lets an integrator be paid at its present payout address",
  async () => (await integrators()).verifyIntegrator,
).addPositionalParam("router", "The integrator's address");

adminTask(
  "integrators:pay",
  "Pays every integrator that is due",
  async () => (await integrators()).payIntegrators,
).addOptionalVariadicPositionalParam("routers", "Only these, which saves searching the chain's logs for them", []);
