// The process behind the Python module. It answers each request in turn, until its input ends.
import { on } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { type Frame, readFrame } from './frames.js';

const IDLE_MS = 2000;

if (parseInt(process.versions.node) < 20) throw new Error(`qpbound needs Node.js 20 or later, not ${process.version}`);

if (isMainThread) {
  // Joining the thread's streams to ours would make them non-blocking.
  const frames = on(new Worker(new URL(import.meta.url), { stdout: true, stderr: true }), 'message');
  // The library loads while that thread starts.
  const { answer } = await import('./calls.js');
  // V8 frees large arrays only when more are made, which may be never. Python starts Node with --expose-gc.
  const whenIdle = setTimeout(() => gc!(), IDLE_MS);
  for await (const message of frames) {
    // The loop would hold the message until the next one comes.
    await answer(message.pop() as Frame);
    whenIdle.refresh();
  }
} else {
  // With a thread that only reads, Python never waits to write, and its end is seen in the middle of a proof.
  for (let frame; (frame = readFrame());) parentPort!.postMessage(frame, [frame.bytes]);
  process.kill(process.pid, 'SIGKILL');
}
