// Primitives that take memory without ever polling, so only a worker's hard limit can stop them.
export default function ({ defun }) {
  const hoard = (make) => () => {
    const kept = Array.from({ length: 20 }, make);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30_000);
    return kept.length;
  };
  defun(
    'hoard-heap',
    {},
    hoard(() => new Array(2_000_000).fill(0.5)),
  );
  defun(
    'hoard-bytes',
    {},
    hoard(() => new Uint8Array(16_000_000).fill(1)),
  );
}
