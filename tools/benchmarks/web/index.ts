// npm run bench:web [-- events | start]. docs/gas.md describes the method.
import { runParts } from "../relayer/parts";
import { benchEventList } from "./events";
import { benchStart } from "./start";

runParts({ events: benchEventList, start: benchStart });
