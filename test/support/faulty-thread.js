import runTask from "../../dist/bundle/thread.js";

const faults = {
  "fault:exit": () => process.exit(1),
  "fault:throw": () => {
    throw new Error("a secret of the service");
  },
  "fault:heap": () => {
    for (const hoard = []; ; ) hoard.push(new Array(1000).fill({}));
  },
  "fault:hang": () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
};

/** The real thread, except that it fails to solve a request which names a fault. */
export default function runOrFail(envelope) {
  const request = Buffer.from(envelope.input.payload.bytes);
  for (const [name, fail] of Object.entries(faults)) if (envelope.name === "solve" && request.includes(name)) fail();
  return runTask(envelope);
}
