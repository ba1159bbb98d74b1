// winston spreads arguments into the entry, and formats move its fields down. Paths and class marks follow them there.
import { SPLAT } from 'triple-beam';
import { anyMarks, errorMarks, markedRule, marksOf } from '../../data/marks';
import { isStore } from '../../data/models';
import { either } from '../../data/paths';
import type { Compiled } from '../../masker/compile';
import { type Bag, isObject, isPlain } from '../../support/objects';
import type { PathState } from '../../text/path-state';
import type { Rule } from '../../text/span';
import type { Info } from '../info';

/** Whether the argument was spread into the holder. winston appends a `message`, and sets its own `level`. */
export function isSpreadInto(holder: unknown, argument: unknown): argument is Bag {
  if (!isObject(holder) || !isObject(argument)) return false;
  try {
    const keys = Object.keys(argument);
    return (
      keys.length > 0 &&
      keys.every((key) => holder[key] === argument[key] || key === 'message' || key === 'level')
    );
  } catch {
    // The walk meets the same getter, and withholds its value.
    return false;
  }
}

/** `info('hello', user)` spreads the user's fields into the entry. Their class marks are found through the argument. */
function borrowedRule(info: Info, args: readonly unknown[], key: string, value: unknown): Rule | undefined {
  const owner = args.find(
    (argument) =>
      isObject(argument) && Object.hasOwn(argument, key) && (argument[key] === value || key === 'message'),
  ) as object | undefined;
  // errors() copies an Error into the entry, and loses its class. So the marks of every Error class apply.
  const mayBeError = isPlain(info) && typeof info.stack === 'string' && !(SPLAT in info);
  const marks = owner ? marksOf(Object.getPrototypeOf(owner)) : mayBeError ? errorMarks : undefined;
  return marks && value !== null ? markedRule(marks, key, value, owner ?? info, 'logs') : undefined;
}

/** For `info('saved', model)`: the model's marks, for the values that it keeps under a key such as `dataValues`. */
function inStore(model: object, store: Bag): PathState | undefined {
  const marks = marksOf(Object.getPrototypeOf(model));
  const at = (rule: Rule | undefined): PathState => ({ rule, step: () => undefined });
  return marks && { rule: undefined, step: (key) => at(markedRule(marks, key, store[key], model, 'logs')) };
}

/** The policy's paths as they apply to this entry, with the marks of its arguments as paths of their own. */
export function entryPaths(
  info: Info,
  args: readonly unknown[],
  { paths, rulePaths, argumentPaths, allowList }: Compiled,
): PathState | undefined {
  if (!paths && !anyMarks()) return undefined;
  // metadata() moves the caller's fields under a key, and `info({ id })` makes them the message. Paths start anew there.
  const holdsFields = (key: string, value: Bag): boolean =>
    key === 'message' || key === 'metadata'
      ? !args.some((argument) => isObject(argument) && argument[key] === value)
      : args.some(
          (argument) => argument !== value && isSpreadInto(value, argument) && !isSpreadInto(info, argument),
        );

  const inHolder = (holder: Bag, own: PathState | undefined): PathState => ({
    rule: own?.rule,
    unlisted: own?.unlisted,
    step(key) {
      const value = holder[key];
      let state = own?.step(key);
      if (holder === info && isObject(value)) {
        // To the allow-list, the application's own `metadata` is a field like any other.
        if (!holdsFields(key, value)) state = allowList ? argumentPaths!.step(key) : state;
        else
          state =
            isPlain(value) && anyMarks()
              ? inHolder(value, either(state, rulePaths))
              : either(state, rulePaths);
      }
      const model =
        anyMarks() && isStore(key) && args.find((one): one is Bag => isObject(one) && one[key] === value);
      if (model) return either(inStore(model, value as Bag), state);
      const rule = anyMarks() ? borrowedRule(info, args, key, value) : undefined;
      return rule ? { rule, unlisted: state?.unlisted, step: (inner) => state?.step(inner) } : state;
    },
  });
  return inHolder(info, paths);
}
