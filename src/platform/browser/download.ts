/** Getting files from the page's server, ahead of time or while Lisp waits. */

declare class XMLHttpRequest {
  readonly status: number;
  readonly response: unknown;
  responseType: string;
  open(method: 'GET', url: string, isAsynchronous: false): void;
  overrideMimeType(type: string): void;
  send(): void;
}

/**
 * Gives the contents of a file that the build compressed. It is compressed on the disk, because many
 * servers compress only the types that they know.
 */
export async function downloadCompressed(url: URL): Promise<Uint8Array> {
  try {
    const { body } = await request(url);
    return new Uint8Array(await new Response(body?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`Cannot load ${url.href}, which is one of Eland's own files: ${reason}`, { cause });
  }
}

async function request(url: URL): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
  if (response.headers.get('content-type')?.startsWith('text/html')) throw new Error('the server sent a web page');
  return response;
}

export async function download(url: URL): Promise<Uint8Array> {
  return new Uint8Array(await (await request(url)).arrayBuffer());
}

/** Blocks until the file has come, and gives `undefined` if it does not. */
export function downloadNow(url: URL): Uint8Array | undefined {
  const transfer = new XMLHttpRequest();
  transfer.open('GET', url.href, false);
  // A page's own thread can wait only for text. In this character set, a unit's low half is the byte.
  if ('document' in globalThis) transfer.overrideMimeType('text/plain; charset=x-user-defined');
  else transfer.responseType = 'arraybuffer';
  try {
    transfer.send();
  } catch {
    return undefined;
  }
  const { status, response } = transfer;
  if (status !== 200) return undefined;
  if (typeof response !== 'string') return new Uint8Array(response as ArrayBuffer);
  const bytes = new Uint8Array(response.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = response.charCodeAt(at);
  return bytes;
}
