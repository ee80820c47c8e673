/** Resolves when the write has been flushed, or when the reader hangs up, since `write` may then never call back. */
export function written(write: (done: () => void) => void, hangUp: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (hangUp.aborted) return resolve();
    const done = () => {
      hangUp.removeEventListener("abort", done);
      resolve();
    };
    hangUp.addEventListener("abort", done);
    write(done);
  });
}

/** Remembers the encoding of each message, so that all watchers of a job share one copy of its state. */
export function encodedOnce<Message extends object>(
  encode: (message: Message) => Promise<Buffer>,
): (message: Message) => Promise<Buffer> {
  const encodings = new WeakMap<Message, Promise<Buffer>>();
  return (message) => {
    const bytes = encodings.get(message) ?? encode(message);
    encodings.set(message, bytes);
    return bytes;
  };
}
