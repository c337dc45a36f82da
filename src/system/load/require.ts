/** `require`. */
import { hasFeature } from '../../data/features.ts';
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call, call0, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { currentLoadList, recordInLoadHistory, withAutoloadQueue } from '../../eval/definitions.ts';
import { quoted } from '../../eval/quoting.ts';
import { checkSymbol } from '../../object/check.ts';
import { carSafe, Cons, cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { bare, type LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { loadHistory, loadInProgress } from './variables.ts';

const requireSymbol = intern('require');
const MOST_NESTED_REQUIRES = 3;

const requiresInProgress: LispSymbol[] = [];

/** Notes, once, that the file being loaded needs `feature`. */
function recordRequirement(feature: Value): void {
  let last: Value = nil;
  for (let tail = currentLoadList.value; tail instanceof Cons; tail = tail.cdr) {
    last = tail.car;
    if (last instanceof Cons && last.car === requireSymbol && last.cdr === feature) return;
  }
  if (loadInProgress.isSet || last instanceof LispString) recordInLoadHistory(cons(requireSymbol, feature));
}

/** Eland's own `storeutils` also answers to a keyword, which is no name for a file on every system. */
function libraryNameOf(feature: LispSymbol): LispString {
  return (feature === intern(':storeutils') ? intern('storeutils') : feature).nameString;
}

function loadFeature(symbol: LispSymbol, file: Value, noError: Value): Value {
  if (requiresInProgress.filter((other) => other === symbol).length > MOST_NESTED_REQUIRES) {
    error(`Recursive ${quoted('require')} for feature ${quoted(symbol.name)}`);
  }
  requiresInProgress.push(symbol);
  recordUnwind(() => requiresInProgress.pop());
  const matchData = call0(intern('match-data'));
  recordUnwind(() => call2(intern('set-match-data'), matchData, t));
  return withAutoloadQueue(() =>
    call(intern('load'), file ?? libraryNameOf(symbol), noError, t, nil, truth(file === nil)),
  );
}

defun('require', { min: 1, max: 3 }, (feature, file, noError) => {
  const symbol = checkSymbol(feature);
  recordRequirement(bare(feature));
  if (hasFeature(feature)) return feature;
  if (withUnwinding(() => loadFeature(symbol, file, noError)) === nil) return nil;
  if (hasFeature(feature)) return feature;
  const loaded = carSafe(carSafe(loadHistory.value));
  const name = quoted(symbol.name);
  if (!(loaded instanceof LispString)) return error(`Required feature ${name} was not provided`);
  return error(`Loading file ${loaded.text} failed to provide feature ${name}`);
});
