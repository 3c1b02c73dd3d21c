import { existsSync } from "node:fs";
import { join } from "node:path";

/** The folder that has the migrations. In the built package, all the code is one file beside them. */
export const RELAYER_FOLDER = existsSync(join(__dirname, "migrations")) ? __dirname : join(__dirname, "../..");
