/** Users and groups. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { type Group, host, type User } from '../../host/host.ts';
import { Cons } from '../../object/cons.ts';
import { onStart } from '../../object/lifecycle.ts';
import { isNumber, LispFloat } from '../../object/number.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';

export const userLoginName = defvar('user-login-name', nil);
const userRealLoginName = defvar('user-real-login-name', nil);
const userFullName = defvar('user-full-name', nil);

const LARGEST_ID = 2 ** 32 - 1;

export function findUser(key: number | string): User | undefined {
  return host.environment.users().find(({ uid, name }) => uid === key || name === key);
}

export function findGroup(id: number): Group | undefined {
  return host.environment.groups().find(({ gid }) => gid === id);
}

/** In the description of an account, an ampersand stands for the login name with a capital. */
function fullNameOf({ name, description }: User): string {
  return description.split(',', 1)[0].replace('&', () => name.charAt(0).toUpperCase() + name.slice(1));
}

onStart(() => {
  const { environment } = host;
  const { uid, realUid } = environment.identity();
  const login = environment.variable('LOGNAME') ?? environment.variable('USER') ?? findUser(uid)?.name ?? 'unknown';
  const realLogin = findUser(realUid)?.name ?? 'unknown';
  const account = findUser(login === realLogin ? login : uid);
  userLoginName.value = makeString(login);
  userRealLoginName.value = makeString(realLogin);
  userFullName.value = makeString(environment.variable('NAME') ?? (account ? fullNameOf(account) : 'unknown'));
});

/** An identifier may be an integer, a whole float, or its high and low 16 bits in a cons. */
export function checkIdentifier(value: Value): number {
  let id = value instanceof LispFloat ? value.value : value;
  if (id instanceof Cons) {
    const low = id.cdr instanceof Cons ? id.cdr.car : id.cdr;
    if (typeof id.car === 'number' && typeof low === 'number') id = id.car * 0x10000 + low;
  }
  if (typeof id === 'number' && Number.isInteger(id) && id >= 0 && id <= LARGEST_ID) return id;
  return error('Not an in-range integer, integral float, or cons of integers');
}

function nameOf(account: User | Group | undefined): Value {
  return account === undefined ? nil : makeString(account.name);
}

defun('user-login-name', { min: 0, max: 1 }, (uid) =>
  uid === nil ? userLoginName.value : nameOf(findUser(checkIdentifier(uid))),
);

defun('user-real-login-name', { min: 0, max: 0 }, () => userRealLoginName.value);

defun('user-full-name', { min: 0, max: 1 }, (uid) => {
  if (uid === nil) return userFullName.value;
  if (!isNumber(uid) && !(uid instanceof LispString)) error('Invalid UID specification');
  const user = findUser(uid instanceof LispString ? uid.text : checkIdentifier(uid));
  return user === undefined ? nil : makeString(fullNameOf(user));
});

defun('group-name', { min: 1, max: 1 }, (gid) => {
  if (!isNumber(gid) && !(gid instanceof Cons)) error('Invalid GID specification');
  return nameOf(findGroup(checkIdentifier(gid)));
});

defun('user-uid', { min: 0, max: 0 }, () => host.environment.identity().uid);
defun('user-real-uid', { min: 0, max: 0 }, () => host.environment.identity().realUid);
defun('group-gid', { min: 0, max: 0 }, () => host.environment.identity().gid);
defun('group-real-gid', { min: 0, max: 0 }, () => host.environment.identity().realGid);
