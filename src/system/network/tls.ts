/** TLS clients, behind the `gnutls` primitives. The host's own library does the work. */
import { call, call1 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { handling } from '../../eval/handlers.ts';
import { bytesToHostText } from '../../host/bytes.ts';
import type { TlsOptions, TlsSession } from '../../host/channels.ts';
import { attempt, failureNumber, unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkList, checkString, checkSymbol } from '../../object/check.ts';
import { car, cdr } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { getProperty, listFrom, listToArray, memq, plistGet, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { encodeFileName } from '../file/encoding.ts';
import { expandFileName } from '../file/expand.ts';
import { awaitConnection } from '../process/input.ts';
import { disconnect, runSentinel } from '../process/output.ts';
import type { Process } from '../process/process.ts';
import { checkProcess, removeProcess } from '../process/table.ts';
import { hostSockets } from './lookup.ts';
import { verificationCode } from './peer.ts';

/** The release of GnuTLS whose interface these primitives follow. The library chooses features by it. */
defvar('libgnutls-version', 30_809);
defvar('gnutls-log-level', 0, { type: 'integer' });

const READY_STAGE = 9;
const Code = { invalidSession: -10, unexpectedPacket: -15, again: -28, interrupted: -52, file: -64, cutShort: -110 };
const MESSAGES: Readonly<Partial<Record<number, string>>> = {
  0: 'Success.',
  [Code.invalidSession]: 'The specified session has been invalidated for some reason.',
  [Code.unexpectedPacket]: 'An unexpected TLS packet was received.',
  [Code.again]: 'Resource temporarily unavailable, try again.',
  [Code.interrupted]: 'Function was interrupted.',
  [Code.file]: 'Error while reading file.',
  [Code.cutShort]: 'The TLS connection was non-properly terminated.',
};

const codeProperty = intern('gnutls-code');

onBoot(() => {
  putProperty(intern('gnutls-e-again'), codeProperty, Code.again);
  putProperty(intern('gnutls-e-interrupted'), codeProperty, Code.interrupted);
  putProperty(intern('gnutls-e-invalid-session'), codeProperty, Code.invalidSession);
  putProperty(intern('gnutls-e-not-ready-for-handshake'), codeProperty, -65_500);
});

function readText(file: Value): string {
  return bytesToHostText(host.files.readFile(encodeFileName(expandFileName(file))));
}

/** It throws the host's failure if a file cannot be read. */
function readOptions(hostName: string, get: (keyword: string) => Value): TlsOptions {
  const pair = car(get(':keylist'));
  const passphrase = get(':pass');
  return {
    hostName,
    authorities: listToArray(get(':trustfiles')).map(readText),
    revocations: listToArray(get(':crlfiles')).map(readText),
    identity:
      pair === nil
        ? undefined
        : {
            key: readText(car(pair)),
            certificate: readText(car(cdr(pair))),
            passphrase: passphrase instanceof LispString ? passphrase.text : undefined,
          },
  };
}

/** Why `session` may not go on, given the checks that `:verify-error` asks for. */
function objection(session: TlsSession, hostName: string, checks: Value): string | undefined {
  const isAsked = (check: string): boolean => checks === t || memq(intern(check), checks) !== nil;
  if (session.distrust !== undefined && isAsked(':trustfiles')) {
    return `Certificate validation failed ${hostName}, verification code ${verificationCode(session).toString(16)}`;
  }
  return !session.hostMatches && isAsked(':hostname') ? `The x509 certificate does not match "${hostName}"` : undefined;
}

function abandon(process: Process): void {
  disconnect(process);
  process.state = 'failed';
  process.code = failureNumber('EPROTO');
}

const boot = defun('gnutls-boot', { min: 3, max: 3 }, (which, type, parameters) => {
  const process = checkProcess(which);
  const get = (keyword: string): Value => plistGet(checkList(parameters), intern(keyword));
  if (!['gnutls-x509pki', 'gnutls-anon'].includes(checkSymbol(type).name)) error('Invalid GnuTLS credential type');
  const name = get(':hostname');
  if (!(name instanceof LispString)) return error('gnutls-boot: invalid :hostname parameter (not a string)');
  const checks = get(':verify-error');
  if (checks !== t) checkList(checks);
  const options = unlessFailing(() => readOptions(name.text, get));
  if (options === undefined) return Code.file;
  awaitConnection(process);
  const { channel } = process;
  if (channel === null) return intern('gnutls-e-invalid-session');
  const session = attempt(
    () => hostSockets().startTls(channel, options),
    (code) => (code === 'EPROTO' ? Code.unexpectedPacket : Code.cutShort),
  );
  const complaint = typeof session === 'number' ? undefined : objection(session, name.text, checks);
  if (typeof session === 'number' || complaint !== undefined) abandon(process);
  if (complaint !== undefined) error(complaint);
  if (typeof session === 'number') return session;
  process.tls = session;
  return t;
});

function bootPending(process: Process): string | undefined {
  const parameters = process.tlsParameters;
  process.tlsParameters = nil;
  const result = boot(process, car(parameters), cdr(parameters));
  return result === t ? undefined : `TLS negotiation failed: ${checkString(errorString(result)).text}`;
}

function passesSecurityManager(process: Process): boolean {
  const verify = intern('nsm-verify-connection');
  const [name, service] = [':host', ':service'].map((key) => plistGet(process.contact, intern(key)));
  return verify.definition === nil || call(verify, process, name, service) !== nil;
}

/**
 * Negotiates TLS on a new connection that has parameters for it, and says whether the connection is
 * open. A failure is an error if the caller `isWaiting`, and otherwise news for the sentinel.
 */
export function finishTlsConnection(process: Process, isWaiting: boolean): boolean {
  if (process.tlsParameters === nil) return true;
  if (isWaiting) {
    const complaint = bootPending(process);
    return complaint === undefined || error(complaint);
  }
  const complaint = handling(
    ANY_ERROR,
    () =>
      bootPending(process) ??
      (passesSecurityManager(process) ? undefined : 'The Network Security Manager stopped the connections'),
    (failure) => checkString(call1(intern('error-message-string'), failure)).text,
  );
  if (complaint === undefined) return true;
  abandon(process);
  removeProcess(process);
  runSentinel(process, `failed with code ${complaint}\n`);
  return false;
}

defun('gnutls-asynchronous-parameters', { min: 2, max: 2 }, (process, parameters) => {
  checkProcess(process).tlsParameters = parameters;
  return nil;
});

defun('gnutls-available-p', { min: 0, max: 0 }, () => {
  if (host.sockets === undefined || host.cryptography === undefined) return nil;
  return listFrom(
    ['Server Name Indication', 'macs', 'AEAD-ciphers', 'ciphers', 'digests', 'gnutls3', 'gnutls'].map(intern),
  );
});

defun('gnutls-get-initstage', { min: 1, max: 1 }, (process) => (checkProcess(process).tls ? READY_STAGE : 0));

defun('gnutls-deinit', { min: 1, max: 1 }, (which) => {
  const process = checkProcess(which);
  const hadSession = process.tls !== undefined;
  process.tls = undefined;
  return truth(hadSession);
});

defun('gnutls-bye', { min: 2, max: 2 }, (process) => {
  const { channel, tls } = checkProcess(process);
  if (channel === null || tls === undefined) return intern('gnutls-e-invalid-session');
  host.channels?.endInput(channel);
  return t;
});

/** The number of `failure`, or a message that says why it has none. */
function codeOf(failure: Value): number | string {
  const symbol = asSymbol(failure);
  const code = symbol === undefined ? failure : getProperty(symbol, codeProperty);
  if (typeof code === 'number') return code;
  return symbol === undefined ? 'Not an error symbol or code' : 'Symbol has no numeric gnutls-code property';
}

defun('gnutls-errorp', { min: 1, max: 1 }, (failure) => truth(failure !== t && failure !== intern('gnutls-e-again')));

defun('gnutls-error-fatalp', { min: 1, max: 1 }, (failure) => {
  const code = failure === t ? 0 : codeOf(failure);
  if (typeof code === 'string') return error(code);
  return truth(code < 0 && code !== Code.again && code !== Code.interrupted);
});

const errorString = defun('gnutls-error-string', { min: 1, max: 1 }, (failure) => {
  const code = failure === t ? 'Not an error' : codeOf(failure);
  return makeString(typeof code === 'string' ? code : (MESSAGES[code] ?? '(unknown error code)'));
});
