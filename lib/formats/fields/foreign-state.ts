// Libraries hang their state on an entry under a symbol. Through OpenTelemetry's, the whole tracer can be reached.
import { inspect } from 'node:util';
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { Frame } from '../../data/frame';
import { marksOf } from '../../data/marks';
import type { Walk } from '../../data/walk';
import { REMOVED } from '../../strategies/mask';
import {
  type Bag,
  define,
  isCollection,
  isEnumerable,
  isError,
  isObject,
  isPlainKind,
} from '../../support/objects';
import type { PathState } from '../../text/path-state';
import { DROPPED_NEWLINE, GUARD, type Info } from '../info';

const isData = (value: object): boolean =>
  isPlainKind(value) || isError(value) || isCollection(value) || !!marksOf(Object.getPrototypeOf(value));

/** A stand-in for the object, which its library can go on using. The object is walked only if util.inspect prints it. */
function maskedWhenInspected(state: Bag, mask: () => unknown): object {
  return new Proxy({ [inspect.custom]: mask } as Bag, {
    get(face, key) {
      const value = (key === inspect.custom ? face : state)[key];
      return typeof value === 'function' && key !== 'constructor' ? value.bind(state) : value;
    },
    set: (_face, key, value) => Reflect.set(state, key, value),
    has: (_face, key) => key in state,
    getPrototypeOf: () => Object.getPrototypeOf(state),
  });
}

function maskForeignState(symbol: symbol, value: unknown, walk: Walk, paths?: PathState): unknown {
  const name = symbol.description ?? '';
  const mask = (): unknown =>
    walk.read(Object.assign(new Frame({}, undefined, paths), { reach: walk.newReach() }), name, () => value);
  const isLeftForLater = isObject(value) && !isData(value) && !walk.leaves.verdict(name).isNamed;
  return isLeftForLater ? maskedWhenInspected(value, mask) : mask();
}

/** Gives the masked copy of an entry the symbols of the original. The line and the arguments are set elsewhere. */
export function copySymbols(info: Info, entry: Info, walk: Walk, paths?: PathState): void {
  for (const symbol of Object.getOwnPropertySymbols(info)) {
    if (symbol === MESSAGE || symbol === SPLAT || symbol === GUARD) continue;
    if (symbol === LEVEL || symbol === DROPPED_NEWLINE) entry[symbol] = info[symbol];
    else {
      const result = maskForeignState(symbol, info[symbol], walk, paths);
      if (result !== REMOVED) define(entry, symbol, result, isEnumerable(info, symbol));
    }
  }
}
