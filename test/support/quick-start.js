// Loaded by `node --import` ahead of the command. Its threads load the bundle, and skip seconds of warm-up each.
import { WorkerPool } from "../../dist/workers/pool.js";

const { start } = WorkerPool;
const threadModule = new URL(process.env.ROUNDSMAN_TEST_THREAD);
WorkerPool.start = (options) => start({ ...options, warmUp: false, threadModule });
