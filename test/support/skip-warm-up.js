// Loaded by `node --import` ahead of the command. A warm-up takes seconds for each thread, and changes only speed.
import { WorkerPool } from "../../dist/workers/pool.js";

const { start } = WorkerPool;
WorkerPool.start = (options) => start({ ...options, warmUp: false });
