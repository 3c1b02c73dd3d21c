import { operatorTask } from "../common/define";

const integrators = (): Promise<typeof import("./integrators")> => import("./integrators");

operatorTask(
  "integrators:verify",
  "Lets an integrator be paid at its present payout address",
  async () => (await integrators()).verifyIntegrator,
).addPositionalParam("router", "The integrator's address");

operatorTask("integrators:pay", "Pays every integrator that is due", async () => (await integrators()).payIntegrators);
